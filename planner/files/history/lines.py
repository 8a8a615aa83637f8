"""Gathering rows into order lines. A kit needs the whole line, so its last piece counts."""

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.reading import Reading
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.limits import MAX_LEAD_DAYS

# Suppliers may ship a little under the quantity. A line that is this nearly complete, and has
# then been quiet for this many days, is not waiting for anything.
_NEARLY_COMPLETE = 0.95
_QUIET_DAYS = 60
# Receipts that add up to this many times the order are not parts of one delivery.
_OVERSHOOT = 1.5
# Allows for rounding in sums of fractional quantities.
_COMPLETE = 1 - 1e-9


def order_lines(reading: Reading, rows: pd.DataFrame, supplier: Column) -> pd.DataFrame:
    """A row for each line, indexed by the position of its first row in the table.

    Its columns are `ordered`, `quoted`, `latest`, `quantity`, `days` and `is_open`. The other
    rows of each line are recorded as merged, and those of an impossible line as left out.
    """
    # Cancelled rows take part in this, because cancelling the rest of a line closes it.
    line = _line_of_each_row(reading, rows, supplier)
    rest_cancelled = _any_in(line, rows["closed"].to_numpy() & ~reading.kept)
    _leave_out_spoilt(reading, rows, line)
    rows = rows.assign(line=line, rest_cancelled=rest_cancelled)[reading.kept]
    lines = _summarised(rows)

    def rows_of(chosen: pd.Series) -> Bools:
        return np.isin(line, lines.index[chosen])

    undelivered = lines["last"].isna()
    short = lines["arrived"] < _COMPLETE * lines["quantity"]
    unfinished = short | (lines["partial"] & (lines["arrived"] * lines["quantity"]).isna())
    nearly = lines["arrived"] >= _NEARLY_COMPLETE * lines["quantity"]
    abandoned = nearly & (lines["age"] - lines["last"] >= _QUIET_DAYS)
    ended = (lines["closed"] | lines["rest_cancelled"] | abandoned) & ~lines["future"]
    nothing_kept = lines["arrived"] <= 0
    is_open = undelivered | nothing_kept | lines["future"] & (lines["completed"].isna())
    is_open |= unfinished & ~ended
    days = lines["completed"].fillna(lines["last"]).where(~is_open, lines["age"])

    for chosen, reason in (
        (undelivered & (lines["arrived"] > 0) & ~short, "Received, but with no receipt date"),
        (undelivered & lines["closed"] & ~lines["future"], "Closed, but with no receipt date"),
        (undelivered & (lines["arrived"] < 0), "A return with no receipt to match"),
        (nothing_kept & lines["closed"] & ~lines["future"], "Closed with nothing received"),
        (days.isna(), "Not complete, and with no order date to count from"),
        (days > MAX_LEAD_DAYS, f"Open for more than the limit of {MAX_LEAD_DAYS:,} days"),
    ):
        if chosen.any():
            reading.leave_out(rows_of(chosen), reason)
    positions = rows.index.to_numpy()
    into = rows["line"].map(lines["position"]).to_numpy()
    further = (positions != into) & reading.kept[positions]
    reading.merge(positions[further], into[further], "Same order line as row")
    reading.warn(
        rows_of(short & ~is_open),
        "Lines that ended short count as complete at their last receipt ({rows}).",
    )
    lines = lines.assign(days=days, is_open=is_open).set_index("position")
    return lines[reading.kept[lines.index]]


