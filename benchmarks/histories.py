"""Delivery histories as files: the real ones that are measured, and made-up ones to time."""

import argparse
import os
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from planner.errors import InputError
from planner.files import read_history
from planner.history import History

REAL_FILES = ("history_olist.csv", "history_scms.csv")


def write_export(history: History, path: Path) -> Path:
    orders = history.orders

    def dates(days: "pd.Series[float]") -> "pd.Series[pd.Timestamp]":
        return orders["ordered"] + pd.to_timedelta(days, unit="D")

    pd.DataFrame(
        {
            "PO number": orders["order_number"],
            "Supplier": orders["supplier"],
            "Part number": orders["part"],
            "Order date": orders["ordered"],
            "Promised date": dates(orders["quoted_days"]),
            "Received date": dates(orders["days"].where(~orders["is_open"])),
        }
    ).to_csv(path, index=False)
    return path


def real_histories(description: str) -> Iterator[tuple[str, History]]:
    """The files named on the command line or, with none, those under KIT_PLANNER_SHARED."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("files", nargs="*", type=Path, help="delivery histories")
    files = parser.parse_args().files
    if not files and (shared := os.environ.get("KIT_PLANNER_SHARED")):
        files = [Path(shared) / "real-data" / name for name in REAL_FILES]
    for path in files:
        try:
            yield path.name, read_history(path)
        except InputError as error:
            parser.error(f"{path}: {error}")
