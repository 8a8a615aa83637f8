"""Checking what was read against the file's own sums, which catches misreadings of any kind."""

import re

import numpy as np

from planner.arrays import Bools, Floats
from planner.files.cells.currency import currency_in
from planner.files.cells.numbers import parse_number
from planner.files.columns.layout import heading_words
from planner.files.columns.matching import candidates, holds
from planner.files.columns.reading import Reading
from planner.files.components.terms import LARGEST_FIGURE
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.wording import price

# A line total may differ from quantity times price by rounding, or by a small discount.
_LINE_TOLERANCE = 0.1
_SUM_TOLERANCE = 0.002
_HALF_A_CENT = 0.00501
# A column is known by its sums if they work out in this share of the rows.
_MOST_ROWS = 0.8
_OF_AN_OFFER = (
    "part",
    "supplier",
    "supplier_part",
    "supplier_stock",
    "quoted_days",
    "min_order",
    "pack_size",
    "currency",
    "price_unit",
)


def figures(column: Column) -> Floats:
    """A column's numbers, for comparing only: a doubtful decimal mark raises no question."""
    return column.each(parse_number, np.float64).clip(-LARGEST_FIGURE, LARGEST_FIGURE)


def other_quantities(reading: Reading) -> list[Column]:
    """Columns that count the same parts for something else, such as a batch or an order."""
    return [
        column
        for column in reading.table.columns
        if re.search(r"\b(qty|quantity|menge|anzahl|qte|cantidad)", heading_words(column.name))
        and column.name not in reading.match.values()
        and holds(column, "number")
    ]


def settle_price_column(reading: Reading, quantity: Floats) -> None:
    """Let the file's sums choose among its prices, and say which are for whole lines."""
    if "unit_cost" not in reading or "unit_cost" in reading.options.columns:
        return
    field, first = reading.layout.field("unit_cost"), reading["unit_cost"]
    offers = candidates(reading.table, reading.layout, field)
    offers = [first, *(column for column in offers if column.name not in reading.match.values())]
    totals = figures(reading["line_total" if "line_total" in reading else "unit_cost"])
    # Where the quantity is 1, a line's price cannot be told from a piece's.
    rows = reading.kept & (totals > 0) & (("line_total" in reading) | (quantity != 1))
    fits = [(_agree(figures(c) * quantity, totals, _SUM_TOLERANCE) & rows).sum() for c in offers]
    best = offers[int(np.argmax(fits))]
    if best is not first and max(fits) > _MOST_ROWS * rows.sum():
        reading.match.setdefault("line_total", first.name)
        reading.match["unit_cost"] = best.name
        _leave_first_offer(reading)
    elif reading.is_unset("line_total"):
        extensions = (c for c in offers[1:] if _extends(reading, c, quantity))
        if extension := next(extensions, None):
            reading.match["line_total"] = extension.name
        else:
            _check_for_line_prices(reading, quantity)


def _extends(reading: Reading, column: Column, quantity: Floats) -> bool:
    """Whether a column is the unit cost times the quantity, whatever its heading."""
    totals = figures(column)
    rows = reading.kept & (totals > 0) & (quantity > 1)
    agreed = _line_agrees(figures(reading["unit_cost"]), quantity, totals)
    return bool(agreed[rows].sum() > _MOST_ROWS * rows.sum())


def _leave_first_offer(reading: Reading) -> None:
    """Suppliers side by side repeat their headings, and the first one's terms no longer apply."""

    def stem(heading: str) -> str:
        return re.sub(r" \(column \w+\)$| \d$", "", heading)

    stems = list(map(stem, reading.table.headings))
    for name in _OF_AN_OFFER:
        if stems.count(stem(reading[name].name)) > 1 and name not in reading.options.columns:
            fitting = candidates(reading.table, reading.layout, reading.layout.field(name))
            if shared := [c.name for c in fitting if stems.count(stem(c.name)) == 1]:
                reading.match[name] = shared[0]
            elif name != "part":
                del reading.match[name]