def _line_of_each_row(reading: Reading, rows: pd.DataFrame, supplier: Column) -> Ints:
    """Equal numbers for the rows of one order line."""
    own = np.arange(len(rows))
    number, position, part = reading["order_number"], reading["line"], reading["part"]
    numbered = number.filled & position.filled
    counted = "quantity_received" in reading
    if not (numbered.any() or counted):
        return own
    line = _groups(number.codes, position.codes, supplier.codes, part.codes, rows["ordered"])
    if line.max() == len(line) - 1:
        return own

    grouped = rows[["quantity", "arrived"]].groupby(line)
    largest = grouped["quantity"].transform("max").to_numpy()
    quantity = rows["quantity"].fillna(pd.Series(largest))
    is_return = rows["arrived"] < 0
    varies = _any_in(line, ((quantity < largest) & ~is_return).to_numpy())
    overshoots = grouped["arrived"].transform("sum").to_numpy() >= _OVERSHOOT * largest
    # One line of a blanket order has several releases, each with its own promise and quantity.
    # Without line numbers, two quantities of one part are two lines.
    release = rows["quoted"].where(varies | overshoots)
    line = _groups(line, release, quantity.where(varies & ~numbered))

    # Rows without line numbers belong together only if one of them is less than a whole line.
    piece = rows["arrived"].notna() & ~(rows["arrived"] >= quantity)
    named = np.where(quantity.notna(), part.filled | number.filled, part.filled & number.filled)
    together = numbered | (named & _any_in(line, piece.to_numpy()))
    return np.where(together, line, len(rows) + own).astype(np.int64)


def _groups(*keys: np.ndarray | pd.Series) -> Ints:
    """Equal numbers, from 0, for rows that are equal in every key."""
    frame = pd.DataFrame(dict(enumerate(keys)), copy=False)
    return frame.groupby(list(frame), dropna=False, sort=False).ngroup().to_numpy(np.int64)


def _any_in(line: Ints, rows: Bools) -> Bools:
    """Every row of the lines that have one of `rows`."""
    marked = np.zeros(line.max() + 1, np.bool_)
    marked[line[rows]] = True
    return marked[line]


def _leave_out_spoilt(reading: Reading, rows: pd.DataFrame, line: Ints) -> None:
    days = rows["days"].to_numpy()
    source = reading["received" if "received" in reading else "actual_days"]
    before = reading.kept.copy()
    heading = quoted(source.name).replace("{", "{{").replace("}", "}}")
    reading.leave_out(rows["fault"].to_numpy(), f"{heading} cannot be read: {{}}", source)
    reading.leave_out(days < 0, "Received before it was ordered")
    reading.leave_out(days > MAX_LEAD_DAYS, f"Took more than the limit of {MAX_LEAD_DAYS:,} days")
    spoilt = _any_in(line, before & ~reading.kept)
    reading.leave_out(spoilt, "Another receipt of the same order line is left out")


def _summarised(rows: pd.DataFrame) -> pd.DataFrame:
    """What the rows of each line add up to.

    `last` is the day of the last receipt, and `completed` that of the receipt from which the
    quantity in hand stayed at what was ordered.
    """
    rows = rows.assign(position=rows.index).sort_values("days", kind="stable")
    is_return = rows["arrived"] < 0
    rows["last"] = rows["days"].where(~(rows["arrived"] <= 0))
    rows["asked"] = rows["quantity"].where(~is_return)
    rows["uncounted"] = rows["days"].notna() & rows["arrived"].isna()
    grouped = rows.groupby("line", sort=False)
    lines = pd.concat(
        [
            grouped[["position", "ordered", "age", "quoted"]].min(),
            grouped[["last", "partial", "future", "uncounted"]].max(),
            grouped[["latest"]].last(),
            grouped[["rest_cancelled", "closed"]].max(),
            grouped[["arrived"]].sum(min_count=1),
        ],
        axis=1,
    )
    # Most exports repeat the line's quantity on each row. Some give each row its own share.
    asked = grouped["asked"]
    most, total = asked.max(), asked.sum(min_count=1)
    lines["quantity"] = most.where(most == asked.min(), total)
    lines["arrived"] = lines["arrived"].where(~lines["uncounted"])

    need = rows["line"].map(lines["quantity"])
    enough = grouped["arrived"].cumsum() >= _COMPLETE * need
    dated = rows["days"].notna()
    stays_enough = (enough | ~dated)[::-1].groupby(rows["line"][::-1], sort=False).cummin()
    completed = rows["last"].where(stays_enough).groupby(rows["line"], sort=False).min()
    # Receipts that overshoot are running totals, or the line's total repeated.
    lines["completed"] = completed.where(~(lines["arrived"] >= _OVERSHOOT * lines["quantity"]))
    return lines.sort_values("position")
