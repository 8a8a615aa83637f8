"""`kit-planner read`: print what a file is read as."""

import argparse
from dataclasses import replace
from datetime import date
from itertools import islice

import pandas as pd

from planner.cli.output import print_utf_8, remark, write_output
from planner.errors import InputError
from planner.files import BillOfMaterials, format_price_breaks
from planner.files.columns.reading import Reading
from planner.files.components.layout import COMPONENTS
from planner.files.components.reader import components_from
from planner.files.export import csv_bytes
from planner.files.history.reader import history_from, open_history
from planner.files.messages import quoted, rows_named
from planner.files.options import Options
from planner.files.report import bill_in_brief, format_sources, row_report
from planner.files.tables.source import open_table
from planner.files.tables.table import with_rows
from planner.history import History

# More reasons than this would scroll the warnings off the screen.
_MOST_REASONS = 20


def print_history(arguments: argparse.Namespace) -> None:
    orders, receipts = open_history(
        arguments.file,
        arguments.receipts,
        _options(arguments),
        arguments.sheet,
        arguments.receipts_sheet,
        arguments.encoding,
    )
    history = history_from(orders, arguments.as_of, receipts)
    if history.as_of and history.as_of > date.today() and not arguments.as_of:
        history.warnings.append(
            f"The last date in the file, {history.as_of}, is after today. If it is mistyped, "
            "correct it or give --as-of."
        )
    notes = [f"Read {_matched(orders)}."]
    if receipts:
        notes.append(f"In the receipts, read {_matched(receipts)}.")
    _print(arguments, history, history.orders.drop(columns="row"), notes)


def print_components(arguments: argparse.Namespace) -> None:
    rows = dict.fromkeys(arguments.use_row, True) | dict.fromkeys(arguments.skip_row, False)
    options = replace(_options(arguments), rows=rows)
    given = _pairs(arguments.exchange_rate, "--exchange-rate", "CURRENCY=RATE")
    try:
        rates = {currency: float(rate) for currency, rate in given.items()}
    except ValueError:
        raise InputError("--exchange-rate must give a number, as in EUR=1.08.") from None
    table = open_table(arguments.file, COMPONENTS, arguments.sheet, arguments.encoding)
    reading = Reading(with_rows(table, COMPONENTS, options.used_rows), COMPONENTS, options)
    bill = components_from(
        reading, arguments.units, rates, arguments.assemblies_as_stages, date.today()
    )
    brief = " ".join(bill_in_brief(bill.components, bill.currency or "")).strip()
    printed = bill.components.assign(
        price_breaks=bill.components["price_breaks"].map(format_price_breaks),
        other_sources=bill.components["other_sources"].map(format_sources),
        customer_supplied=bill.components["customer_supplied"].map({True: "Yes", False: ""}),
    )
    notes = [f"Read {_matched(reading)}.", brief]
    _print(arguments, bill, printed, notes)


def _pairs(choices: list[str], flag: str, form: str) -> dict[str, str]:
    """The values of a repeated NAME=VALUE option, by name."""
    pairs = {}
    for choice in choices:
        name, equals, value = choice.partition("=")
        if not equals:
            raise InputError(f"{flag} {choice} has no equals sign. Write it as {form}.")
        pairs[name.strip()] = value
    return pairs


def _options(arguments: argparse.Namespace) -> Options:
    chosen = _pairs(arguments.column, "--column", "FIELD=HEADING")
    columns = {field: heading or None for field, heading in chosen.items()}
    return Options(columns, arguments.date_order, arguments.decimal, arguments.lead_time_unit)


def _matched(reading: Reading) -> str:
    return ", ".join(f"{field} from {quoted(name)}" for field, name in reading.match.items())


def _print(
    arguments: argparse.Namespace,
    result: History | BillOfMaterials,
    table: pd.DataFrame,
    notes: list[str],
) -> None:
    if arguments.report:
        report = csv_bytes(row_report(result.left_out, result.merged))
        write_output(report, arguments.report, "--report", [arguments.file, arguments.receipts])
    notes += [f"Warning: {warning}" for warning in result.warnings]
    by_reason = result.left_out.groupby("reason", sort=False)["row"]
    for reason, rows in islice(by_reason, _MOST_REASONS):
        notes.append(f"Left out {rows_named(rows)}: {reason}")
    if by_reason.ngroups > _MOST_REASONS:
        notes.append("More rows are left out. --report lists them all.")
    if len(result.merged):
        notes.append(f"Merged {rows_named(result.merged['row'])} into earlier rows.")
    remark(*notes)
    print_utf_8(csv_bytes(table).decode("utf-8-sig").replace("\r\n", "\n").encode())
