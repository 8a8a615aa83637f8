"""Reading a delivery history."""

from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.files.columns.reading import Reading
from planner.files.columns.values import shortened, supplier_names
from planner.files.history import joined
from planner.files.history.continued import fill_continued_rows
from planner.files.history.layout import HISTORY, RECEIPTS, is_delivery_date
from planner.files.history.lines import order_lines
from planner.files.history.rows import read_rows
from planner.files.history.unread import set_aside_payment_date, warn_of_columns
from planner.files.messages import quoted
from planner.files.options import ColumnChoice, DateOrder, DecimalMark, Options, TimeUnit
from planner.files.tables.column import Column
from planner.files.tables.source import Source, open_table
from planner.files.tables.stray_rows import SECTIONS
from planner.history import ORDER_COLUMNS, Export, History, overwritten_promises
from planner.limits import MAX_LEAD_DAYS

# An open line this many days past its promise has probably been forgotten, not delayed.
_STALE_DAYS = 365


def read_history(
    path: Source,
    as_of: date | None = None,
    receipts: Source | None = None,
    *,
    sheet: str | None = None,
    receipts_sheet: str | None = None,
    columns: ColumnChoice | None = None,
    date_order: DateOrder | None = None,
    decimal: DecimalMark | None = None,
    lead_time_unit: TimeUnit | None = None,
    encoding: str | None = None,
    today: date | None = None,
) -> History:
    """Read past purchase orders from a CSV, TSV, xlsx, xls or ods file.

    Args:
        path: The file's path, or its bytes.
        as_of: The day of the export, up to which open lines are counted. By default the last
            order or receipt date in the file.
        receipts: A second file, if the first has only the orders. They are joined on the order
            number, and on the line number or else the part.
        sheet: The sheet to read. By default the one whose header fits best.
        receipts_sheet: The same for the receipts, in their own file or beside the orders.
        columns: The heading or letter of a field's column, or None for none, as in
            `{"received": "GR date"}`. Other fields are matched automatically. For a column of
            the receipts, write the field as in `"receipts.line"`.
        date_order: How to read dates such as 03/04/2025 where their column does not settle it.
        decimal: The decimal mark in numbers such as 1,234.
        lead_time_unit: The unit of lead times whose cells give none.
        encoding: The character encoding of a text file.
        today: With it, a line that was ordered or received after this day is left out as a slip.

    Raises:
        InputError: The file cannot be used, or can be read in more than one way.
    """
    options = Options(columns or {}, date_order, decimal, lead_time_unit)
    orders, theirs = open_history(path, receipts, options, sheet, receipts_sheet, encoding)
    return history_from(orders, as_of, theirs, export_date(today, "today")).history()


def open_history(
    path: Source,
    receipts: Source | None,
    options: Options,
    sheet: str | None,
    receipts_sheet: str | None,
    encoding: str | None,
) -> tuple[Reading, Reading | None]:
    """The orders, and their receipts if those are apart."""
    apart = receipts is not None or receipts_sheet is not None
    ours, theirs = {}, {}
    for field, heading in options.columns.items():
        if str(field).startswith("receipts.") or (apart and field in joined.OF_RECEIPT):
            theirs[field.removeprefix("receipts.")] = heading
        else:
            ours[field] = heading
    table = open_table(path, HISTORY, sheet, encoding)
    orders = Reading(table, HISTORY, replace(options, columns=ours))
    if apart:
        source = path if receipts is None else receipts
        besides = table.sheet if source == path else None
        other = open_table(source, RECEIPTS, receipts_sheet, encoding, besides=besides)
    elif found := joined.receipts_sheet(path, orders):
        other = found
    elif theirs:
        raise InputError("Columns are picked for the receipts, but no receipts are given.")
    else:
        return orders, None
    return orders, Reading(other, RECEIPTS, replace(options, columns=theirs))


def history_from(
    reading: Reading, as_of: date | None, receipts: Reading | None = None, today: date | None = None
) -> Export:
    """`read_history` for tables that are already open. It also keeps the cancelled lines."""
    set_aside_payment_date(reading)
    if receipts is not None:
        reading = joined.joined(reading, receipts)
    _check_columns(reading)
    reading.require_rows("order lines")
    fill_continued_rows(reading)
    supplier = suppliers(reading)
    rows, as_of = read_rows(reading, not_after(today, export_date(as_of)), today)
    reading.require_rows("order lines")
    lines = order_lines(reading, rows, supplier)
    reading.require_rows("order lines")
    orders = _as_orders(reading, lines, supplier)
    _warn_of_gaps(reading)
    _warn_of_orders(reading, orders)
    left_out = reading.left_out
    unused = np.isin(reading.table.rows, left_out["row"], kind="table")
    # With a receipt date that cannot be read or cannot be right, the line did arrive.
    spoilt = rows["fault"] | (rows["days"] < 0) | (rows["days"] > MAX_LEAD_DAYS)
    ended = rows[unused & rows["closed"] & ~spoilt]
    cancelled = _as_orders(reading, ended.assign(days=0, is_open=True), supplier)
    return Export(orders, left_out, reading.merged, reading.warnings, as_of, cancelled=cancelled)


