"""Rows of the ERP's report that cannot be right, or are too unlikely to take without asking."""

from collections.abc import Sequence
from datetime import date, timedelta
from math import isnan

from planner import wording
from planner.desk.book import BookLine, BookOrder
from planner.desk.orders import FAR_MORE
from planner.desk.resplitting import Row
from planner.limits import MAX_QUOTED_DAYS
from planner.names import name_key, number_key

# A price that moves by this factor is more likely in another unit, such as for a hundred.
_PRICE_FACTOR = 3
# An order may be recorded here some weeks late. A date this long before it has the wrong year.
_LONG_BEFORE = timedelta(days=180)
# No lead time may be longer, so a promise this far ahead has the wrong year or means "unknown".
_FURTHEST_PROMISE = timedelta(days=MAX_QUOTED_DAYS)

Pairs = Sequence[tuple[Row, BookLine | None]]


def title_of(row: Row) -> str:
    line, part = f", line {row.line}" * bool(row.line), f" ({row.part})" * bool(row.part)
    return f"order {row.order_number or 'with no number'}{line}{part}"


def repeated_rows(pairs: Pairs) -> list[Row]:
    """The rows that repeat another in every cell, line number included, and match no line."""
    seen, repeats = set(), []
    for row, line in sorted(pairs, key=lambda pair: pair[1] is None):
        cells = repr(row._replace(row=0))  # As text, since NaN is not equal to itself.
        repeats += [row] * bool(row.line and not line and cells in seen)
        seen.add(cells)
    return repeats


def fault_of(row: Row, order: BookOrder | None = None, line: BookLine | None = None) -> str:
    """Why a row cannot be right, or "". `order` and `line` are ours of the same numbers."""
    where = title_of(row)
    if isnan(row.quantity):
        return f"In the file, {where} has more rejected or returned than received."
    if not (order and line and row.supplier and order.supplier and _is_another_part(row, line)):
        return ""
    if name_key(row.supplier) == name_key(order.supplier):
        return ""
    return (
        f"In the file, {where} is from {row.supplier}. Here that line is {line.part} from "
        f"{order.supplier}, so one of the two has the wrong number."
    )


def likely_slip(pairs: Pairs, today: date) -> str:
    """Why these rows, of one order and part, look mistyped and need the buyer's word, or ""."""
    for row, line in pairs:
        if reason := far_promise(row, line, today):
            return reason
    for row, line in ((row, line) for row, line in pairs if line):
        ordered = wording.plain(row.quantity, grouped=True)
        if row.received > max(FAR_MORE * row.quantity, line.accepted):
            came = wording.plain(row.received, grouped=True)
            return f"the file has {came} received, which is far more than the {ordered} ordered"
        price = line.unit_cost or 0
        if price and (
            row.unit_cost > _PRICE_FACTOR * price or row.unit_cost < price / _PRICE_FACTOR
        ):
            return f"its price is far from your {wording.plain(price, grouped=True)}"
        if _is_another_part(row, line) and row.quantity not in (line.quantity, line.still_due):
            return f"the file has {ordered} {row.part} on this line, so it may be another order"
    return ""


def far_promise(row: Row, line: BookLine | None, today: date) -> str:
    """Why to ask before taking a promise that is years away, unless our `line` has it already."""
    known = (line.promised_on, line.latest_promise) if line else (None, None)
    # The file's first promise is taken only if we have none.
    for day in (row.latest_promise or row.promised_on, None if known[0] else row.promised_on):
        if day and day not in known and day > today + _FURTHEST_PROMISE:
            return f"the file's promise, {wording.day(day)}, is over three years away"
    return ""


def too_early(day: date, order: BookOrder) -> str:
    """Why to ask before an order is dated back to `day`, or "" if there is no cause."""
    if order.ordered_on - day <= _LONG_BEFORE:
        return ""
    return (
        f"the file has the date {wording.day(day)}, long before you ordered on "
        f"{wording.day(order.ordered_on)}"
    )


def _is_another_part(row: Row, line: BookLine) -> bool:
    return bool(row.part) and number_key(row.part) != number_key(line.part)
