"""The forecast's scores beside the baselines, and the time to fit beside the time to load.

    python -m benchmarks.forecast [HISTORY_FILE ...]

Without arguments it scores the real histories under KIT_PLANNER_SHARED, if that is set. It always
scores made-up histories of differing character, and times a made-up file of 200,000 rows.

A history is cut at the 40, 55, 70 and 85% points of its order dates. Each method is fitted on what
was known at a cut, and scored on the completed orders placed up to the next. Lines that shipped
together count once, and quotes of no days are left out. The score is the mean pinball loss in days
at the 90, 95 and 99% points; lower is better.
"""

import argparse
import os
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from benchmarks.timing import timed
from planner.arrays import Floats
from planner.errors import InputError
from planner.files import read_history
from planner.forecast import fit_lead_times
from planner.forecast.backtest import CUTS, FORECAST
from planner.forecast.baselines import baseline_quantiles
from planner.forecast.deliveries import deliveries_of
from planner.forecast.pmf import quantile
from planner.history import History

LEVELS = np.array([0.9, 0.95, 0.99])
REAL_FILES = ("history_olist.csv", "history_scms.csv")


@dataclass(frozen=True)
class Score:
    loss: float
    inside_99: float


@dataclass(frozen=True)
class Character:
    """A made-up history.

    Attributes:
        deliveries: Whether they mostly land on the quote, scatter around it, or ignore it.
        worsening: What delays are multiplied by in the second year.
    """

    rows: int
    suppliers: int
    deliveries: Literal["on", "around", "ignoring"] = "on"
    worsening: float = 1.0


CHARACTERS = {
    "8 suppliers, 600 orders": Character(600, 8),
    "5 suppliers, 150 orders": Character(150, 5),
    "500 thin suppliers": Character(4_000, 500),
    "no spike on the quote": Character(2_000, 20, "around"),
    "quotes are only the days needed": Character(2_000, 20, "ignoring"),
    "delays double in the second year": Character(2_000, 20, worsening=2.0),
}


def scores(history: History) -> dict[str, Score]:
    """Each method's score. Ours is read from the distributions that the public interface gives."""
    lines, names = deliveries_of(history)
    by_row = history.orders.set_index("row")
    misses: dict[str, list[Floats]] = defaultdict(list)
    for known, later in lines[lines.quote > 0].splits(CUTS):
        later = later[~later.is_open]
        if known.is_open.all() or not len(later):
            continue
        export = by_row.loc[known.row].assign(days=known.days, is_open=known.is_open)
        model = fit_lead_times(History(export.reset_index()))
        pmfs = (
            model.pmf(names.spellings[supplier], quote)
            for supplier, quote in zip(later.supplier, later.quote, strict=True)
        )
        ours = np.array([[quantile(pmf, level) for level in LEVELS] for pmf in pmfs])
        for method, days in {FORECAST: ours, **baseline_quantiles(known, later, LEVELS)}.items():
            misses[method].append(later.days[:, None] - days)
    return {method: _score(np.concatenate(miss)) for method, miss in misses.items()}


def _score(miss: Floats) -> Score:
    loss = np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean()
    return Score(float(loss), float((miss[:, -1] <= 0).mean()))


def write_made_up(path: Path, character: Character, seed: int = 0) -> Path:
    """Two years of orders, exported on the last day with some still open."""
    random = np.random.default_rng(seed)
    rows, suppliers = character.rows, character.suppliers
    supplier, part = random.integers(suppliers, size=rows), random.integers(5, size=rows)
    ordered = random.integers(730, size=rows)
    quote = random.choice([7, 14, 28, 42, 84, 140], size=(suppliers, 5))[supplier, part]
    late_share = random.beta(1, 2.5, suppliers)[supplier]
    size = random.lognormal(0, 0.7, suppliers)[supplier]
    size *= np.where(ordered >= 365, character.worsening, 1)
    if character.deliveries == "on":
        delay = np.ceil(size * np.sqrt(quote + 7) * random.lognormal(-0.3, 0.9, rows))
        days = quote + delay * (random.random(rows) < late_share)
    elif character.deliveries == "around":
        days = np.round(quote * random.lognormal(late_share - 0.3, 0.12 * size))
    else:
        usual = random.choice([10, 20, 40, 70], size=suppliers)[supplier]
        quote = np.ceil(usual * random.lognormal(0.1, 0.45, rows))
        days = np.round(usual * random.lognormal(0, 0.25, rows))

    def dates(day: Floats) -> Floats:
        spelt: Floats = (np.datetime64("2024-01-01") + day.astype("timedelta64[D]")).astype(str)
        return spelt

    pd.DataFrame(
        {
            "PO number": [f"PO-{row}" for row in range(rows)],
            "Supplier": [f"Supplier {code}" for code in supplier],
            "Part number": [f"P-{code}" for code in 5 * supplier + part],
            "Order date": dates(ordered.astype(float)),
            "Promised date": dates(ordered + quote),
            "Received date": np.where(ordered + days < 730, dates(ordered + days), ""),
        }
    ).to_csv(path, index=False)
    return path


def print_scores(title: str, history: History) -> None:
    print(f"\n{title}\n  {'Method':<32}{'Score':>8}{'Inside its 99%':>17}")
    by_method = scores(history)
    for method, score in by_method.items():
        print(f"  {method:<32}{score.loss:>8.3f}{score.inside_99:>17.2%}")
    if not by_method:
        print("  Nothing to score: it needs completed orders with quotes.")


def print_speed(folder: Path) -> None:
    path = write_made_up(folder / "large.csv", Character(200_000, 2_000))
    history, loading = timed(lambda: read_history(path), runs=5)
    _, fitting = timed(lambda: fit_lead_times(history), runs=5)
    print(
        f"\n200,000 made-up rows from 2,000 suppliers, median of 5 runs\n"
        f"  load {loading:.2f} s, fit {fitting:.2f} s, fit / load {fitting / loading:.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Score and time the lead-time forecast.")
    parser.add_argument("files", nargs="*", type=Path, help="delivery histories to score")
    files = parser.parse_args().files
    if not files and (shared := os.environ.get("KIT_PLANNER_SHARED")):
        files = [Path(shared) / "real-data" / name for name in REAL_FILES]
    for path in files:
        try:
            print_scores(path.name, read_history(path))
        except InputError as error:
            parser.error(f"{path}: {error}")
    with tempfile.TemporaryDirectory() as folder:
        for title, character in CHARACTERS.items():
            path = write_made_up(Path(folder) / "history.csv", character)
            print_scores(f"Made up: {title}", read_history(path))
        print_speed(Path(folder))


if __name__ == "__main__":
    main()
