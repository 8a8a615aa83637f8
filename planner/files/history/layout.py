"""The fields of a delivery history and of its receipts, and what "Delivery date" means in each."""

import re
from collections.abc import Mapping
from dataclasses import replace

from planner.files.columns import headings
from planner.files.columns.layout import Clues, Field, Layout, Match, heading_key, names
from planner.files.history import clues
from planner.files.tables.column import Column
from planner.files.tables.grid import RowLimit
from planner.limits import MAX_HISTORY_ROWS

_PLAIN_LEAD_TIME = re.compile("(lead|delivery)time(in)?(days|weeks)?")
# What was paid, who bought it and where it went do not change when it came.
_HARMLESS = (
    r"price|cost|value|amount|total|curr|crcy|tax|vat|freight|discount|preis|wert|pay|invoice|terms"
    r"|inco|buyer|purchas\w+ (group|org)|created by|plant|werk|site|warehouse|location|company"
    r"|project|account|department|requis|country|city|address|carrier|tracking|ship\w* (mode|via)"
    r"|(supplier|vendor|seller) (id|no|number|code|name|part)|(lot|batch|serial) (no|number|id)"
    r"|(receipt|grn?) (no|number|id)"
)


def is_delivery_date(heading: str) -> bool:
    """Whether a heading leaves it open if its dates are plans or facts."""
    return heading_key(heading) in map(heading_key, clues.DELIVERY_DATE)


def _revise(match: Match, found: Mapping[str, Column]) -> Match:
    """Decide whether a bare "Delivery date" or "Lead time" is the plan or what happened."""
    match = dict(match)
    is_sap = any(heading_key(heading) in map(heading_key, clues.OF_SAP) for heading in found)
    if not (is_sap or {"received", "actual_days"} & match.keys()):
        # Beside a promise or a quoted lead time, and with no other receipt, it is the receipt.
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
    harmless=_HARMLESS,
    fields=(
        Field("supplier", "Supplier", "text", clues.SUPPLIER, main=True),
        Field("part", "Part", "name", headings.OWN_PART, main=True),
        Field("ordered", "Order date", "date", clues.ORDERED, main=True),
        Field("promised", "First promised date", "date", clues.FIRST_PROMISE, main=True),
        Field("received", "Receipt date", "date", clues.RECEIVED, main=True),
        Field("latest_promised", "Latest promised date", "date", clues.LATEST_PROMISE),
        Field("actual_days", "Actual lead time", "duration", clues.ACTUAL_LEAD_TIME),
        Field("quoted_days", "Quoted lead time", "duration", clues.QUOTED_LEAD_TIME),
        Field("order_number", "Order number", "text", clues.ORDER_NUMBER, numbered=True),
        Field("line", "Line number", "counter", clues.LINE, numbered=True),
        Field("quantity", "Quantity ordered", "number", clues.QUANTITY),
        Field("quantity_received", "Quantity received", "number", clues.QUANTITY_RECEIVED),
        Field("quantity_open", "Quantity still open", "number", clues.QUANTITY_OPEN),
        Field("quantity_accepted", "Quantity accepted", "number", clues.QUANTITY_ACCEPTED),
        Field("quantity_rejected", "Quantity rejected", "number", clues.QUANTITY_REJECTED),
        Field("receipt_unit", "Unit of the receipt", "measure", clues.RECEIPT_UNIT),
        Field("unit", "Unit of the order", "measure", headings.UNIT),
        Field("status", "Status", "text", clues.STATUS),
        Field("closed", "Closed", "flag", clues.CLOSED),
        Field("cancelled", "Cancelled", "text", clues.CANCELLED),
        Field("movement", "Receipt or return", "text", clues.MOVEMENT),
    ),
)

# Among receipts alone, a bare date, quantity or unit is the receipt's.
_AMONG_RECEIPTS: dict[str, Clues] = {
    "order_number": (),
    "line": (),
    "part": (),
    "received": (
        *clues.DELIVERY_DATE,
        *names("date, transaction date, document date, datum, fecha"),
    ),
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
    harmless=f"{_HARMLESS}|supplier|vendor|receipt (no|n)|gr (no|n)|document|delivery note",
    fields=tuple(
        replace(
            HISTORY.field(name),
            clues=(*HISTORY.field(name).clues, *more),
            main=name in ("order_number", "line", "received", "quantity_received"),
        )
        for name, more in _AMONG_RECEIPTS.items()
    ),
)
