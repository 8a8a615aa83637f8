"""Small made-up files, built in memory."""

import io
import zipfile
from textwrap import dedent
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from planner import read_components, read_history
from planner.files.columns.reading import Reading
from planner.files.components.layout import PRICE_LIST
from planner.files.components.reader import components_from
from planner.files.options import Options
from planner.files.order_changes import ORDER_CHANGES, order_changes_from
from planner.files.tables.source import open_table


def content(text):
    return dedent(text).strip("\n").encode()


def history(text, *arguments, **options):
    return read_history(content(text), *arguments, **options)


def bill(text, **options):
    return read_components(content(text), **options)


def read_order_changes(file):
    return order_changes_from(Reading(open_table(file, ORDER_CHANGES), ORDER_CHANGES, Options()))


def waits(history):
    """The quote, the days taken and whether it is open, for each line."""
    return tuples(history.orders[["quoted_days", "days", "is_open"]])


def parts(bill, *names):
    return tuples(bill.components[list(names or ("part", "per_unit", "unit_cost", "quoted_days"))])


def cost(bill):
    return pytest.approx((bill.components["per_unit"] * bill.components["unit_cost"]).sum())


def price_list(text):
    table = open_table(content(text), PRICE_LIST)
    return components_from(Reading(table, PRICE_LIST, Options()), 1)


def reasons(rows):
    return dict(zip(rows["row"], rows["reason"], strict=True))


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def xlsx(**sheets):
    """A cell may be a pair of a value and its number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(row, column, cell)
    return file.getvalue()


def ods(rows):
    """A text that starts with # is stored as a failed formula's error."""

    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        if str(value).startswith("#"):
            kind += ' office:string-value="" calcext:value-type="error"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    table = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    spaces += f' xmlns:calcext="{calc}"'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def tuples(table):
    return [tuple(row) for row in table.astype(object).where(table.notna(), None).to_numpy()]
