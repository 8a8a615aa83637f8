"""Orders whose date in the ERP's report is not the one in the order book.

A report has a date on each line, and an order here has one. It is the earliest of its lines'.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from planner import wording
from planner.desk.book import BookLine, BookOrder
from planner.desk.resplitting import Row
from planner.desk.slips import fault_of, likely_slip, too_early
from planner.names import number_key
from planner.project.reconciling import ENTERED_WITHIN_DAYS


class NewDate(NamedTuple):
    """The date that the report has for one of our orders.

    Attributes:
        possible: False if it is later than ours, and the order has a promise or a receipt from
            before it, or a line that the report lacks and that may be from before it.
        reason_to_ask: Why it should be taken only with the buyer's consent.
    """

    order: BookOrder
    day: date
    possible: bool
    reason_to_ask: str


def new_dates(
    rows: Sequence[Row], paired: Sequence[tuple[Row, BookOrder, BookLine]], today: date
) -> Iterator[NewDate]:
    """`paired` has those of the report's `rows` that are lines of ours, each with that line."""
    numbered: dict[str, list[Row]] = {}
    for row in rows:
        if row.order_number and row.ordered_on:
            numbered.setdefault(number_key(row.order_number), []).append(row)
    listed: dict[str, tuple[BookOrder, set[str]]] = {}
    for row, order, line in paired:
        doubtful = fault_of(row, order, line) or likely_slip([(row, line)], today)
        if number_key(row.order_number) == number_key(order.number) and not doubtful:
            listed.setdefault(order.id, (order, set()))[1].add(line.id)
    for order, line_ids in listed.values():
        theirs = numbered.get(number_key(order.number), [])
        day = min((row.ordered_on for row in theirs if row.ordered_on), default=order.ordered_on)
        if day < order.ordered_on:
            yield NewDate(order, day, True, too_early(day, order))
        elif day > order.ordered_on:
            events = [*event_days(order.lines), *(row.first_day or day for row in theirs)]
            possible = len(line_ids) == len(order.lines) and day <= min(events)
            yield NewDate(order, day, possible, _too_late(day, order))


def event_days(lines: Sequence[BookLine]) -> list[date]:
    """The days of the lines' promises and receipts. Their order cannot be dated after any."""
    promises = (day for line in lines for day in (line.promised_on, line.latest_promise) if day)
    return [*promises, *(each.on for line in lines for each in line.receipts)]


def _too_late(day: date, order: BookOrder) -> str:
    if (day - order.ordered_on).days <= ENTERED_WITHIN_DAYS:
        return ""
    return f"that is over a week after you ordered on {wording.day(order.ordered_on)}"
