"""The book's lines and a report's rows, as the tables that `reconcile` matches."""

import math
from collections.abc import Iterable
from datetime import date

import pandas as pd

from planner.desk.book import BookLine, BookOrder
from planner.desk.resplitting import Row


def our_table(ours: list[tuple[BookOrder, BookLine]], only_rests: bool) -> pd.DataFrame:
    """The order book's lines. With `only_rests`, a quantity is what is still due."""
    return table_of(
        (
            *(order.number, line.line, order.supplier, line.part, order.ordered_on),
            line.still_due if only_rests else line.quantity,
            line.still_due > 0,
            order.promise_of(line),
        )
        for order, line in ours
    )


def their_table(rows: list[Row]) -> pd.DataFrame:
    return table_of((*row[:5], row.quantity, row.is_open, row.latest_promise) for row in rows)


def table_of(lines: Iterable[tuple[object, ...]]) -> pd.DataFrame:
    """A table for `reconcile`, from a tuple for each line.

    A tuple has the order number, line number, supplier, part, order date, quantity, whether the
    line is open, and its promise.
    """
    types = dict.fromkeys(("order_number", "line", "supplier", "part"), "str")
    types |= {"ordered": "datetime64[s]", "quantity": "float64", "is_open": "bool"}
    table = pd.DataFrame(list(lines), columns=[*types, "promise"]).astype(types)
    days = [day.toordinal() if isinstance(day, date) else math.nan for day in table["promise"]]
    return table.assign(promise=pd.Series(days, dtype="float64"))
