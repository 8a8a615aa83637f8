"""A document to print and send: a title, a few facts, and tables."""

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
    below: Sequence[str | pd.DataFrame] = (),
) -> bytes:
    """One sheet. Text is always written as text, so none of it can run as a formula.

    Args:
        formats: Excel number formats, by column name.
        below: Paragraphs and further tables, which are no wider than the first.
    """
    content, tables = io.BytesIO(), [table, *(x for x in below if not isinstance(x, str))]
    widths = [
        max(_width(x.columns[at], x.iloc[:, at]) for x in tables if at < len(x.columns))
        for at in range(len(table.columns))
    ]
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

        def write_table(top: int, table: pd.DataFrame) -> int:
            """Gives the row after it."""
            for column, name in enumerate(table.columns):
                text = pd.api.types.is_string_dtype(table[name])
                side = "left" if text or not column else "right"
                write(top, column, name, bold=True, bottom=1, bg_color="#E3EEF6", align=side)
                for row, cell in enumerate(table[name], start=top + 1):
                    look = {"bottom": 7, "text_wrap": True, "align": side}
                    write(row, column, cell, formats.get(name, "General"), **look)
            for row, cells in enumerate(table.itertuples(index=False), start=top + 1):
                longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
                sheet.set_row(row, 3 + _LINE_POINTS * (1 + longest // (_WIDEST - 4)))
            return top + len(table) + 1

        write(0, 0, title, bold=True, font_size=18)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        row, left = 2, int(table.columns[0] == "Line")
        for name, fact in facts.items():
            write(row, left, name, bold=True)
            for line in (fact.splitlines() or [""]) if isinstance(fact, str) else [fact]:
                write(row, left + 1, line, align="left")
                row += 1
        row = write_table(top := row + 1, table)
        if total_of:
            column = list(table.columns).index(total_of)
            write(row, column - 1, "Total", bold=True, align="right")
            write(row, column, table[total_of].sum(), formats[total_of], bold=True, top=1)
        for each in below:
            if isinstance(each, str):
                sheet.merge_range(row + 1, 0, row + 1, len(widths) - 1, "")
                write(row + 1, 0, each, "General", text_wrap=True)
                sheet.set_row(row + 1, _LINE_POINTS * (1 + len(each) // sum(widths)))
            row = row + 2 if isinstance(each, str) else write_table(row + 1, each)

        rows = sum(map(len, tables))
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        if rows <= _ROWS_A_PAGE // 3 and sum(widths) > _UPRIGHT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, int(rows <= _ROWS_A_PAGE))
        if not below:
            sheet.repeat_rows(top)
        sheet.set_footer("&CPage &P of &N")
    return content.getvalue()


def _width(name: str, column: pd.Series) -> int:
    if name == "Line":
        return 6
    longest = max((len(cell) for cell in column if isinstance(cell, str)), default=0)
    return min(max(longest + 4, len(name) + 3, 15), _WIDEST)
