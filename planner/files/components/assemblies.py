"""Indented lists, in which the parts of an assembly follow it on a deeper level."""

import re

import numpy as np

from planner.arrays import Floats, Ints
from planner.files.cells.numbers import parse_number
from planner.files.columns.reading import Reading
from planner.files.columns.values import numbers
from planner.files.components.layout import is_outline
from planner.files.messages import quoted
from planner.files.tables.column import Column

_NO_PARENT = -1


def through_assemblies(reading: Reading) -> Floats:
    """How many of each row's assembly a finished unit has. Leaves out what is not bought."""
    column = reading["level"]
    parents = _parents(column)
    multiplier = np.ones(len(parents))
    inner = np.flatnonzero(parents != _NO_PARENT)
    if not len(inner):
        return multiplier
    is_assembly = np.isin(np.arange(len(parents)), parents)
    priced = reading["unit_cost"].each(parse_number, np.float64) > 0
    priced_within = np.zeros(len(parents), np.bool_)
    for row in inner[::-1]:
        priced_within[parents[row]] |= priced[row] | priced_within[row]
    bought_whole = is_assembly & priced & ~priced_within
    quantity = np.nan_to_num(numbers(reading, reading["per_unit"]), nan=1)
    included = np.zeros(len(parents), np.bool_)
    for row, parent in zip(inner, parents[inner], strict=True):
        # Python's floats overflow quietly, and such a quantity is refused later.
        multiplier[row] = min(float(multiplier[parent]) * float(quantity[parent]), 1e30)
        included[row] = included[parent] or bought_whole[parent]
    reading.leave_out(included, "Part of an assembly that is priced, and bought, as a whole")
    reading.leave_out(is_assembly & ~bought_whole, "An assembly, whose parts are listed under it")
    reading.warnings.append(
        f"{quoted(column.name)} puts parts under assemblies. Each part's quantity is multiplied by "
        "its assembly's. To read every row as it stands, set the assembly level to none."
    )
    return multiplier


def _parents(column: Column) -> Ints:
    """The position of the assembly that each row belongs to."""
    outline = is_outline(column)
    parents = np.full(len(column), _NO_PARENT)
    above: list[tuple[int, str, int]] = []
    for row, label in enumerate(column.cells().to_pylist()):
        # SAP writes the levels as .1 and ..2, which Excel turns into 0.1.
        figures = re.findall(r"\d{1,9}", label.removesuffix(".0"))
        if not figures:
            continue
        depth = len(figures) if outline else int(figures[-1])
        while above and (
            above[-1][0] >= depth or (outline and not label.startswith(f"{above[-1][1]}."))
        ):
            above.pop()
        if above:
            parents[row] = above[-1][2]
        above.append((depth, label, row))
    return parents
