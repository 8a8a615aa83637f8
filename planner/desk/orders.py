"""Edits of the order book. Each is made once, to the whole line, whichever job asks for it."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from planner import wording
from planner.desk.book import BookLine, BookOrder, Share, new_id
from planner.desk.desk import Desk
from planner.desk.joining import as_book_line
from planner.errors import InputError
from planner.names import name_key, number_key
from planner.project import OrderLine, Project, PurchaseOrder
from planner.project.edit import build, changed
from planner.project.ordering import totalling
from planner.project.purchase_order import DECIMALS, beyond

# More than this many times the quantity ordered is likelier a slip of the finger than a delivery.
FAR_MORE = 1.2
# What a job's copy of a line may say that holds for all who share the line.
_TERMS = ("line", "unit_cost", "quoted_days", "promised_on", "latest_promise", "note")

LineChanges = Mapping[str, Mapping[str, Any] | None]


def with_book_lines(desk: Desk, changes: LineChanges, job_id: str = "") -> Desk:
    """The desk with fields of some order lines replaced, by the lines' ids.

    None removes a line, and an order that is left empty goes too. If a line is cut, the share of
    `job_id` is the first to shrink.
    """
    orders: dict[str, BookOrder | None] = {}
    for order in {(x := desk.book.order_of[each]).id: x for each in changes}.values():
        kept = [line for line in order.lines if changes.get(line.id, {}) is not None]
        if not kept:
            orders[order.id] = None
            continue
        # Left as fields for the order to validate, so that an error names the order too.
        edits = [{**dict(x), **edit} if (edit := changes.get(x.id)) else x for x in kept]
        edited = changed(order, lines=edits)
        pairs = zip(kept, edited.lines, strict=True)
        lines = tuple(
            refitted(old, _with_promise_noted(old, new), desk.kit_dates, job_id)
            for old, new in pairs
        )
        orders[order.id] = edited.model_copy(update={"lines": lines})
    return with_stock_corrected(replace(desk, book=desk.book.with_orders(orders)), orders)


def _with_promise_noted(old: BookLine, new: BookLine) -> BookLine:
    """The new line, with the promise that it replaces among its `outdated_promises`."""
    if old.latest_promise in (None, new.latest_promise, *old.outdated_promises):
        return new
    return changed(new, outdated_promises=[*old.outdated_promises, old.latest_promise])


def with_stock_corrected(desk: Desk, orders: Iterable[str]) -> Desk:
    """The desk without the stock that it took over from these orders, if that never came."""
    stock, corrected = desk.settings.stock, {}
    for order in filter(None, map(desk.book.orders.get, orders)):
        for line in order.lines:
            used = sum(share.used or 0 for share in line.shares)
            if line.released and (lost := beyond(line.released, beyond(line.accepted, used))):
                stock = stock.counted([(line.part, beyond(stock.pieces(line.part), lost))])
                corrected[line.id] = {"released": beyond(line.released, lost) or None}
    return with_book_lines(desk.with_settings(stock=stock), corrected) if corrected else desk


def refitted(old: BookLine, new: BookLine, live: Container[str], job_id: str = "") -> BookLine:
    """The line `new`, with its shares made to fit its new quantity.

    The share of `job_id` takes the change, or else the last live job's does.
    """
    if new.quantity == old.quantity:
        return new
    pieces = {x.job_id: x.pieces for x in new.shares if x.used is None and x.job_id in live}
    turns = sorted(pieces, key=lambda each: each == job_id)[::-1]
    if turns and new.quantity > old.quantity:
        pieces[turns[0]] += new.quantity - old.quantity
    # A cut comes out of the asking job's share, then out of pieces that are nobody's.
    if job_id in pieces:
        pieces[job_id] = beyond(pieces[job_id], beyond(old.quantity, new.quantity))
    others = sum(x.used or 0 for x in new.shares) + (new.released or 0)
    for each in turns:
        pieces[each] = beyond(pieces[each], beyond(sum(pieces.values()) + others, new.quantity))
    shares = [
        changed(x, pieces=round(pieces.get(x.job_id, x.pieces), DECIMALS)) for x in new.shares
    ]
    return changed(new, shares=shares, share_of=None)


def with_heading(desk: Desk, order_id: str, **fields: Any) -> Desk:
    """The desk with an order's number, supplier or date changed."""
    order = changed(desk.book.orders[order_id], **fields)
    if "number" in fields and (other := numbered(desk, order, but=order_id)):
        raise InputError(
            f"{other.title} is in the order book already. Give this one another number, or delete "
            "it and enter its lines on that order."
        )
    return replace(desk, book=desk.book.with_orders({order_id: order}))


def numbered(desk: Desk, order: PurchaseOrder, but: str = "") -> BookOrder | None:
    """The order in the book that has this one's number, if any, other than the order `but`.

    Raises InputError if that is another supplier's.
    """
    found = desk.book.numbered.get(number_key(order.number), [])
    found = [x for x in found if x.id != but and not x.is_in_the_bin(desk.kit_dates)]
    for each in found:
        if name_key(each.supplier) == name_key(order.supplier):
            return each
    if found:
        raise InputError(
            f"{found[0].title} is from {wording.supplier(found[0].supplier)}, so an order from "
            f"{wording.supplier(order.supplier)} needs another number."
        )
    return None


