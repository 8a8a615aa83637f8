"""What the rows of each order line add up to."""

import numpy as np
import pandas as pd

from planner.arrays import Floats, Ints

# Receipts that add up to this many times the order are not parts of one delivery.
OVERSHOOT = 1.5
# Allows for rounding in sums of fractional quantities.
COMPLETE = 1 - 1e-9


def added_up(rows: pd.DataFrame, line: Ints) -> pd.DataFrame:
    """A row for each line, indexed by its number in `line` and in the order of the file.

    `position` is that of its first row, `last` the day of its last receipt, and `completed` the
    day of the receipt from which the quantity in hand stayed at what was ordered. A line is
    `awaited` if one of its rows is still without a receipt.
    """
    order = np.lexsort((rows["days"].to_numpy(), line))
    line = line[order]
    cells = {name: rows[name].to_numpy()[order] for name in rows}
    starts = np.flatnonzero(np.diff(line, prepend=-1))
    sizes = np.diff(starts, append=len(line))
    step = np.arange(len(line))

    def over(how: np.ufunc, values: np.ndarray) -> np.ndarray:
        return how.reduceat(values, starts) if len(starts) < len(line) else values

    def total(values: Floats) -> Floats:
        known = ~np.isnan(values)
        sums = over(np.add, np.where(known, values, 0))
        return np.where(over(np.logical_or, known), sums, np.nan)

    days, arrived = cells["days"], cells["arrived"]
    dated = ~np.isnan(days)
    receipt = np.where(arrived <= 0, np.nan, days)
    lines = {name: over(np.fmin, cells[name]) for name in ("ordered", "age", "quoted")}
    for name in ("partial", "future", "rest_cancelled", "closed"):
        lines[name] = over(np.logical_or, cells[name])
    unreceived = ~dated & ~cells["closed"] & ~(np.abs(arrived) > 0)
    lines["awaited"] = over(np.logical_or, unreceived)
    # One receipt's status does not close a line of which another row is said to be open.
    lines["closed"] = lines["closed"] & ~over(np.logical_or, unreceived & cells["open"])
    lines["position"] = over(np.minimum, rows.index.to_numpy()[order])
    lines["last"] = over(np.fmax, receipt)
    newest = over(np.maximum, np.where(np.isnan(cells["latest"]), 0, step))
    lines["latest"] = cells["latest"][np.maximum(newest, starts)]
    uncounted = over(np.logical_or, dated & np.isnan(arrived))
    lines["arrived"] = np.where(uncounted, np.nan, total(arrived))

    # Most exports repeat the line's quantity on each row. Some give each row its own share.
    asked = np.where(arrived < 0, np.nan, cells["quantity"])
    most = over(np.fmax, asked)
    lines["quantity"] = np.where(most == over(np.fmin, asked), most, total(asked))

    in_hand, split = arrived.copy(), np.repeat(sizes > 1, sizes)
    in_hand[split] = pd.Series(arrived[split]).groupby(line[split], sort=False).cumsum()
    short = dated & ~(in_hand >= COMPLETE * np.repeat(lines["quantity"], sizes))
    last_short = np.repeat(over(np.maximum, np.where(short, step, -1)), sizes)
    completed = over(np.fmin, np.where(step > last_short, receipt, np.nan))
    # Receipts that overshoot are running totals, or the line's total repeated.
    overshoots = lines["arrived"] >= OVERSHOOT * lines["quantity"]
    lines["completed"] = np.where(overshoots, np.nan, completed)
    summary = pd.DataFrame(lines, index=line[starts], copy=False)
    in_order = summary["position"].is_monotonic_increasing
    return summary if in_order else summary.sort_values("position", kind="stable")