def _as_orders(reading: Reading, lines: pd.DataFrame, supplier: Column) -> pd.DataFrame:
    first_rows = lines.index.to_numpy()
    return pd.DataFrame(
        {
            "supplier": supplier.series(first_rows),
            "part": shortened(reading["part"]).series(first_rows),
            "ordered": lines["ordered"].to_numpy().astype("datetime64[D]"),
            "quoted_days": lines["quoted"].to_numpy(),
            "days": lines["days"].to_numpy(),
            "is_open": lines["is_open"].to_numpy(),
            "order_number": reading["order_number"].series(first_rows),
            "quantity": lines["quantity"].to_numpy(),
            "latest_quoted_days": lines["latest"].to_numpy(),
            "row": reading.table.rows[first_rows],
            "line": reading["line"].series(first_rows),
        }
    ).astype(ORDER_COLUMNS)


def suppliers(reading: Reading) -> Column:
    return supplier_names(reading["supplier"].replaced(r"(?i)^([-?.]+|#?n/a|null)$", ""))


def export_date(as_of: object, name: str = "as_of") -> date | None:
    """A date from a date or ISO text. `name` is the argument that an error names."""
    if isinstance(as_of, str):
        try:
            return date.fromisoformat(as_of)
        except ValueError:
            pass
    elif as_of is None or (isinstance(as_of, date) and not pd.isna(as_of)):
        return as_of.date() if isinstance(as_of, datetime) else as_of
    raise InputError(f"{name} cannot be {as_of!r}. Give a date, such as 2025-06-01.")


def not_after(today: date | None, as_of: date | None) -> date | None:
    """The export date, which is refused if it is after today."""
    if today and as_of and as_of > today:
        raise InputError(f"The export cannot be from {as_of}, which is after today, {today}.")
    return as_of


def _check_columns(reading: Reading) -> None:
    """Refuse a file that does not say how long its deliveries took."""
    has_dates = "ordered" in reading and "received" in reading
    if has_dates or "actual_days" in reading:
        # One source for the wait, so that the match shows what was used.
        chosen = reading.options.columns
        by_days = not has_dates or (chosen.get("actual_days") and not chosen.get("received"))
        reading.match.pop("received" if by_days else "actual_days", None)
        return
    needed = {"ordered": "the order date", "received": "the actual receipt date"}
    absent = " or ".join(name for field, name in needed.items() if field not in reading)
    plans = [quoted(reading[f].name) for f in ("promised", "latest_promised") if f in reading]
    hint = "A delivery history needs both dates, or else the actual lead time in days."
    if plans and "received" not in reading:
        hint = f"A date such as {plans[0]} is a plan, not the day on which the goods were received."
        if is_delivery_date(reading["promised"].name):
            hint = f"{plans[0]} is taken to be the plan, as in SAP, and not the day of receipt."
    if joined.lacks_receipts(reading.match):
        hint += " If the receipts are in another file, give that too."
    raise reading.missing(absent, hint)


def _warn_of_gaps(reading: Reading) -> None:
    """Warn of what the file's columns leave out or leave unclear."""
    warn_of_columns(reading)
    if "supplier" not in reading:
        note = "The file names no suppliers, so all its orders count as one supplier's."
        if SECTIONS in reading.table.headings:
            note += f" If it is grouped by supplier, pick {quoted(SECTIONS)} for them."
        reading.warnings.append(note)
    if "latest_promised" in reading and not {"promised", "quoted_days"} & reading.match.keys():
        reading.warnings.append(
            f"The only promise is {quoted(reading['latest_promised'].name)}. If promises were "
            "moved, suppliers look more punctual than they are."
        )
    if "supplier" in reading:
        reading.warn(~reading["supplier"].filled, "Some lines name no supplier ({rows}).")


def _warn_of_orders(reading: Reading, orders: pd.DataFrame) -> None:
    """Warn of patterns in the order lines that would distort a forecast."""
    if orders["quoted_days"].isna().all():
        reading.warnings.append(
            "The file has no promised dates or quoted lead times. It shows how long deliveries "
            "took, but not how late they were."
        )
    if warning := overwritten_promises(orders):
        reading.warnings.append(warning)
        if "quoted_days" in reading and "promised" not in reading:
            reading.warnings[-1] += (
                f" If {quoted(reading['quoted_days'].name)} is the time that each delivery took, "
                "set that column to Not used."
            )
    if orders["is_open"].all():
        reading.warnings.append("No line has been received in full. Check the receipt columns.")
    stale = orders["is_open"] & (orders["days"] - orders["quoted_days"].fillna(0) > _STALE_DAYS)
    reading.warn(
        np.isin(reading.table.rows, orders["row"].to_numpy()[stale], kind="table"),
        "Some open lines are more than a year overdue ({rows}), and count as very late. If they "
        "will never arrive, mark them as cancelled.",
    )
