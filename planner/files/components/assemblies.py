"""Indented lists, in which the parts of an assembly follow it on a deeper level."""

import re

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.files.cells.words import BOUGHT, MADE, TICK
from planner.files.columns.reading import Reading
from planner.files.columns.values import numbers
from planner.files.components.layout import is_outline
from planner.files.components.stated import figures
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.files.tables.stray_rows import DRAWN_INDENT, INDENTS

NO_PARENT = -1
_PURCHASED = r"(?i)^(is.)?(buy|bought|purchased)( (whole|part|item|assembly))?\??$"
# An assembly's cost is often its parts' and a little more for labour.
_ROLLED_UP = (0.98, 1.25)


def assemblies_of(reading: Reading) -> Ints:
    """The position of the assembly that each row belongs to, or NO_PARENT."""
    if reading.is_unset("level"):
        _adopt_indents(reading)
    return _parents(reading["level"])


def through_assemblies(reading: Reading, parents: Ints, units: float) -> Floats:
    """What each row's quantity is multiplied by for one unit. Leaves out what is not bought."""
    inner = np.flatnonzero(parents != NO_PARENT)
    quantity = np.nan_to_num(numbers(reading, reading["per_unit"]), nan=1)
    is_assembly = np.isin(np.arange(len(parents)), parents)
    _leave_out_assemblies(reading, parents, is_assembly, quantity)
    extended = "total_quantity" in reading or _is_extended(reading, parents, quantity)
    factors = np.ones(len(parents)) if extended else quantity.copy()
    if len(inner) and len(inner) == len(parents) - 1 and not reading.kept[0]:
        factors[0] = _top_line(reading, quantity[0], quantity[parents == 0], extended, units)
    multiplier = np.ones(len(parents))
    for row, parent in zip(inner, parents[inner], strict=True):
        # Python's floats overflow quietly, and such a quantity is refused later.
        multiplier[row] = min(float(multiplier[parent]) * float(factors[parent]), 1e30)
    if len(inner) and (quantity[is_assembly] != 1).any():
        rule = (
            "Their quantities already count every assembly, and are not multiplied."
            if extended
            else "Each part's quantity is multiplied by its assembly's. If the file has done that "
            "already, read that column as “Quantity in the whole unit”."
        )
        reading.doubt(
            parents != NO_PARENT,
            f"{quoted(reading['level'].name)} puts parts under assemblies. {rule} To read every "
            "row as it stands, set that column to Not used.",
        )
    return _with_stated(reading, multiplier)


def top_assemblies(reading: Reading, parents: Ints) -> Column:
    """The name of the largest assembly that each row is in, short of the finished unit."""
    has_top_line = (parents == NO_PARENT).sum() == 1
    tops = np.full(len(parents), NO_PARENT)
    for row in np.flatnonzero(parents >= has_top_line):
        tops[row] = parents[row] if tops[parents[row]] == NO_PARENT else tops[parents[row]]
    return reading["part"].take(tops).where(tops == NO_PARENT, Column.empty(len(tops)))


def _with_stated(reading: Reading, multiplier: Floats) -> Floats:
    """The multipliers times the file's own column of them, unless that repeats the levels."""
    column = reading["multiplier"]
    stated = numbers(reading, column)
    stated = np.where(np.isnan(stated), multiplier, stated)
    if np.allclose(stated[reading.kept], multiplier[reading.kept]):
        return multiplier
    reading.doubt(
        column.filled,
        f"Each quantity is multiplied by {quoted(column.name)}. If that is wrong, set that "
        "column to Not used.",
    )
    return np.where(column.filled, stated * multiplier, multiplier)


