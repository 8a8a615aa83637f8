"""A document to print and send: a title, a few facts, a table, and its total or notes."""

import io
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd
import xlsxwriter

_WIDEST = 38
_LINE_POINTS = 15
# Up to this many rows shrink to one page. More run on, under a repeated heading.
_ROWS_A_PAGE = 45
# A table that is at most so many characters wide fits an upright page.
_UPRIGHT = 105
_A4 = 9


def form_bytes(
    title: str,
    facts: Mapping[str, str | date],
    table: pd.DataFrame,
    formats: Mapping[str, str],
    total_of: str | None = None,
    notes: Sequence[str] = (),
) -> bytes:
    """A workbook of one printable sheet. Text is written as text, so it cannot run as a formula.

    Args:
        formats: Excel number formats, by column name.
        notes: Paragraphs to go below the table.
    """
    content, widths = io.BytesIO(), [_width(name, table[name]) for name in table.columns]
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(title)

        def write(row: int, column: int, cell: Any, code: str = "General", **look: Any) -> None:
            look = {"valign": "top", **look}
            if isinstance(cell, str):
                sheet.write_string(row, column, cell, book.add_format({"num_format": "@", **look}))
            elif isinstance(cell, date):
                style = book.add_format({"num_format": "d mmm yyyy", **look})
                sheet.write_datetime(row, column, cell, style)
            else:
                sheet.write_number(row, column, cell, book.add_format({"num_format": code, **look}))

        write(0, 0, title, bold=True, font_size=18)
        row, left = 2, int(table.columns[0] == "Line")
        for name, fact in facts.items():
            write(row, left, name, bold=True)
            for line in (fact.splitlines() or [""]) if isinstance(fact, str) else [fact]:
                write(row, left + 1, line, align="left")
                row += 1
        top = row + 1
        for column, name in enumerate(table.columns):
            side = "left" if pd.api.types.is_string_dtype(table[name]) or not column else "right"
            write(top, column, name, bold=True, bottom=1, bg_color="#E3EEF6", align=side)
            sheet.set_column(column, column, widths[column])
            for row, cell in enumerate(table[name], start=top + 1):
                look = {"bottom": 7, "text_wrap": True, "align": side}
                write(row, column, cell, formats.get(name, "General"), **look)
        for row, cells in enumerate(table.itertuples(index=False), start=top + 1):
            longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
            sheet.set_row(row, 3 + _LINE_POINTS * (1 + longest // (_WIDEST - 4)))
        foot = top + len(table) + 1
        if total_of:
            column = list(table.columns).index(total_of)
            write(foot, column - 1, "Total", bold=True, align="right")
            write(foot, column, table[total_of].sum(), formats[total_of], bold=True, top=1)
        for row, note in enumerate(notes, start=foot + 1):
            sheet.merge_range(row, 0, row, len(widths) - 1, "")
            write(row, 0, note, text_wrap=True)
            sheet.set_row(row, _LINE_POINTS * (2 + len(note) // sum(widths)))

        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        if len(table) <= _ROWS_A_PAGE // 3 and sum(widths) > _UPRIGHT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, int(len(table) <= _ROWS_A_PAGE))
        sheet.repeat_rows(top)
        sheet.set_footer("&CPage &P of &N")
    return content.getvalue()


def _width(name: str, column: pd.Series) -> int:
    if name == "Line":
        return 6
    longest = max((len(cell) for cell in column if isinstance(cell, str)), default=0)
    return min(max(longest + 4, len(name) + 3, 15), _WIDEST)
