"""The headings that ERPs give to the columns of a delivery history, likeliest first."""

from planner.files.columns import headings
from planner.files.columns.layout import Clues, names, only, words

_FIRST = r"orig|first|1st|initial|baseline|stat\b|statist|urspr"
_CURRENT = r"current|curr\b|latest|last|revis|new\b|updated|resched|aktuell|neu"
_PROMISE = r"promis|confirm|commit|ack|agreed|bestat|zuges|promet"
_PLAN = rf"{_PROMISE}|due|expect|exp\b|est\b|estim|eta\b|sched|plan|target|prev|soll"
_WISH = r"request|requir|req\b|reqd|need|want|desired|wunsch"
_ARRIVAL = r"recei|recv|rcv|rec\b|deliver|deliv|dlv|arriv|gr\b|grn|dock|recep|recib|entrega|livr"
_OTHER_EVENT = r"invoice|pay|paid|cancel|approv|modif|chang|ship|dispatch|carrier|etd|expir|print"
_NOT_A_RECEIPT = rf"{_PLAN}|{_WISH}|{_OTHER_EVENT}|orig|revis|by\b|quot|rfq|forecast|possible|allow"

# SAP's name for the plan, and many other people's for the fact.
DELIVERY_DATE = names("""delivery date, date of delivery, item delivery date, lieferdatum,
    liefertermin, fecha de entrega, fecha entrega, date de livraison, date livraison,
    data consegna, data di consegna, leverdatum, delivery""")
OF_SAP = names("""purchasing document, purch. doc., einkaufsbeleg, documento compras,
    document d'achat, stat.-rel. del. date, stat. lieferdatum, supplier/supplying plant,
    purchasing group, short text""")
_PROMISED = names("""promised date, promise date, promised, promised receipt date,
    promised delivery date, confirmed receipt date, confirmed delivery date, confirmed date,
    bestätigter liefertermin, zugesagter termin, ab-termin, zugesagtes wareneingangsdatum,
    fecha prometida, date promise""")
_EXPECTED = names("""expected receipt date, expected delivery date, expected arrival,
    expected date, eta, erwartetes wareneingangsdatum, fecha prevista, date prévue""")

SUPPLIER: Clues = (
    *headings.SUPPLIER,
    words("supplier|vendor", "account|code|id\\b", without="part|item|product|invoice|site|group"),
    only("name"),
)

ORDERED: Clues = (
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

RECEIVED: Clues = (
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

FIRST_PROMISE: Clues = (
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
    *DELIVERY_DATE,
)

LATEST_PROMISE: Clues = (
    words(_CURRENT, f"{_PLAN}|delivery|liefert", without=f"{_WISH}|actual|{_OTHER_EVENT}"),
    *names("current promise, current promise date, revised date, latest quoted date"),
    *_PROMISED,
    *_EXPECTED,
    *DELIVERY_DATE,
    *names("due date, scheduled delivery date"),
)

ACTUAL_LEAD_TIME: Clues = (
    *names("actual days, actual lead time, tatsächliche lieferzeit, ist-lieferzeit, délai réel"),
    words(
        r"actual|act\b|real|observed|achieved", r"lead|lt\b|days|weeks|time", without="late|delay"
    ),
    only("actual|days|days (taken|to (deliver|receive)\\w*)"),
    only("(delivery|delivered|received|elapsed)( in)? (days|weeks)"),
)

QUOTED_LEAD_TIME: Clues = (*headings.QUOTED_LEAD_TIME, only("quoted?|promised?|planned|expected"))

ORDER_NUMBER = names("""po, po number, po id, po reference, purchasing document, purch. doc.,
    order number, order id, order reference, order, document number, po / so #, einkaufsbeleg,
    bestellnummer, bestellung, belegnummer, documento compras, pedido, número de pedido, commande,
    n° commande, numéro de commande, numero ordine""")

LINE: Clues = (
    *names("""line, line number, po line, po line number, order line, order line number, line id,
        position, pos, posición, poste, bestellposition"""),
    only("((po|order|line|purchasing document) )?item( id| no| number)?|ln"),
)

QUANTITY: Clues = (
    *names("""quantity ordered, ordered quantity, order quantity, po quantity, ord qty, qty ord,
        rel qty, ordered purchase quantity, purchase quantity, scheduled quantity, bestellmenge,
        cantidad de pedido, cantidad pedida, quantité commandée, qté commandée, quantity,
        line item quantity, menge, cantidad, quantité, quantità, aantal, 数量"""),
    words("qty|quantity", "order", without=f"{_ARRIVAL}|open|min|back|cancel|remain|outst"),
    only("ordered|units|units ordered|pieces"),
)

QUANTITY_RECEIVED: Clues = (
    *names("""quantity received, received quantity, receipt quantity, quantity delivered,
        delivered quantity, quantity fulfilled/received, received purchase quantity, gr quantity,
        gelieferte menge, we-menge, liefermenge, cantidad recibida, cantidad entregada,
        quantité reçue, qté reçue, quantité livrée, qté livrée"""),
    words("qty|quantity|units", _ARRIVAL, without=r"to\b|not\b|open|remain|outst|still|sched"),
    only("received|delivered"),
)

QUANTITY_ACCEPTED: Clues = (
    *names("accepted quantity, quantity accepted, gutmenge, cantidad aceptada"),
    only("((qty|quantity) )?(accepted|good|passed)( (qty|quantity))?"),
)
QUANTITY_REJECTED: Clues = (
    *names("rejected quantity, quantity rejected, ausschussmenge, cantidad rechazada"),
    only("((qty|quantity) )?(rejected|rejects?|returned|damaged|defective)( (qty|quantity))?"),
)
RECEIPT_UNIT: Clues = (words(r"recei|rcv|deliver|gr\b|entry", r"uo ?m|um\b|unit\b"),)

QUANTITY_OPEN = names("""open quantity, quantity open, outstanding quantity, quantity outstanding,
    remaining quantity, quantity remaining, still to be delivered (qty), offene menge, restmenge,
    noch zu liefern (menge), cantidad pendiente""")

STATUS = names("""line status, po line status, order line status, receipt status, delivery status,
    status, po status, order status, document status, delivery completed, deliv. compl., closed,
    closed code, is open, endlieferung, estado, statut, stato, state""")

CLOSED: Clues = (
    *names("delivery completed, deliv. compl., closed, is open, endlieferung"),
    words("clos|complet|final|finish|fully|open", without="invoic|bill|pay"),
)

CANCELLED = names("""cancelled, canceled, is cancelled, cancel flag, cancelled flag, void, voided,
    deletion indicator, deleted, löschkennzeichen, storniert, indicador de borrado""")

MOVEMENT = names("movement type, mvt, transaction type, receipt type, bewegungsart, type")
