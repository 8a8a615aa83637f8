"""HTML tables and Excel 2003 XML, which many ERPs export under the name of an xls file."""

import re
from collections import defaultdict
from dataclasses import replace
from html.parser import HTMLParser

from planner.errors import InputError
from planner.files.tables.grid import MAX_COLUMNS, Grid, RowLimit, gather, spanned

_ROW_TAGS = {"tr", "row", "ss:row"}
_CELL_TAGS = {"td", "th", "cell", "ss:cell"}


def is_markup(utf8: bytes) -> bool:
    return bool(re.match(rb"(?i)\s*<(\?xml|!doctype|html|head|meta|body|table|style|div)", utf8))


def read_markup(utf8: bytes, limit: RowLimit) -> Grid:
    parser = _TableParser(limit)
    parser.feed(utf8.decode())
    if not parser.rows:
        raise InputError("The file is a web page or XML with no table. Export it as CSV or xlsx.")
    grid = gather(parser.rows, limit, lambda _: None)
    typed = frozenset(parser.typed)
    columns = [
        replace(spanned(column, grid.rows, parser.spans[position]), typed=typed)
        for position, column in enumerate(grid.columns)
    ]
    return replace(grid, columns=columns)


class _TableParser(HTMLParser):
    """Collects the cells of every table in the file, with their spans."""

    def __init__(self, limit: RowLimit) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.typed: set[str] = set()
        self.spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._limit = limit
        # The open cell's position, and the rows still covered by a tall cell in each column.
        self._cell: int | None = None
        self._covered_until: dict[int, int] = {}
        self._is_number = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag in _ROW_TAGS:
            self.rows.append([])
            self._cell = None
            if len(self.rows) > self._limit.with_margin:
                raise self._limit.error()
        elif tag in _CELL_TAGS and self.rows:
            self._open_cell(given)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        self._is_number = given.get("type") == "Number"

    def handle_endtag(self, tag: str) -> None:
        if tag in _CELL_TAGS or tag in _ROW_TAGS:
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data
            if self._is_number:
                self.typed.add(data)

    def _open_cell(self, given: dict[str, str]) -> None:
        def count(name: str, default: int) -> int:
            text = given.get(name, "")
            return min(int(text[:9]), MAX_COLUMNS) if text.isdecimal() else default

        row = self.rows[-1]
        number = len(self.rows)
        while self._covered_until.get(len(row), 0) >= number or len(row) < count("index", 0) - 1:
            row.append("")
        self._cell = len(row)
        last = number + count("rowspan", 1) - 1 + count("mergedown", 0)
        self._covered_until[self._cell] = last
        if last > number:
            self.spans[self._cell].append((number, last))
        row += [""] * max(1, count("colspan", 1) + count("mergeacross", 0))
