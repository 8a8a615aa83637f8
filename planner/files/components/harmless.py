"""The unread columns of a bill that its own figures show to change nothing."""

import re

import numpy as np

from planner.arrays import Floats
from planner.files.cells.currency import currencies_differ, currency_in
from planner.files.cells.durations import unit_of_cell
from planner.files.cells.measures import unit_in
from planner.files.columns.layout import heading_words
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.columns.unread import has_heading, unread_columns
from planner.files.components.clues import BESIDE_COST, QUANTITY
from planner.files.components.layout import has_cents, is_part_number
from planner.files.components.stated import figures, is_money
from planner.files.tables.column import Column

_PRICE = re.compile("price|cost|fee")
_CODE_OR_PHRASE = re.compile(r"^\S*\d\S*\d\S*$|\w \S+ \w")


def harmless(
    reading: Reading, pieces: Floats, costs: Floats, total: float, is_confirmed: bool
) -> set[str]:
    """The headings of the unread columns that hold only what is read already, or no term at all.

    More can be ruled out if the file's arithmetic `is_confirmed`: other prices, workings with no
    heading, and words or codes that differ for every part.
    """
    return {
        column.name
        for column in unread_columns(reading)
        if is_part_number(column.name)
        or (holds(column, "number") and _says_nothing_new(reading, column, pieces, costs, total))
        or (is_confirmed and _is_no_term(reading, column))
    }


def _says_nothing_new(
    reading: Reading, column: Column, pieces: Floats, costs: Floats, total: float
) -> bool:
    """Whether figures are freight, the `total`, or the quantities or prices over again."""
    heading, values = heading_words(column.name), figures(column)
    money = reading["unit_cost" if "unit_cost" in reading else "line_total"]
    if BESIDE_COST.match(heading) and (_has_currency(column) or has_cents(column)):
        return True
    if currencies_differ(_signs(column), _signs(money)):
        return True
    if np.isclose(values, total).any() and 3 * column.filled.sum() < len(values):
        return True
    ordered = figures(reading["line_total"]) / np.where(costs > 0, costs, np.nan)
    counts = (pieces, ordered) if QUANTITY.search(heading) else ()
    others = (costs, costs * pieces) if is_money(column) else counts
    return any(_is_multiple(values[reading.kept], each[reading.kept]) for each in others)


def _is_no_term(reading: Reading, column: Column) -> bool:
    """Whether a column can hold no count, date, lead time or mark that a plan would use."""
    cells = column.sample
    if _has_currency(column) and (holds(column, "number") or all(map(currency_in, cells))):
        return True
    if 2 * sum(bool(unit_of_cell(cell) or unit_in(cell)) for cell in cells) > len(cells):
        return False
    if reading.table.header[0] and not has_heading(column):
        return True
    if holds(column, "number") or holds(column, "date"):
        return False
    if holds(column, "designators"):
        return True
    return len({cell for cell in cells if _CODE_OR_PHRASE.search(cell)}) > max(3, 0.6 * len(cells))


def _signs(column: Column) -> str:
    return " ".join([column.name, *column.sample])


def _has_currency(column: Column) -> bool:
    """Whether a column surely holds money, as a bare "Total" or "Amount" need not."""
    return bool(currency_in(_signs(column)) or _PRICE.search(heading_words(column.name)))


def _is_multiple(values: Floats, other: Floats) -> bool:
    """Whether the values are the `other` ones times one factor of at least 1."""
    known = (values >= 0) & (other > 0)
    if not known.any() or not known[values > 0].all():
        return False
    factor = np.median(values[known] / other[known]) if known.sum() > 1 else 1
    return bool(factor > 0.995) and np.allclose(values[known], factor * other[known], 0.005, 0.01)
