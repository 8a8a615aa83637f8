"""Numbers that are typed or pasted into a page. A browser's own number field reads 0,35 as 35."""

import math

import numpy as np

from planner.errors import InputError
from planner.files.cells.durations import parse_days, unit_of_cell
from planner.files.cells.numbers import is_ambiguous, parse_number


def typed_number(text: str | None) -> float | None:
    """None for a blank. A lone point marks the decimals, as it does on the pages."""
    if not text or not text.strip():
        return None
    if "," in text and is_ambiguous(text):
        raise InputError(
            f"{text} can be read in two ways; write {as_typed(parse_number(text))} "
            f"or {as_typed(parse_number(text, ','))}."
        )
    if math.isnan(number := parse_number(text)):
        raise InputError("must be a number.")
    return number


def typed_days(text: str | None) -> float | None:
    """A lead time in days, or with its own unit, such as "6 weeks"."""
    if text and unit_of_cell(text) and not math.isnan(days := parse_days(text)):
        return days
    return typed_number(text)


def as_typed(number: float | None) -> str:
    return "" if number is None else np.format_float_positional(float(f"{number:.13g}"), trim="-")
