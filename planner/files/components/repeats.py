"""Rows that list a part again: as a further use, a price break or another source."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from planner.arrays import Bools, Ints
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.components.identity import identities, is_own_table, part_numbers, same_kind
from planner.files.components.layout import PRICE_LIST
from planner.files.components.offers import TERMS
from planner.files.components.parts import designators
from planner.limits import MAX_PRICE_BREAKS, MAX_SOURCES
from planner.names import name_key

_NOUNS = {"quoted_days": "lead time", "pack_size": "pack size", "on_hand": "stock"}
_LISTS = ["others", "price_breaks"]
_CAUTIOUS = ("quoted_days", "scrap")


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
            reading.set_aside(blocks == block, f"Listed again in the table at row {last}")


def fold_offers(reading: Reading, parts: pd.DataFrame, parents: Ints, marked: Ints) -> pd.DataFrame:
    """The parts with the rows that fill one need folded into the first, as breaks and sources.

    `marked` gives the first choice of each row that the file marks as an alternate, or -1.
    """
    places = reading["designators"].each(lambda text: " ".join(designators(text)), np.object_)
    own, makers = part_numbers(reading)
    # One of the buyer's own numbers may stand for several makers' parts.
    kind = own.where((own != "") & (makers != ""), same_kind(reading, parts).astype(str))
    need = parts[["per_unit", "stage"]].assign(kind=kind, parent=parents, places=places)
    is_bill = reading.layout is not PRICE_LIST
    free = reading.kept & ~reading.insisted & (not is_own_table(reading))
    first = need.index.to_series()[free].groupby([need[c] for c in need], dropna=False)
    choice = first.transform("first").reindex(need.index, fill_value=-1).to_numpy()
    choice = np.where((marked >= 0) & reading.kept[marked], marked, choice)
    choice = np.where((choice >= 0) & (choice[choice] >= 0), choice[choice], choice)
    rows: list[dict[Any, Any]] = parts.to_dict("records")
    offers = defaultdict(list)
    for row in np.flatnonzero(choice >= 0).tolist():
        named = name_key(rows[row]["part"] or rows[choice[row]]["part"])
        offers[choice[row], name_key(rows[row]["supplier"]), named].append(row)
    breaks: dict[int, int] = {}
    sources, guessed = {}, np.zeros(len(rows), np.bool_)
    for (head, supplier, named), same in offers.items():
        if len(same) > 1 and (ladder := _ladder([rows[row] for row in same])):
            rows[same[0]] |= ladder
            breaks |= dict.fromkeys(same[1:], same[0])
        theirs = name_key(rows[head]["supplier"])
        other_part = named != name_key(rows[head]["part"])
        if head not in same and (marked[same[0]] >= 0 or other_part or (supplier and theirs)):
            source = rows[same[0]]
            number = source["supplier_part"] or source["part"] * other_part
            rows[head]["others"] = [*rows[head]["others"], source | {"supplier_part": number}]
            guessed[same] = marked[same] < 0
            if supplier not in ("", theirs):
                sources[same[0]] = head
    reading.warn(
        guessed & is_bill,
        "A part such as {cell} is listed again from another source in the same quantity, so it is "
        "bought only once ({rows}). If you need both, mark the row as Read.",
        reading["part"],
    )
    reading.leave_out(guessed, "A second source for a part above")
    for folded, reason in ((breaks, "A price break of row"), (sources, "Another source for row")):
        reading.merge(np.array([*folded], int), np.array([*folded.values()], int), reason)
    _warn_of_rivals(reading, need)
    return pd.DataFrame(rows).astype(parts.dtypes)


def _ladder(offers: list[dict[str, Any]]) -> dict[str, Any]:
    """One supplier's rows as a price with breaks, if prices fall as minimums rise, or else {}."""
    steps = sorted(offers, key=lambda offer: np.nan_to_num(offer["min_order"], nan=1))
    sizes, prices = np.array([[step["min_order"], step["unit_cost"]] for step in steps]).T
    falls = (np.diff(prices) <= 0).all() and prices[-1] < prices[0]
    if not (falls and (np.diff(np.nan_to_num(sizes, nan=1)) > 0).all()):
        return {}
    breaks = tuple(zip(sizes[1:].tolist(), prices[1:].tolist(), strict=True))[:MAX_PRICE_BREAKS]
    return {name: steps[0][name] for name in ("unit_cost", "min_order")} | {"price_breaks": breaks}


