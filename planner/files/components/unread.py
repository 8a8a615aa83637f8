"""What an unread column of a bill of materials seems to hold, if it could change the order."""

import re
from functools import partial

import numpy as np

from planner.arrays import Floats
from planner.files.cells.currency import currency_in, same_currency
from planner.files.cells.measures import conversion, unit_in
from planner.files.cells.words import means_yes
from planner.files.columns.matching import holds
from planner.files.columns.reading import Reading
from planner.files.columns.unread import says_something, unread_columns, warn_of_unread
from planner.files.components.layout import is_part_number
from planner.files.components.totals import figures, other_quantities
from planner.files.tables.column import Column
from planner.files.tables.stray_rows import INDENTS

# Facts about a part that do not bear on how many are bought.
_HARMLESS = re.compile(
    r"\b(ro ?hs|reach|lead ?free|pb|halogen|complian|sm[dt]|tht?\b|through|polar|datasheet|critical"
    r"|verif|check|review|basic|stock|avail|ncnr|esd|msl|serial|track|lot\b|batch|sim|board$"
    r"|pos(ition)? files?|pins?\b|layer|side|weight|mass|length|width|height|size|sell|sales"
    r"|retail|msrp|list|target|m(in|ax)|moq|mult|pack|reel|back|break|tariff|tax)"
    r"|^rev(ision)?$"
)
_VARIES = re.compile(
    r"\b(variant|config|option|alt\w* (\w+ )?(group|gr)|priority|effectiv|valid|level|parent"
    r"|curr(?!ent))"
)
_ADJUSTS = re.compile(
    r"\b(discount|rabatt|yield|waste|loss|overage|spare|extra\b|factor|surcharge)"
)
_COUNTS = re.compile(r"\b(assemblies|sets|kits|boards|times|usage|needed|required|pcs|pieces)\b")
_DOCUMENTS = re.compile(r"\b(data ?sheet|doc|drawing|image|photo|picture|cad|model|stl|manuf|mfr)")
_SELLERS = re.compile(r"\b(supplier|vendor|source|distributor|seller)( name)?$")
_MONEY = re.compile(r"\b(price|cost|preis|prix|precio)")


def warn_of_unread_columns(
    reading: Reading, counts: list[Floats], currencies: tuple[str, ...]
) -> None:
    """`counts` are each row's pieces as the file gives them, and for one unit."""
    totals = {c.name: figures(c) for c in unread_columns(reading) if "total" in c.name.lower()}
    warn_of_unread(
        reading, partial(_seems_to_hold, reading, counts, currencies, totals), "what is bought"
    )


def _seems_to_hold(
    reading: Reading,
    counts: list[Floats],
    currencies: tuple[str, ...],
    totals: dict[str, Floats],
    whole: Column,
    words: str,
) -> str:
    column = whole.take(reading.kept)
    if _HARMLESS.search(words) or not says_something(column):
        return ""
    varies = len(column.texts) > 1
    if column.name == INDENTS:
        return "perhaps assembly levels"
    if reading.is_unset("supplier") and _has_links(column) and not _DOCUMENTS.search(words):
        return "links, perhaps to suppliers"
    if _SELLERS.search(words) and _has_links(reading["supplier"]):
        return "perhaps the suppliers' names"
    if is_part_number(column.name) and holds(column, "name") and _is_named_in_words(reading):
        return "part numbers"
    if holds(column, "currency"):
        found = {currency_in(text) for text in column.texts} - {""}
        known = all(any(same_currency(name, other) for other in currencies) for name in found)
        return "" if known else "currencies"
    if whole in other_quantities(reading) or (
        _COUNTS.search(words) and varies and holds(column, "number")
    ):
        # A total for a batch is no news, unless prices are worked out from line totals.
        priced = "unit_cost" in reading or "line_total" not in reading
        alike = _is_multiple(figures(column), [each[reading.kept] for each in counts], priced)
        return "" if alike else "other quantities"
    if holds(column, "flag") and varies:
        return "" if column.each(means_yes, np.bool_).all() else "yes or no"
    if holds(column, "measure"):
        ours = reading["unit"].take(reading.kept).each(unit_in, np.object_)
        pairs = set(zip(ours, column.each(unit_in, np.object_), strict=True))
        same = all(conversion(unit or "ea", other) == 1 for unit, other in pairs)
        return "" if same or "packag" in words else "units of measure"
    if _MONEY.search(words) and holds(column, "number") and "total" not in words:
        prices = figures(reading["unit_cost"])[reading.kept]
        read = [
            prices,
            prices * counts[0][reading.kept],
            figures(reading["line_total"])[reading.kept],
        ]
        return "" if _is_multiple(figures(column), read, any_factor=False) else "other prices"
    if reading.is_unset("unit_cost") and _makes_a_total(reading, whole, counts[0], totals):
        return "perhaps prices"
    if _ADJUSTS.search(words) or (_VARIES.search(words) and varies):
        return f"such as {column.sample[0][:20]}"
    return "other parts of the list" if _names_other_rows(reading, whole) else ""


def _has_links(column: Column) -> bool:
    links = column.matches(r"^(https?://|www\.)") & ~column.matches(r"\.(pdf|png|jpe?g)\b")
    return bool(2 * links.sum() > column.filled.sum())


def _is_named_in_words(reading: Reading) -> bool:
    """Whether the parts go by names such as "Stepper motor", which cannot be ordered."""
    names = reading["part"].take(reading.kept)
    has_numbers = is_part_number(names.name) or "supplier_part" in reading
    return not has_numbers and bool(names.matches(r"\pL \pL").mean() > 0.5)


def _makes_a_total(
    reading: Reading, column: Column, quantity: Floats, totals: dict[str, Floats]
) -> bool:
    """Whether it gives an unread column of totals in most rows. Tax may be added in some."""
    others = [total for heading, total in totals.items() if heading != column.name]
    if not others:
        return False
    lines = figures(column) * quantity
    rows = reading.kept & (lines > 0)
    agreeing = (np.isclose(lines, total, 0.005)[rows].sum() for total in others)
    return bool(2 * max(agreeing) > rows.sum())


def _is_multiple(values: Floats, others: list[Floats], any_factor: bool) -> bool:
    for other in others:
        known = (values > 0) & (other > 0)
        factor = np.median(values[known] / other[known]) if any_factor and known.any() else 1
        if known.any() and np.allclose(values[known], factor * other[known], 0.005, 0.00501):
            return True
    return False


def _names_other_rows(reading: Reading, column: Column) -> bool:
    """As a column of parent assemblies does, or one of the parts that a row replaces."""
    names = reading["part"]
    listed = [name.lower() for name in names.texts if len(name) > 2 and not name.isdecimal()]
    others = column.among(listed) & (column.each(str, np.object_) != names.each(str, np.object_))
    return bool((others & reading.kept).any() and 2 * others.sum() >= column.filled.sum())
