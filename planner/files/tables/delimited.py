"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from planner.errors import InputError
from planner.files.options import Progress
from planner.files.tables.grid import TOP_ROWS, Grid, HeaderScore, RowLimit, gather

# In order of preference: a comma is the likeliest to be part of a cell.
_SEPARATORS = "\t;|,"
_SAMPLE_BYTES = 2**17


def read_delimited(utf8: bytes, score: HeaderScore, limit: RowLimit, progress: Progress) -> Grid:
    # A line end translated twice, and the end-of-file marks of old systems.
    utf8 = utf8.replace(b"\r\r\n", b"\r\n").rstrip(b"\x1a\0")
    if declared := re.match(rb'"?sep=([ -~\t])"?[,;\t]*(\r\n?|\n)', utf8, re.IGNORECASE):
        # Excel obeys this line and does not count it as a row.
        separator, utf8 = declared[1].decode(), utf8[declared.end() :]
    else:
        separator = _separator(utf8, score)
    _refuse_long_file(utf8, separator, limit)

    def read(split: Callable[[io.BytesIO, str], Iterator[list[str]]]) -> Grid:
        stream = io.BytesIO(utf8)
        return gather(split(stream, separator), limit, lambda _: progress(stream.tell() / size))

    size = len(utf8)
    try:
        grid = read(partial(_rows, strict=True))
    except csv.Error:
        grid = read(_lenient_rows)
    return replace(grid, separator=separator)


def _separator(utf8: bytes, score: HeaderScore) -> str:
    """The separator that reveals a header, or failing that gives rows of one length."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = _rows(io.BytesIO(utf8[:_SAMPLE_BYTES]), separator)
            split = [row for row in islice(rows, TOP_ROWS) if len(row) > 1]
        except csv.Error:
            return 0, 0
        regular = max(Counter(map(len, split)).values(), default=0)
        named = max(map(score, split), default=0)
        return named if named > 1 else 0, regular

    return max(_SEPARATORS, key=merit)


def _refuse_long_file(utf8: bytes, separator: str, limit: RowLimit) -> None:
    if max(utf8.count(b"\n"), utf8.count(b"\r")) <= limit.with_margin:
        return
    # Blank lines and line breaks inside cells are not rows. Bad quoting is reported later.
    with suppress(csv.Error):
        filled = filter(any, _rows(io.BytesIO(utf8), separator))
        if next(islice(filled, limit.with_margin, None), None):
            raise limit.error()


def _rows(stream: io.BytesIO, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    text = io.TextIOWrapper(stream, "utf-8", errors="replace", newline="")
    return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=strict)


def _lenient_rows(stream: io.BytesIO, separator: str) -> Iterator[list[str]]:
    """Rows whose quotation marks break the rules, unless one of them swallows other rows."""
    number = 0
    try:
        for row in _rows(stream, separator):
            if any(separator in cell and ("\n" in cell or "\r" in cell) for cell in row):
                raise csv.Error
            number += 1
            yield row
    except csv.Error:
        raise InputError(
            f'A quotation mark (") in row {number + 1:,} is never closed, so the rows after it '
            "run together. Remove it, or save the file as xlsx."
        ) from None