def _warn_of_rivals(reading: Reading, need: pd.DataFrame) -> None:
    """Warn of rows that share a place on the board or a line number, and so may be alternates."""
    first = reading.table.columns[0].replaced(r"^(\d+)[a-zA-Z]$", r"\1")
    counts = holds(first, "counter") and first.name not in reading.match.values()
    line = first.series().where(first.matches(r"^\d") & counts, "")
    rivals = need.assign(line=line, table=reading.table.blocks)[reading.kept]
    shared = rivals.duplicated(["parent", "table", "places"]) & (rivals["places"] != "")
    if line[line != ""].nunique() > len(rivals) / 2:
        shared |= rivals.duplicated(["parent", "table", "line"]) & (rivals["line"] != "")
    reading.doubt(
        _rows(reading, shared),
        "A part such as {cell} has the designators or line number of an earlier row, and is bought "
        "as well ({rows}). If it is an alternate, leave it out.",
        reading["part"],
    )


def add_up_uses(reading: Reading, parts: pd.DataFrame) -> pd.DataFrame:
    """A row for each part, under its first row's position. Only rows that agree are added up."""
    kind = same_kind(reading, parts)
    if not kind[reading.kept].duplicated().any():
        return parts[reading.kept]
    merged = _added_up(reading, parts[reading.kept], identities(reading, parts, kind)[reading.kept])
    if not is_own_table(reading):
        twins = kind[merged.index]
        merged.loc[twins.duplicated(), "on_hand"] = np.nan
        reading.doubt(
            _rows(reading, twins.duplicated(keep=False)) & ~reading.insisted,
            "A part such as {cell} is listed with different prices, suppliers, minimums or sizes, "
            "and each row is bought separately ({rows}). Leave out any that is only an alternate.",
            reading["part"],
        )
    return merged


def _added_up(reading: Reading, parts: pd.DataFrame, same: Ints) -> pd.DataFrame:
    """One row for each group number in `same`, with warnings where its rows disagree."""
    known = parts.drop(columns=_LISTS)
    groups = known.mask(known == "").groupby(same, sort=False)
    for name, noun in _NOUNS.items():
        used = "the largest" if name in _CAUTIOUS else "the first"
        reading.warn(
            _rows(reading, groups[name].transform("nunique") > 1),
            f"A part such as {{cell}} is listed with more than one {noun}, and {used} is used "
            "({rows}).",
            reading["part"],
        )
    first = parts.index.to_series().groupby(same).transform("first")
    repeated, blocks = first != parts.index, reading.table.blocks
    reading.warn(
        _rows(reading, pd.Series(blocks[first] != blocks[parts.index], parts.index)),
        "Some parts are in more than one table, and their quantities are added up ({rows}). "
        "If one table repeats another, leave it out.",
    )
    reading.merge(parts.index[repeated].to_numpy(), first[repeated].to_numpy(), "Added to row")
    fullest = {name: parts[name].map(len).groupby(same, sort=False).idxmax() for name in _LISTS}
    merged = groups.first().assign(
        **groups[["per_unit", "extra_pieces"]].sum(min_count=1),
        **groups[list(_CAUTIOUS)].max(),
        **{name: parts[name][rows].to_numpy() for name, rows in fullest.items()},
        # A part that several stages use is needed from the start.
        stage=groups["stage"].first().where(parts["stage"].groupby(same).nunique() == 1),
    )
    return merged.set_axis(parts.index[~repeated]).fillna(known[~repeated].assign(stage=""))


def one_for_each_supplier(reading: Reading, parts: pd.DataFrame) -> list[list[dict[str, Any]]]:
    """Each part's other sources, one for each supplier and as many as a job can hold."""
    found = []
    for own, others in zip(parts["supplier"], parts["others"], strict=True):
        by_name = {name_key(source["supplier"]): source for source in reversed(others)}
        names = dict.fromkeys(name_key(source["supplier"]) for source in others)
        found.append([by_name[name] for name in names if name not in ("", name_key(own))])
    many = pd.Series([len(each) > MAX_SOURCES for each in found], parts.index)
    reading.warn(_rows(reading, many), f"Only {MAX_SOURCES} other sources are kept ({{rows}}).")
    return [[{k: each[k] for k in (*TERMS, "currency")} for each in f[:MAX_SOURCES]] for f in found]


def _rows(reading: Reading, chosen: pd.Series) -> Bools:
    return reading.at(chosen.index[chosen])
