"""Making our lines of one order and part agree with the ERP's: first the totals, then each line."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date
from math import isnan
from typing import Any, NamedTuple

from planner import wording
from planner.desk.book import BookLine, Share, new_id
from planner.desk.joining import as_book_line
from planner.desk.orders import all_received, refitted
from planner.project import Component, OrderLine
from planner.project.ordering import totalling
from planner.project.purchase_order import DECIMALS, Receipt, beyond, receipts_between

MISSING = "it is open here, but not in the file"


class Row(NamedTuple):
    """A row of `OrderLines.lines`, with its supplier and part as the desk spells them."""

    order_number: str
    line: str
    supplier: str
    part: str
    ordered_on: date | None
    quantity: float
    unit_cost: float
    promised_on: date | None
    latest_promise: date | None
    received: float
    rejected: float
    receipts: tuple[tuple[date, float], ...]
    last_movement: date | None
    closed: bool
    row: int

    @property
    def is_open(self) -> bool:
        return not self.closed and not self.received >= self.quantity

    @property
    def first_day(self) -> date | None:
        """The row's earliest date. The order cannot have been placed after it."""
        days = [self.ordered_on, self.promised_on, self.latest_promise, self.last_movement]
        return min(filter(None, [*days, *(day for day, _ in self.receipts)]), default=None)


@dataclass(frozen=True)
class Agreed:
    """The lines of one order and part, once they have been set against the report's.

    Attributes:
        lines: Ours, with all that the report is sure to know better.
        trusting: The same, if the report is also right where there are `reasons_to_ask`.
    """

    lines: list[BookLine]
    trusting: list[BookLine]
    reasons_to_ask: list[str]


def agreed(
    pairs: list[tuple[Row, BookLine | None]],
    unpaired: list[BookLine],
    only_rests: bool,
    live: Container[str],
    today: date,
) -> tuple[Agreed, list[Row]]:
    """Our lines of one order and part as the report has them, and the rows that are new lines.

    Args:
        pairs: Each row, with our line that it is. At least one line is given, here or `unpaired`.
        only_rests: The rows' quantities are what is still due.
    """
    rows = [row for row, _ in pairs]
    template = next((line for _, line in pairs if line), None) or unpaired[0]
    lines = [line or _empty_like(template, row) for row, line in pairs] + unpaired
    _move_pieces(rows, lines, only_rests)
    result, strangers = Agreed([], [], []), []
    for (row, paired), line in zip(pairs, lines, strict=False):
        if not (paired or line.quantity):
            strangers.append(row)
            continue
        if only_rests:
            whole = max(line.quantity, row.quantity)
            row = row._replace(quantity=whole, received=beyond(whole, row.quantity))
        elif 0 < (rest := beyond(line.quantity, row.quantity)) <= line.accepted - row.received:
            # The ERP has split off what has come, and its report lists only open lines.
            done, line = _moved(line, _empty_like(line, None), rest, rest)[::-1]
            result.lines.append(done)
            result.trusting.append(done)
        sure, trusting, reason_to_ask = _updated(line, row, today)
        result.lines.append(refitted(line, sure, live))
        result.trusting.append(refitted(line, trusting, live))
        result.reasons_to_ask.extend(filter(None, [reason_to_ask]))
    for line in lines[len(rows) :]:
        if line.quantity or line in unpaired:
            result.lines.append(line)
            result.trusting.append(as_received(line, today))
            result.reasons_to_ask.extend([MISSING] * bool(line.still_due))
    return result, strangers


def as_received(line: BookLine, today: date) -> BookLine:
    """The line with all that is still due received today."""
    return line.model_copy(update=all_received([line], today).get(line.id))


def _empty_like(template: BookLine, row: Row | None) -> BookLine:
    """A line like `template`, with no pieces yet.

    It has no promise either, if the `row` that it is for has a first promise of its own.
    """
    fields: dict[str, Any] = {"id": new_id((template.id, template.quantity, row)), "line": ""}
    fields |= {"quantity": 0.0, "closed": False, "released": None, "share_of": None}
    fields |= {"receipts": (), "rejections": (), "shares": ()}
    if row and row.promised_on:
        fields |= {"promised_on": None, "latest_promise": None}
    return template.model_copy(update=fields)


def _move_pieces(rows: list[Row], lines: list[BookLine], only_rests: bool) -> None:
    """Move pieces, in place, from lines that have more than the report says to those with less.

    The ERP has then split the order another way. `lines` has one for each row, and then ours that
    have no row.
    """
    # Lines that are complete drop out of most reports. If the totals agree, none has.
    whole = abs(sum(x.quantity for x in lines) - sum(row.quantity for row in rows)) < 1e-6

    def surplus(at: int) -> float:
        line = lines[at]
        if at >= len(rows):
            return line.quantity if whole and not only_rests else line.still_due
        ours = beyond(line.quantity, line.accepted) if only_rests else line.quantity
        return round(ours - rows[at].quantity, DECIMALS)

    givers = [at for at in reversed(range(len(lines))) if surplus(at) > 0]
    for taker, row in enumerate(rows):
        while givers and surplus(taker) < 0:
            giver = lines[at := givers[0]]
            plain = not (only_rests or giver.rejections or giver.released)
            stays = rows[at].received if at < len(rows) and not isnan(rows[at].received) else 0
            came = beyond(giver.accepted, stays) * plain
            pieces = min(-surplus(taker), surplus(at), giver.still_due + came)
            wanted = 0 if isnan(row.received) else beyond(row.received, lines[taker].accepted)
            came = min(came, pieces, max(wanted, beyond(pieces, giver.still_due)))
            if pieces > 0:
                lines[at], lines[taker] = _moved(giver, lines[taker], pieces, came)
            if pieces <= 0 or surplus(at) <= 0:
                givers.pop(0)


