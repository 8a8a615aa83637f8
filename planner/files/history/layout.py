"""The columns of a delivery history, under the names that ERPs give them."""

import re
from collections.abc import Mapping
from dataclasses import replace

from planner.files.columns import headings
from planner.files.columns.layout import (
    Clues,
    Field,
    Layout,
    Match,
    heading_key,
    names,
    only,
    words,
)
from planner.files.tables.column import Column
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_HISTORY_ROWS

_FIRST = r"orig|first|1st|initial|baseline|stat\b|statist|urspr"
_CURRENT = r"current|curr\b|latest|last|revis|new\b|updated|resched|aktuell|neu"
_PROMISE = r"promis|confirm|commit|ack|agreed|bestat|zuges|promet"
_PLAN = rf"{_PROMISE}|due|expect|exp\b|est\b|estim|eta\b|sched|plan|target|prev|soll"
_WISH = r"request|requir|req\b|reqd|need|want|desired|wunsch"
_ARRIVAL = r"recei|recv|rcv|rec\b|deliver|deliv|dlv|arriv|gr\b|grn|dock|recep|recib|entrega|livr"
_OTHER_EVENT = r"invoice|pay|paid|cancel|approv|modif|chang|ship|dispatch|carrier|etd|expir|print"
_NOT_A_RECEIPT = rf"{_PLAN}|{_WISH}|{_OTHER_EVENT}|orig|revis|by\b|quot|rfq|forecast|possible|allow"

# SAP's name for the plan, and many other people's for the fact.
_DELIVERY_DATE = names("""delivery date, date of delivery, item delivery date, lieferdatum,
    liefertermin, fecha de entrega, fecha entrega, date de livraison, date livraison,
    data consegna, data di consegna, leverdatum, delivery""")
_SAP_HEADINGS = names("""purchasing document, purch. doc., einkaufsbeleg, documento compras,
    document d'achat, stat.-rel. del. date, stat. lieferdatum, supplier/supplying plant,
    purchasing group, short text""")
_PROMISED = names("""promised date, promise date, promised, promised receipt date,
    promised delivery date, confirmed receipt date, confirmed delivery date, confirmed date,
    bestätigter liefertermin, zugesagter termin, ab-termin, zugesagtes wareneingangsdatum,
    fecha prometida, date promise""")
_EXPECTED = names("""expected receipt date, expected delivery date, expected arrival,
    expected date, eta, erwartetes wareneingangsdatum, fecha prevista, date prévue""")

_SUPPLIER: Clues = (
    *headings.SUPPLIER,
    words("supplier|vendor", "account|code|id\\b", without="part|item|product|invoice|site|group"),
    only("name"),
)

_ORDERED: Clues = (
    *names("""order date, ordered, ordered on, date ordered, ordered date, ordered at,
        date of order, po date, purchase date, date of purchase, bestelldatum, bestellt am,
        auftragsdatum, fecha de pedido, fecha pedido, fecha del pedido, date de commande,
        date commande, data ordine, data do pedido, besteldatum, orderdatum, data zamówienia,
        ord date, дата заказа, 订单日期, 発注日"""),
    words(
        r"order|po\b|purchase",
        "sent|placed|issue|releas|purchase|ordered",
        without=f"{_PLAN}|{_WISH}|{_ARRIVAL}|{_OTHER_EVENT}|requisition|sales",
    ),
    *names("""confirmation date, document date, doc. date, belegdatum, fecha documento,
        date document, issue date, date issued, issued, sent date, date sent, placed, placed on,
        date placed"""),
    words(
        r"order|ord\b|po\b|bestell",
        without=f"{_PLAN}|{_WISH}|{_ARRIVAL}|{_OTHER_EVENT}|sales|deadline|clos|complet",
    ),
    *names("""creation date, created on, created, created date, date created, created at,
        created date time, entry date, angelegt am"""),
    only("date|datum|fecha|transaction date|tran date|trandate"),
)

_RECEIVED: Clues = (
    words(
        r"actual|act\b|real\b|reel|effet|effective|ist\b|tatsach|werkelijk",
        f"{_ARRIVAL}|liefer|consegna|lever",
        without="invoice|pay|paid|carrier",
    ),
    # A line is complete at the last of its receipts.
    words("last|latest|final|full", "recei|recv|rcv|delivered|grn?\\b", without=_NOT_A_RECEIPT),
    *names("""receipt date, received, received on, date received, received date, received at,
        date of receipt, receive date, receiving date, goods receipt date, goods received date,
        product receipt date, actual delivery date, actual receipt date, gr date, grn date, arrival,
        arrival date, ata, arrived, delivered, delivered on, delivered date, date delivered,
        delivered at, wareneingangsdatum, wareneingang, we-datum, eingangsdatum, geliefert am,
        ist-termin, fecha de recepción, fecha recepción, date de réception, date réception,
        data ricevimento, data de recebimento, ontvangstdatum, дата получения, 收货日期,
        入荷日"""),
    words("recei|recv|rcv|delivered|arriv|recep|recib|wareneing|grn?\\b", without=_NOT_A_RECEIPT),
    *names("""posting date, pstng date, buchungsdatum, fe.contabilización, fecha contabilización,
        date comptable, effective date, actual date"""),
    only(
        "actual|date in|(goods|booked) in( date)?|date done|completed( date| on)?|completion date"
    ),
)

