"""The columns of a bill of materials, under the names that CAD tools and distributors use."""

import re
from collections.abc import Mapping
from itertools import pairwise

from planner.files.columns import headings
from planner.files.columns.layout import (
    Clues,
    Field,
    Layout,
    Match,
    heading_words,
    is_named,
    names,
    only,
    words,
)
from planner.files.columns.matching import holds
from planner.files.tables.column import Column
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_PARTS

_TOTAL = r"total|ext\b|extended|extn|subtotal|sum\b|full|line\b|amount|gesamt"
_NOT_A_COST = (
    rf"{_TOTAL}|break|sell|sales|retail|target|ship|freight|tariff|tax|duty|cent(er|re)|date"
    "|discount|uo ?m|hold|carrying|set ?up|tool|nre|labou?r|overhead|late\\b|penalty"
)
_NOT_A_NEED = (
    "avail|stock|hand|min|max|moq|mult|pack|reel|back|recei|break|price|cost|scrap|attrition|spare"
)

_DESIGNATORS: Clues = (
    *names("""designator, designators, reference designator, reference designators, refdes,
        references, reference(s), refs"""),
    only("reference|ref|customer reference|parts"),
)

_SUPPLIER_PART = names("""supplier part number, supplier part, supplier p/n, supplier sku,
    supplier item number, supplier product code, distributor part number, distributor p/n, spn,
    digi-key part number, digi-key part, digi-key p/n, digi-key, mouser no, mouser part number,
    mouser part, mouser p/n, mouser, lcsc part number, lcsc part, lcsc, farnell, rs stock no,
    order code, catalog number, bestellnummer, lieferantenartikelnummer""")

_PART: Clues = (
    "part",
    *names("internal part number, ipn"),
    *headings.MAKERS_PART_NUMBER,
    words("manuf|mfr|mfg", r"part|pn\b|p n\b", without="status|life|alt|desc"),
    *headings.PART_NUMBER,
    *headings.PART_NAME,
    only("item|no|number|code|codigo|reference|ref|referencia|model"),
    *_SUPPLIER_PART,
    *names("order number, name, comment, value, val, wert"),
    words("part", r"no\b|num", without="alt|parent|assembly"),
    "device",
    *headings.DESCRIPTION,
    "designation",
)

_PER_UNIT: Clues = (
    *names("""quantity per unit, per unit, quantity per, quantity per board, quantity per pcb,
        quantity per assembly, quantity per kit, quantity per parent, unit quantity,
        bom quantity"""),
    words("qty|quantity|pcs|pieces", "per|board|pcb|assy|assembly", without=f"{_NOT_A_NEED}|total"),
    *names("""quantity, item quantity, component quantity, quantity required, required quantity,
        quantity needed, order quantity, quantity ordered, count, menge, anzahl, stückzahl, stück,
        bestellmenge, cantidad, quantité, qté, quantità, quantidade, aantal, antal, ilość,
        количество, 数量"""),
    words("qty|quantity", without=_NOT_A_NEED),
    only("number|amount|pcs|pieces|units|usage|needed|required|no off|no of \\w+|number of \\w+"),
)

_UNIT_COST: Clues = (
    *names("""unit cost, unit price, cost per unit, price per unit, cost each, price each,
        cost per piece, price per piece, piece price, order unit price, supplier unit price,
        purchase price, net price, standard cost, std cost, cost, price, stückpreis, einzelpreis,
        nettopreis, ek-preis, einkaufspreis, preis, kosten, precio unitario, costo unitario, precio,
        coste, prix unitaire, coût unitaire, prix, prezzo unitario, prezzo, preço unitário, prijs,
        cena, цена, 单价, 単価"""),
    words("unit|each|piece", "price|cost", without=_NOT_A_COST),
    words("our|your|net|purchase|buy|material|component", "price|cost", without=_NOT_A_COST),
    words("price|cost|preis|prix|precio", without=f"{_NOT_A_COST}|order|board|pcb|assembly|kit"),
    only("rate|each"),
)

_LINE_TOTAL: Clues = (
    *names("""extended price, ext. price, ext., extended cost, ext. cost, line total, total price,
        total cost, full cost, subtotal, supplier subtotal, order price, total, totals,
        gesamtpreis, gesamt, importe, prix total"""),
    words(_TOTAL, "price|cost|value"),
    only("(price|cost) (per )?(board|pcb|assembly|kit)( [a-z]{3})?"),
    only("amount"),
)

