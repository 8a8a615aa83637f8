"""The fields of a kind of file, and the headings that each goes by."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Literal

from planner.files.cells.currency import CURRENCY
from planner.files.cells.words import plain
from planner.files.tables.column import Column
from planner.files.tables.grid import RowLimit

# What a field's cells look like. A counter numbers the lines; a name is any other text.
Contents = Literal[
    "text",
    "name",
    "counter",
    "number",
    "duration",
    "date",
    "designators",
    "flag",
    "currency",
    "measure",
    "sourcing",
]
# Each is a heading known by name, or a pattern for a heading's words that the cells must bear out.
Clues = tuple[str | re.Pattern[str], ...]
# Field name -> column heading.
Match = dict[str, str]

_LONGEST_HEADING = 100
# Spellings that mean the same, each reduced to one. Headings and known names both pass through.
_SHORT_FORMS = {
    "qty": "quantity|qnty|qtty|quant(?!i)",
    "no": "number|nummer|numero|num|nbr|nr",
    "dt": "date",
    "supplier": "vendor|vend",
    "mfr": "manufacturer|manufacture|manuf|mfgr|mfg|manf",
    "po": "purchaseorder",
    "desc": "description|descr",
    "received": "recvd|rcvd|recd",
    "receipt": "rcpt",
    "delivery": "deliv(?!er)|dlv",
}
_UNITS = (
    r"(?:in )?(?:(?:calendar|working|business|work) ?)?(?:days?|weeks?|wks?|months?|tagen?|wochen)"
    r"|(?:arbeits|werk)tagen?|jours|semaines|dias|semanas|pcs|utc|optional|required|column [a-z]+"
)
_BRACKETED_ASIDE = re.compile(rf"[(\[](?:{_UNITS}|[dmyjt\W]*|w|wd|at|ea|each|net)[)\]]")
_TRAILING_ASIDE = re.compile(rf"(?<=\w)[\W_]*(?:{_UNITS}|(?<= )1|(?<= )in)\W*$")


def names(listed: str) -> tuple[str, ...]:
    """Headings from a list with commas, likeliest first."""
    return tuple(" ".join(name.split()) for name in listed.split(","))


def words(*required: str, without: str = "") -> re.Pattern[str]:
    """A pattern for headings that have a word starting with each of the `required` patterns."""
    wanted = "".join(rf"(?=.*\b(?:{word}))" for word in required)
    return re.compile(rf"(?!.*\b(?:{without})){wanted}" if without else wanted)


def only(pattern: str) -> re.Pattern[str]:
    """A pattern for whole headings that are too vague to trust without looking at the cells."""
    return re.compile(f"(?:{pattern})$")


def heading_key(heading: str) -> str:
    """A key that is equal for headings that differ only in case, spacing or abbreviation."""
    text = re.sub(r"/ ?(?=unit|pc|piece|ea|board|assembly)", "per", plain(heading))
    key = re.sub(r"[\W_]", "", text.replace("#", "no"))
    for short, spellings in _SHORT_FORMS.items():
        key = re.sub(spellings, short, key)
    return key


def is_named(heading: str, clues: Clues) -> bool:
    """Whether a heading is one of those that the clues know by name."""
    return not _forms(heading)[0].isdisjoint(_keys(clues))


@cache
def _keys(clues: Clues) -> frozenset[str]:
    return frozenset(heading_key(clue) for clue in clues if isinstance(clue, str))


def heading_words(heading: str) -> str:
    """A heading's words in lower case, with one space between them."""
    return _forms(heading)[1]


@lru_cache(maxsize=4096)
def _forms(heading: str) -> tuple[frozenset[str], str]:
    """A heading's keys, with and without its unit or prefix, and its separate words."""
    bare = _BRACKETED_ASIDE.sub("", plain(CURRENCY.sub("", heading))).strip()
    # Some ERPs put the table's name first, as in "Order Lines/Product" or "PODetail.PartNum".
    last = re.sub(r"^(?:[\w ]*lines?/|\w{5,}\.(?=\w{3}))", "", bare)
    keys = frozenset(map(heading_key, (heading, bare, last, _TRAILING_ASIDE.sub("", last))))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", heading)
    return keys, " ".join(re.findall(r"[^\W_]+", plain(spaced.replace("#", " no "))))


@dataclass(frozen=True, eq=False)
class Field:
    """One thing that a file can say about each row.

    Attributes:
        name: What Python and the command line call it.
        label: What the page calls it.
        clues: The headings that it goes by, likeliest first.
        numbered: Its cells are serial numbers, in which 4501.0 is 4501.
        main: Most files have it, so the page offers it even when no column matches.
    """

    name: str
    label: str
    contents: Contents
    clues: Clues
    main: bool = False
    numbered: bool = False

    def named_rank(self, heading: str) -> int | None:
        """How early among the clues the heading is known by name, if it is."""
        ranks = [self._ranks[key] for key in _forms(heading)[0] if key in self._ranks]
        return min(ranks, default=None)

    def pattern_rank(self, heading: str) -> int | None:
        """How early among the clues a pattern fits the heading, if one does."""
        spaced = _forms(heading)[1]
        return next((rank for rank, pattern in self._patterns if pattern.match(spaced)), None)

    @cached_property
    def _ranks(self) -> dict[str, int]:
        ranked = reversed(list(enumerate(self.clues)))
        return {heading_key(clue): rank for rank, clue in ranked if isinstance(clue, str)}

    @cached_property
    def _patterns(self) -> list[tuple[int, re.Pattern[str]]]:
        return [(rank, clue) for rank, clue in enumerate(self.clues) if not isinstance(clue, str)]


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of file.

    Attributes:
        fields: Earlier fields have first pick of the columns.
        sheet: The name of the sheet to read when a workbook has it.
        sheet_words: Among sheets that fit, one with these in its name is read, or else the first.
        revise: Amends a match where one column's meaning depends on the others. It gets the
            columns by heading.
        harmless: The words of headings whose columns cannot change what is read.
        bare: The fields in which a cell alone in its row can be a row of data.
    """

    name: str
    fields: tuple[Field, ...]
    limit: RowLimit
    sheet: str
    revise: Callable[[Match, Mapping[str, Column]], Match] = lambda match, _: match
    sheet_words: str = ""
    harmless: str = "$^"
    bare: tuple[str, ...] = ()

    @cached_property
    def names(self) -> list[str]:
        """Every heading that is known by name."""
        return [clue for field in self.fields for clue in field.clues if isinstance(clue, str)]

    def field(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    def field_of(self, heading: str) -> str | None:
        """The field that a heading alone suggests."""
        return _field_of(self, heading)

    def header_score(self, row: Sequence[str]) -> int:
        """How many different fields a row's cells could be the headings of."""
        return len({_field_of(self, cell) for cell in row if len(cell) < _LONGEST_HEADING} - {None})


@lru_cache(maxsize=4096)
def _field_of(layout: Layout, cell: str) -> str | None:
    if not re.search(r"[^\W\d]", cell) or re.search(r":.*\w|\d{4}.\d|\d.\d{4}", cell):
        return None  # A figure, or a title such as "Order date: 3 March".
    for rank in (Field.named_rank, Field.pattern_rank):
        for field in layout.fields:
            if rank(field, cell.strip()) is not None:
                return field.name
    return None
