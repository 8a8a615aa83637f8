"""The headings that CAD tools and distributors give to a bill's columns, likeliest first."""

import re

from planner.files.columns import headings
from planner.files.columns.layout import Clues, names, only, words

_TOTAL = r"total|tot\b|ext\b|extended|extn|subtotal|sum\b|full|line\b|amount|gesamt"
_NOT_A_COST = (
    rf"{_TOTAL}|break|sell|sales|retail|target|ship|freight|tariff|tax|duty|cent(er|re)|date"
    "|discount|uo ?m|hold|carrying|set ?up|tool|nre|labou?r|overhead|late\\b|penalty"
)
_NOT_A_NEED = (
    "avail|stock|hand|min|max|moq|mult|pack|reel|back|recei|break|price|cost|scrap|attrition|spare"
    "|set ?up|extra\\b|sold|lot\\b|bag|box"
)
QUANTITY = re.compile(r"\b(qty|quantity|menge|anzahl|qte|cantidad)")
# Money that is no part's own price.
BESIDE_COST = re.compile(r"shipping|freight|postage|delivery (cost|fee|charge)|running|cumulative")
DISTRIBUTORS = (
    "digi ?key|mouser|farnell|newark|element ?14|lcsc|rs( components)?|arrow|avnet|tme|reichelt"
    "|conrad|mc ?master( carr)?|misumi|grainger|amazon|aliexpress|ebay"
)

DESIGNATORS: Clues = (
    *names("""designator, designators, reference designator, reference designators, refdes,
        references, reference(s), refs"""),
    only("reference|ref|customer reference|parts"),
)

SUPPLIER_PART: Clues = (
    *names("""supplier part number, supplier part, supplier p/n, supplier sku, supplier item number,
        supplier product code, distributor part number, distributor p/n, spn, digi-key part number,
        digi-key part, digi-key p/n, digi-key, mouser no, mouser part number, mouser part,
        mouser p/n, mouser, lcsc part number, lcsc part, lcsc, farnell, rs stock no, order code,
        catalog number, supplier ref, supplier reference, bestellnummer,
        lieferantenartikelnummer"""),
    only(rf"({DISTRIBUTORS})( [a-z]+)? (part|no|number|code|pn|p n|sku)"),
)

PART: Clues = (
    "part",
    *names("internal part number, ipn"),
    *headings.MAKERS_PART_NUMBER,
    words("manuf|mfr|mfg", r"part|pn\b|p n\b", without="status|life|alt|desc"),
    *headings.PART_NUMBER,
    *headings.PART_NAME,
    words("name", "part|component|item", without="manuf|mf[rg]|supplier|vendor|lib|parent"),
    only("item|no|number|code|codigo|reference|ref|referencia|model( no| number)?"),
    *SUPPLIER_PART,
    *names("order number, name, comment, value, val, wert"),
    words("part", r"no\b|num", without="alt|parent|assembly"),
    "device",
    *headings.DESCRIPTION,
    "designation",
)

PER_UNIT: Clues = (
    *names("""quantity per unit, per unit, quantity per, quantity per board, quantity per pcb,
        quantity per assembly, quantity per kit, quantity per parent, unit quantity,
        bom quantity"""),
    words("qty|quantity|pcs|pieces", "per|board|pcb|assy|assembly", without=f"{_NOT_A_NEED}|total"),
    *names("""quantity, item quantity, component quantity, quantity required, required quantity,
        quantity needed,
        order quantity, quantity ordered, count, cnt, menge, anzahl, stückzahl, stück,
        bestellmenge, cantidad, quantité, qté, quantità, quantidade, aantal, antal, ilość,
        количество, 数量, 个数, 用量"""),
    words("qty|quant", without=_NOT_A_NEED),
    only(r"number|amount|pcs|pieces|units|usage|needed|required|no off|(no|number) of \w+"),
    only("(amount|units|number|count|pcs|pieces|parts) (needed|required|used)"),
    only("(needed|required) (amount|units|pcs|pieces)"),
    only("per (board|pcb|assembly|kit)"),
)

