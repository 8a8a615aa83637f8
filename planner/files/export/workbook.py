"""Excel downloads."""

import io
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd
import xlsxwriter

_NARROWEST, _WIDEST = 16, 70
# Excel's format for text. It keeps a part number's leading zeros even after the cell is edited.
_TEXT = "@"


def workbook_bytes(
    sheets: Mapping[str, pd.DataFrame], formats: Mapping[str, str], notes: Sequence[str] = ()
) -> bytes:
    """A workbook with a sheet for each table. Text is written as text, never as a formula.

    Args:
        formats: Excel number formats, by column name or by the first cell of the row.
        notes: Paragraphs to go below the first table.
    """
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        styles = {
            code: book.add_format({"num_format": code, "align": "right"})
            for code in {*formats.values(), "General", "ddd d mmm yyyy"}
        }
        styles[_TEXT] = book.add_format({"num_format": _TEXT, "indent": 1})
        look = {
            "bold": True,
            "bottom": 1,
            "bg_color": "#E3EEF6",
            "text_wrap": True,
            "valign": "top",
        }
        left = book.add_format(look | {"indent": 1})
        right = book.add_format(look | {"align": "right"})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for column, label in enumerate(table.columns):
                text = any(isinstance(cell, str) for cell in table[label])
                sheet.write_string(0, column, label, left if text else right)
                sheet.set_column(column, column, _width(table[label]))
            for row, cells in enumerate(table.itertuples(index=False), start=1):
                for column, (label, cell) in enumerate(zip(table.columns, cells, strict=True)):
                    code = formats.get(label) or formats.get(cells[0], "General")
                    _write(sheet, row, column, cell, styles, code)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
            sheet.set_row(0, 32)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
            sheet.set_header("&C&A")
        first, wrapped = next(iter(sheets.values())), book.add_format({"text_wrap": True})
        for row, note in enumerate(notes, start=len(first) + 2):
            sheet = book.worksheets()[0]
            sheet.merge_range(row, 0, row, len(first.columns) - 1, "")
            sheet.write_string(row, 0, note, wrapped)
            sheet.set_row(row, 15 * (1 + len(note) // (_NARROWEST * len(first.columns))))
    return content.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any, styles: dict[str, Any], code: str) -> None:
    if pd.isna(cell):
        return
    if isinstance(cell, str):
        sheet.write_string(row, column, cell, styles[_TEXT])
    elif isinstance(cell, date):
        sheet.write_datetime(row, column, cell, styles["ddd d mmm yyyy"])
    else:
        sheet.write_number(row, column, cell, styles[code])


def _width(column: pd.Series) -> int:
    longest = max((len(cell) for cell in column if isinstance(cell, str)), default=0)
    return min(max(longest + 3, _NARROWEST), _WIDEST)
