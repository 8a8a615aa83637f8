"""Price breaks in columns: "Price @1", "Price @100" and "Price @1k" side by side."""

import re

import numpy as np

from planner.files.components.stated import figures, is_money
from planner.files.tables.column import Column
from planner.files.tables.table import Table

# The quantity from which a price holds. In "Price per 100", the number is what the price is for.
_FROM = re.compile(r"(?i)(\D*?)(?<!per )(?<!for )(?<!/)([1-9][\d,]{0,8})(k\b)?(\D*)")


def price_tiers(table: Table) -> list[dict[str, float]]:
    """Each run of price columns that differ only in a rising quantity, as heading -> quantity."""
    runs: list[dict[str, float]] = []
    last: tuple[str, float, Column] | None = None
    for column in table.columns:
        found = _FROM.fullmatch(column.name.partition(" (column ")[0])
        if not found or not is_money(column):
            last = None
            continue
        stem = f"{table.groups.get(column.name)} {found[1]} {found[4].replace('s', '')}"
        size = float(found[2].replace(",", "")) * (1000 if found[3] else 1)
        # "Price 1" and "Price 2" are two suppliers', and a cost that rises is a batch's.
        if last and stem == last[0] and size > last[1] + 1 and _falls(last[2], column):
            runs[-1][column.name] = size
        else:
            runs.append({column.name: size})
        last = stem, size, column
    return [run for run in runs if len(run) > 1]


def _falls(before: Column, after: Column) -> bool:
    change = figures(after) - figures(before)
    return bool(np.sum(change > 0) <= np.sum(change < 0))