_LEAD_TIME: Clues = (
    *headings.QUOTED_LEAD_TIME,
    words("lead ?time", without="actual|free"),
    only("lead|delivery|(lead )?(days|weeks)"),
)

_MIN_ORDER = names(r"""minimum order, minimum order quantity, min order, min order qty, moq,
    min qty, minimum quantity, minimum, min\mult order qty., mindestbestellmenge, mindestmenge""")
_PACK_SIZE = names("""pack size, pack quantity, package quantity, order multiple, multiple,
    multiples, mult, standard pack, standard package, spq, quantity per pack, pieces per pack,
    units per pack, quantity per box, verpackungseinheit, vpe""")
_SUPPLIER_STOCK = names("""supplier stock, distributor stock, supplier quantity available,
    quantity available, availability""")
# These are the distributor's only beside its part numbers. Elsewhere they may be the buyer's.
_ANY_STOCK = names("stock, in stock, available, available quantity, lagerbestand")
_SCRAP = names("""scrap allowance, scrap, scrap rate, scrap factor, scrap percent, attrition,
    attrition rate, component scrap, ausschuss""")
_FITTING = "fit|pop|place|install|mount|load|stuff|assemble|bestuck"
_NOT_FITTED: Clues = (
    *names("""dnp, dnf, dni, dnl, do not populate, do not place, do not fit, do not load,
        do not install, do not stuff, not fitted, exclude from bom"""),
    only(rf"(is )?(do ?not|don ?t|not?|un|nicht) ?({_FITTING}|buy|order|purchase)[a-z]*"),
    only("(is )?(excluded?|omit(ted)?|skip|ignore)( from bom)?"),
)
_FITTED: Clues = (
    *names("fitted, fit, populate, populated, mount, mounted, bestückt"),
    only(rf"(is |to )?({_FITTING})(t?ed|d|t|ulated?)?( y n)?|(included?( in bom)?|in bom)"),
)
_ALTERNATE: Clues = (
    only(r"(alt|alternate|alternative|substitute|sub|second source) (for|of|to)( part| item)?"),
    only(r"is (alternate|alternative|substitute)"),
)
_MAKE_OR_BUY: Clues = (
    *names("make/buy, make or buy, buy/make, beschaffungsart"),
    words("sourc|procure|make|buy|m b|supply|structure|replenish|(part|item) type"),
)
_MULTIPLIER = names("""multiplier, quantity multiplier, assembly quantity, assy quantity,
    parent quantity, number of assemblies, assemblies per unit, boards per unit""")
_FOOTPRINT = names("footprint, package, gehäuse, bauform")
_OTHER_NAMES = "manuf|mfr|mfg|supplier|vendor|lib|file|sheet|project|foot|parent|assembly|cmp"
_DESCRIPTION: Clues = (
    *headings.DESCRIPTION,
    *names("part name, item name, name, comment, value"),
    words("name", without=_OTHER_NAMES),
)
_PRICE_UNIT: Clues = (
    *names("price unit, preiseinheit, price per, price quantity, pricing unit"),
    only("per|pe|(price|pricing|cost) (uo ?m|um|basis|unit of measure)|priced (per|by)"),
)
_CURRENCY: Clues = (
    *names("currency, supplier currency, currency code, währung, curr, cur, crcy, ccy, devise"),
    words("cur|ccy|wahr|moneda|valuta", without="sell|sales|company|base|local|home"),
)
_TIME_UNIT = names("lead time unit, lead time units, lead time uom, lt unit, lt uom, time unit")
_LEVEL = names("level, bom level, lvl, explosion level, stufe, ebene")


