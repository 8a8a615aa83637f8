"""Which rows of a bill are the same part. Rows with one name, such as Bolt, may not be."""

import re

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.headings import MAKERS_PART_NUMBER, PART_NUMBER
from planner.files.columns.layout import Clues, heading_words, is_named
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.columns.unread import LINK, unread_columns
from planner.files.components.layout import is_part_number
from planner.files.components.parts import STAND_IN, suppliers
from planner.files.tables.column import Column
from planner.names import name_key

# Under a vague heading, P-100 is still a part number, and 100n and M3 are not.
_CODE = r"^\S*\d\S*$"
_VALUE = r"^(m\d.*|[\d.,]+\pL{1,4}\d*([/_].*)?|\d{1,3}|\d+[.,]\d+)$"
# Some lists put a kind of part, such as Battery, where its number belongs.
_WORDS = r"(?-i)^\D*\pL\p{Ll}{2}\D*$"
# A downloaded plan has these headings, and each of its rows is a purchase that the buyer chose.
_OWN_HEADINGS = {"Quantity per unit", "Quoted lead time (days)", "Scrap allowance (%)"}
_MOST_TRAITS = 40
# Columns about where a part goes and how many go there, which say nothing of what it is.
_OF_USE = re.compile(
    r"\b(note|remark|comment|bemerk|use[ds]?\b|usage|where|purpose|function|(sub)?(assembl|assy"
    r"|system)|parent|module|(bau)?gr[ou]+p|section|categor|indents|step|stage|sheet|location|layer"
    r"|side|rot|[xy]\b|pos|ref|designator|line|find|total|ext|qty|quantity)"
)


def specified(reading: Reading) -> Column:
    """The descriptions, with any cells that tell the rows of one name apart, such as a size."""
    description = reading["description" if "description" in reading else "footprint"]
    rows = pd.DataFrame({"part": reading["part"].series(), "text": description.series()})
    # Two uses that cite one stock are one part.
    rows = rows[reading.kept & ~np.logical_or(*_numbered(reading)) & ~reading["on_hand"].filled]
    rows = rows[rows.duplicated(keep=False)]
    if rows.empty:
        return description
    alike, texts = rows.groupby(["part", "text"]).ngroup(), description.cells().to_pylist()
    for column in _traits(reading):
        cells = column.series()[rows.index]
        # Two shops' links to one part differ, but one shop's differ only for two parts.
        shop = suppliers(reading).series()[rows.index].where(column.matches(LINK)[rows.index], "")
        for row, cell in cells[
            differs(cells, alike.astype(str) + " " + shop) & (cells != "")
        ].items():
            texts[row] = f"{texts[row]}, {cell}" if texts[row] else cell
    return Column.of(texts)


def is_own_table(reading: Reading) -> bool:
    """Whether the file is the Parts sheet of a downloaded plan, whose rows are kept apart."""
    return set(reading.table.headings) >= _OWN_HEADINGS


def same_kind(reading: Reading, parts: pd.DataFrame) -> pd.Series:
    """A group number for each row, equal for rows that name one thing at whatever price."""
    certain, likely = _numbered(reading)
    numbered = certain | likely
    names = parts["part"].map(name_key).where(numbered, parts["part"])
    # One value in two footprints is two parts, but two uses that cite one stock are one.
    description = parts["description"].mask(parts["on_hand"] > 0, "")
    # RES_0603 looks like a part number, until it is both 10k and 47k.
    sizes = ratings(description)
    sizes = sizes.where(~certain & differs(sizes[reading.kept], names), "")
    footprint = reading["footprint"].series().mask(numbered, "")
    keys = [names, description.mask(numbered, sizes), footprint]
    return parts.groupby(keys, sort=False).ngroup()


def identities(reading: Reading, parts: pd.DataFrame, kind: pd.Series) -> Ints:
    """A group number for each row, equal for one `kind` on the same terms. A blank agrees."""
    terms = ["supplier", "supplier_part", "unit_cost", "currency", "min_order", "customer_supplied"]
    details = parts[terms + ["stage"] * is_own_table(reading)].assign(
        sizes=ratings(parts["description"].mask(parts["on_hand"] > 0, "")),
        apart=np.where(reading.insisted, parts.index, -1),
    )
    if not is_own_table(reading):
        said = details.mask(details == "")
        details = said.fillna(said[reading.kept].groupby(kind).transform("first"))
    keys = [kind, *(details[name] for name in details)]
    return np.asarray(parts.groupby(keys, dropna=False, sort=False).ngroup(), np.int64)


def ratings(descriptions: pd.Series) -> pd.Series:
    """The words of each description that hold a figure, such as 10k or M3x8."""
    words = descriptions.str.lower().str.findall(r"[\w.]+")
    return words.map(lambda found: " ".join(w for w in found if re.search(r"\d", w)))


def differs(texts: pd.Series, groups: pd.Series) -> pd.Series:
    """The rows whose group has more than one text, not counting blanks."""
    several = texts.mask(texts == "").groupby(groups).transform("nunique") > 1
    return several.reindex(groups.index, fill_value=False)


def part_numbers(reading: Reading) -> tuple[pd.Series, pd.Series]:
    """Each row's number in the buyer's own system and at its maker, or ""."""

    def under(headings: Clues) -> pd.Series:
        found = (column for column in reading.table.columns if is_named(column.name, headings))
        column = next(found, Column.empty(len(reading.kept)))
        return column.series().mask(_is_no_number(column), "")

    return under(PART_NUMBER), under(MAKERS_PART_NUMBER)


def _numbered(reading: Reading) -> tuple[Bools, Bools]:
    """The rows that have a part number by their heading, and those that have one by its looks."""
    own = reading.table.column(reading.match["part"])
    possible = ~_is_no_number(own)
    coded = own.matches(_CODE) & ~own.matches(_VALUE) & ("footprint" not in reading)
    return possible & is_part_number(own.name), possible & coded


def _is_no_number(column: Column) -> Bools:
    return column.matches(STAND_IN) | column.matches(_WORDS)


def _traits(reading: Reading) -> list[Column]:
    """The columns besides the description that may say what a part is."""
    first = reading.table.columns[0]
    labels_rows = holds(first, "counter") or holds(first, "designators")
    unread = [
        column
        for column in unread_columns(reading)
        if not _OF_USE.search(heading_words(column.name)) and not (column is first and labels_rows)
    ]
    return [reading["footprint"], *unread[:_MOST_TRAITS]]