UNIT_COST: Clues = (
    *names("""unit cost, unit price, cost per unit, price per unit, cost each, price each,
        cost per piece, price per piece, piece price, order unit price, supplier unit price,
        purchase price, net price, standard cost, std cost, cost, price, stückpreis, einzelpreis,
        nettopreis, ek-preis, einkaufspreis, preis, kosten, precio unitario, costo unitario, precio,
        coste, prix unitaire, coût unitaire, prix, prezzo unitario, prezzo, preço unitário, preço,
        prijs, cena, цена, 单价, 単価"""),
    words("unit|each|piece", "price|cost", without=_NOT_A_COST),
    words("our|your|net|purchase|buy|material|component", "price|cost", without=_NOT_A_COST),
    words("price|cost|preis|prix|precio", without=f"{_NOT_A_COST}|order|board|pcb|assembly|kit"),
    only("rate|each"),
)

LINE_TOTAL: Clues = (
    *names("""extended price, ext. price, ext., extended cost, ext. cost, line total, total price,
        total cost, full cost, subtotal, supplier subtotal, order price, total, totals,
        gesamtpreis, gesamt, importe, prix total, 合计, 总价, 小计"""),
    words(_TOTAL, "price|cost|value"),
    only("(price|cost) (per )?(board|pcb|assembly|kit)( [a-z]{3})?"),
    only("amount"),
)

LEAD_TIME: Clues = (
    *headings.QUOTED_LEAD_TIME,
    words("lead ?time", without="actual|free"),
    only("lead|delivery|ship(ping)? time|(lead )?(days|weeks)"),
)

MIN_ORDER = names(r"""minimum order, minimum order quantity, min order, min order qty, moq, min qty,
    minimum quantity, minimum, min\mult order qty., mindestbestellmenge, mindestmenge, min""")
PACK_SIZE = names("""pack size, pack quantity, package quantity, pkg quantity, order multiple,
    multiple, multiples, mult, standard pack, standard package, spq, quantity per pack,
    pieces per pack, units per pack, quantity per box, verpackungseinheit, vpe""")
SUPPLIER_STOCK = names("""supplier stock, distributor stock, supplier quantity available,
    quantity available, availability""")
# These are the distributor's only beside its part numbers. Elsewhere they may be the buyer's.
ANY_STOCK = names("stock, in stock, available, available quantity, lagerbestand")
SCRAP = names("""scrap allowance, scrap, scrap rate, scrap factor, scrap percent, attrition,
    attrition rate, component scrap, ausschuss""")
_FITTING = "fit|pop|place|install|mount|load|stuff|assemble|bestuck"
NOT_FITTED: Clues = (
    *names("""dnp, dnf, dni, dnl, do not populate, do not place, do not fit, do not load,
        do not install, do not stuff, not fitted, exclude from bom"""),
    only(rf"(is )?(do ?not|don ?t|not?|un|nicht) ?({_FITTING}|buy|order|purchase)[a-z]*"),
    only("(is )?(excluded?|omit(ted)?|skip|ignore)( from bom)?"),
)
FITTED: Clues = (
    *names("fitted, fit, populate, populated, mount, mounted, bestückt"),
    only(rf"(is |to )?({_FITTING})(t?ed|d|t|ulated?)?( y n)?|(included?( in bom)?|in bom)"),
)
ALTERNATE: Clues = (
    only(r"(alt|alternate|alternative|substitute|sub|second source) (for|of|to)( part| item)?"),
    only(r"is (alternate|alternative|substitute)"),
)
MAKE_OR_BUY: Clues = (
    *names("make/buy, make or buy, buy/make, beschaffungsart"),
    words("sourc|procure|make|buy|m b|supply|structure|replenish|(part|item) type"),
)
MULTIPLIER = names("""multiplier, quantity multiplier, assembly quantity, assy quantity,
    parent quantity, number of assemblies, assemblies per unit, boards per unit""")