def _revise(match: Match, found: Mapping[str, Column]) -> Match:
    match = dict(match)
    if "multiplier" in match and "per_unit" not in match:
        match["per_unit"] = match.pop("multiplier")
    unread = [column for heading, column in found.items() if heading not in match.values()]
    coded = [column.name for column in unread if holds(column, "currency")]
    if "currency" not in match and len(coded) == 1:
        match["currency"] = coded[0]
    # A bare "Alternate" holds either ticks, or part numbers that have no rows of their own.
    for column in unread:
        if re.fullmatch("(?i)alt|alternat(e|ive)|substitute", column.name) and holds(
            column, "flag"
        ):
            match.setdefault("alternate", column.name)
    if (
        "unit_cost" not in match
        and "price_unit" in match
        and holds(found[match["price_unit"]], "number")
    ):
        # With no other price, "Price unit" is the unit price and not SAP's lot size.
        match["unit_cost"] = match.pop("price_unit")
    # KiCad's "Reference" and Eagle's "Part" say where on the board a "Value" goes.
    value = next((heading for heading in found if heading.lower() in ("value", "val")), None)
    is_cad = value and "footprint" in match and "part" in match and "designators" not in match
    if value and is_cad and holds(found[match["part"]], "designators"):
        match["designators"] = match["part"]
        match = {field: heading for field, heading in match.items() if heading != value}
        match["part"] = value
    # A bare "Part number" is the seller's in a cart, or just after the supplier's name.
    is_cart = any(re.fullmatch("(?i)back ?order(ed)?", heading) for heading in found)
    for before, heading in pairwise(found):
        is_bare = re.fullmatch(r"(?i)part (number|no\.?|#)", heading)
        if (
            is_bare
            and heading not in match.values()
            and (is_cart or before == match.get("supplier"))
        ):
            match.setdefault("supplier_part", heading)
    if "supplier_part" in match and "supplier_stock" not in match:
        for heading in found:
            if heading not in match.values() and is_named(heading, _ANY_STOCK):
                match["supplier_stock"] = heading
    # Items numbered 1, 2, 3 are better known by their names.
    if {"part", "description"} <= match.keys() and match["part"].lower().startswith("item"):
        numbers = found[match["part"]].sample
        if len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]:
            match["part"] = match.pop("description")
    # Mechanical CAD tools show levels by numbering the items 1, 2, 2.1, 2.2.
    first = next(iter(found.values()))
    is_free = "level" not in match and first.name not in match.values()
    if is_free and holds(first, "counter") and is_outline(first):
        match["level"] = first.name
    return match


def is_part_number(heading: str) -> bool:
    """Whether a heading promises that equal cells are the same part."""
    known = (*headings.PART_NUMBER, *headings.MAKERS_PART_NUMBER, *_SUPPLIER_PART)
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
    limit=RowLimit(MAX_PARTS, f"A project holds up to {MAX_PARTS:,} parts. Split the list."),
    revise=_revise,
    fields=(
        Field("part", "Part", "name", _PART, main=True),
        Field("make_or_buy", "Make or buy", "sourcing", _MAKE_OR_BUY),
        Field("supplier", "Supplier", "text", headings.SUPPLIER, main=True),
        Field("per_unit", "Quantity", "number", _PER_UNIT, main=True),
        Field("unit_cost", "Unit cost", "number", _UNIT_COST, main=True),
        Field("quoted_days", "Quoted lead time", "duration", _LEAD_TIME, main=True),
        Field("description", "Description", "text", _DESCRIPTION),
        Field("supplier_part", "Supplier's part number", "text", _SUPPLIER_PART),
        Field("supplier_stock", "Supplier's stock", "text", _SUPPLIER_STOCK),
        Field("footprint", "Footprint", "text", _FOOTPRINT),
        Field("time_unit", "Unit of the lead time", "text", _TIME_UNIT),
        Field("line_total", "Line total", "number", _LINE_TOTAL),
        Field("price_unit", "What a price is for", "text", _PRICE_UNIT),
        Field("currency", "Currency", "currency", _CURRENCY),
        Field("min_order", "Minimum order", "number", _MIN_ORDER),
        Field("pack_size", "Pack size", "number", _PACK_SIZE),
        Field("price_breaks", "Price breaks", "text", names("price breaks, staffelpreise")),
        Field("on_hand", "On hand", "number", headings.ON_HAND),
        Field("scrap", "Scrap allowance", "number", _SCRAP),
        Field("shipment", "Shipment", "text", names("shipment, shipment group")),
        Field("designators", "Reference designators", "designators", _DESIGNATORS),
        Field("not_fitted", "Not-fitted mark", "flag", _NOT_FITTED),
        Field("fitted", "Fitted mark", "flag", _FITTED),
        Field("level", "Assembly level", "text", _LEVEL),
        Field("alternate", "Alternate for", "text", _ALTERNATE),
        Field("unit", "Unit of the quantity", "measure", headings.UNIT),
        Field("multiplier", "Multiplier", "number", _MULTIPLIER),
        Field("total_quantity", "Quantity multiplied through", "number", ()),
    ),
)
