"""A part's lead time, lot sizes, stock and scrap."""

import re

import numpy as np
from numpy.typing import NDArray

from planner.arrays import Floats
from planner.errors import InputError
from planner.files.cells.price_breaks import parse_price_breaks
from planner.files.columns.reading import Reading
from planner.files.columns.values import lead_times, numbers, unreadable
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.limits import MAX_QUOTED_DAYS

# No count or price is this large. A cell that is holds something else, such as a bar code.
LARGEST_FIGURE = 1e12


def quoted_days(reading: Reading) -> Floats:
    """Each row's quoted lead time in calendar days, or NaN."""
    column = reading["quoted_days"]
    units = reading["time_unit"]
    if units.filled.any():
        pairs = zip(column.cells().to_pylist(), units.cells().to_pylist(), strict=True)
        cells = [f"{cell} {unit}".strip() if cell[-1:].isdigit() else cell for cell, unit in pairs]
        column = Column.of(cells, column.name)
    days = lead_times(reading, column)
    reading.warn(
        unreadable(column, days), "A lead time such as {cell} cannot be read ({rows}).", column
    )
    too_long = days > MAX_QUOTED_DAYS
    reading.warn(
        too_long,
        f"A lead time such as {{cell}} is past the limit of {MAX_QUOTED_DAYS:,} days, and is left "
        "blank ({rows}).",
        column,
    )
    return np.where(too_long, np.nan, days)


def lot_sizes(reading: Reading) -> tuple[Floats, Floats]:
    """The minimum order and the pack size. LCSC gives both in one cell, as in 50\\10."""
    both = r"^(\d+) ?[\\/] ?(\d+)$"
    minimum = reading["min_order"]
    packs = pieces(reading, reading["pack_size"])
    if "pack_size" not in reading:
        packs = np.where(
            minimum.matches(both), numbers(reading, minimum.replaced(both, r"\2")), packs
        )
    return pieces(reading, minimum.replaced(both, r"\1")), np.where(packs > 0, packs, np.nan)


def line_totals(reading: Reading) -> Floats:
    column = reading["line_total"]
    totals = numbers(reading, column)
    reading.warn(
        unreadable(column, totals), "A price such as {cell} is not a number ({rows}).", column
    )
    return totals


def pieces(reading: Reading, column: Column) -> Floats:
    """An optional count of pieces. A column of noes counts none."""
    column = column.replaced("(?i)^(false|no)$", "")
    return _within(reading, column, numbers(reading, column, counts=True), LARGEST_FIGURE)


def supplier_stock(reading: Reading) -> Floats:
    """The pieces that the supplier has, from cells such as "12,500 In Stock"."""

    def stock(text: str) -> float:
        # Stock is whole, so any mark groups the digits.
        found = re.match(
            r"(\d{1,3}(?:[,. ]\d{3}){1,3}|\d{1,12})(?:\.0+)?(?: in stock.*)?$", text.lower()
        )
        return float(re.sub(r"\D", "", found[1])) if found else np.nan

    return reading["supplier_stock"].each(stock, np.float64)


def scrap_shares(reading: Reading) -> Floats:
    """The scrap allowance as a share, from cells such as 5%, 5 or 0.05."""
    column = reading["scrap"]
    values = numbers(reading, column)
    signed = column.matches("%")
    bare = ~signed & (values > 0)
    says_percent = bool(re.search("%|percent|pct", column.name, re.IGNORECASE))
    all_small = bool((values[bare] < 1).all())
    as_percent = signed | says_percent | (not all_small)
    # A cell that showed 5% may have been saved as 0.05, whatever its heading says.
    if all_small and (not says_percent or (values[bare] <= 0.25).any()):
        meaning = "a percentage" if says_percent else "a share, where 0.05 is 5%"
        reading.warn(
            bare, f"A scrap allowance such as {{cell}} is read as {meaning} ({{rows}}).", column
        )
    return _within(reading, column, np.where(as_percent, np.round(values / 100, 15), values), 1)


def price_breaks(reading: Reading) -> NDArray[np.object_]:
    """Each row's pairs of quantity and unit cost, from cells such as "100: 4.50"."""
    column = reading["price_breaks"]
    parsed = np.empty(len(column.texts), np.object_)
    for code, text in enumerate(column.texts):
        try:
            parsed[code] = parse_price_breaks(text)
        except InputError:
            parsed[code] = None
    reading.warn(
        np.array([breaks is None for breaks in parsed])[column.codes],
        "Price breaks such as {cell} cannot be read, and are ignored ({rows}). Write them as "
        "100: 4.50; 500: 4.10.",
        column,
    )
    return np.fromiter((breaks or () for breaks in parsed[column.codes]), np.object_)


def _within(reading: Reading, column: Column, values: Floats, most: float) -> Floats:
    """The values from zero to `most`. Others become NaN, with a warning."""
    values = np.where((values >= 0) & (values <= most), values, np.nan)
    reading.warn(
        unreadable(column, values),
        f"Under {quoted(column.name)}, a value such as {{cell}} cannot be used, and is ignored "
        "({rows}).",
        column,
    )
    return values
