"""Rows under a header that are not data: totals, section headings and broken lines."""

import re
from collections.abc import Sequence

import numpy as np

from planner.arrays import Bools, Ints
from planner.files.tables.column import Column
from planner.files.tables.grid import Grid

_TOTAL = (
    r"(grand |sub[- ]?|sous[- ])?tota(ls?|le|al|ux)|(gesamt|zwischen|end)?summe|gesamt(ergebnis)?"
    r"|ergebnis|sum|suma|summa|somme|average|razem|celkem|итого|合计|总计|合計"
)
_ANY_TOTAL = rf"(^|[ *])({_TOTAL})($|[ :*(])"
_BARE_TOTAL = re.compile(rf"\W*({_TOTAL})( (cost|price|amount|value|general|for .*))?\W*", re.I)
# A number with at most a sign or short unit beside it. A date has too many parts to be one.
_AMOUNT = re.compile(r"\D{0,4}\d+([,.' ]\d{3})*([.,]\d+)?\D{0,7}")
_DATE = re.compile(r"\d+[-./ ]\w+[-./ ]\d+")
_SUPPLIER_HEADING = re.compile(
    r"(?:supplier|vendor|lieferant|fournisseur|proveedor)(?: name)? ?: ?(.+)", re.I
)


def total_rows(columns: Sequence[Column], filled: Ints, body: Bools) -> Bools:
    """Rows that add up other rows. A supplier called Total Plastics is not one of them."""
    totals = np.zeros(len(body), np.bool_)
    if not body.any():
        return totals
    # The fullest common row, so that a report with a total under every line still has one.
    usual = np.quantile(filled[body], 0.75, method="higher")
    for column in columns:
        totals |= column.matches(_ANY_TOTAL)
    totals &= body & ((filled < usual) | (np.arange(len(body)) == np.flatnonzero(body)[-1]))
    candidates = [column.take(totals).cells().to_pylist() for column in columns]
    for position, *row in zip(np.flatnonzero(totals), *candidates, strict=True):
        cells = list(filter(None, row))
        words = [cell for cell in cells if not _AMOUNT.fullmatch(cell)]
        bare = bool(words and _BARE_TOTAL.fullmatch(words[0]))
        if len(cells) < usual:
            labelled = bare and words[0] == cells[0] and not any(map(_DATE.match, cells))
            totals[position] = labelled or (len(words) <= 1 and (bare or len(cells) < usual - 1))
        else:
            totals[position] = bare and len(words) == 1 and words[0] == cells[0]
    return totals


def overlong_rows(grid: Grid, body: Bools, header: int) -> tuple[Bools, Bools]:
    """Lines with more cells than is usual: those with text in the extra cells, and the rest."""
    usual = max(grid.lengths[header], np.bincount(grid.lengths[body], minlength=1).argmax())
    overlong = body & (grid.lengths > usual)
    spilled = np.zeros(len(body), np.bool_)
    for column in grid.columns[usual:]:
        spilled |= column.filled
    return overlong & spilled, overlong & ~spilled


def section_suppliers(columns: Sequence[Column], lone: Bools) -> Column | None:
    """A supplier for each row, in a report that is grouped under lines like "Vendor: North"."""
    names = [""]
    starts = np.zeros(len(lone), np.int32)
    headings = zip(*(column.take(lone).cells().to_pylist() for column in columns), strict=True)
    for position, cells in zip(np.flatnonzero(lone), headings, strict=True):
        if heading := _SUPPLIER_HEADING.fullmatch("".join(cells)):
            starts[position] = len(names)
            names.append(heading[1])
    if len(names) == 1:
        return None
    sections = Column.of(names, "Supplier (section headings)")
    return sections.take(np.maximum.accumulate(starts).astype(np.int64))