_FIRST_PROMISE: Clues = (
    words(_FIRST, f"{_PLAN}|del|liefer|termin", without=f"{_WISH}|actual|delivered|{_OTHER_EVENT}"),
    *names("original promise, original promise date, original promised date, original due date"),
    *_PROMISED,
    words(_PROMISE, without=f"{_CURRENT}|{_OTHER_EVENT}|confirmation|acknowledg?e?ment"),
    *names("due date, date due, due, target date, scheduled delivery date, scheduled date"),
    *_EXPECTED,
    *names("planned receipt date, planned delivery date, quoted date, soll-termin"),
    words(_PLAN, without=f"{_CURRENT}|{_OTHER_EVENT}|confirmation|actual"),
    words("quoted", without=_OTHER_EVENT),
    *names("requested receipt date, requested delivery date, required by, need by date"),
    words(_WISH, without=f"{_OTHER_EVENT}|requisition"),
    words("receive|deliver", r"by\b"),
    *_DELIVERY_DATE,
)

_LATEST_PROMISE: Clues = (
    words(_CURRENT, f"{_PLAN}|delivery|liefert", without=f"{_WISH}|actual|{_OTHER_EVENT}"),
    *names("current promise, current promise date, revised date, latest quoted date"),
    *_PROMISED,
    *_EXPECTED,
    *_DELIVERY_DATE,
    *names("due date, scheduled delivery date"),
)

_ACTUAL_LEAD_TIME: Clues = (
    *names("actual days, actual lead time, tatsächliche lieferzeit, ist-lieferzeit, délai réel"),
    words(
        r"actual|act\b|real|observed|achieved", r"lead|lt\b|days|weeks|time", without="late|delay"
    ),
    only("actual|days|days (taken|to (deliver|receive)\\w*)"),
    only("(delivery|delivered|received|elapsed)( in)? (days|weeks)"),
)

_QUOTED_LEAD_TIME: Clues = (*headings.QUOTED_LEAD_TIME, only("quoted?|promised?|planned|expected"))

_PLAIN_LEAD_TIME = re.compile("(lead|delivery)time(in)?(days|weeks)?")

_ORDER_NUMBER = names("""po, po number, po id, po reference, purchasing document, purch. doc.,
    order number, order id, order reference, order, document number, po / so #, einkaufsbeleg,
    bestellnummer, bestellung, belegnummer, documento compras, pedido, número de pedido, commande,
    n° commande, numéro de commande, numero ordine""")

_LINE: Clues = (
    *names("""line, line number, po line, po line number, order line, order line number, line id,
        position, pos, posición, poste, bestellposition"""),
    only("((po|order|line|purchasing document) )?item( id| no| number)?|ln"),
)

_QUANTITY: Clues = (
    *names("""quantity ordered, ordered quantity, order quantity, po quantity, ord qty, qty ord,
        rel qty, ordered purchase quantity, purchase quantity, scheduled quantity, bestellmenge,
        cantidad de pedido, cantidad pedida, quantité commandée, qté commandée, quantity,
        line item quantity, menge, cantidad, quantité, quantità, aantal, 数量"""),
    words("qty|quantity", "order", without=f"{_ARRIVAL}|open|min|back|cancel|remain|outst"),
    only("ordered|units|units ordered|pieces"),
)

_QUANTITY_RECEIVED: Clues = (
    *names("""quantity received, received quantity, receipt quantity, quantity delivered,
        delivered quantity, quantity fulfilled/received, received purchase quantity, gr quantity,
        gelieferte menge, we-menge, liefermenge, cantidad recibida, cantidad entregada,
        quantité reçue, qté reçue, quantité livrée, qté livrée"""),
    words("qty|quantity|units", _ARRIVAL, without=r"to\b|not\b|open|remain|outst|still|sched"),
    only("received|delivered"),
)

_QUANTITY_ACCEPTED: Clues = (
    *names("accepted quantity, quantity accepted, gutmenge, cantidad aceptada"),
    only("((qty|quantity) )?(accepted|good|passed)( (qty|quantity))?"),
)
_QUANTITY_REJECTED: Clues = (
    *names("rejected quantity, quantity rejected, ausschussmenge, cantidad rechazada"),
    only("((qty|quantity) )?(rejected|rejects?|returned|damaged|defective)( (qty|quantity))?"),
)
_RECEIPT_UNIT: Clues = (words(r"recei|rcv|deliver|gr\b|entry", r"uo ?m|um\b|unit\b"),)

_QUANTITY_OPEN = names("""open quantity, quantity open, outstanding quantity, quantity outstanding,
    remaining quantity, quantity remaining, still to be delivered (qty), offene menge, restmenge,
    noch zu liefern (menge), cantidad pendiente""")