def _check_for_line_prices(reading: Reading, quantity: Floats) -> None:
    """A total that adds up a bare "Cost" shows that each is for its whole line."""
    column = reading["unit_cost"]
    if re.search(r"unit|each|\bea\b|piece|\bper\b|pc|stuck|einzel", heading_words(column.name)):
        return
    prices, stated = figures(column), _stated_totals(reading, column)
    plain, extended = np.nansum(prices), np.nansum(prices * np.nan_to_num(quantity, nan=1))
    if _is_among(plain, stated, 0) and not _is_among(extended, stated, len(prices)):
        reading.match["line_total"] = reading.match.pop("unit_cost")
        reading.warnings.append(
            f"The file's total adds up {quoted(column.name)}, so each is read as the price of its "
            "whole line. If it is for one piece, pick it as the unit cost."
        )


def check_totals(
    reading: Reading, totals: Floats, costs: Floats, counts: list[Floats], *, mixes_currencies: bool
) -> None:
    """Compare the line `totals`, and the file's total, with the costs times any of the `counts`."""
    counts = [*counts, *map(figures, other_quantities(reading))]
    agreed = np.logical_or.reduce([_line_agrees(costs, n, totals) for n in counts])
    reading.warn(
        ~agreed & (totals > 0) & (costs >= 0),
        "Quantity times unit cost is far from the line total in {rows}. Check whether the price "
        "or the total is for a pack, or for several units.",
    )
    if not mixes_currencies:
        _check_sum(reading, costs, counts)


def _check_sum(reading: Reading, costs: Floats, counts: list[Floats]) -> None:
    money = reading["line_total" if "line_total" in reading else "unit_cost"]
    stated = _stated_totals(reading, money)
    if not len(stated):
        stated = _stray_totals(reading)
    lines = [*(costs * n for n in counts), figures(money)]
    # The file's total may well count freight, or parts that are not fitted.
    sums = [np.nansum(each[rows]) for each in lines for rows in (reading.kept, slice(None))]
    if len(stated) and sums[0] > 0 and not any(_is_among(s, stated, len(costs)) for s in sums):
        reading.warnings.append(
            f"The rows that are read add up to {price(sums[0], '')}, but the file's own total is "
            f"{price(stated[-1], '')}. Check for rows that one of them misses, and for prices or "
            "quantities that mean something else."
        )


def _line_agrees(costs: Floats, pieces: Floats, totals: Floats) -> Bools:
    # A sheet may show 0.009 as 0.01, and still multiply the exact price.
    rounding = np.where(costs == costs.round(2), _HALF_A_CENT * pieces, 0)
    ours = costs * pieces
    return _agree(ours, totals, _LINE_TOLERANCE) | (np.abs(ours - totals) <= rounding)


def _agree(ours: Floats, theirs: Floats, share: float) -> Bools:
    return np.abs(ours - theirs) <= share * theirs + 2 * _HALF_A_CENT


def _stated_totals(reading: Reading, column: Column) -> Floats:
    under = [figures(each) for each in reading.table.totals if each.name == column.name]
    stated = np.concatenate([[], *under])
    return stated[stated > 0]


def _stray_totals(reading: Reading) -> Floats:
    """Sums of money that were typed beside the word Total, in a column of text."""
    under = (c for c in reading.table.totals if not holds(reading.table.column(c.name), "number"))
    cells = [cell for column in under for cell in column.texts if currency_in(cell)]
    stated = np.array(list(map(parse_number, cells)))
    return stated[stated > 0]


def _is_among(ours: float, stated: Floats, rounded_rows: int) -> bool:
    """Whether a sum is one of the totals, or the sum of them all if they are subtotals."""
    theirs = np.append(stated, stated.sum())
    slack = _SUM_TOLERANCE * theirs + _HALF_A_CENT * (rounded_rows + 1)
    return bool((np.abs(theirs - ours) <= slack).any())
