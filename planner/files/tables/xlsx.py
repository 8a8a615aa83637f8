"""What a spreadsheet shows in an xlsx cell and calamine does not: formats and formulas."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from planner.files.cells.currency import currency_in

# Stands in a cell whose formula has never been calculated.
NO_VALUE = "#UNCALCULATED!"

# Some formats are not stored in the workbook. "$" is the currency of whoever opens it.
_BUILT_IN = {**dict.fromkeys(("5", "6", "7", "8", "42", "44"), "$"), "9": "%", "10": "%"}
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_CELL = re.compile(
    rb'<c (?=[^>]*?\br="(?P<column>[A-Z]+)(?P<row>\d+)")(?=(?:[^>]*?\bs="(?P<style>\d+)")?)'
    rb'(?=(?:[^>]*?\bt="(?P<kind>\w+)")?)[^>]*(?<!/)>\s*'
    rb"(?P<formula><f\b[^>]*?(?:/>|>[^<]*</f>))?\s*(?:<v>(?P<value>[^<]*))?"
)


@dataclass
class Shown:
    """By column from 0, and then by row from 1.

    Attributes:
        formats: `NO_VALUE`, "%", a currency, or a mask such as "0000".
        indents: How far the text is indented.
        withdrawn: The rows that are hidden or have text struck through.
        products: The sets of columns that a formula multiplies or divides.
    """

    formats: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    indents: dict[int, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    withdrawn: set[int] = field(default_factory=set)
    products: set[frozenset[int]] = field(default_factory=set)


def shown_in(content: bytes, sheet: str, *, in_detail: bool) -> Shown:
    """What a sheet shows: uncalculated cells and leading zeros, and all the rest if `in_detail`.

    It is empty for a workbook that is not xlsx.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _scanned(archive, sheet, in_detail)
    except (KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return Shown()


def as_shown(text: str, shown: str) -> str:
    """A cell's text in one of the `Shown.formats`."""
    if shown == NO_VALUE:
        return shown
    if not re.fullmatch(r"-?[\d.]+(e-?\d+)?", text) or not shown:
        return text
    if shown == "%":
        return f"{100 * float(text):.12g}%"
    if not shown.startswith("0"):
        return f"{text} {shown}"
    if not text.isdecimal() or len(text) > shown.count("0"):
        return text
    return shown.replace("0", "{}").format(*text.zfill(shown.count("0")))


def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _scanned(archive: zipfile.ZipFile, sheet: str, in_detail: bool) -> Shown:
    formats, indents, struck = _styles(archive)
    if not in_detail:
        formats, indents, struck = {s: f for s, f in formats.items() if f[0] == "0"}, {}, set()
    clues = [b"<f", *(b' s="%s"' % style for style in {*formats, *indents, *struck})]
    shown, zeros, calculated = Shown(), [], False
    for text in _pieces(archive, _sheet_path(archive, sheet)):
        if in_detail:
            hidden = re.findall(rb'<row (?=[^>]*hidden="[1t])[^>]*?\br="(\d+)"', text)
            shown.withdrawn.update(map(int, hidden))
        for cell in _cells_with(clues, text):
            column, row = column_number(cell["column"].decode()) - 1, int(cell["row"])
            style, kind, value = cell["style"], cell["kind"] or b"n", cell["value"]
            if cell["formula"] and not value and (kind != b"str" or value is None):
                # An empty text is a result, which some programs write as <v/>.
                if kind != b"str" or not text.startswith(b"<v", cell.end()):
                    shown.formats[column][row] = NO_VALUE
            elif kind == b"n" and style in formats:
                shown.formats[column][row] = formats[style]
            formula = (cell["formula"] or b"").partition(b">")[2].removesuffix(b"</f>")
            if in_detail and re.search(rb"[*/]|PRODUCT", formula) and b"!" not in formula:
                letters = re.findall(r"\b([A-Z]{1,3})\$?\d+\b(?!\()", formula.decode("latin-1"))
                shown.products.add(frozenset(column_number(each) - 1 for each in letters))
            if cell["formula"] and value == b"0":
                zeros.append((column, row))
            calculated |= bool(cell["formula"]) and value not in (None, b"", b"0")
            if style in indents:
                shown.indents[column][row] = indents[style]
            if style in struck:
                shown.withdrawn.add(row)
    # Programs that cannot calculate store a zero, and ask the spreadsheet to do it on opening.
    if zeros and not calculated and b"fullCalcOnLoad" in archive.read("xl/workbook.xml"):
        for column, row in zeros:
            shown.formats[column][row] = NO_VALUE
    _drop_lone_currency(shown)
    return shown


def _drop_lone_currency(shown: Shown) -> None:
    """Forget a column's currency format if it has only one, which is often just a template's."""
    for column, cells in shown.formats.items():
        currencies = {each for each in set(cells.values()) if each[0] not in "#%0"}
        if len(currencies) == 1:
            shown.formats[column] = {r: each for r, each in cells.items() if each not in currencies}


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A worksheet's XML, some whole rows at a time, without any namespace prefix."""
    with archive.open(name) as sheet:
        rest = sheet.read(2**12)
        prefix = re.search(rb"<(\w+:)worksheet", rest)
        while rest:
            more = sheet.read(2**22)
            text = rest + more
            end = text.rfind(b"row>") + 1 if more else len(text)
            text, rest = text[:end], text[end:]
            yield re.sub(rb"(</?)" + prefix[1], rb"\1", text) if prefix else text


def _cells_with(clues: list[bytes], text: bytes) -> Iterator[re.Match[bytes]]:
    """The cells whose XML holds one of the `clues`. It is far faster than parsing them all."""
    for clue in clues:
        at = text.find(clue)
        while at >= 0:
            if cell := _CELL.match(text, text.rfind(b"<c ", 0, at + 1)):
                yield cell
            at = text.find(clue, at + 1)


def _parsed(archive: zipfile.ZipFile, name: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(name))


def _styles(archive: zipfile.ZipFile) -> tuple[dict[bytes, str], dict[bytes, int], set[bytes]]:
    """The styles that have a format of note, those that indent and those that strike through."""
    if "xl/styles.xml" not in archive.namelist():
        return {}, {}, set()
    styles, codes = _parsed(archive, "xl/styles.xml"), dict(_BUILT_IN)
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[each.get("numFmtId", "")] = _meaning(each.get("formatCode", ""))
    strikes = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    fonts = {
        str(i) for i, s in enumerate(strikes) if s is not None and s.get("val", "1")[:1] in "1t"
    }
    formats, indents, struck = {}, {}, set()
    for number, xf in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        style, alignment = b"%d" % number, xf.find("{*}alignment[@indent]")
        if code := codes.get(xf.get("numFmtId", "")):
            formats[style] = code
        if alignment is not None and re.fullmatch(r"[1-9]\d?", steps := alignment.attrib["indent"]):
            indents[style] = int(steps)
        if xf.get("fontId") in fonts:
            struck.add(style)
    return formats, indents, struck


def _meaning(code: str) -> str:
    """A number format as one of the `Shown.formats`, or ""."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", code):
        return "%"
    code = re.sub(r'["\\]', "", code)
    # In [$€-407], the dollar sign is syntax.
    return code if re.fullmatch(r"00+(-0+)*", code) else currency_in(code.replace("[$", " "))


def _sheet_path(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = _parsed(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
    relation = {each.get("name"): each.get(_RELATION) for each in sheets}[sheet]
    relations = _parsed(archive, "xl/_rels/workbook.xml.rels")
    target = {each.get("Id"): each.get("Target", "") for each in relations}[relation]
    return target[1:] if target.startswith("/") else f"xl/{target}"
