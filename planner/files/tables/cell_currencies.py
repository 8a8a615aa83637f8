"""Currencies that an xlsx workbook shows through its cell formats, beside bare numbers."""

import io
import zipfile
from collections import defaultdict
from xml.etree import ElementTree

from planner.files.cells.currency import currency_in

# (row, column), both from 0.
Cell = tuple[int, int]

# The formats that show the currency of whoever opens the workbook, and are not stored in it.
_LOCAL_FORMATS = {"5", "6", "7", "8", "42", "44"}
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


def mixed_currencies(content: bytes, sheet: str) -> dict[Cell, str]:
    """The currency of each cell, in the columns whose formats show more than one."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            by_style = _style_currencies(_parsed(archive, "xl/styles.xml"))
            if len(set(by_style.values())) < 2:
                return {}
            cells = _parsed(archive, _sheet_path(archive, sheet))
    except (KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return {}  # Another kind of workbook.
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for cell in cells.iterfind(".//{*}c[{*}v]"):
        place, currency = cell.get("r", ""), by_style.get(cell.get("s", "0"))
        letters = place.rstrip("0123456789")
        if currency and letters and cell.get("t", "n") == "n":
            columns[letters][int(place.removeprefix(letters)) - 1] = currency
    return {
        (row, column_number(letters) - 1): currency
        for letters, rows in columns.items()
        if len(set(rows.values())) > 1
        for row, currency in rows.items()
    }


def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _parsed(archive: zipfile.ZipFile, name: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(name))


def _style_currencies(styles: ElementTree.Element) -> dict[str, str]:
    formats = dict.fromkeys(_LOCAL_FORMATS, "$")
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        # In [$€-407], the dollar sign is syntax.
        shown = each.get("formatCode", "").replace("[$", " ").replace("\\", "")
        formats[each.get("numFmtId", "")] = currency_in(shown)
    used = (formats.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(style): currency for style, currency in enumerate(used) if currency}


def _sheet_path(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = _parsed(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
    relation = {each.get("name"): each.get(_RELATION) for each in sheets}[sheet]
    relations = _parsed(archive, "xl/_rels/workbook.xml.rels")
    target = {each.get("Id"): each.get("Target", "") for each in relations}[relation]
    return target[1:] if target.startswith("/") else f"xl/{target}"
