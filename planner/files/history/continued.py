"""Reports that write an order's details once, and leave them blank in the rows below."""

from collections.abc import Sequence

import numpy as np

from planner.arrays import Bools
from planner.files.columns.reading import Reading
from planner.files.messages import quoted

_OF_ORDER = ("supplier", "order_number", "ordered")
_PROMISES = ("promised", "latest_promised", "quoted_days")
_OF_LINE = ("part", "line", "quantity")


def fill_continued_rows(reading: Reading) -> None:
    """Fill the blank details of each row that continues the order above it."""
    _fill_suppliers(reading)
    if "ordered" not in reading or not ("supplier" in reading or "order_number" in reading):
        return
    bare = ~_any_filled(reading, _OF_ORDER)
    if not bare.any():
        return
    further_line = bare & _any_filled(reading, ("part", "line"))
    further_receipt = bare & reading["received"].filled & ~further_line
    # A blank row, a heading or a total ends an order.
    follows = np.diff(reading.table.rows, prepend=-1) == 1
    position = np.arange(len(bare))
    head = np.maximum.accumulate(np.where((further_line | further_receipt) & follows, 0, position))
    continued = (head != position) & reading["ordered"].filled[head]
    further_line &= continued
    further_receipt &= continued
    if not continued.any():
        return
    # A column that no further line fills belongs to the order. A blank receipt, though, means an
    # open line, unless the headings set the lines' own columns apart, as Odoo's do.
    shared = [*_OF_ORDER, *_PROMISES, "status", "cancelled"]
    if "lines/" in reading["part"].name.lower() and "/" not in reading["received"].name:
        shared.append("received")
    for field in shared:
        if not reading[field].filled[further_line].any():
            reading.fill_down(field, further_line, continued)
    for field in (*_OF_ORDER, *_PROMISES, *_OF_LINE):
        reading.fill_down(field, further_receipt & ~reading[field].filled, further_receipt)
    reading.warn(
        continued, "Rows that leave the order's details blank continue the order above ({rows})."
    )


def _fill_suppliers(reading: Reading) -> None:
    """Fill in the suppliers of a pivot table, which names each only on its first row."""
    column = reading["supplier"]
    blank = ~column.filled
    own_orders = blank & _any_filled(reading, ("order_number", "ordered", "actual_days"))
    named_once = column.filled.sum() == len(column.distinct) - 1
    if named_once and not blank[0] and 2 * own_orders.sum() >= len(blank):
        reading.fill_down("supplier", own_orders, blank)
        reading.warn(
            own_orders,
            f"{quoted(column.name)} names each supplier once, so a blank is taken to repeat the "
            "name above it ({rows}).",
        )


def _any_filled(reading: Reading, fields: Sequence[str]) -> Bools:
    filled: Bools = np.logical_or.reduce([reading[field].filled for field in fields])
    return filled
