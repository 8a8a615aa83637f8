"""Price breaks in one cell, as in "100: 4.50; 500: 4.10"."""

import re
from collections.abc import Iterable

import numpy as np

from planner.errors import InputError
from planner.files.cells.numbers import decimal_marks, is_ambiguous, parse_number
from planner.files.cells.words import means_nothing
from planner.files.messages import quoted
from planner.files.options import DecimalMark

PriceBreaks = tuple[tuple[float, float], ...]


def parse_price_breaks(text: str) -> PriceBreaks:
    """The pairs of quantity and unit cost in a cell, by rising quantity."""
    if means_nothing(text):
        return ()
    # A comma and a space also end a pair, since no number holds them.
    entries = [entry.strip() for entry in re.split(r"[;|\n]|, ", text) if entry.strip()]
    decimal: DecimalMark = "," if decimal_marks(entries) == {","} else "."
    breaks: dict[float, float] = {}
    for entry in entries:
        amount, _, price = re.sub("[=@]", ":", entry).partition(":")
        quantity = parse_number(amount.rstrip("+ "), decimal)
        cost = parse_number(price, decimal)
        if not (quantity >= 0 and cost >= 0):
            raise InputError(
                f"{quoted(entry)} is not a price break. Write each as quantity: price, "
                "as in 100: 4.50; 500: 4.10."
            )
        if "," in price and is_ambiguous(price) and not decimal_marks(entries):
            raise InputError(
                f"The price in {quoted(entry)} can be read in two ways. Write it with a decimal "
                "point and no thousands separator."
            )
        if breaks.setdefault(quantity, cost) != cost:
            raise InputError(f"The price breaks give two prices for {quantity:g}. Keep one.")
    return tuple(sorted(breaks.items()))


def format_price_breaks(pairs: Iterable[tuple[float, float]]) -> str:
    """Text that `parse_price_breaks` turns back into exactly these numbers."""
    return "; ".join(
        f"{np.format_float_positional(float(quantity), trim='-')}: "
        f"{np.format_float_positional(float(cost), min_digits=2)}"
        for quantity, cost in pairs
    )
