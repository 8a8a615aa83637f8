"""Naming the columns that are not read but look as if they matter.

No list of headings is complete. These checks go by what the cells hold, so that a column under an
unknown heading is questioned and not passed over.
"""

import re
from collections.abc import Callable, Iterator

from planner.files.cells.words import means_no, means_nothing
from planner.files.columns.layout import heading_words
from planner.files.columns.matching import candidates
from planner.files.columns.reading import Reading
from planner.files.messages import quoted
from planner.files.tables.column import Column
from planner.wording import listed

_MOST_NAMED = 6


def unread_columns(reading: Reading) -> Iterator[Column]:
    """Those that the user has not turned down either."""
    known = set(reading.match.values()) | reading.consulted
    for name, heading in reading.options.columns.items():
        if heading is None or name in reading:
            field = reading.layout.field(name)
            known |= {column.name for column in candidates(reading.table, reading.layout, field)}
    return (column for column in reading.table.columns if column.name not in known)


def warn_of_unread(reading: Reading, describe: Callable[[Column, str], str], stake: str) -> None:
    """`describe` gets a column and its heading's words, and names what it seems to hold."""
    suspects = [
        f"{quoted(column.name)} ({seems})"
        for column in unread_columns(reading)
        if (seems := describe(column, heading_words(column.name)))
    ]
    if suspects:
        reading.warnings.append(
            f"Not read, but may change {stake}: {listed(suspects, _MOST_NAMED)}. If so, pick the "
            "column for a field, or correct the file."
        )


def says_something(column: Column) -> bool:
    """Whether any cell is more than a blank, a no or a zero."""
    return any(
        not (means_nothing(text) or means_no(text) or re.fullmatch(r"[0\W]+", text))
        for text in column.texts
    )
