"""Dates in any usual spelling.

General date parsers pick one reading of 03/04/25 and fill in what a cell leaves out. This one
returns every reading and refuses a partial date, so that its caller can decide or ask.
"""

import re
from datetime import date

from planner.files.cells.words import means_nothing, plain

# A date is the number of days since 1970, as in numpy. These two are not dates.
NO_DATE, UNREADABLE = -1, -2
# What a cell means if the day, the month or the year comes first.
Readings = tuple[int, int, int]

_EPOCH = date(1970, 1, 1).toordinal()
_SERIAL_OF_EPOCH = 25_569
FIRST_DATE, LAST_DATE = date(1980, 1, 1), date(2099, 12, 31)
_YEARS = range(FIRST_DATE.year, LAST_DATE.year + 1)

_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # June or July
}
_FILLER = re.compile(
    r"st|nd|rd|th|er|of|the|at|de|del|den|um|[年月日]|mo|di|mi|do|fr|sa|so"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|(mon|diens|donners|frei|sams|sonn)tag|mittwoch|(lun|mar|mercre|jeu|vendre|same)di|dimanche"
    r"|lunes|martes|miercoles|jueves|viernes|sabado|domingo"
)
_TIME = re.compile(
    r"(?:(?<=\d)t|(?<!\d))\d{1,2}[:h]\d\d(?::\d\d(?:[.,:]\d+)?)?(?: ?[ap]\.? ?m\.?)?"
    r"(?: ?(?:z|utc|gmt|uhr|[a-z]{1,3}t)\b)?(?: ?[-+]\d\d(?::?\d\d)?)?"
    r"|(?<=\d) \d{1,2}\.\d\d(?:\.\d\d(?:\.\d+)?)?(?: ?[ap]m)?$|(?<=\d) \d{1,2} ?[ap]m$"
    r"|(?<=\d{8})t\d{4,6}z?$"
)
# The usual spelling, which needs no tidying. All zeros are a placeholder.
_THREE_NUMBERS = re.compile(r"(?=.*[1-9])(\d{1,4})[-./](\d\d?)[-./](\d{1,4})", re.ASCII)
_NOT_YET = re.compile(
    r"(still )?open|pending|outstanding|awaiting.*|not (yet.*|received|delivered|arrived)"
    r"|in transit|on order|back ?order(ed)?|offen|ausstehend|pendiente|en attente|(?!##)[0\W]+"
)


def date_readings(text: str) -> Readings:
    """A cell's date if its day, month or year comes first.

    The three are equal unless the spelling leaves the order open.
    """
    if usual := _THREE_NUMBERS.fullmatch(text):
        return _from_parts(*usual.groups())
    words = plain(text)
    if means_nothing(words) or _NOT_YET.fullmatch(words):
        return _only(NO_DATE)
    words = _TIME.sub(" ", words).strip()
    if not words:
        return _only(UNREADABLE)
    if whole := re.fullmatch(r"(\d{1,17})(?:[.,]\d+)?", words):
        return _from_digits(whole[1])
    tokens = [
        token for token in re.findall(r"\d+|[^\W\d_]+", words) if not _FILLER.fullmatch(token)
    ]
    numbers = [token for token in tokens if token.isdecimal() and len(token) <= 4]
    months = [_MONTHS[token] for token in tokens if token in _MONTHS]
    if len(tokens) != 3 or len(numbers) + len(months) != 3 or len(months) > 1:
        return _only(UNREADABLE)
    if months:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _only(_day(year, months[0], day))
    return _only(_day(*numbers)) if "年" in words else _from_parts(*numbers)


def as_date(day: float) -> date:
    return date.fromordinal(int(day) + _EPOCH)


def as_day(when: date) -> int:
    return when.toordinal() - _EPOCH


def _only(day: int) -> Readings:
    return day, day, day


def _from_parts(first: str, second: str, third: str) -> Readings:
    """The readings of a date that is three numbers, such as 03, 04 and 25."""
    if len(first) == 4:
        return _only(_day(first, second, third))
    year_first = _day(first, second, third) if len(first) == len(third) == 2 else UNREADABLE
    day_first, month_first = _day(third, second, first), _day(third, first, second)
    if NO_DATE in (day_first, month_first):
        return _only(NO_DATE)
    return day_first, month_first, year_first


def _from_digits(digits: str) -> Readings:
    """The readings of a date that is one run of digits, such as 45720 or 20250304."""
    match len(digits):
        case 1 | 5:  # A spreadsheet's serial number. Its first days stand for none.
            day = int(digits) - _SERIAL_OF_EPOCH
            when = as_date(day)
            return _only(NO_DATE if len(digits) == 1 else _day(when.year, when.month, when.day))
        case 6:
            return _from_parts(digits[:2], digits[2:4], digits[4:])
        case 7 if digits == "2958465":  # The serial number of 31 December 9999.
            return _only(NO_DATE)
        case 8 | 12 | 14:
            day = _day(digits[:4], digits[4:6], digits[6:8])
            if day == UNREADABLE and len(digits) == 8:
                return _from_parts(digits[:2], digits[2:4], digits[4:])
            return _only(day)
        case 10 | 13 if digits.startswith("1"):  # Seconds or milliseconds since 1970.
            return _only(int(digits[:10]) // 86_400)
    return _only(UNREADABLE)


def _day(year_text: str | int, month_text: str | int, day_text: str | int) -> int:
    """The days since 1970, or NO_DATE for a placeholder, or UNREADABLE."""
    year, month, day = int(year_text), int(month_text), int(day_text)
    if len(str(year_text)) == 2:
        year += 2000 if year < 70 else 1900
    # Databases that cannot leave a date empty put in the first or last one that they know.
    at_new_year = (month, day) in ((1, 0), (1, 1), (12, 30), (12, 31))
    if at_new_year and (not 1980 < year < 2049 or day == 0 or year_text == "99"):
        return NO_DATE
    try:
        return as_day(date(year, month, day)) if year in _YEARS else UNREADABLE
    except ValueError:
        return UNREADABLE
