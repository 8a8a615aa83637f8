"""How the readers' messages point at cells and rows."""

from collections.abc import Iterable

from planner.wording import cut_short, listed

# Enough of a cell to recognise it by.
_LONGEST_QUOTE = 40


def quoted(text: str) -> str:
    """A user's text in quotation marks, cut short if it is long."""
    return f"“{cut_short(text, _LONGEST_QUOTE)}”"


def all_quoted(texts: Iterable[str], most: int = 3) -> str:
    return listed([quoted(text) for text in texts], most)


def rows_named(rows: Iterable[int]) -> str:
    """Row numbers as in a sentence: "row 4", "rows 4, 9 and 12"."""
    numbers = [str(row) for row in rows]
    return f"row{'' if len(numbers) == 1 else 's'} {listed(numbers, most=4)}"
