"""The book's lines and a report's rows, as the tables that `reconcile` matches."""

import math
from collections.abc import Iterable
from datetime import date

import pandas as pd

from planner.desk.book import BookLine, BookOrder
from planner.desk.resplitting import Row


def our_table(ours: list[tuple[BookOrder, BookLine]], only_rests: bool) -> pd.DataFrame:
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
    """Each has its order and line numbers, supplier, part, day, quantity, openness and promise."""
    types = dict.fromkeys(("order_number", "line", "supplier", "part"), "str")
    types |= {"ordered": "datetime64[s]", "quantity": "float64", "is_open": "bool"}
    table = pd.DataFrame(list(lines), columns=[*types, "promise"]).astype(types)
    days = [day.toordinal() if isinstance(day, date) else math.nan for day in table["promise"]]
    return table.assign(promise=pd.Series(days, dtype="float64"))
