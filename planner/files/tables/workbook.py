"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    CellError,
    MergedCellsNotSupported,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from planner.errors import InputError
from planner.files.tables.column import Column
from planner.files.tables.grid import (
    MAX_CELLS,
    TOP_ROWS,
    Grid,
    RowLimit,
    check_extent,
    gather,
    spanned,
)
from planner.files.tables.xlsx import NO_VALUE, as_shown, column_number, shown_in
from planner.limits import MAX_PARTS, MAX_UNPACKED_BYTES
from planner.progress import Progress

_NOT_CALCULATED = (
    "Some formulas have no stored result. Open the workbook in a spreadsheet, save it and upload "
    "it again."
)
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# No bill of materials is longer, and only in a bill do most formats matter.
_DETAILED_ROWS = 2 * MAX_PARTS
_DECLARED_EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>/]*><(?!/)')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


class Workbook:
    """An open workbook. Only the sheet that was last looked at is held in memory."""

    def __init__(self, content: bytes) -> None:
        with _failures_explained():
            if content.startswith(_ZIP):
                _check_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        self._content = content
        self._loaded: CalamineSheet | None = None
        self._merged: list[tuple[tuple[int, int], tuple[int, int]]] = []

    def top_rows(self, name: str) -> list[list[str]]:
        with _failures_explained():
            rows = self._sheet(name).to_python(nrows=TOP_ROWS)
        return [[_text(cell, set()) for cell in row] for row in rows]

    def grid(self, name: str, limit: RowLimit, progress: Progress) -> Grid:
        typed: set[str] = set()
        with _failures_explained():
            sheet = self._sheet(name)
            height = sheet.end[0] + 1 if sheet.end else 1
            # Calamine yields the blank rows above the first cell, but not the columns beside it.
            rows = sheet.iter_rows(preserve_errors=True) if sheet.start else ()
            grid = gather(rows, limit, lambda done: progress(done / height), partial(_texts, typed))
            shown = shown_in(self._content, name, in_detail=len(grid.rows) <= _DETAILED_ROWS)
        margin = sheet.start[1] if sheet.start else 0
        columns = [Column.empty(len(grid.rows))] * margin + grid.columns
        spans = defaultdict(list)
        for (top, left), (bottom, _) in self._merged:
            spans[left].append((top + 1, bottom + 1))
        for position, column in enumerate(columns):
            if formats := shown.formats.get(position):
                column = _formatted(column, [formats.get(row, "") for row in grid.rows.tolist()])
                typed.update(set(column.texts) - set(columns[position].texts))
            if steps := shown.indents.get(position):
                column = replace(column, indents=np.array([2 * steps.get(r, 0) for r in grid.rows]))
            columns[position] = spanned(column, grid.rows, spans[position])
        numbers = frozenset(typed)
        columns = [replace(column, typed=numbers) for column in columns]
        is_unsaved = any(NO_VALUE in cells.values() for cells in shown.formats.values())
        return replace(
            grid,
            columns=columns,
            warnings=(_NOT_CALCULATED,) * is_unsaved,
            products=frozenset(shown.products),
            withdrawn=tuple(shown.withdrawn),
        )

    def _sheet(self, name: str) -> CalamineSheet:
        if self._loaded is None or self._loaded.name != name:
            self._loaded = None
            try:
                self._loaded = self._book.get_sheet_by_name(name, load_merged_cells=True)
                self._merged = self._loaded.merged_cell_ranges
            except MergedCellsNotSupported:  # As in an ods file.
                self._loaded = self._book.get_sheet_by_name(name, load_merged_cells=False)
        return self._loaded


def _texts(typed: set[str], cells: NDArray[np.object_]) -> pa.Array:
    """A column's cells as text. Those that were decimal numbers are also added to `typed`."""
    try:
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    except TypeError:  # An error such as #REF! cannot be hashed.
        spelt = [c.value or "#VALUE!" if isinstance(c, CellError) else c for c in cells]
        codes, distinct = pd.factorize(np.array(spelt, np.object_), use_na_sentinel=False)
    texts = [cell if type(cell) is str else _text(cell, typed) for cell in distinct]
    # Python takes TRUE for 1, and FALSE for 0.
    for code, cell in enumerate(distinct):
        if cell in (0, 1):
            rows = np.flatnonzero(codes == code)
            codes[rows[[type(each) is bool for each in cells[rows]]]] = len(texts)
            texts[code] = str(int(cell))
            texts.append(str(bool(cell)))
    return pa.array(texts, pa.string()).take(codes)


def _formatted(column: Column, formats: Sequence[str]) -> Column:
    """The column with each cell as its row's format shows it."""
    shown = Column.of(formats)
    kinds = len(shown.texts)
    codes, pairs = pd.factorize(column.codes.astype(np.int64) * kinds + shown.codes)
    texts = [as_shown(column.texts[pair // kinds], shown.texts[pair % kinds]) for pair in pairs]
    return replace(column, codes=codes.astype(np.int32)).respelled(texts)


def _text(cell: object, typed: set[str]) -> str:
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) < 1e18:
            return str(int(cell))
        typed.add(repr(cell))
        return repr(cell)
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return cell.isoformat() if isinstance(cell, date) else str(cell)


@contextmanager
def _failures_explained() -> Iterator[None]:
    """Turn the ways in which a workbook can fail to open into errors that say what to do."""
    try:
        yield
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust code arrives as a BaseException that cannot be imported.
        damage = CalamineError | zipfile.BadZipFile | zlib.error | EOFError | RuntimeError
        if not isinstance(error, damage | OSError | ValueError | OverflowError) and (
            type(error).__name__ != "PanicException"
        ):
            raise
        raise InputError(
            "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it "
            "again as xlsx or CSV. If it is a zip archive, unpack it first."
        ) from error


def _check_archive(content: bytes) -> None:
    """Refuse what calamine would run out of memory on, since that ends the whole process."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**30} GB. "
                "Save only the sheet that is needed, as CSV."
            )
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                check_extent(*_extent(archive, name))


def _extent(archive: zipfile.ZipFile, name: str) -> tuple[int, int]:
    """The rows and columns that a worksheet's cells span."""
    with archive.open(name) as sheet:
        text = sheet.read(2**12)
        if declared := _DECLARED_EXTENT.search(text):
            height, width = int(declared[2]), column_number(declared[1].decode())
            if height * width <= MAX_CELLS and width < 2**8:
                return height, width
        # Formatting alone can stretch the declared extent, so look at the cells themselves.
        height = width = 0
        while True:
            if cells := _FILLED_CELL.findall(text):
                height = max(height, int(cells[-1][1]))
                width = max(width, *map(column_number, {letters.decode() for letters, _ in cells}))
            if not (more := sheet.read(2**22)):
                return height, width
            text = text[-200:] + more