def _moved(
    giver: BookLine, taker: BookLine, pieces: float, came: float
) -> tuple[BookLine, BookLine]:
    """The two lines once `pieces` go from one to the other. `came` of them have been received."""
    kept, given, left = [], {share.job_id: share for share in taker.shares}, pieces
    # Pieces that have come are the first job's, and those still due the last's.
    for share in giver.shares if came == pieces else reversed(giver.shares):
        moving = min(share.pieces, left)
        left, rest = beyond(left, moving), beyond(share.pieces, moving)
        used = None if share.used is None else beyond(share.used, rest) if moving else 0.0
        if moving:
            had = given.get(share.job_id) or Share(
                job_id=share.job_id, part_id=share.part_id, pieces=0
            )
            total = None if used is None else used + (had.used or 0)
            given[share.job_id] = had.model_copy(
                update={"pieces": had.pieces + moving, "used": total}
            )
        if rest or not moving:
            stays = None if share.used is None else beyond(share.used, used or 0)
            kept.append(share.model_copy(update={"pieces": rest, "used": stays}))
    order = [share.job_id for share in (*taker.shares, *giver.shares)]
    gone = {
        "quantity": beyond(giver.quantity, pieces),
        "receipts": receipts_between(giver.receipts, came, giver.received),
        "shares": tuple(sorted(kept, key=lambda share: order.index(share.job_id))),
        "share_of": None,
    }
    gained = {
        "quantity": round(taker.quantity + pieces, DECIMALS),
        "receipts": (*taker.receipts, *receipts_between(giver.receipts, 0, came)),
        "shares": tuple(sorted(given.values(), key=lambda share: order.index(share.job_id))),
    }
    return giver.model_copy(update=gone), taker.model_copy(update=gained)


def _updated(line: BookLine, row: Row, today: date) -> tuple[BookLine, BookLine, str]:
    """Our line with what the row is sure of, the line with all it says, and why they differ."""
    fields: dict[str, Any] = {"line": row.line or line.line, "quantity": row.quantity}
    if not isnan(row.unit_cost):
        fields["unit_cost"] = row.unit_cost
    promise = row.latest_promise or row.promised_on
    fields["promised_on"] = first = line.promised_on or row.promised_on or promise
    # A report that still has the promise of a lot that was rejected knows nothing newer.
    replaced = any(promise and promise <= each.on for each in line.rejections)
    promised: dict[str, Any] = {}
    if promise and promise != (line.latest_promise or first) and not replaced:
        promised = {"latest_promise": promise, "outdated_promises": ()}
    trusting = line.model_copy(update=fields | promised | _deliveries(line, row, today))
    trusting = trusting.model_copy(
        update={"closed": row.closed or (line.closed and not row.is_open)}
    )

    fields["closed"], reason_to_ask = line.closed or row.closed, ""
    ours, theirs = (wording.plain(x, grouped=True) for x in (line.accepted, trusting.accepted))
    if trusting.received < line.received:
        reason_to_ask = f"the file has {theirs} received, and you have {ours}"
    elif line.rejected > row.rejected and row.received == line.received:
        reason_to_ask = (
            f"the file has {theirs} received, and may still count those that you rejected"
        )
        fields["quantity"] = min(line.quantity, row.quantity)
    else:
        fields |= _deliveries(line, row, today)
    if promised and row.is_open and promise in (first, *line.outdated_promises):
        reason_to_ask = reason_to_ask or "you have a newer promise than the file"
    else:
        fields |= promised
    if line.closed and trusting.still_due:
        reason_to_ask = reason_to_ask or "it is open in the file, but closed here"
        fields["quantity"] = line.quantity
    if row.quantity < line.quantity and row.line and not line.line:
        counts = (wording.plain(x, grouped=True) for x in (row.quantity, line.quantity))
        reason_to_ask = (
            reason_to_ask or "the file has only {} of the {}, and may lack a line".format(*counts)
        )
        return line, trusting, reason_to_ask
    sure = line.model_copy(update=fields)
    return sure, trusting if reason_to_ask else sure, reason_to_ask


def _deliveries(line: BookLine, row: Row, today: date) -> dict[str, Any]:
    """The receipts and rejections that give the row's totals, dated as well as can be."""
    if isnan(row.received):
        return {}
    rejected = max(row.rejected, line.rejected)
    came, receipts = round(row.received + rejected, DECIMALS), line.receipts
    if came > line.received and not line.rejections:
        dated = [Receipt(on=day, quantity=pieces) for day, pieces in row.receipts if pieces > 0]
        receipts = tuple(dated) or receipts
    day = (row.last_movement if row.rejected > line.rejected else None) or today
    receipts = totalling(receipts, came, day)
    day = max([day, *(each.on for each in receipts)])
    return {"receipts": receipts, "rejections": totalling(line.rejections, rejected, day)}


def new_line(
    row: Row, shares: tuple[Share, ...], part: Component, today: date, *taken: Container[str]
) -> BookLine:
    """The row as a line for this part, with an id that none of `taken` has."""
    blank = OrderLine(part=part.part, quantity=row.quantity)
    return _updated(as_book_line(part, blank, new_id(row, *taken), *shares), row, today)[1]
