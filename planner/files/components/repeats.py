"""Parts that are listed more than once. One part has one stock and one minimum order."""

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.components.identity import identities, part_numbers, ratings
from planner.files.components.parts import designators
from planner.files.tables.column import Column

_TERMS = {
    "supplier": "supplier",
    "unit_cost": "price",
    "quoted_days": "lead time",
    "min_order": "minimum order",
    "pack_size": "pack size",
    "on_hand": "stock",
    "rating": "size or value in its description",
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
    same = identities(reading, parts)
    _leave_out_second_sources(reading, parts, same, parents)
    parts, same = parts[reading.kept], same[reading.kept]
    known = parts.assign(rating=ratings(parts["description"]))
    known = known.mask(known == "").assign(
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
    merged = (
        groups[list(parts)]
        .first()
        .assign(per_unit=groups["per_unit"].sum(), **groups[list(_CAUTIOUS)].max())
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


def _leave_out_second_sources(
    reading: Reading, parts: pd.DataFrame, same: Ints, parents: Ints
) -> None:
    """Rows that fill the same need as an earlier row."""
    places = reading["designators"].each(lambda text: " ".join(designators(text)), np.object_)
    need = pd.DataFrame({"parent": parents, "pieces": parts["per_unit"], "places": places})
    need = need.assign(table=reading.table.blocks)[reading.kept]
    offers = parts[["supplier"]].join(need, how="inner")
    # One of the buyer's own numbers may stand for several makers' parts.
    own, makers = part_numbers(reading)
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
