"""Splitting delimited text with Arrow, several times faster than the csv module.

Arrow accepts stray quotation marks without a word, so it gets only text that has none.
"""

import csv
import io
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from planner.files.tables.column import Column
from planner.files.tables.grid import MAX_COLUMNS, Grid, RowLimit, check_extent, tidied
from planner.progress import Progress

# Titles and totals may have another number of cells. More such rows than this is a ragged file.
_MOST_ODD_ROWS = 20_000


def split_regular(
    utf8: bytes, separator: str, width: int, limit: RowLimit, progress: Progress
) -> Grid | None:
    """The cells of a file whose rows nearly all have `width` of them, or None for another file."""
    if not 1 < width <= MAX_COLUMNS or separator in ' "' or not _is_well_quoted(utf8, separator):
        return None
    odd: dict[int, str] = {}
    try:
        table = _even_rows(utf8, separator, width, odd)
        odd_rows = [_cells(text, separator) for text in odd.values()]
    except (pa.ArrowInvalid, csv.Error):
        return None
    height = len(table)
    odd_numbers = np.array(list(odd), np.int64)
    numbers = np.append(np.delete(np.arange(height + len(odd)), odd_numbers - 1) + 1, odd_numbers)
    lengths = np.append(np.full(height, width), list(map(len, odd_rows))).astype(np.int64)
    widest = int(lengths.max(initial=width))
    check_extent(len(numbers), widest)

    def cells_of(position: int) -> Iterator[pa.Array]:
        yield from table.column(position).chunks if position < width else [pa.repeat("", height)]
        yield pa.array(["".join(row[position : position + 1]) for row in odd_rows], pa.string())

    filled = np.zeros(len(numbers), np.bool_)
    columns = []
    for position in range(widest):
        columns.append(tidied(Column.of(pa.chunked_array(list(cells_of(position))))))
        filled |= columns[-1].filled
        if filled.sum() > limit.with_margin:
            raise limit.error()
        progress((position + 1) / widest)
    if odd or not filled.all():
        order = np.flatnonzero(filled)[np.argsort(numbers[filled], kind="stable")]
        return Grid([column.take(order) for column in columns], numbers[order], lengths[order])
    return Grid(columns, numbers, lengths)


def _is_well_quoted(utf8: bytes, separator: str) -> bool:
    if b'"' not in utf8:
        return True
    end = rf"\x{ord(separator):02x}\r\n"
    cell = rf'(?:"(?:[^"]|"")*"| *(?:[^" {end}][^{end}]*)?)'
    whole = pa.array([utf8], pa.large_binary())
    return bool(pc.match_substring_regex(whole, rf"\A(?:{cell}[{end}])*{cell}\z")[0].as_py())


def _even_rows(utf8: bytes, separator: str, width: int, odd: dict[int, str]) -> pa.Table:
    """The rows that have `width` cells, and the blank ones. The others go to `odd`, by number."""

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd[row.number] = row.text
        return "skip" if len(odd) <= _MOST_ODD_ROWS else "error"

    names = list(map(str, range(width)))
    return arrow_csv.read_csv(
        pa.BufferReader(utf8),
        # Only a single thread knows the number of an odd row.
        arrow_csv.ReadOptions(column_names=names, use_threads=False),
        arrow_csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    )


def _cells(row: str, separator: str) -> list[str]:
    return next(csv.reader(io.StringIO(row, newline=""), delimiter=separator), [])