def with_order_placed(
    desk: Desk,
    order: PurchaseOrder,
    lines: Sequence[BookLine],
    currency: str,
    costs: Mapping[str, float],
    into: BookOrder | None = None,
) -> Desk:
    """The desk with new lines: on the order `into`, on that of this number, or on a new one.

    `costs` has each job's part of the order cost.
    """
    book, seed = desk.book, (order.number, order.supplier, order.ordered_on, lines)
    ids = {
        new_id((first, at), book.order_of): x
        for first in [new_id(seed)]
        for at, x in enumerate(lines)
    }
    lines = [line.model_copy(update={"id": each}) for each, line in ids.items()]
    if known := into or numbered(desk, order):
        placed = changed(known, lines=[*known.lines, *lines], costs={**costs, **known.costs})
    else:
        fields = {"id": new_id(seed, book.orders), "currency": currency, "costs": costs}
        placed = build(BookOrder, {**dict(order), **fields, "order_cost": None, "lines": lines})
    return replace(desk, book=book.with_orders({placed.id: placed}))


def all_received(lines: Iterable[OrderLine], day: date) -> LineChanges:
    """The changes that record all that is still due on these lines as received on `day`."""
    return {
        line.id: {"receipts": totalling(line.receipts, line.received + line.still_due, day)}
        for line in lines
        if line.still_due
    }


def rejection(line: OrderLine, pieces: float, day: date, replaced_by: date | None) -> LineChanges:
    """The change that records received pieces as rejected on `day`.

    `replaced_by` is the promise for their replacement. Without one, they are credited.
    """
    fields: dict[str, Any] = {"rejections": [*line.rejections, {"on": day, "quantity": pieces}]}
    if replaced_by is None:
        # Closing the line would cancel what is still due as well.
        fields |= (
            {"quantity": beyond(line.quantity, pieces)} if line.still_due else {"closed": True}
        )
    elif replaced_by < day:
        raise InputError("the replacement cannot be promised for a day before the rejection.")
    else:
        fields |= {"latest_promise": replaced_by, "closed": False}
        if not line.still_due:
            fields["quantity"] = line.accepted
    return {line.id: fields}


def with_orders_edited(desk: Desk, job_id: str, shown: Project, edited: Project) -> Desk:
    """The desk with the changes that a job made to its own copy of its orders.

    `shown` is the job before the edit.
    """
    if shown.currency != edited.currency:
        own = [x for x in desk.book.orders.values() if x.jobs == [job_id]]
        renamed = {x.id: changed(x, currency=edited.currency) for x in own}
        desk = replace(desk, book=desk.book.with_orders(renamed))
    if shown.purchase_orders == edited.purchase_orders:
        return desk
    before = {line.id: (order, line) for order in shown.purchase_orders for line in order.lines}
    changes: dict[str, Mapping[str, Any] | None] = {}
    parts, headings = edited.parts(), dict[str, dict[str, Any]]()
    added: list[tuple[PurchaseOrder, list[BookLine], str]] = []
    for order in edited.purchase_orders:
        into, new = "", []
        for line in order.lines:
            if line.id not in before:
                share = Share(job_id=job_id, part_id=line.part_id, pieces=line.quantity)
                new.append(as_book_line(parts.get(line.part_id), line, "", share))
                continue
            was_on, was = before.pop(line.id)
            into = desk.book.order_of[line.id].id
            if line != was:
                changes[line.id] = _line_edit(desk.allotment.lines[line.id].line, job_id, was, line)
        heading = {x: getattr(order, x) for x in ("number", "supplier", "ordered_on")}
        if into and (news := {x: to for x, to in heading.items() if to != getattr(was_on, x)}):
            headings[into] = news
        if new:
            added.append((order, new, into))
    for line_id, (_, was) in before.items():
        changes[line_id] = _without_share(desk.allotment.lines[line_id].line, job_id, was)
    desk = with_book_lines(desk, changes, job_id)
    for into, news in headings.items():
        desk = with_heading(desk, into, **news)
    for order, new, into in added:
        costs = {} if order.order_cost is None else {job_id: order.order_cost}
        known = desk.book.orders.get(into)
        desk = with_order_placed(desk, order, new, edited.currency, costs, known)
    return desk


def _line_edit(whole: BookLine, job_id: str, was: OrderLine, now: OrderLine) -> dict[str, Any]:
    """The fields to change on a whole line, when a job has changed its portion of it."""
    fields = {name: new for name, new in now if new != getattr(was, name)}
    if fields.pop("part_id", None):
        shares = whole.shares
        fields["shares"] = [
            changed(x, part_id=now.part_id) if x.job_id == job_id else x for x in shares
        ]
    if [share.job_id for share in whole.shares] != [job_id]:
        fields.pop("part", None)  # The other jobs still call it by the name that it was ordered by.
    if was.pieces == whole.pieces:
        return fields
    fields = {name: new for name, new in fields.items() if name in (*_TERMS, "shares", "part")}
    if came := now.received - was.received:
        day = max(each.on for each in (*was.receipts, *now.receipts))
        fields["receipts"] = totalling(whole.receipts, whole.received + came, day)
    if more := now.pieces - was.pieces:
        fields["quantity"] = round(whole.quantity + more, DECIMALS)
    return fields


def _without_share(whole: BookLine, job_id: str, was: OrderLine) -> Mapping[str, Any] | None:
    """The change that takes a job's share off a line. None removes a line that was all its."""
    others = [share for share in whole.shares if share.job_id != job_id]
    return {"shares": others} if others or was.share_of else None
