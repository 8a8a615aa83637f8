"""Pieces of the readers' messages."""

from collections.abc import Iterable

# Enough of a cell to recognise it by.
_LONGEST_QUOTE = 40


def quoted(text: str) -> str:
    """A user's text in quotation marks, cut short if it is long."""
    return f"“{text}”" if len(text) <= _LONGEST_QUOTE else f"“{text[: _LONGEST_QUOTE - 1]}…”"


def listed(items: Iterable[object], most: int = 5, last: str = "and") -> str:
    """The items as in a sentence: "a, b and c", or "a, b and 7 more"."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str) -> str:
    """A count and its noun: "1 row", "2,000 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def rows_named(rows: Iterable[int]) -> str:
    """Row numbers as in a sentence: "row 4", "rows 4, 9 and 12"."""
    numbers = list(rows)
    return f"row{'' if len(numbers) == 1 else 's'} {listed(numbers)}"