_STATUS = names("""line status, po line status, order line status, receipt status, delivery status,
    status, po status, order status, document status, delivery completed, deliv. compl., closed,
    closed code, is open, endlieferung, estado, statut, stato, state""")

_CLOSED: Clues = (
    *names("delivery completed, deliv. compl., closed, is open, endlieferung"),
    words("clos|complet|final|finish|fully|open", without="invoic|bill|pay"),
)

_CANCELLED = names("""cancelled, canceled, is cancelled, cancel flag, cancelled flag, void, voided,
    deletion indicator, deleted, löschkennzeichen, storniert, indicador de borrado""")

_MOVEMENT = names("movement type, mvt, transaction type, receipt type, bewegungsart, type")


def is_delivery_date(heading: str) -> bool:
    """Whether a heading leaves it open if its dates are plans or facts."""
    return heading_key(heading) in map(heading_key, _DELIVERY_DATE)


def _revise(match: Match, found: Mapping[str, Column]) -> Match:
    match = dict(match)
    is_sap = any(heading_key(heading) in map(heading_key, _SAP_HEADINGS) for heading in found)
    if not (is_sap or {"received", "actual_days"} & match.keys()):
        # Beside a promise or a quote, and with no other receipt, it is the day of delivery.
        if is_delivery_date(match.get("latest_promised", "")):
            match["received"] = match.pop("latest_promised")
        elif is_delivery_date(match.get("promised", "")) and _shows_deliveries(match, found):
            match["received"] = match.pop("promised")
        elif "quoted_days" in match and heading_key(match["quoted_days"]).startswith("quot"):
            # Beside a lead time that is called quoted, a plain one is what happened.
            plain = [
                heading for heading in found if _PLAIN_LEAD_TIME.fullmatch(heading_key(heading))
            ]
            if plain:
                match["actual_days"] = plain[0]
    return match


def _shows_deliveries(match: Match, found: Mapping[str, Column]) -> bool:
    """Whether a lone delivery date is the fact. A plan would be there for every order."""
    delivered = "status" in match and found[match["status"]].matches("^delivered$").any()
    dated = found[match["promised"]].filled
    gaps = "ordered" in match and (found[match["ordered"]].filled & ~dated).any()
    return bool("quoted_days" in match or delivered or gaps)


HISTORY = Layout(
    name="history",
    sheet="History",
    limit=RowLimit(MAX_HISTORY_ROWS, "Export a shorter period, such as the last three years."),
    revise=_revise,
    fields=(
        Field("supplier", "Supplier", "text", _SUPPLIER, main=True),
        Field("part", "Part", "name", headings.OWN_PART, main=True),
        Field("ordered", "Order date", "date", _ORDERED, main=True),
        Field("promised", "First promised date", "date", _FIRST_PROMISE, main=True),
        Field("received", "Receipt date", "date", _RECEIVED, main=True),
        Field("latest_promised", "Latest promised date", "date", _LATEST_PROMISE),
        Field("actual_days", "Actual lead time", "duration", _ACTUAL_LEAD_TIME),
        Field("quoted_days", "Quoted lead time", "duration", _QUOTED_LEAD_TIME),
        Field("order_number", "Order number", "text", _ORDER_NUMBER, numbered=True),
        Field("line", "Line number", "counter", _LINE, numbered=True),
        Field("quantity", "Quantity ordered", "number", _QUANTITY),
        Field("quantity_received", "Quantity received", "number", _QUANTITY_RECEIVED),
        Field("quantity_open", "Quantity still open", "number", _QUANTITY_OPEN),
        Field("quantity_accepted", "Quantity accepted", "number", _QUANTITY_ACCEPTED),
        Field("quantity_rejected", "Quantity rejected", "number", _QUANTITY_REJECTED),
        Field("receipt_unit", "Unit of the receipt", "measure", _RECEIPT_UNIT),
        Field("unit", "Unit of the order", "measure", headings.UNIT),
        Field("status", "Status", "text", _STATUS),
        Field("closed", "Closed mark", "flag", _CLOSED),
        Field("cancelled", "Cancelled mark", "text", _CANCELLED),
        Field("movement", "Receipt or return", "text", _MOVEMENT),
    ),
)

# Among receipts alone, a bare date, quantity or unit is the receipt's.
_AMONG_RECEIPTS: dict[str, Clues] = {
    "order_number": (),
    "line": (),
    "part": (),
    "received": (*_DELIVERY_DATE, *names("date, transaction date, document date, datum, fecha")),
    "quantity_received": names("quantity, menge, cantidad, quantité, qty in unit of entry"),
    "quantity_accepted": (),
    "quantity_rejected": (),
    "receipt_unit": headings.UNIT,
    "status": (),
    "cancelled": (),
    "movement": (),
}
RECEIPTS = Layout(
    name="receipts",
    sheet="Receipts",
    limit=HISTORY.limit,
    fields=tuple(
        replace(
            HISTORY.field(name),
            clues=(*HISTORY.field(name).clues, *more),
            main=name in ("order_number", "line", "received", "quantity_received"),
        )
        for name, more in _AMONG_RECEIPTS.items()
    ),
)
