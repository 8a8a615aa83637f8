"""How many pieces were ordered, and how many of those that came can be used."""

import numpy as np

from planner.arrays import Floats
from planner.files.cells.measures import conversion, unit_in
from planner.files.columns.reading import Reading
from planner.files.columns.values import numbers, unreadable
from planner.files.history.status import Status
from planner.names import name_key


def quantities(reading: Reading, status: Status) -> tuple[Floats, Floats, Floats]:
    """The quantities ordered, accepted and still open, all in the order's unit."""
    quantity, remaining = _counted(reading, "quantity"), _counted(reading, "quantity_open")
    arrived = accepted(reading, status) * _to_order_unit(reading)
    if not counts_receipts(reading):
        # What is still open is a total for the line, so it can only say that the line is short.
        lacking = np.fmax(remaining, _counted(reading, "quantity_rejected"))
        arrived = np.where(lacking > 0, np.maximum(quantity - lacking, 0), np.nan)
        reading.leave_out((quantity < 0) | status.returned, "A return, not an order")
    elif "quantity" in reading:
        reading.leave_out((quantity < 0) & ~(arrived < 0), "A return, not an order")
    return np.abs(quantity), arrived, remaining


def counts_receipts(reading: Reading) -> bool:
    """Whether the file says how many pieces came."""
    return "quantity_received" in reading or "quantity_accepted" in reading


def accepted(reading: Reading, status: Status) -> Floats:
    """Each row's pieces less those rejected, and negative for a return."""
    if not counts_receipts(reading):
        return np.full(len(reading.kept), np.nan)
    came, good = _counted(reading, "quantity_received"), _counted(reading, "quantity_accepted")
    bad = np.abs(np.nan_to_num(_counted(reading, "quantity_rejected")))
    pieces = np.where(np.isnan(good), np.where(came < 0, came, came - bad), good)
    # A merged cell is the total of its rows, which is there by the last of them.
    continues = np.append(reading["quantity_received"].repeated[1:], False)
    return np.where(status.returned, -np.abs(pieces), np.where(continues, 0, pieces))


def rejected(reading: Reading, arrived: Floats) -> Floats:
    """Each row's pieces that came and were rejected or returned. `arrived` is as `accepted`."""
    counted = _quietly(reading, "quantity_rejected")
    lost = np.clip(_quietly(reading, "quantity_received") - arrived, 0, None)
    by_difference = (
        lost if "quantity_accepted" in reading and "quantity_rejected" not in reading else 0
    )
    return np.where(arrived < 0, -arrived, np.nan_to_num(np.fmax(np.abs(counted), by_difference)))


def _quietly(reading: Reading, field: str) -> Floats:
    return numbers(reading, reading[field], counts=True)


def _counted(reading: Reading, field: str) -> Floats:
    """A field's quantities, with a warning for cells that are no number."""
    column = reading[field]
    values = _quietly(reading, field)
    warning = "A quantity such as {cell} is not a number, and is ignored ({rows})."
    reading.warn(unreadable(column, values), warning, column)
    return values


def _to_order_unit(reading: Reading) -> Floats | float:
    """What each quantity received is multiplied by to be in the order's unit, or NaN."""
    if "unit" not in reading or "receipt_unit" not in reading:
        return 1.0
    ordered, received = reading["unit"], reading["receipt_unit"]
    pairs, rows = np.unique(
        received.codes * np.int64(len(ordered.texts)) + ordered.codes, return_inverse=True
    )
    sources, targets = np.divmod(pairs, len(ordered.texts))
    factors = np.array(
        [
            _factor(received.texts[s], ordered.texts[t])
            for s, t in zip(sources, targets, strict=True)
        ]
    )[rows]
    reading.warn(
        np.isnan(factors),
        "Receipts in a unit such as {cell} cannot be compared with the quantity ordered, so their "
        "lines count as complete at the last receipt ({rows}).",
        received,
    )
    return factors


def _factor(source: str, target: str) -> float:
    if not source or not target or name_key(source) == name_key(target):
        return 1.0
    units = unit_in(source), unit_in(target)
    return conversion(*units) if all(units) else np.nan
