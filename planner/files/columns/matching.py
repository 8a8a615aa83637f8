"""Matching a table's columns to a layout's fields, from their headings and their cells."""

import math
import re
from collections.abc import Callable, Sequence

from planner.errors import InputError
from planner.files.cells.currency import CURRENCY
from planner.files.cells.dates import date_readings
from planner.files.cells.durations import parse_days
from planner.files.cells.measures import unit_in
from planner.files.cells.numbers import parse_number
from planner.files.cells.words import BOUGHT, MADE, TICK, means_no, means_nothing
from planner.files.columns.layout import Contents, Field, Layout, Match
from planner.files.messages import all_quoted, quoted
from planner.files.options import ColumnChoice
from planner.files.tables.column import Column
from planner.files.tables.table import Table, column_letter
from planner.names import name_key

_DESIGNATORS = re.compile(r"[A-Z]{1,4}\$?\d{1,3}[A-Z]?([-,; ]+[A-Z]{0,4}\$?\d{1,3}[A-Z]?)*[, ]*")
# "2 (one spare)" and "1.10 for 10" are still figures.
_ASIDE = re.compile(r"(?<=\d)( ?\(| per | for | sets? | packs? ).*")
_READABLE: dict[Contents, Callable[[str], bool]] = {
    "number": lambda text: not math.isnan(parse_number(_ASIDE.sub("", text))),
    "duration": lambda text: not math.isnan(parse_days(text)),
    "date": lambda text: max(date_readings(text)) >= 0,
}
# Columns that draw on a few words, and the share of their cells that must be among them.
_WORDS: dict[Contents, tuple[Callable[[str], object], float]] = {
    "flag": (lambda text: re.fullmatch(TICK, text, re.IGNORECASE) or means_no(text), 1),
    "currency": (CURRENCY.fullmatch, 0.8),
    "measure": (
        lambda text: re.fullmatch(r"[^\W\d]+[23]?(\(s\)|\.)?", text) and unit_in(text),
        0.7,
    ),
    "sourcing": (re.compile(f"{MADE}|{BOUGHT}|normal", re.IGNORECASE).fullmatch, 0.8),
}


def match_columns(table: Table, layout: Layout, chosen: ColumnChoice) -> Match:
    """The column for each field that has one. The user's choices come first."""
    fixed = _resolved(table, layout, chosen)
    match = {name: heading for name, heading in fixed.items() if heading is not None}
    taken = set(match.values())
    waiting = [field for field in layout.fields if field.name not in match]
    # A known name with the wrong cells is a last resort, so that they are reported.
    for search in (candidates, _named):
        for field in tuple(waiting):
            if free := [c.name for c in search(table, layout, field) if c.name not in taken]:
                # A column that the user has turned down does not come back as a kindred field.
                taken.add(free[0])
                waiting.remove(field)
                if field.name not in fixed:
                    match[field.name] = free[0]
    revised = layout.revise(match, {column.name: column for column in table.columns})
    # A revision gives way to the user, whether it changes a chosen field or takes its column.
    respects_choices = all(revised.get(name) == heading for name, heading in fixed.items())
    return revised if respects_choices else match


def candidates(table: Table, layout: Layout, field: Field) -> list[Column]:
    """The columns whose headings and cells both suit a field, likeliest first."""
    ranked = []
    for position, column in enumerate(table.columns):
        named, patterned = field.named_rank(column.name), field.pattern_rank(column.name)
        ranks = [rank for rank in (named, patterned) if rank is not None]
        if not ranks:
            continue
        if named is not None:
            fits = _is_known_as(column, field)
        else:
            claimed = any(_is_known_as(column, other) for other in layout.fields)
            fits = not claimed and holds(column, field.contents)
        if fits:
            ranked.append((min(ranks), position))
    return [table.columns[position] for _, position in sorted(ranked)]


def _is_known_as(column: Column, field: Field) -> bool:
    """Whether a field knows the column's heading by name, and the cells suit the field."""
    # Under "Part number", even 1, 2 and 3 are parts.
    contents = "text" if field.contents == "name" else field.contents
    return field.named_rank(column.name) is not None and holds(column, contents)


def _named(table: Table, _: Layout, field: Field) -> list[Column]:
    """The columns whose headings a field knows by name, whatever their cells hold."""
    ranks = {column: field.named_rank(column.name) for column in table.columns}
    known = {column: rank for column, rank in ranks.items() if rank is not None}
    return sorted(known, key=known.__getitem__)


def holds(column: Column, contents: Contents) -> bool:
    """Whether a column's cells look like the given contents."""
    if contents not in column.looks:
        column.looks[contents] = _holds(column, contents)
    return column.looks[contents]


def _holds(column: Column, contents: Contents) -> bool:
    if contents == "text":
        return not all(map(means_nothing, column.sample))
    cells = [cell for cell in column.sample if not means_nothing(cell)]
    if contents in _READABLE:
        # Remarks such as "not captured" may well outnumber the values.
        figures = [cell for cell in cells if re.search(r"\d", cell)]
        return 2 * sum(map(_READABLE[contents], figures)) > len(figures) > len(cells) / 10
    if contents in _WORDS:
        is_known, share = _WORDS[contents]
        return (
            any(map(is_known, cells[:20]))
            and sum(bool(is_known(cell)) for cell in cells) >= share * len(cells) > 0
        )
    if contents == "designators":
        return 2 * sum(bool(_DESIGNATORS.fullmatch(cell)) for cell in cells) > len(cells)
    return bool(cells) and _is_counter(cells) == (contents == "counter")


def _is_counter(cells: Sequence[str]) -> bool:
    """Whether cells number lines: 1, 2, 3 or 10, 20, 30."""
    figures = [cell for cell in cells if re.fullmatch(r"\d{1,5}(\.\d{1,2})*", cell)]
    if len(figures) < 0.8 * len(cells):
        return False
    numbers = {int(figure.partition(".")[0]) for figure in figures}
    step = 10 if all(number % 10 == 0 for number in numbers) else 1
    return min(numbers) <= step and max(numbers) <= step * (60 * len(figures))


def _resolved(table: Table, layout: Layout, chosen: ColumnChoice) -> dict[str, str | None]:
    """The user's choices of column, with each letter or loose spelling turned into a heading."""
    fields = [field.name for field in layout.fields]
    spellings = {column_letter(i).lower(): name for i, name in enumerate(table.headings)}
    spellings |= {name_key(heading): heading for heading in table.headings}
    fixed: dict[str, str | None] = {}
    for name, wanted in chosen.items():
        if name not in fields:
            options = ", ".join(fields)
            raise InputError(f"There is no field {quoted(str(name))}. Use one of {options}.")
        if wanted is None or wanted in table.headings:
            fixed[name] = wanted
        elif name_key(str(wanted)) in spellings:
            fixed[name] = spellings[name_key(str(wanted))]
        else:
            raise InputError(
                f"The file has no column {quoted(str(wanted))} for {name}. {headings_named(table)}"
            )
    return fixed


def headings_named(table: Table) -> str:
    """A sentence that lists the table's columns, for a message about one that is missing."""
    return f"Its columns are {all_quoted(table.headings, most=15)}."
