"""Gathering rows into order lines. A kit needs the whole line, so its last piece counts."""

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.reading import Reading
from planner.files.history.quantities import counts_receipts
from planner.files.history.receipts import COMPLETE, OVERSHOOT, added_up
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.history import group_codes
from planner.limits import MAX_LEAD_DAYS

# Suppliers may ship a little under the quantity. A line that is this nearly complete, and has
# then been quiet for this many days, is not waiting for anything.
_NEARLY_COMPLETE = 0.95
_QUIET_DAYS = 60


def order_lines(reading: Reading, rows: pd.DataFrame, supplier: Column) -> pd.DataFrame:
    """A row for each line, indexed by the position of its first row in the table.

    Its columns are `ordered`, `quoted`, `latest`, `quantity`, `days` and `is_open`. The other
    rows of each line are recorded as merged, and those of an impossible line as left out.
    """
    unclear = rows.pop("unclear").to_numpy()
    # Cancelled rows take part in this, because cancelling the rest of a line closes it.
    line = line_of_each_row(reading, rows, supplier)
    rest_cancelled = any_in(line, rows["closed"].to_numpy() & ~reading.kept)
    _leave_out_spoilt(reading, rows, line)
    reading.require_rows("order lines")
    positions = np.flatnonzero(reading.kept)
    lines = added_up(rows.assign(rest_cancelled=rest_cancelled).iloc[positions], line[positions])

    def of_line(values: pd.Series) -> np.ndarray:
        by_line = np.zeros(line.max() + 1, values.dtype.name)
        by_line[lines.index] = values
        return by_line.take(line)

    undelivered = lines["last"].isna()
    short = lines["arrived"] < COMPLETE * lines["quantity"]
    uncounted = (lines["arrived"] * lines["quantity"]).isna()
    unfinished = short | (uncounted & (lines["partial"] | lines["awaited"]))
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
            reading.leave_out(of_line(chosen), reason)
    into = of_line(lines["position"])[positions]
    further = (positions != into) & reading.kept[positions]
    reading.merge(positions[further], into[further], "Same order line as row")
    reading.warn(
        of_line(short & ~is_open),
        "Lines that ended short count as complete at their last receipt ({rows}).",
    )
    reading.warn(
        of_line(is_open & ~undelivered) & unclear,
        "A status such as {cell} is not known, so lines with it that are short count as still open "
        "({rows}). If nothing more will come, change it to Closed.",
        reading["status"],
    )
    lines = lines[["position", "ordered", "quoted", "latest", "quantity"]]
    lines = lines.assign(days=days, is_open=is_open).set_index("position")
    return lines[reading.kept[lines.index]]


def line_of_each_row(reading: Reading, rows: pd.DataFrame, supplier: Column) -> Ints:
    """For each row, the position of the first row of its order line."""
    line = np.arange(len(rows))
    if reading.table.is_joined:
        further = np.diff(reading.table.rows, prepend=-1) == 0
        return np.maximum.accumulate(np.where(further, 0, line))
    number, position, part = reading["order_number"], reading["line"], reading["part"]
    if not (number.filled.any() or counts_receipts(reading)):
        return line
    # An order and line number of one day are one line, however its supplier is spelt on each row.
    seller = np.where(
        number.filled & position.filled & rows["ordered"].notna(), 0, supplier.codes + 1
    )
    alike = group_codes(number.codes, position.codes, seller, part.codes, rows["ordered"])
    shared = np.flatnonzero(np.bincount(alike).take(alike) > 1)
    if len(shared):
        named = {"has_order": number.filled, "has_line": position.filled, "has_part": part.filled}
        together, unsure = _lines_among(rows.assign(**named).iloc[shared], alike[shared])
        line[shared] = pd.Series(shared).groupby(together).transform("min")
        reading.warn(
            np.isin(np.arange(len(line)), shared[unsure]),
            "Some rows have the same order, part and promise but arrived on different days, and "
            "count as separate lines ({rows}). If they are pieces of one line, pick a column for "
            "the line number or the quantity received.",
        )
    return line


def _lines_among(rows: pd.DataFrame, alike: Ints) -> tuple[Ints, Bools]:
    """Equal numbers for the rows of one line, and the rows that may be one line but are not joined.

    `alike` is equal for rows of the same order and part.
    """
    numbered = rows["has_order"] & rows["has_line"]
    grouped = rows[["quantity", "arrived"]].groupby(alike)
    largest = grouped["quantity"].transform("max")
    quantity = rows["quantity"].fillna(largest)
    uncounted = grouped["arrived"].transform("count") == 0
    varies = any_in(alike, ((quantity < largest) & ~(rows["arrived"] < 0)).to_numpy())
    overshoots = grouped["arrived"].transform("sum") >= OVERSHOOT * largest
    # One line of a blanket order has several releases, each with its own promise and quantity.
    # Without line numbers, two quantities of one part are two lines.
    release = rows["quoted"].where(varies | overshoots | uncounted)
    line = group_codes(alike, release, quantity.where(varies & ~numbered & ~uncounted))

    # Rows without line numbers belong together only if one of them is less than a whole line.
    piece = rows["arrived"].notna() & ~(rows["arrived"] >= quantity)
    both, either = rows["has_order"] & rows["has_part"], rows["has_order"] | rows["has_part"]
    named = both | (either & quantity.notna())
    together = numbered | (named & any_in(line, piece.to_numpy()))
    later = rows["days"] > rows["days"].groupby(line).transform("min")
    unsure = any_in(line, (later & uncounted & both & ~together).to_numpy())
    return np.where(together, line, len(line) + np.arange(len(line))).astype(np.int64), unsure


def any_in(line: Ints, rows: Bools) -> Bools:
    """Every row of the lines that have one of `rows`."""
    marked = np.zeros(line.max() + 1, np.bool_)
    marked[line[rows]] = True
    return marked[line]


def _leave_out_spoilt(reading: Reading, rows: pd.DataFrame, line: Ints) -> None:
    """Leave out each row whose receipt cannot be right, and the rest of its line."""
    days = rows["days"].to_numpy()
    source = reading["received" if "received" in reading else "actual_days"]
    before = reading.kept.copy()
    heading = quoted(source.name).replace("{}", "")
    reading.leave_out(rows["after_today"].to_numpy(), "Received after today: {}", source)
    reading.leave_out(rows["fault"].to_numpy(), f"{heading} cannot be read: {{}}", source)
    reading.leave_out(days < 0, "Received before it was ordered")
    reading.leave_out(days > MAX_LEAD_DAYS, f"Took more than the limit of {MAX_LEAD_DAYS:,} days")
    spoilt = any_in(line, before & ~reading.kept)
    reading.leave_out(spoilt, "Another receipt of the same order line is left out")
