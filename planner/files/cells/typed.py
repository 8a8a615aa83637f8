"""Reading numbers that are typed or pasted into a page.

A browser's own number field would read 0,35 as 35. Each reader here understands the units that suit
its kind of field, and refuses any other by name. A blank is None. An error is the end of a
sentence, and the caller puts the field's name before it.
"""

import math
import re
import unicodedata
from collections.abc import Callable

import numpy as np

from planner.errors import InputError
from planner.files.cells.currency import CURRENCY, currency_in, same_currency
from planner.files.cells.durations import parse_days, unit_of_cell
from planner.files.cells.numbers import DIGITS, is_ambiguous, parse_number
from planner.files.cells.price_breaks import PriceBreaks, parse_price_breaks

Reader = Callable[[str | None], float | None]

_SIGNS = "-−–+()"
_PIECES = r"(?:x|×|ea|each|pcs?|pieces?|units?|kits?|stk?|stück)\.?"
_PER = r"(?:/ ?|per |an? )"
_EACH = rf"{_PER}?{_PIECES}"
_DAYS_IN = {"day": 1, "d": 1, "week": 7, "wk": 7}


def typed_number(text: str | None) -> float | None:
    """A bare number. A lone point marks the decimals, as it does on the pages."""
    return _read(text, "", "the number alone")


def typed_amount(text: str | None) -> float | None:
    """Pieces in one unit, of which 1,250 may well be one and a quarter."""
    return _read(text, _PIECES, "a number of pieces")


def typed_count(text: str | None) -> float | None:
    """A number of units or pieces, where 1,200 is twelve hundred."""
    return _read(text, _PIECES, "a number of units", counted=True)


def typed_counts(text: str | None) -> list[float]:
    """Several numbers of units, as in "100, 250, 1,000" or "100,250,1000".

    A comma groups thousands only before a zero, or in a list that is also parted in another way.
    """
    entries = re.split(r",?\s+|\s*[;/]\s*", (text or "").strip().strip(",;"))
    counts = []
    for entry in entries:
        grouped = len(entries) > 1 and re.fullmatch(r"\d{1,2}(,\d{3})+", entry)
        for each in filter(None, [entry] if grouped else re.split(r",(?!0\d\d\b)", entry)):
            if re.match(r"0\d", each):
                raise InputError(f"“{each[:40]}” is not a quantity; write a thousand as 1000.")
            try:
                counts.append(typed_count(each) or 0.0)
            except InputError as error:
                raise InputError(f"“{each[:40]}”: {error}") from None
    return counts


def typed_percent(text: str | None, *, yearly: bool = False) -> float | None:
    """A percentage, as 5 for 5%. If it is `yearly`, it may end in "a year" or the like."""
    if yearly:
        return _read(text, rf"%? ?(?:{_PER}(?:year|yr|annum)|p\.? ?a\.?)?", "a percentage a year")
    return _read(text, "%|percent", "a percentage")


def typed_money(
    text: str | None, currency: str, *, price: float | None = None, daily: bool = False
) -> float | None:
    """An amount for one unit, in `currency`.

    Args:
        price: What a percentage is taken of. Without it, a percentage is refused.
        daily: The amount is for a day, so one for a week is divided by seven.
    """
    if not text or not text.strip():
        return None
    _check_currency(text, currency)
    # Those who put these signs first group their thousands with commas.
    if re.match(r"\s*[$£]\s*[1-9]\d{0,2},\d{3}(?![\d.,])", text):
        text = text.replace(",", "", 1)
    text, days = CURRENCY.sub(" ", text) if re.search(r"\d", text) else text, 1
    if daily and (period := re.search(rf"{_PER}({'|'.join(_DAYS_IN)})\b", text, re.IGNORECASE)):
        text, days = text.replace(period[0], " "), _DAYS_IN[period[1].lower()]
    share = price is not None and "%" in text
    unit = "%(?: of (?:the )?price)?" if share else re.escape(currency.lower())
    wanted = "the amount for one unit and one day" if daily else "the amount for one unit"
    if currency:
        wanted += f", in {currency}"
    amount = _read(text, rf"(?:{unit})? ?(?:{_EACH})?", wanted)
    factor = (price / 100 if share and price is not None else 1) / days
    return amount if amount is None or factor == 1 else float(f"{amount * factor:.6g}")


def typed_days(text: str | None) -> float | None:
    """Calendar days, or a time with its own unit, such as "6 weeks" or "-1 wk"."""
    length = (text or "").strip().lstrip("-−")
    if text and unit_of_cell(length) and not math.isnan(days := parse_days(length)):
        return days if length == text.strip() else -days
    return _read(text, "", "days, weeks or months")


def typed_working_days(text: str | None, per_week: int) -> float | None:
    """Working days, or weeks, months or calendar days, in which `per_week` days in 7 are worked."""
    unit = unit_of_cell(text or "")
    amount = _read(text, r"\D+" if unit else "", "working days or weeks")
    if amount is None or unit is None:
        return amount
    if unit in ("weeks", "months") or re.search("[ck]alend|cd", (text or "").lower()):
        days = {"weeks": 7, "months": 30}.get(unit, 1)
        return float(math.ceil(round(amount * days * per_week / 7, 6)))
    return amount


def typed_price_breaks(text: str | None, currency: str) -> PriceBreaks:
    """Pairs of quantity and unit cost, from text such as "100: 4.50; 500: 4.10"."""
    breaks = parse_price_breaks(text or "")
    if text and breaks:
        _check_currency(text, currency)
        for unit in re.split(r"[\d\s.,'’:;|=@+-]+", CURRENCY.sub(" ", text).lower()):
            if unit and not re.fullmatch(rf"per|/|{_EACH}", unit):
                raise _refusal(unit, "pieces and the price of one, as in 100: 4.50; 500: 4.10")
    return breaks


def as_typed(number: float | None) -> str:
    """A number as it is shown in a text field, or "" for None."""
    return "" if number is None else np.format_float_positional(float(f"{number:.13g}"), trim="-")


def _read(text: str | None, units: str, wanted: str, *, counted: bool = False) -> float | None:
    """The number in the text, whose unit must match the pattern `units`. `wanted` is advice."""
    if not text or not text.strip():
        return None
    digits, unit = _split(text)
    if math.isnan(number := parse_number(digits)):
        raise InputError("must be a number.")
    if unit and not re.fullmatch(units, unit):
        raise _refusal(unit, wanted)
    # To half the world a count of 1.200 is twelve hundred, and nobody else types its zeros.
    doubtful = "." in digits and digits.endswith("0") if counted else "," in digits
    if doubtful and is_ambiguous(digits):
        raise InputError(
            f"{digits} can be read in two ways; write {as_typed(number)} "
            f"or {as_typed(parse_number(digits, ','))}."
        )
    return number


def _split(text: str) -> tuple[str, str]:
    """The first number with its sign, and all the rest."""
    text = " ".join(unicodedata.normalize("NFKC", text).lower().replace("’", "'").split())
    found = re.search(rf"([{_SIGNS} ]*{DIGITS}[-) ]*)", text)
    if not found:
        return "", text
    return found[0].strip(), f"{text[: found.start()]} {text[found.end() :]}".strip()


def _check_currency(text: str, currency: str) -> None:
    for typed in map(currency_in, CURRENCY.findall(text)):
        if currency and not same_currency(typed, currency):
            raise InputError(
                f"the amount is in {typed}, and this job is in {currency}. Convert it, or "
                "change the job's currency."
            )


def _refusal(unit: str, wanted: str) -> InputError:
    return InputError(f"“{unit[:40]}” is not understood here; give {wanted}.")