def _leave_out_assemblies(
    reading: Reading, parents: Ints, is_assembly: Bools, quantity: Floats
) -> None:
    """Leave out each assembly or, if it is bought whole, the parts under it."""
    inner = np.flatnonzero(parents != NO_PARENT)
    priced, priced_within = figures(reading["unit_cost"]) > 0, np.zeros(len(parents), np.bool_)
    for row in inner[::-1]:
        priced_within[parents[row]] |= priced[row] | priced_within[row]
    bought, made = (reading["make_or_buy"].matches(f"^({words})$") for words in (BOUGHT, MADE))
    if reading.is_unset("make_or_buy") and len(inner):
        bought = _marked_as_bought(reading)
    whole = is_assembly & (bought | (priced & ~priced_within & ~made))
    whole |= is_assembly & reading.insisted
    included, dropped = np.zeros((2, len(parents)), np.bool_)
    for row, parent in zip(inner, parents[inner], strict=True):
        included[row] = included[parent] or whole[parent]
        # The top line of some lists has a quantity of zero.
        unused = not reading.kept[parent] or (quantity[parent] == 0 and parent > 0)
        dropped[row] = dropped[parent] or unused
    reading.set_aside(dropped, "Part of an assembly that is left out")
    reading.set_aside(included, "Part of an assembly that is bought as a whole")
    reading.warn(
        is_assembly & ~whole & (numbers(reading, reading["on_hand"], counts=True) > 0),
        "An assembly such as {cell} is in stock ({rows}), but its parts are bought as if it were "
        "not. Add the pieces in those assemblies to the parts' own stock.",
        reading["part"],
    )
    reading.leave_out(is_assembly & ~whole, "An assembly, whose parts are listed under it")
    reading.warn(
        made,
        "A part such as {cell} is marked as made, and is planned like a bought one ({rows}).",
        reading["part"],
    )


def _marked_as_bought(reading: Reading) -> Bools:
    """The rows with a word such as Purchased in any column, or a tick under such a heading."""
    marks = (
        column.matches(f"^({TICK})$" if re.match(_PURCHASED, column.name) else _PURCHASED)
        for column in reading.table.columns
    )
    return np.asarray(np.logical_or.reduce(list(marks)))


def _top_line(reading: Reading, batch: float, under: Floats, extended: bool, units: float) -> float:
    """The factor for everything under the top line, which is a `batch` of finished units."""
    if batch <= 1 or units != 1:
        return 1.0
    for_batch = extended or not (under % batch).any()
    reading.warnings.append(
        f"The top line is for {batch:g} units, and the quantities under it are read as those for "
        + (f"all {batch:g}." if for_batch else "one. If they are for all, set the number of units.")
    )
    return 1 / batch if for_batch else 1.0


def _rolled_up(reading: Reading, parents: Ints, quantity: Floats) -> tuple[Bools, Bools]:
    """The assemblies whose parts add up to the cost of one of them, and to that of all."""
    totals = figures(reading["line_total"])
    totals = np.where(np.isnan(totals), figures(reading["unit_cost"]) * quantity, totals)
    inner = parents != NO_PARENT
    within = np.bincount(parents[inner], np.nan_to_num(totals[inner]), len(parents))
    low, high = (share * within for share in _ROLLED_UP)
    each = totals / np.where(quantity > 0, quantity, np.nan)
    return (low <= each) & (each < high), (low <= totals) & (totals < high)


def _is_extended(reading: Reading, parents: Ints, quantity: Floats) -> bool:
    """Whether the quantities are already multiplied through, by the heading or by the costs."""
    if re.search(r"(?i)total|\bext|cumul|rolled|gesamt", reading["per_unit"].name):
        return True
    one, every = _rolled_up(reading, parents, quantity)
    inner = parents != NO_PARENT
    divisible = not (quantity[inner] % np.maximum(quantity[parents[inner]], 1)).any()
    fractional = bool((quantity % 1).any())
    return bool((every & ~one).sum() > (one & ~every).sum()) and (divisible or fractional)


def _adopt_indents(reading: Reading) -> None:
    """Read indents as levels, unless the rows above them are priced as parts themselves."""
    if INDENTS not in reading.table.headings:
        return
    parents = _parents(reading.table.column(INDENTS))
    quantity = figures(reading["per_unit"])
    one, every = _rolled_up(reading, parents, quantity)
    priced, inner = figures(reading["unit_cost"]) > 0, parents != NO_PARENT
    if not (priced[inner] & (priced & ~one & ~every)[parents[inner]]).any():
        reading.match["level"] = INDENTS
        reading.amend("part", reading["part"].replaced(f"^{DRAWN_INDENT}", ""))


def _parents(column: Column) -> Ints:
    """The position of each row's assembly, from a column of levels or outline numbers."""
    outline = is_outline(column)
    parents = np.full(len(column), NO_PARENT)
    above: list[tuple[int, str, int]] = []
    for row, label in enumerate(column.cells().to_pylist()):
        # SAP writes the levels as .1 and ..2, which Excel turns into 0.1.
        digits = re.findall(r"\d{1,9}", label.removesuffix(".0"))
        if not digits:
            continue
        depth = len(digits) if outline else int(digits[-1])
        while above and (
            above[-1][0] >= depth or (outline and not label.startswith(f"{above[-1][1]}."))
        ):
            above.pop()
        if above:
            parents[row] = above[-1][2]
        above.append((depth, label, row))
    return parents
