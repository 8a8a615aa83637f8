"""The price of one piece, in one currency."""

import re
from collections import Counter

import numpy as np

from planner.arrays import Bools, Floats
from planner.files.cells.currency import can_mean, currency_in
from planner.files.columns.matching import candidates
from planner.files.columns.reading import Reading
from planner.files.columns.values import numbers, unreadable
from planner.files.messages import all_quoted, quoted
from planner.wording import count, listed

# "12.50/100" and "Price per 1,000" are prices for a lot.
_PER_LOT = (
    r"(?i) ?(?:/|per|pro|je) ?([1-9]\d{0,2}(?:[,. ]?000)?|c|k|hundred|thousand)"
    r"(?: ?(?:pcs?|pieces|stk|st)\.?)?\)?$"
)
_LOT_WORDS = {"c": 100, "hundred": 100, "k": 1_000, "thousand": 1_000}
# A capital M is a thousand to some suppliers and a metre to others.
_PER_M = r"(?-i:(/|per) ?M\)?$)"
_PER_PACK = re.compile(r"\b(pack(age|et)?|pkg|box|bag|reel|carton|vpe)\b", re.IGNORECASE)
_IN_CENTS = re.compile(r"\b(cents?|pence)\b|¢", re.IGNORECASE)
# A line total may differ from quantity times price by rounding, or by a small discount.
_TOTAL_TOLERANCE = 0.1


def unit_costs(reading: Reading, quantity: Floats, pack_size: Floats) -> Floats:
    """Each row's price for one piece, NaN where the file gives none that can be used."""
    column = reading["unit_cost"]
    lot = column.each(lambda text: _lot_size(text) or _lot_size(column.name) or 1, np.float64)
    stated_lot = numbers(reading, reading["price_unit"], counts=True)
    prices = numbers(reading, column.replaced(_PER_LOT, ""))
    reading.warn(
        unreadable(column, prices), "A price such as {cell} is not a number ({rows}).", column
    )
    if _PER_PACK.search(column.name.replace("_", " ")) and "unit" not in column.name.lower():
        lot = pack_size
        reading.warn(
            (prices > 0) & ~(pack_size > 0) & ~(stated_lot > 0),
            f"{quoted(column.name)} is for a pack of unknown size, so it is left blank ({{rows}}).",
        )
    prices /= np.where(stated_lot > 0, stated_lot, lot)
    if _IN_CENTS.search(column.name):
        prices /= 100
    reading.warn(
        (prices > 0) & (column.matches(_PER_M) | bool(re.search(_PER_M, column.name))),
        "A price per M is read as per metre ({rows}). If it is per thousand, correct it.",
    )
    totals = numbers(reading, reading["line_total"])
    implied = totals / np.where(quantity > 0, quantity, np.nan)
    if "unit_cost" not in reading:
        prices = implied
    reading.warn(
        (np.abs(prices - implied) * quantity > _TOTAL_TOLERANCE * totals + 0.01) & (totals > 0),
        "Quantity times unit cost is far from the line total in {rows}. Check whether the price "
        "or the total is for a pack, or for several units.",
    )
    _warn_of_other_prices(reading)
    reading.warn(prices == 0, "The price is zero in {rows}. Check that these parts are free.")
    return prices


def one_currency(reading: Reading, priced: Bools) -> tuple[str | None, Bools]:
    """The currency of most prices, and the rows that are priced in another."""
    money = reading["unit_cost" if "unit_cost" in reading else "line_total"]
    default = currency_in(money.name) or currency_in(reading["line_total"].name)
    stated = reading["currency"].each(lambda text: currency_in(text) or text.upper(), np.object_)
    named = [
        _most_exact(in_cell, beside or default)
        for in_cell, beside in zip(money.each(currency_in, np.object_), stated, strict=True)
    ]
    counts = Counter(name for name, used in zip(named, priced & reading.kept, strict=True) if used)
    del counts[""]
    for sign in list(counts):
        codes = [code for code in counts if can_mean(sign, code)]
        if len(codes) == 1:
            counts[codes[0]] += counts.pop(sign)
            named = [codes[0] if name == sign else name for name in named]
    if not counts:
        return default or None, np.zeros(len(named), np.bool_)
    main = counts.most_common(1)[0][0]
    foreign = priced & ~np.isin(named, [main, ""])
    found = listed([f"{name} ({count(parts, 'part')})" for name, parts in counts.most_common()])
    reading.warn(
        foreign,
        f"The file mixes currencies: {found}. Only prices in {main} are kept. Convert the others "
        "and fill them in ({rows}).",
    )
    if len(counts) > 1:
        unnamed = priced & np.isin(named, [""])
        reading.warn(unnamed, f"Prices with no currency are taken to be in {main} ({{rows}}).")
    return main, foreign


def _warn_of_other_prices(reading: Reading) -> None:
    """Headings such as "Price at 100" and "Price at 1,000" leave the choice to the user."""
    field, heading = reading.layout.field("unit_cost"), reading["unit_cost"].name
    if "unit_cost" in reading.options.columns or field.named_rank(heading) is not None:
        return
    fitting = candidates(reading.table, reading.layout, field)
    if others := [column.name for column in fitting if column.name not in reading.match.values()]:
        reading.warnings.append(
            f"The unit cost is read from {quoted(heading)}, and not from {all_quoted(others)}. "
            "If you pay another price, pick its column."
        )


def _most_exact(in_cell: str, general: str) -> str:
    return general if not in_cell or can_mean(in_cell, general) else in_cell


def _lot_size(text: str) -> int:
    lot = re.search(_PER_LOT, text)
    if not lot:
        return 0
    return _LOT_WORDS.get(lot[1].lower()) or int(re.sub(r"\D", "", lot[1]))
