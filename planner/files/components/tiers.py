"""Price breaks in columns: "Price @1", "Price @100" and "Price @1k" side by side."""

import re
from collections import defaultdict

import numpy as np

from planner.files.components.stated import figures, is_money
from planner.files.tables.column import Column
from planner.files.tables.table import Table

# The quantity from which a price holds. In "Price per 100", the number is what the price is for.
_FROM = re.compile(r"(?i)(\D*?)(?<!per )(?<!for )(?<!/)([1-9][\d,]{0,8})(k\b)?(\D*)")


def price_tiers(table: Table) -> list[dict[str, float]]:
    """Each set of price columns that differ only in a quantity, as heading -> rising quantity."""
    sets: dict[tuple[str, ...], dict[float, Column]] = defaultdict(dict)
    for column in table.columns:
        found = _FROM.fullmatch(column.name.partition(" (column ")[0])
        if found and is_money(column):
            size = float(found[2].replace(",", "")) * (1000 if found[3] else 1)
            key: tuple[str, ...] = (
                table.groups.get(column.name, ""),
                found[1],
                found[4].strip("s"),
            )
            # A heading that comes again is the next supplier's.
            while size in sets[key]:
                key += ("again",)
            sets[key][size] = column
    runs = (sorted(columns.items()) for columns in sets.values() if len(columns) > 1)
    return [{column.name: size for size, column in run} for run in runs if _are_breaks(run)]


def _are_breaks(run: list[tuple[float, Column]]) -> bool:
    """Whether prices fall as quantities jump. "Price 1" and "Price 2" are two suppliers' prices."""
    changes = np.diff([figures(column) for _, column in run], axis=0)
    jumps = (np.diff([size for size, _ in run]) > 1).all()
    return bool(jumps and np.sum(changes > 0) <= np.sum(changes < 0))
