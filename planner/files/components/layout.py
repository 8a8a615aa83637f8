"""The fields of a bill of materials, and the columns whose meaning depends on the others."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from planner.files.cells.currency import CURRENCY, currency_in
from planner.files.cells.numbers import parse_number
from planner.files.columns import headings
from planner.files.columns.layout import Field, Layout, Match, heading_words, is_named, names, words
from planner.files.columns.matching import holds
from planner.files.components import clues
from planner.files.tables.column import Column
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_PARTS


def _revise(match: Match, found: Mapping[str, Column]) -> Match:
    """Correct the match by headings where one column's meaning depends on the others."""
    match = dict(match)
    if "multiplier" in match and "per_unit" not in match:
        match["per_unit"] = match.pop("multiplier")
    # Of two columns with one heading, a nearly empty one counts only the assemblies.
    own = found.get(match.get("per_unit", ""))
    for twin in found.values():
        if (
            own
            and twin.name.startswith(f"{own.name} (column ")
            and twin.filled.sum() > 3 * own.filled.sum()
        ):
            match["per_unit"] = twin.name
    for field in {"per_unit", "line_total"} & match.keys() if "unit_cost" in match else ():
        column = found[match[field]]
        is_total = field == "line_total" or "total" in column.name.lower()
        if is_total and column.filled.sum() <= 1 and len(column) > 2:
            # One figure under "Total", beside the parts or below them, is the whole bill's.
            del match[field]
    lot = match.get("price_unit")
    # With cents or with no other price, "Price unit" is the unit price and not SAP's lot size.
    if lot and holds(found[lot], "number") and ("unit_cost" not in match or has_cents(found[lot])):
        match["unit_cost"] = match.pop("price_unit")
    for revise in (_match_by_cells, _name_by_value, _match_the_sellers, _match_item_numbers):
        revise(match, found)
    return match


def has_cents(column: Column) -> bool:
    """Whether most of a column's figures have a fraction, as money does and counts do not."""
    fractions = sum(parse_number(cell) % 1 > 0 for cell in column.sample)
    return 2 * fractions > len(column.sample)


def _match_by_cells(match: Match, found: Mapping[str, Column]) -> None:
    """Find the currency, the price and the alternates by their cells, under vague headings."""
    unread = [column for heading, column in found.items() if heading not in match.values()]
    # With no heading to say so, RS is sooner a distributor than rupees, and FR a country.
    coded = [c.name for c in unread if holds(c, "currency") and not c.matches("^(rs|fr)$").any()]
    if len(coded) == 1:
        match.setdefault("currency", coded[0])
    # "Unit$", "Value (€)" and a bare "EUR" head prices.
    for column in found.values():
        headed = re.fullmatch(r"(?i)\W*(unit|each|ea|value)?\W*", CURRENCY.sub("", column.name))
        if (
            "unit_cost" not in match
            and headed
            and currency_in(column.name)
            and holds(column, "number")
        ):
            for field in [field for field, heading in match.items() if heading == column.name]:
                del match[field]
            match["unit_cost"] = column.name
    # A bare "Alternate" holds either ticks, or part numbers that have no rows of their own.
    for column in unread:
        is_bare = re.fullmatch("(?i)alt|alternat(e|ive)|substitute", column.name)
        if is_bare and holds(column, "flag"):
            match.setdefault("alternate", column.name)


def _name_by_value(match: Match, found: Mapping[str, Column]) -> None:
    """Name the parts by their value or description, if "Part" holds places on the board."""
    if "part" not in match:
        return
    places = found[match["part"]]
    # P1 and P2 could be part numbers, were it not for a footprint or for several in one cell.
    is_cad = "footprint" in match and "designators" not in match
    is_grouped = places.matches(r"\d[,; ]+[a-z]+\d").any()
    values = (heading for heading in found if heading.lower() in ("value", "val"))
    value = next(values, match.get("description") if is_grouped else None)
    if value and (is_cad or is_grouped) and holds(places, "designators"):
        match["designators"] = match["part"]
        for field in [field for field, heading in match.items() if heading == value]:
            del match[field]
        match["part"] = value


def _match_the_sellers(match: Match, found: Mapping[str, Column]) -> None:
    """Find the seller's part numbers and stock.

    A bare "Part number" is the seller's in a cart, or just after the supplier's name.
    """
    is_cart = any(re.fullmatch("(?i)back ?order(ed)?", heading) for heading in found)
    for before, heading in pairwise(found):
        is_free = heading not in match.values()
        is_bare = re.fullmatch(r"(?i)part (number|no\.?|#)", heading)
        if is_free and is_bare and (is_cart or before == match.get("supplier")):
            match.setdefault("supplier_part", heading)
    if "supplier_part" in match and "supplier_stock" not in match:
        for heading in found:
            if heading not in match.values() and is_named(heading, clues.ANY_STOCK):
                match["supplier_stock"] = heading


