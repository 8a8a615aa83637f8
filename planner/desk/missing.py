"""Lines that are open in the book, but not in the ERP's report of open orders.

Most have come, since a complete line leaves such a report. The delivery history may show that.
"""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np
import pandas as pd

from planner import wording
from planner.desk.book import BookLine, BookOrder
from planner.desk.desk import Desk
from planner.desk.line_tables import our_table, table_of
from planner.desk.resplitting import MISSING, as_received
from planner.history import coded
from planner.names import number_key
from planner.project.reconciling import OPEN_ORDERS, UNMATCHED, reconcile

# A line that is gone this long before its promise is as likely cancelled as delivered.
_EARLY = timedelta(days=7)

Lines = list[tuple[BookOrder, BookLine]]


def missing_lines(desk: Desk, lines: Lines) -> Iterator[tuple[BookOrder, BookLine, BookLine, str]]:
    """Each line with its order, the line as it would be if it had come, and a reason to ask.

    There is no reason to ask if the delivery history shows that it has come.
    """
    delivered = _delivery_days(desk, lines)
    for order, line in lines:
        promise = desk.allotment.lines[line.id].promise
        if day := delivered.get(line.id):
            reason = ""
        elif promise > desk.today + _EARLY:
            reason = (
                f"{MISSING}. It is not due until {wording.day(promise)}, so it may be cancelled"
            )
        else:
            reason = MISSING
        yield order, line, as_received(line, day or desk.today), reason


def _delivery_days(desk: Desk, lines: Lines) -> dict[str, date]:
    """The day on which each line arrived, by its id, if the history has all of it as received.

    A line with a rejection is left out, since that delivery may be of the pieces that went back.
    """
    lines = [(order, line) for order, line in lines if order.number]
    if not (lines and desk.settings.history):
        return {}
    past = desk.settings.history.history.orders
    numbers, code_of, _ = coded(past["order_number"], number_key)
    ours = [code_of.get(number_key(order.number), -1) for order, _ in lines]
    past = past[np.isin(numbers, ours) & ~past["is_open"] & past["ordered"].notna()]
    # A line that the book has as complete must not lend its delivery to its like.
    known = {order.id: order for order, _ in lines}.values()
    lines = [(order, line) for order in known for line in order.lines]
    days = (past["ordered"] + pd.to_timedelta(past["days"], unit="D")).dt.date.tolist()
    named = past[["order_number", "line", "supplier", "part", "ordered", "quantity"]].to_numpy()
    theirs = table_of((*row, False, day) for row, day in zip(named, days, strict=True))
    partners = reconcile(our_table(lines, False), theirs, OPEN_ORDERS).partners.tolist()
    return {
        lines[at][1].id: day
        for at, day, pieces in zip(partners, days, past["quantity"], strict=True)
        if at != UNMATCHED
        and pieces == lines[at][1].quantity
        and not lines[at][1].rejections
        and lines[at][0].ordered_on <= day <= desk.today
    }
