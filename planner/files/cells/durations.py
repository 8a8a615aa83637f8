"""Lead times, such as "6-8 weeks", "10 working days" and "2W"."""

import math
import re

from planner.files.cells.numbers import parse_number
from planner.files.cells.words import plain
from planner.files.options import DecimalMark, TimeUnit

_CALENDAR_DAYS: dict[TimeUnit, float] = {
    "days": 1,
    "working-days": 7 / 5,
    "weeks": 7,
    "months": 30,
}
# Working days come first, because their names contain the names of days.
_UNIT_WORDS: dict[TimeUnit, str] = {
    "working-days": r"(?:work(?:ing)?|business|bus\.?|week)[- ]?days?|[wb]d|(?:arbeits|werk)tagen?"
    r"|(?:arbeits|werk)tag|at|werkdagen|jours? ouvr\w+|dias? (?:habiles|laborables|uteis)"
    r"|giorni lavorativi|工作日",
    "weeks": r"w(?:ee)?ks?|w|wochen?|wo|semaines?|semanas?|sem|settiman[ae]|weken|veckor|周|週",
    "months": r"months?|mths?|mos?|m|monate?n?|mois|mes(?:es|i)?|maanden",
    "days": r"(?:calendar |kalender)?(?:days?|tage?n?)|dys?|c?d|t|jours?|j|dias?|giorni|gg|dagen"
    r"|dagar|dni|天|日",
}
_ANY_UNIT = "|".join(_UNIT_WORDS.values())
_AMOUNT = r"\d[\d.,]*"
_TERM = re.compile(rf"({_AMOUNT})\+?[ -]?(?:({_ANY_UNIT})(?:\(s\))?\.?)?")
_RANGE = re.compile(r" ?(?:[-–—~/]|\bto\b|\bbis\b|\ba\b|\bor\b) ?(?=\d)")
_IN_WORDS = {"same day": "0 days", "next day": "1 day", "overnight": "1 day"}
_HEDGES = re.compile(
    r"^(?:(?:approx|about|around|ca|circa|est|max|up to|within|stock|[~<≤=])\.? ?(?:to |- ?)?)+"
    r"| (?:aro|lead ?time|approx\.?|max\.?)$"
)


def unit_of_heading(heading: str) -> TimeUnit | None:
    """The unit that a heading gives, such as weeks for "Lead time (wks)"."""
    spaced = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading))
    spaced = re.sub(r"days\W+(working|business)\b", "working days", spaced)
    for unit, names in _UNIT_WORDS.items():
        for found in re.finditer(rf"(?<![a-z])(?:{names})(?![a-z])", spaced):
            # The shortest forms are also ordinary words, unless they come last.
            if len(found[0]) > 2 or not re.search("[a-z]", spaced[found.end() :]):
                return unit
    # In capitals the words may run together, as in LEADTIMEWEEKS.
    return next((unit for unit in _UNIT_WORDS if spaced.endswith(unit.replace("-", ""))), None)


def unit_of_cell(text: str) -> TimeUnit | None:
    terms = _terms(text)
    return terms[-1][1] if terms else None


def parse_days(text: str, unit: TimeUnit = "days", decimal: DecimalMark = ".") -> float:
    """A lead time in whole calendar days, or NaN. A range takes its long end.

    `unit` is for a cell that does not give its own.
    """
    terms = _terms(text)
    if not terms:
        return math.nan
    unit = terms[-1][1] or unit
    days = [parse_number(amount, decimal) * _CALENDAR_DAYS[own or unit] for amount, own in terms]
    if not all(map(math.isfinite, days)):
        return math.nan
    return float(math.ceil(round(max(days), 6)))


def _terms(text: str) -> list[tuple[str, TimeUnit | None]]:
    """The amount and unit at each end of a range. Empty if the cell is not a lead time."""
    words = plain(text)
    ends = _RANGE.split(_IN_WORDS.get(words) or _HEDGES.sub("", words))
    terms = [term for end in ends if (term := _TERM.fullmatch(end))]
    # Three numbers are a date, which is what Excel makes of "6-8".
    if len(terms) != len(ends) or len(ends) > 2:
        return []
    return [(term[1], _unit_named(term[2] or "")) for term in terms]


def _unit_named(word: str) -> TimeUnit | None:
    return next((unit for unit, names in _UNIT_WORDS.items() if re.fullmatch(names, word)), None)