FOOTPRINT = names("footprint, package, gehäuse, bauform")
_OTHER_NAMES = "manuf|mfr|mfg|supplier|vendor|lib|file|sheet|project|foot|parent|assembly|cmp"
DESCRIPTION: Clues = (
    *headings.DESCRIPTION,
    *names("part name, item name, name, comment, value"),
    words("name", without=_OTHER_NAMES),
)
PRICE_UNIT: Clues = (
    *names("price unit, preiseinheit, price per, price quantity, pricing unit"),
    only("per|pe|(price|pricing|cost) (uo ?m|um|basis|unit of measure)|priced (per|by)"),
)
CURRENCY: Clues = (
    *names("currency, supplier currency, currency code, währung, curr, cur, crcy, ccy, devise"),
    words("cur|ccy|wahr|moneda|valuta", without="sell|sales|company|base|local|home"),
)
TIME_UNIT = names("lead time unit, lead time units, lead time uom, lt unit, lt uom, time unit")
STAGE = names("""stage, build stage, assembly stage, production stage, operation, operation name,
    operation number, operation sequence, op, op no, op seq, routing step, consumed in operation,
    arbeitsgang, vorgang""")
PROVIDER: Clues = (
    *names("customer supplies, customer supplied, free issue, consigned, beistellung"),
    words(
        "provide[ds]|supplied|furnish|consign|free issue", without="qty|quantity|date|price|cost"
    ),
)
EXTRA_PIECES: Clues = (
    *names("extra pieces, fixed quantity, fixed scrap, fixed scrap quantity, rüstmenge"),
    words("set ?up", "qty|quantity|pieces|pcs|scrap|loss"),
)
VALID_FROM: Clues = (
    *names("valid from, effective from, effective date"),
    only(r"(valid|effective|effectivity)( from| start)?( date)?|gultig ab"),
)
VALID_TO: Clues = (
    *names("valid to, valid until, effective to, effective until, obsolete date, gültig bis"),
    only(
        r"((valid|effective|effectivity) (to|until|thru|through|end)|obsolete)( date)?|gultig bis"
    ),
)
PRICE_VALID_TO: Clues = (words("price|quot|offer", "valid|expir", without="from"), only("expir.*"))
# Where a part goes, what it is like and what it sells for do not change what is bought.
HARMLESS = (
    r"complian|halogen|pb\b|sm[dt]|tht?\b|through|mount|polar|critical|verif|check|review|basic|ncnr"
    r"|esd|msl|serial|track|sim|(from|on) board$|pos\w*( files?)?$|pins?\b|pads?\b|layer|side|rot"
    r"|(mid |center |ref )?[xy]( mm| mil)?$|length|width|height|size|dimension|diameter|thick|value"
    r"|volt|toler|power|current|rating|temp|dielec|footprint|pattern|packag(e|ing)( case)?$"
    r"|lib|device|symbol|cad|file|sheet|sell|sales|retail|msrp|target|tariff|tax|back ?order"
    r"|(part |lifecycle )?status|life|type$|kind|group$|section|(sub ?)?(system|assembly)$|module"
    r"|purpose|function|use[ds]?( in| for)?$|location|placement|ref|designat|label"
    r"|(part|item|component)s?$|revision|changes$|justif|reason|buyer|purchaser|budget|copyright"
    r"|origin|hts|eccn|fabricant|line( no)?$|pack(age|aging)? type|sub ?assy$|block$"
    r"|find|code$|partn|pn\b|alt(ernat(e|ive))?s?$|substitutes?$|availab"
    rf"|({DISTRIBUTORS})( no| id)?$"
)
LEVEL = names("level, bom level, lvl, explosion level, stufe, ebene")
