"""Naming the columns that are not read.

No list of headings that matter is complete, so every column is named unless it is known not to.
"""

import re
from collections.abc import Collection, Iterator

from planner.files.cells.measures import unit_in
from planner.files.cells.words import means_no, means_nothing
from planner.files.columns.layout import heading_words
from planner.files.columns.matching import candidates, holds
from planner.files.columns.reading import Reading
from planner.files.messages import all_quoted
from planner.files.tables.column import Column
from planner.files.tables.stray_rows import SECTIONS

LINK = r"(?i)^\W?(https?://|www\.)"
_MOST_NAMED = 6
# What a thing is and who makes it, in any kind of file. Such a word counts only without a figure's.
_DESCRIBES = (
    r"desc|name|title|notes?\b|comment|remark|bemerk|text|info|detail|spec|link|url|web|data ?sheet"
    r"|image|photo|picture|drawing|manuf|mf[rgc]|maker|brand|herstell|model|mpn|sku\b|p n\b|categor"
    r"|class|family|colou?r|material|finish|weight|mass\b|rev(ision)?$|ro ?hs|reach\b|lead ?free"
    r"|(part|item|product|article) (no|num|code|id|group|type)|^(id|index|no|row|s no|s[lr] no)$"
)
_OF_A_FIGURE = re.compile(r"\b(qty|quantity|menge|price|cost|per|sold|provided|supplied|source$)\b")


def unread_columns(reading: Reading) -> Iterator[Column]:
    """The columns that no field is read from, but for those that the user has turned down."""
    known = {*reading.match.values(), *reading.consulted}
    for name, heading in reading.options.columns.items():
        if heading is None or name in reading:
            field = reading.layout.field(name)
            known |= {column.name for column in candidates(reading.table, reading.layout, field)}
    return (column for column in reading.table.columns if column.name not in known)


def warn_of_unread(reading: Reading, harmless: Collection[str] = ()) -> None:
    """Name the unread columns that could matter, but for those shown to be `harmless`."""
    reading.unread = [
        column.name
        for column in unread_columns(reading)
        if column.name not in harmless and _could_matter(reading, column)
    ]
    if reading.unread:
        which = "This column is" if len(reading.unread) == 1 else "These columns are"
        reading.warnings.append(
            f"{which} not used, but may matter: {all_quoted(reading.unread, _MOST_NAMED)}. To have "
            "a column read, choose what it holds."
        )


def has_heading(column: Column) -> bool:
    """Whether a column has a heading in words, and does not go by its letter or by a figure."""
    return not re.fullmatch(r"Column [A-Z]+|[\d\W]+", column.name)


def _could_matter(reading: Reading, column: Column) -> bool:
    """Whether a column varies or holds one factor throughout, and is not known to be harmless."""
    words = heading_words(column.name.partition(" (column ")[0])
    describes = re.search(rf"\b({_DESCRIBES})", words) and not _OF_A_FIGURE.search(words)
    if describes or column.name == SECTIONS or re.search(rf"\b({reading.layout.harmless})", words):
        return False
    said = [cell for cell in dict.fromkeys(column.sample) if not _is_silent(cell)]
    # A rare mark in a long column may be missing from its sample.
    said = said or [cell for cell in column.texts if not _is_silent(cell)]
    if not said or 2 * sum(bool(re.match(LINK, cell)) for cell in said) >= len(said):
        return False
    if _is_in_margin(column):
        return False
    if len(column.distinct) == 1 < len(column):
        # The same in every row, it can only scale them all.
        return said != ["1"] and bool(holds(column, "number") or unit_in(said[0]))
    return not (column is reading.table.columns[0] and holds(column, "counter") and len(said) > 2)


def _is_in_margin(column: Column) -> bool:
    """Whether a column with no heading holds a few notes in words, each of them once."""
    cells = column.sample
    is_sparse = not has_heading(column) and 2 * column.filled.sum() < len(column)
    is_worded = all(re.search(r"[^\W\d]{4}", cell) for cell in cells)
    is_term = holds(column, "number") or holds(column, "duration") or holds(column, "date")
    return bool(is_sparse) and is_worded and len(set(cells)) == len(cells) and not is_term


def _is_silent(cell: str) -> bool:
    """Whether a cell says no more than a blank, as "n/a", "no" and 0 do."""
    return means_nothing(cell) or means_no(cell) or bool(re.fullmatch(r"[0\W]+", cell))
