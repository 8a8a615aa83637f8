"""Opening a file of any supported format, which its contents decide and not its name."""

import os
import re
from dataclasses import replace
from pathlib import Path

from planner.errors import InputError
from planner.files.columns.layout import Layout
from planner.files.messages import all_quoted, quoted
from planner.files.tables.delimited import read_delimited
from planner.files.tables.encoding import as_utf8
from planner.files.tables.markup import is_markup, read_markup
from planner.files.tables.table import Table, find_table
from planner.files.tables.workbook import Workbook, is_workbook
from planner.limits import MAX_FILE_BYTES
from planner.names import name_key
from planner.progress import Progress, unwatched

# A file's path, or its contents.
Source = str | os.PathLike[str] | bytes

_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a text document",
}


class SheetError(InputError):
    """One sheet of a workbook cannot be read. Another of its `sheets` may be the right one."""

    def __init__(self, message: str, sheets: tuple[str, ...]) -> None:
        super().__init__(message, sheets)
        self.sheets = sheets

    def __str__(self) -> str:
        return str(self.args[0])


def open_table(
    source: Source,
    layout: Layout,
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress = unwatched,
    besides: str | None = None,
) -> Table:
    """The table in a file that is expected to have the layout, on a sheet `besides` one in use."""
    content = _content(source)
    if is_workbook(content):
        return _from_workbook(Workbook(content), layout, sheet, progress, besides)
    if sheet is not None:
        raise InputError(f"The file is not a workbook, so it has no sheet {quoted(str(sheet))}.")
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"The file is {kind}. Use a CSV, TSV, xlsx, xls or ods file.")
    content, warnings = as_utf8(content, encoding)
    if is_markup(content):
        grid = read_markup(content, layout.limit)
    else:
        grid = read_delimited(content, layout.header_score, layout.limit, progress)
    return find_table(replace(grid, warnings=tuple(warnings)), layout)


def _content(source: Source) -> bytes:
    if isinstance(source, bytes):
        _check_size(len(source))
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Give a file's path or its bytes, not {type(source).__name__}.")
    path = Path(source)
    try:
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            return _content(file.read() if path.is_file() else file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from None


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"The file is past the limit of {MAX_FILE_BYTES // 2**20} MB. "
            "Export fewer columns or a shorter period."
        )


def _from_workbook(
    book: Workbook, layout: Layout, sheet: str | None, progress: Progress, besides: str | None
) -> Table:
    if not book.sheets:
        raise InputError("The workbook has no worksheets. Choose another file.")
    by_key = {name_key(name): name for name in book.sheets}
    rivals: list[str] = []
    if sheet is None:
        sheet, *rivals = _likely_sheets(book, layout, besides)
    elif sheet not in book.sheets:
        if name_key(str(sheet)) not in by_key:
            raise InputError(
                f"The workbook has no sheet {quoted(str(sheet))}. "
                f"Choose from {all_quoted(book.sheets, most=20)}."
            )
        sheet = by_key[name_key(str(sheet))]
    try:
        table = find_table(book.grid(sheet, layout.limit, progress), layout)
    except InputError as error:
        if len(book.sheets) == 1:
            raise
        raise SheetError(f"Sheet {quoted(sheet)}: {error}", tuple(book.sheets)) from None
    return replace(table, sheet=sheet, sheets=tuple(book.sheets), rivals=tuple(rivals))


def _likely_sheets(book: Workbook, layout: Layout, besides: str | None) -> list[str]:
    """The visible sheet with the layout's name, or the best fit and those nearly as good."""
    names = [name for name in book.visible or book.sheets if name != besides] or book.sheets
    names = [name for name in names if name_key(name) == name_key(layout.sheet)][:1] or names
    if len(names) == 1:
        return names
    merits, heights = {}, {}
    for name in names:
        rows = book.top_rows(name)
        heights[name] = sum(map(any, rows))
        merits[name] = (len(rows) > 1, max(map(layout.header_score, rows), default=0))
    best, *others = sorted(names, key=merits.__getitem__, reverse=True)
    enough = (True, max(2, merits[best][1] - 1))
    likely = [best, *(name for name in others if merits[name] >= enough)]
    if words := layout.sheet_words:
        likely.sort(key=lambda name: (not re.search(words, name), names.index(name)))
        # A long sheet that comes first or has such a name may be the one, with no header.
        hinted = (name for name in names if name == names[0] or re.search(words, name))
        likely += [n for n in hinted if n not in likely and 2 * heights[n] > heights[likely[0]] + 4]
    return likely
