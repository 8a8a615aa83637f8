"""Parts that are listed more than once. One part has one stock and one minimum order."""

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.headings import MAKERS_PART_NUMBER, PART_NUMBER
from planner.files.columns.layout import Clues, Field
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.components.layout import is_part_number
from planner.files.components.parts import designators
from planner.files.tables.column import Column
from planner.names import name_key

# Under a vague heading, P-100 is still a part number, and 100n and M3 are not.
_CODE = r"^\S*\d\S*$"
_VALUE = r"^(m\d.*|[\d.,]+\pL{1,4}\d*([/_].*)?|\d{1,3}|\d+[.,]\d+)$"
# Some lists put a kind of part, such as Battery, where its number belongs.
_WORDS = r"(?-i)^\D*\p{Lu}\p{Ll}{2}\D*$"
_STAND_IN = r"^(generic|custom|any|various|standard|misc\.?|see .*|[\W_]*(n/?a|none|tb[acd])?)$"
# A downloaded plan has these headings, and each of its rows is a purchase that the buyer chose.
_OWN_HEADINGS = {"Quantity per unit", "Quoted lead time (days)", "Scrap allowance (%)"}
_TERMS = {
    "supplier": "supplier",
    "unit_cost": "price",
    "quoted_days": "lead time",
    "min_order": "minimum order",
    "pack_size": "pack size",
    "on_hand": "stock",
}
_CAUTIOUS = ("quoted_days", "min_order", "scrap")


def leave_out_repeated_tables(reading: Reading) -> None:
    """Drop a table whose parts a later one lists again, as CAD tools do singly and then grouped."""
    blocks, column = reading.table.blocks, reading["designators"]
    if blocks[0] == blocks[-1]:
        return
    # One part may be needed by two assemblies, so only designators prove a repeat.
    contents: dict[int, set[str]] = {}
    for block, labels in zip(blocks, column.each(str, np.object_), strict=True):
        contents.setdefault(block, set()).update(designators(labels))
    last = blocks[-1]
    for block, found in contents.items():
        if block != last and found and found == contents[last]:
            reading.leave_out(blocks == block, f"Listed again in the table at row {last}")


def merge_repeats(reading: Reading, parts: pd.DataFrame, parents: Ints) -> pd.DataFrame:
    """A row for each part, from a row for each of the table's."""
    same = _identities(reading, parts)
    _leave_out_second_sources(reading, parts, same, parents)
    parts, same = parts[reading.kept], same[reading.kept]
    known = parts.mask(parts == "").assign(
        price_breaks=parts["price_breaks"].where(parts["price_breaks"].map(bool))
    )
    groups = known.groupby(same, sort=False)
    for name, noun in _TERMS.items():
        used = "the largest" if name in _CAUTIOUS else "the first"
        reading.warn(
            _rows(reading, groups[name].transform("nunique") > 1),
            f"A part such as {{cell}} is listed with more than one {noun}, and {used} is used "
            "({rows}).",
            reading["part"],
        )
    first = parts.index.to_series().groupby(same).transform("first")
    repeated, blocks = first != parts.index, reading.table.blocks
    across = pd.Series(blocks[first] != blocks[parts.index], parts.index)
    reading.warn(
        _rows(reading, across),
        "Some parts are in more than one table, and their quantities are added up ({rows}). "
        "If one table repeats another, delete it.",
    )
    reading.merge(parts.index[repeated].to_numpy(), first[repeated].to_numpy(), "Added to row")
    merged = groups.first().assign(
        per_unit=groups["per_unit"].sum(), **groups[list(_CAUTIOUS)].max()
    )
    merged = merged.set_axis(parts.index[~repeated]).fillna(parts[~repeated])
    reading.warn(
        _rows(reading, merged.duplicated("part", keep=False)),
        "A part such as {cell} is listed more than once with different details, and each row is "
        "bought separately ({rows}).",
        reading["part"],
    )
    return merged.reset_index(drop=True)


def _rows(reading: Reading, chosen: pd.Series) -> Bools:
    return np.isin(np.arange(len(reading.kept)), chosen.index[chosen])


def _identities(reading: Reading, parts: pd.DataFrame) -> Ints:
    """Equal numbers for the rows of one part. A mere name needs the same details too."""
    own = reading.table.column(reading.match["part"])
    numbered = own.matches(_CODE) & ~own.matches(_VALUE) & ("footprint" not in reading)
    numbered = (
        (numbered | is_part_number(own.name)) & ~own.matches(_STAND_IN) & ~own.matches(_WORDS)
    )
    details = parts[["description", "supplier", "supplier_part", "unit_cost", "on_hand"]].assign(
        # One value in two footprints is two parts, but two uses that cite one stock are one.
        description=parts["description"].mask(parts["on_hand"] > 0, ""),
        footprint=reading["footprint"].series(),
    )
    details.loc[numbered] = np.nan
    if set(reading.table.headings) >= _OWN_HEADINGS:
        details["supplier"] = parts["supplier"]
    keys = [parts["part"].map(name_key).where(numbered, parts["part"]), *map(details.get, details)]
    return np.asarray(parts.groupby(keys, dropna=False, sort=False).ngroup(), np.int64)


def _leave_out_second_sources(
    reading: Reading, parts: pd.DataFrame, same: Ints, parents: Ints
) -> None:
    """Rows that fill the same need as an earlier row."""
    places = reading["designators"].each(lambda text: " ".join(designators(text)), np.object_)
    need = pd.DataFrame({"parent": parents, "pieces": parts["per_unit"], "places": places})
    need = need.assign(table=reading.table.blocks)[reading.kept]
    offers = parts[["supplier"]].join(need, how="inner")
    # One of the buyer's own numbers may stand for several makers' parts.
    own, makers = (_numbers_under(reading, names) for names in (PART_NUMBER, MAKERS_PART_NUMBER))
    offers["part"] = own.where((own != "") & (makers != ""), pd.Series(same).astype(str))
    offers["other"] = makers
    again = offers.duplicated([*need, "part"]) & (offers["supplier"] + offers["other"] != "")
    second = _rows(reading, again & ~offers.duplicated([*need, "part", "supplier", "other"]))
    reading.warn(
        second,
        "A part such as {cell} is listed again from another source in the same quantity, and is "
        "bought from the first only ({rows}).",
        reading["part"],
    )
    reading.leave_out(second, "A second source for a part above")
    first = reading.table.columns[0].replaced(r"^(\d+)[a-zA-Z]$", r"\1")
    counts = holds(first, "counter") and first.name not in reading.match.values()
    line = (first if counts else Column.empty(len(first))).series()
    rivals = need.assign(line=line)[reading.kept[need.index]]
    shared = rivals.duplicated(["parent", "table", "places"]) & (rivals["places"] != "")
    if line[line != ""].nunique() > len(rivals) / 2:
        shared |= rivals.duplicated(["parent", "table", "line"]) & (rivals["line"] != "")
    reading.warn(
        _rows(reading, shared),
        "A part such as {cell} has the designators or line number of an earlier row, and is bought "
        "as well ({rows}). If it is an alternate, delete it.",
        reading["part"],
    )


def _numbers_under(reading: Reading, headings: Clues) -> pd.Series:
    field = Field("", "", "name", headings)
    found = (c for c in reading.table.columns if field.named_rank(c.name) is not None)
    column = next(found, Column.empty(len(reading.kept)))
    return column.series().mask(column.matches(_STAND_IN) | column.matches(_WORDS), "")
