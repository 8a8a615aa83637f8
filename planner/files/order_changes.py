"""A customer's past orders: the quantity first ordered against the quantity finally taken."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.files.columns.layout import Clues, Field, Layout, names, only, words
from planner.files.columns.reading import Reading
from planner.files.columns.unread import warn_of_unread
from planner.files.columns.values import numbers, unreadable
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_DEMAND, MAX_PARTS

_NOT_A_COUNT = "date|price|cost|value|amount|time"
_FIRST: Clues = (
    *names("""first quantity, original quantity, initial quantity, first ordered,
        ursprüngliche menge"""),
    words("first|orig|initial|forecast|preliminary|announced", without=_NOT_A_COUNT),
    *names("quantity ordered, ordered quantity, order quantity, bestellmenge"),
    only("ordered|quantity|qty|planned( quantity| qty)?"),
)
_FINAL: Clues = (
    *names("final quantity, actual quantity, endgültige menge"),
    words("final|actual|revised|last|firm|taken|shipped|delivered|invoiced", without=_NOT_A_COUNT),
)

ORDER_CHANGES = Layout(
    name="order-changes",
    sheet="Orders",
    limit=RowLimit(MAX_PARTS, "Keep the most recent orders."),
    harmless=rf"{_NOT_A_COUNT}|(order|po|so|job|part|item|product)( no| number| id)?$|change|diff",
    fields=(
        Field("first_quantity", "Quantity first ordered", "number", _FIRST, main=True),
        Field("final_quantity", "Final quantity", "number", _FINAL, main=True),
    ),
)


@dataclass(frozen=True, eq=False)
class OrderChanges:
    """How a customer's orders changed. A final quantity of zero is a cancelled order.

    Attributes:
        left_out: `row` and `reason` for each row that was not used.
        merged: The same for rows folded into another, of which there are never any.
    """

    first_quantities: tuple[float, ...]
    final_quantities: tuple[float, ...]
    left_out: pd.DataFrame
    merged: pd.DataFrame
    warnings: list[str]


def order_changes_from(reading: Reading) -> OrderChanges:
    """The first and final quantities in a table that is already open."""
    reading.require_every_field()
    found = []
    for field in ORDER_CHANGES.fields:
        column, label = reading[field.name], field.label.lower()
        quantity = numbers(reading, column, counts=True)
        reading.leave_out(
            unreadable(column, quantity), f"The {label} is not a number: {{}}", column
        )
        reading.leave_out(np.isnan(quantity), f"No {label}")
        reading.leave_out(quantity < 0, f"The {label} is negative")
        reading.leave_out(quantity > MAX_DEMAND, f"Past the limit of {MAX_DEMAND:,} units")
        found.append(quantity)
    reading.leave_out(found[0] == 0, "The quantity first ordered is zero")
    reading.require_rows("orders")
    warn_of_unread(reading)
    first, final = (tuple(quantity[reading.kept].tolist()) for quantity in found)
    if first == final:
        reading.warnings.append(
            "No order changed. If the ERP overwrites the first quantity, export the original one."
        )
    return OrderChanges(first, final, reading.left_out, reading.merged, reading.warnings)
