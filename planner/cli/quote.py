"""`kit-planner quote`: print or write a job's prices and ship dates at several quantities."""

import argparse
from collections.abc import Callable

import pandas as pd

from planner import wording
from planner.cli.output import remark, write_output
from planner.errors import InputError
from planner.files.cells.typed import typed_counts
from planner.files.export import csv_bytes
from planner.report import quote as report
from planner.report.downloads import json_bytes
from planner.report.quote import Quote
from planner.report.quote_documents import internal_workbook
from planner.report.quote_result import quote_rows, quote_with
from planner.report.result import planning_day
from planner.storage.file import read_project


def run(options: argparse.Namespace) -> None:
    today = planning_day(options.today, "--today")
    writers: dict[str, Callable[[Quote], bytes]] = {
        ".xlsx": internal_workbook,
        ".csv": lambda quote: csv_bytes(pd.DataFrame(quote_rows(quote))),
        ".json": _as_json,
        ".txt": _as_text,
    }
    ending = options.output.suffix.lower() if options.output else ".txt"
    if options.json and ending in (".xlsx", ".csv"):
        raise InputError(f"--json cannot be written as {ending}; leave one of them out.")
    if not (write := _as_json if options.json else writers.get(ending)):
        raise InputError(f"--output must end in one of {', '.join(writers)}.")
    project, quantities = read_project(options.project), None
    if options.quantities is not None:
        try:
            quantities = typed_counts(options.quantities)
        except InputError as error:
            raise InputError(f"--quantities: {error}") from None
    elif not project.quote.quantities:
        raise InputError("Give the quantities to quote, as in --quantities 100,250.")
    quote = quote_with(project, quantities, options.margin, options.chance, today)
    write_output(write(quote), options.output, "--output", [options.project])
    remark(*(f"Warning: {sentence}" for sentence in report.gaps(project)))


def _notes(quote: Quote) -> list[str]:
    return [*report.gaps(quote.project), *(notice.text for notice in report.pointers(quote))]


def _as_json(quote: Quote) -> bytes:
    return json_bytes({"quotes": quote_rows(quote), "notes": _notes(quote)})


def _as_text(quote: Quote) -> bytes:
    table = report.quote_table(quote)
    table[report.LIMITING] = table[report.LIMITING].map(wording.one_line)
    rows = table.to_string(index=False, float_format=lambda x: wording.price(x, "")).splitlines()
    return "".join(f"{wording.one_line(x)}\n" for x in [*rows, "", *_notes(quote)]).encode()