def _match_item_numbers(match: Match, found: Mapping[str, Column]) -> None:
    """Tell numbers that only count the items from part numbers and from levels."""
    # Items numbered 1, 2, 3 are better known by their names.
    named = [heading for heading in found if is_named(heading, headings.PART_NAME)]
    named += [match["description"]] if "description" in match else []
    varied = (heading for heading in named if 2 * len(found[heading].texts) > len(found[heading]))
    name = next(varied, named[0] if named else None)
    if name and "part" in match:
        numbers = found[match["part"]]
        if numbers.sample[:3] in (["0", "1", "2"], ["1", "2", "3"]) and holds(numbers, "counter"):
            match["part"] = match.pop("description") if name == match.get("description") else name
    # Mechanical CAD tools show levels by numbering the items 1, 2, 2.1, 2.2.
    first = next(iter(found.values()))
    is_free = "level" not in match and first.name not in match.values()
    if is_free and holds(first, "counter") and is_outline(first):
        match["level"] = first.name


def is_part_number(heading: str) -> bool:
    """Whether a heading promises that equal cells are the same part."""
    known = (*headings.PART_NUMBER, *headings.MAKERS_PART_NUMBER, *clues.SUPPLIER_PART)
    return is_named(heading, known) or bool(
        words("part", r"no\b|num").match(heading_words(heading))
    )


def is_outline(column: Column) -> bool:
    """Whether items are numbered under other items, as 2.1 is under 2."""
    labels = set(column.texts) - {"", "0"}
    return any(label.rpartition(".")[0] in labels for label in labels if label[-2:] != ".0")


COMPONENTS = Layout(
    name="components",
    sheet="Parts",
    limit=RowLimit(MAX_PARTS, f"A job holds up to {MAX_PARTS:,} parts. Split the list."),
    revise=_revise,
    sheet_words=r"(?i)\bbom\b|bill of",
    harmless=clues.HARMLESS,
    bare=("part", "description"),
    fields=(
        Field("part", "Part", "name", clues.PART, main=True),
        Field("make_or_buy", "Make or buy", "sourcing", clues.MAKE_OR_BUY),
        Field("customer_supplied", "Customer supplies", "text", clues.PROVIDER),
        Field("extra_pieces", "Extra pieces", "number", clues.EXTRA_PIECES),
        Field("supplier", "Supplier", "text", headings.SUPPLIER, main=True),
        Field("per_unit", "Quantity", "number", clues.PER_UNIT, main=True),
        Field("unit_cost", "Unit cost", "number", clues.UNIT_COST, main=True),
        Field("quoted_days", "Quoted lead time", "duration", clues.LEAD_TIME, main=True),
        Field("description", "Description", "text", clues.DESCRIPTION),
        Field("supplier_part", "Supplier's part number", "text", clues.SUPPLIER_PART),
        Field("supplier_stock", "Supplier's stock", "text", clues.SUPPLIER_STOCK),
        Field("footprint", "Footprint", "text", clues.FOOTPRINT),
        Field("time_unit", "Unit of the lead time", "text", clues.TIME_UNIT),
        Field("line_total", "Line total", "number", clues.LINE_TOTAL),
        Field("price_unit", "Price is per", "text", clues.PRICE_UNIT),
        Field("currency", "Currency", "currency", clues.CURRENCY),
        Field("min_order", "Minimum order", "number", clues.MIN_ORDER),
        Field("pack_size", "Pack size", "number", clues.PACK_SIZE),
        Field("price_breaks", "Price breaks", "text", names("price breaks, staffelpreise")),
        Field("on_hand", "On hand", "number", headings.ON_HAND),
        Field("scrap", "Scrap allowance", "number", clues.SCRAP),
        Field("shipment", "Shipment", "text", names("shipment, shipment group")),
        Field("designators", "Reference designators", "designators", clues.DESIGNATORS),
        Field("not_fitted", "Not fitted (DNP)", "flag", clues.NOT_FITTED),
        Field("fitted", "Fitted", "flag", clues.FITTED),
        Field("level", "Assembly level", "text", clues.LEVEL),
        Field("alternate", "Alternate for", "text", clues.ALTERNATE),
        Field("unit", "Unit of the quantity", "measure", (*headings.UNIT, *clues.PACK_SIZE)),
        Field("multiplier", "Quantity multiplier", "number", clues.MULTIPLIER),
        Field("stage", "Stage", "text", clues.STAGE),
        Field("valid_from", "Used from", "date", clues.VALID_FROM),
        Field("valid_to", "Used until", "date", clues.VALID_TO),
        Field("price_valid_to", "Price valid until", "date", clues.PRICE_VALID_TO),
        Field("other_sources", "Another supplier's price", "number", ()),
        Field("total_quantity", "Quantity in the whole unit", "number", ()),
    ),
)


def _revise_price_list(match: Match, found: Mapping[str, Column]) -> Match:
    """In a price list that repeats its parts, a quantity is the one from which a price holds."""
    match = _revise(match, found)
    part = found.get(match.get("part", ""))
    repeats = part is not None and len(set(part.texts) - {""}) < part.filled.sum()
    if repeats and "per_unit" in match and not {"min_order", "line_total"} & match.keys():
        match["min_order"] = match.pop("per_unit")
    return match


# A supplier's prices are read as a bill is, but nothing in them says how much a unit needs.
PRICE_LIST = replace(COMPONENTS, name="price-list", revise=_revise_price_list)
