"""Finding the table in a sheet: its header, and which rows under it are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.errors import InputError
from planner.files.cells.currency import CURRENCY
from planner.files.columns.layout import Layout
from planner.files.messages import all_quoted, quoted, rows_named
from planner.files.tables.column import Column
from planner.files.tables.grid import TOP_ROWS, Grid
from planner.files.tables.stray_rows import (
    INDENTS,
    indent_column,
    overlong_rows,
    ruled_rows,
    section_column,
    total_rows,
)

_FIGURE = re.compile(r"(?=.*\d)[\d\W]+")
_HEADING_END = re.compile(r"(?i)date|dt|no\.?|number|name|code|qty|quantity|price|cost|time|datum")
_TIME_UNIT = re.compile(r"(?i)(in )?((working |business |calendar )?days|weeks|wks|months|wochen)")
_OTHER_UNIT = re.compile(r"(?i)pcs|pieces|ea|each|stk|%|-|per \w+|[dmy]+\W[dmy]+\W[dmy]+")


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of data in a file, still as text.

    Attributes:
        columns: Each has a name of its own: its heading, or else its letter.
        rows: Each row's number in a spreadsheet.
        blocks: For each row, the row number of the header above it.
        skipped: `row` and `reason` for titles, totals and the like.
        separator: What separated the cells, in a text file.
        sheets: The workbook's sheets, of which this is `sheet`.
        rivals: Other sheets that would fit nearly as well.
        totals: The same columns, for the rows that add others up.
        is_joined: Each order line is repeated, under one row number, for each of its receipts.
    """

    columns: list[Column]
    rows: Ints
    blocks: Ints
    skipped: pd.DataFrame
    warnings: tuple[str, ...]
    separator: str = ""
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()
    totals: tuple[Column, ...] = ()
    is_joined: bool = False

    @property
    def headings(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def sheet_warnings(self) -> list[str]:
        only = f"Only the sheet {quoted(self.sheet or '')} is read"
        return (
            [f"{only}, although {all_quoted(self.rivals)} could be read too."]
            if self.rivals
            else []
        )

    def column(self, heading: str) -> Column:
        return self.columns[self.headings.index(heading)]


def column_letter(position: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    before, last = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def find_table(grid: Grid, layout: Layout) -> Table:
    filled = np.zeros(len(grid.rows), np.int64)
    for column in grid.columns:
        filled += column.filled
    if not filled.any():
        raise InputError("The file is empty. Choose another file, or start from the template.")
    top, start, headings = _header(grid, filled, layout)
    position = np.arange(len(filled))
    body = (position >= start) & (filled > 0)
    reasons = np.empty(len(filled), np.object_)
    reasons[:top] = "Above the header"
    warnings = list(grid.warnings)

    def skip(rows: Bools, reason: str) -> None:
        reasons[rows & body] = reason
        body[rows] = False

    later = _later_headers(grid, headings, filled, layout) & body
    skip(later, "The header again")
    columns, foreign = _aligned(grid, headings, np.flatnonzero(later))
    if (foreign & body).any():
        warnings.append(
            f"Another table with other columns starts at row {grid.rows[foreign][0]}, and is left "
            "out. To read it, give it the first table's headings or a file of its own."
        )
    skip(foreign, "In another table, which has other columns")
    skip(ruled_rows(columns, body), "A ruled line")
    totals = total_rows(columns, filled, body)
    skip(totals, "A total")
    # In a narrow table, a row with one cell may well be data.
    lone = body & (filled == 1) & (len(columns) > 2)
    skip(lone, "A heading or note")
    if grid.separator:
        shifted, doubtful = overlong_rows(grid, body & ~np.maximum.accumulate(later), top)
        skip(shifted, f"More cells than the header: a cell may hold an unquoted {grid.separator!r}")
        if (shifted | doubtful).any():
            warnings.append(
                f"There are more cells than headings in {rows_named(grid.rows[shifted | doubtful])}"
                f". Check for a {grid.separator!r} inside a cell, which shifts the cells after it."
            )
    if body.sum() > layout.limit.rows:
        raise layout.limit.error()

    named = [replace(c, name=name) for c, name in zip(columns, _names(headings), strict=True)]
    sums = tuple(column.take(totals | lone) for column in named)
    sections = section_column(columns, lone | ((position < top) & (filled == 1)), body | later)
    if sections is not None and sections.name not in headings:
        named.append(sections)
    if (indents := indent_column(columns, body)) is not None and INDENTS not in headings:
        named.append(indents)
    listed = (filled > 0) & ~body & ((position < top) | (position >= start))
    return Table(
        columns=[column.take(body) for column in named],
        rows=grid.rows[body],
        blocks=np.maximum.accumulate(np.where(later, grid.rows, grid.rows[top]))[body],
        skipped=pd.DataFrame({"row": grid.rows[listed], "reason": reasons[listed]}),
        warnings=tuple(warnings),
        separator=grid.separator,
        totals=sums,
    )


def _header(grid: Grid, filled: Ints, layout: Layout) -> tuple[int, int, list[str]]:
    """The positions of the header and of the first row under it, and the headings."""
    rows = [grid.row(position) for position in range(min(TOP_ROWS, len(filled)))]
    scores = [layout.header_score(row) for row in rows]
    # The first of several tables is the one to read, even if a later one names a field more.
    best = int(np.argmax(scores))
    rivals = (i for i in range(best) if scores[i] >= 0.75 * scores[best] and _is_text(rows[i]))
    top = next(rivals, best)
    if scores[top] < 2:
        top = int(np.argmax(filled >= 0.6 * filled[:TOP_ROWS].max()))
        if sum(bool(_FIGURE.fullmatch(cell)) for cell in rows[top]) * 3 > filled[top]:
            return top, top, [""] * len(grid.columns)
    for upper in (top, top - 1):
        if 0 <= upper < len(rows) - 1 and min(filled[upper : upper + 2]) > 1:
            stacked = _stacked(rows[upper], rows[upper + 1])
            is_text = _is_text(rows[upper] + rows[upper + 1])
            gain = layout.header_score(stacked) - scores[top]
            # "Order" over "date" names another field than "Order" alone, but no more of them.
            completes = upper == top and scores[top] > 1 and _is_rest_of_heading(rows[top + 1])
            if is_text and (gain > 0 or (gain == 0 and completes)):
                return upper, upper + 2, stacked
    if top + 1 < len(rows) and _gives_units(rows[top + 1]):
        pairs = zip(rows[top], rows[top + 1], strict=True)
        return top, top + 2, [f"{name} ({unit})" if unit else name for name, unit in pairs]
    return top, top + 1, rows[top]


def _gives_units(row: Sequence[str]) -> bool:
    """Whether a row under the header holds nothing but the columns' units."""
    units = [cell.strip("()[]") for cell in row if cell]
    telling = [unit for unit in units if CURRENCY.fullmatch(unit) or _TIME_UNIT.fullmatch(unit)]
    return bool(telling) and all(unit in telling or _OTHER_UNIT.fullmatch(unit) for unit in units)


def _is_text(cells: Sequence[str]) -> bool:
    return not any(map(_FIGURE.fullmatch, cells))


def _is_rest_of_heading(row: Sequence[str]) -> bool:
    return all(_HEADING_END.fullmatch(cell) for cell in row if cell)


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Headings that are written over two rows."""
    return [a if a == b else f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)]


def _names(headings: Sequence[str]) -> list[str]:
    names: list[str] = []
    for position, heading in enumerate(headings):
        letter = column_letter(position)
        name = f"{heading} (column {letter})" if heading in names else heading
        names.append(name or f"Column {letter}")
    return names


def _later_headers(grid: Grid, headings: Sequence[str], filled: Ints, layout: Layout) -> Bools:
    """Rows that are made of headings: the first header's, or any that the layout knows."""
    known = [*(heading.lower() for heading in headings if heading), *layout.names]
    hits = np.zeros(len(filled), np.int64)
    for column in grid.columns:
        hits += column.among(known)
    headers: Bools = (hits >= 2) & (2 * hits >= filled)
    for position in np.flatnonzero(headers & (hits < filled)):
        headers[position] = _is_text(grid.row(position))
    return headers


def _aligned(grid: Grid, headings: Sequence[str], later: Ints) -> tuple[list[Column], Bools]:
    """The columns with later tables lined up under the first, and the rows that cannot be."""
    height = len(grid.rows)
    own = [name.lower() for name in _names(headings)]
    wanted = {name for name, heading in zip(own, headings, strict=True) if heading}
    arrangements: dict[tuple[str, ...], Bools] = {}
    for start, end in pairwise([*later, height]):
        found = tuple(grid.row(start))
        if found not in arrangements:
            arrangements[found] = np.zeros(height, np.bool_)
        arrangements[found][start:end] = True
    columns, foreign = list(grid.columns), np.zeros(height, np.bool_)
    for found, rows in arrangements.items():
        names = [name.lower() for name in _names(found)]
        present = {name for name, heading in zip(names, found, strict=True) if heading}
        if not (present >= wanted or (present < wanted and 2 * len(present) > len(wanted))):
            foreign |= rows
        elif names != own:
            sources = dict(zip(names, grid.columns, strict=True))
            columns = [
                column.where(rows, sources.get(name, Column.empty(height)))
                for column, name in zip(columns, own, strict=True)
            ]
    return columns, foreign
