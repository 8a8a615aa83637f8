"""CSV and its relatives."""

import csv
import io
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from planner.errors import InputError
from planner.files.tables.grid import (
    MAX_CELLS,
    TOP_ROWS,
    Grid,
    HeaderScore,
    RowLimit,
    gather,
    holds_anything,
)
from planner.files.tables.regular import split_regular
from planner.progress import Progress

# In order of preference: a comma is the likeliest to be part of a cell.
_SEPARATORS = "\t;|,"
_SAMPLE_BYTES = 2**17


def read_delimited(utf8: bytes, score: HeaderScore, limit: RowLimit, progress: Progress) -> Grid:
    """The cells of a text file, whose separator is the one that best reveals a header."""
    # A line end translated twice, and the end-of-file marks of old systems.
    utf8 = utf8.replace(b"\r\r\n", b"\r\n").rstrip(b"\x1a\0")
    if declared := re.match(rb'"?sep=([ -~\t])"?[,;\t]*(\r\n?|\n)', utf8, re.IGNORECASE):
        # Excel obeys this line and does not count it as a row.
        separator, utf8 = declared[1].decode(), utf8[declared.end() :]
    else:
        separator = _separator(utf8, score)
    lines = 1 + max(utf8.count(b"\n"), utf8.count(b"\r"))
    width = statistics.mode([*map(len, _top_rows(utf8, separator))] or [1])
    grid = None
    # Blank lines take as much memory in Arrow as full ones.
    if lines <= 2 * limit.with_margin and lines * width <= MAX_CELLS:
        grid = split_regular(utf8, separator, width, limit, progress)
    if grid is None:
        if lines > limit.with_margin:
            _refuse_long_file(utf8, separator, limit)
        try:
            rows = _rows(utf8, separator, strict=True)
            grid = gather(rows, limit, lambda done: progress(done / lines))
        except csv.Error:
            grid = gather(
                _lenient_rows(utf8, separator), limit, lambda done: progress(done / lines)
            )
    return replace(grid, separator=separator)


def _top_rows(utf8: bytes, separator: str) -> list[list[str]]:
    """Those of the first rows that the separator splits."""
    try:
        rows = islice(_rows(utf8[:_SAMPLE_BYTES], separator), TOP_ROWS)
        return [row for row in rows if len(row) > 1]
    except csv.Error:
        return []


def _separator(utf8: bytes, score: HeaderScore) -> str:
    """The separator that reveals a header, or failing that gives rows of one length."""

    def merit(separator: str) -> tuple[int, int]:
        split = _top_rows(utf8, separator)
        regular = max(Counter(map(len, split)).values(), default=0)
        named = max(map(score, split), default=0)
        return named if named > 1 else 0, regular

    return max(_SEPARATORS, key=merit)


def _refuse_long_file(utf8: bytes, separator: str, limit: RowLimit) -> None:
    # Blank lines and line breaks inside cells are not rows. Bad quoting is reported later.
    with suppress(csv.Error):
        filled = filter(holds_anything, _rows(utf8, separator))
        if next(islice(filled, limit.with_margin, None), None):
            raise limit.error()


def _rows(utf8: bytes, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    text = io.TextIOWrapper(io.BytesIO(utf8), "utf-8", errors="replace", newline="")
    return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=strict)


def _lenient_rows(utf8: bytes, separator: str) -> Iterator[list[str]]:
    """Rows whose quotation marks break the rules, unless one of them swallows other rows."""
    number = 0
    try:
        for row in _rows(utf8, separator):
            if any(separator in cell and ("\n" in cell or "\r" in cell) for cell in row):
                raise csv.Error
            number += 1
            yield row
    except csv.Error:
        raise InputError(
            f'A quotation mark (") in row {number + 1:,} is never closed, so the rows after it '
            "run together. Remove it, or save the file as xlsx."
        ) from None
