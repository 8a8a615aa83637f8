"""Bringing a job's own orders into the book, joined with other jobs' shares of the same lines."""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from planner.desk.book import Book, BookLine, BookOrder, Share, holds, new_id
from planner.names import name_key, number_key
from planner.project import Component, OrderLine, Project, PurchaseOrder
from planner.project.edit import changed
from planner.project.purchase_order import beyond, receipts_between
from planner.project.reconciling import ENTERED_WITHIN_DAYS


def as_book_line(part: Component | None, line: OrderLine, line_id: str, *shares: Share) -> BookLine:
    """A job's order line as a line of the order book, with these shares.

    Its price and quoted lead time are written out, since other jobs' parts may have others.
    """
    fields: dict[str, Any] = line.__dict__ | {"id": line_id, "part_id": "", "shares": shares}
    if part and line.unit_cost is None and part.unit_cost is not None:
        fields["unit_cost"] = part.price_at(line.quantity)
    if part and line.quoted_days is None:
        fields["quoted_days"] = part.quoted_days
    return BookLine.unchecked(fields)


def joined(
    book: Book,
    job_id: str,
    project: Project,
    live: Container[str],
    *,
    apart: bool = False,
    shipped: bool = False,
) -> Book:
    """The order book with a job's orders added as its shares. A known line is not added twice.

    Args:
        live: The jobs whose shares stand. Any other's pieces can be taken over.
        apart: Join nothing, and keep every order as one of its own.
        shipped: The job is closed, and nothing that it ordered is free.
    """
    joining = _Joining(book, job_id, project, live, shipped)
    for order in project.purchase_orders:
        joining.add(order, apart=apart)
    return joining.result()


@dataclass
class _Joining:
    """One job's orders on their way into the order book.

    `orders` and `lines` hold the changed orders and their lines, by the order's id.
    """

    book: Book
    job_id: str
    project: Project
    live: Container[str]
    shipped: bool
    orders: dict[str, BookOrder] = field(default_factory=dict)
    lines: dict[str, list[BookLine]] = field(default_factory=dict)
    line_ids: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.parts = self.project.parts()

    def result(self) -> Book:
        return self.book.with_orders(
            {
                key: order.model_copy(update={"lines": tuple(self.lines[key])})
                if self.lines[key]
                else None
                for key, order in self.orders.items()
            }
        )

    def add(self, order: PurchaseOrder, *, apart: bool) -> None:
        same = None if apart else self._same_order(order)
        own, whole = None, not any(line.share_of for line in order.lines)
        for line in order.lines:
            known = None if apart else self.book.order_of.get(line.id)
            if known and whole and known.is_in_the_bin(self.live) and len(known.jobs) == 1:
                # The file takes the place of a deleted job. It may well be the truer of the two.
                self.orders[known.id], self.lines[known.id], known = known, [], None
            if target := known or same:
                self._join(self._opened(target, order), order, line)
            else:
                own = own or self._new_order(order)
                self._append(own, line, line.pieces)

    def _same_order(self, order: PurchaseOrder) -> BookOrder | None:
        """The order in the book that this one is a copy of, if any.

        It goes by the number. Without one, a job's part of a joint order is known by its day.
        """
        if order.number:
            found, days = self.book.numbered.get(number_key(order.number), []), ENTERED_WITHIN_DAYS
        elif order.order_cost is not None and not any(line.id for line in order.lines):
            found, days = [x for x in self.book.orders.values() if x.costs and not x.number], 0
        else:
            return None
        alike = (
            each
            for each in found
            if name_key(each.supplier) == name_key(order.supplier)
            and abs(each.ordered_on - order.ordered_on) <= timedelta(days)
            and not each.is_in_the_bin(self.live)
            and self.job_id not in each.jobs
        )
        return next(alike, None)

    def _new_order(self, order: PurchaseOrder) -> str:
        key = new_id((self.job_id, len(self.orders), order.number), self.book.orders, self.orders)
        fields: dict[str, Any] = dict(order) | {
            "id": key,
            "currency": self.project.currency,
            "order_cost": None,
        }
        costs = {} if order.order_cost is None else {self.job_id: order.order_cost}
        self.orders[key], self.lines[key] = BookOrder.unchecked(fields | {"costs": costs}), []
        return key

    def _opened(self, target: BookOrder, order: PurchaseOrder) -> str:
        """Make an order of the book ready to be changed, and give its id."""
        if target.id not in self.orders:
            fields: dict[str, Any] = {"ordered_on": min(target.ordered_on, order.ordered_on)}
            if order.order_cost is not None:
                fields["costs"] = target.costs | {self.job_id: order.order_cost}
            self.orders[target.id] = target.model_copy(update=fields)
            self.lines[target.id] = list(target.lines)
        return target.id

    def _join(self, key: str, order: PurchaseOrder, line: OrderLine) -> None:
        """Give the job its share of an order in the book.

        It takes pieces that no job holds, and adds only those that the book does not know of.
        """
        lines, wanted = self.lines[key], line.pieces
        alike = [
            at for at, x in enumerate(lines) if not x.share(self.job_id) and _could_be(line, x)
        ]
        alike.sort(key=lambda at: lines[at].id != line.id)
        known = next((at for at in alike if lines[at].id == line.id), None)
        for at in alike:
            held = [x for x in lines[at].shares if holds(x, self.live)]
            taken = sum(x.pieces if x.used is None else x.used for x in held)
            if pieces := min(wanted, beyond(lines[at].pieces, taken)):
                lapsed = [x for x in lines[at].shares if x not in held]
                # A deleted job keeps its share if there is enough for both, for it may come back.
                room = beyond(lines[at].pieces, taken + pieces) >= sum(x.pieces for x in lapsed)
                lines[at] = self._shared(
                    changed(lines[at], shares=held + lapsed * room), line, pieces
                )
                wanted = beyond(wanted, pieces)
        if known is not None:
            if pieces := min(wanted, beyond(lines[known].share_of or 0, lines[known].pieces)):
                lines[known] = self._shared(_with_copy(lines[known], line, pieces), line, pieces)
        elif wanted or not line.pieces:
            whole = self._as_book_line(line, "", self._share(line, wanted))
            copies = (at for at in alike if line.pieces and _same_terms(whole, lines[at]))
            if (copy := next(copies, None)) is not None:
                lines[copy] = self._shared(_with_copy(lines[copy], line, wanted), line, wanted)
            else:
                self._append(key, line, wanted)

    def _append(self, key: str, line: OrderLine, pieces: float) -> None:
        line = _first_pieces(line, pieces)
        free = line.id and line.id not in self.line_ids and not self._in_use(line.id)
        seed = line.id or (key, len(self.lines[key]))
        line_id = line.id if free else new_id(seed, self.book.order_of, self.line_ids)
        self.line_ids.add(line_id)
        share = self._share(line, beyond(line.quantity, line.released or 0))
        if self.shipped:
            share = changed(share, used=line.pieces)
        self.lines[key].append(self._as_book_line(line, line_id, share))

    def _in_use(self, line_id: str) -> bool:
        order = self.book.order_of.get(line_id)
        return bool(order and self.lines.get(order.id, order.lines))

    def _as_book_line(self, line: OrderLine, line_id: str, *shares: Share) -> BookLine:
        return as_book_line(self.parts.get(line.part_id), line, line_id, *shares)

    def _share(self, line: OrderLine, pieces: float) -> Share:
        used = pieces if self.shipped else None
        return Share(job_id=self.job_id, part_id=line.part_id, pieces=pieces, used=used)

    def _shared(self, whole: BookLine, line: OrderLine, pieces: float) -> BookLine:
        had = whole.share(self.job_id)
        share = self._share(line, pieces + (had.pieces if had else 0))
        return changed(whole, shares=[*(x for x in whole.shares if x is not had), share])


def _could_be(line: OrderLine, other: OrderLine) -> bool:
    """Whether two lines may be one: by id, or by part if their line numbers do not differ."""
    numbers = {number_key(each.line) for each in (line, other)} - {""}
    return line.id == other.id or (name_key(line.part) == name_key(other.part) and len(numbers) < 2)


def _same_terms(*copies: BookLine) -> bool:
    """Whether these lines can be added up into one: they have one price and first promise.

    They cannot if a job shipped before its pieces were recorded, as it would get another job's
    instead.
    """
    unsettled = any(x.still_due and any(s.used is not None for s in x.shares) for x in copies)
    return len({(each.unit_cost, each.promised_on) for each in copies}) == 1 and not unsettled


def _first_pieces(line: OrderLine, pieces: float) -> OrderLine:
    """The line as if it had been for only so many of its good pieces."""
    if pieces == line.pieces:
        return line
    receipts = receipts_between(line.kept_receipts(), 0, pieces)
    return changed(line, quantity=pieces, receipts=receipts, rejections=(), released=None)


def _with_copy(whole: BookLine, copy: OrderLine, pieces: float) -> BookLine:
    """The line with so many more pieces, of which `copy` says what has become."""
    copy = _first_pieces(copy, pieces)
    closed = whole.closed and copy.closed
    result = changed(
        whole,
        quantity=sum(x.quantity if closed else x.accepted + x.still_due for x in (whole, copy)),
        line=whole.line or copy.line,
        receipts=sorted([*whole.receipts, *copy.receipts], key=lambda each: each.on),
        rejections=[*whole.rejections, *copy.rejections],
        latest_promise=max(filter(None, [whole.latest_promise, copy.latest_promise]), default=None),
        closed=closed,
        released=(whole.released or 0) + (copy.released or 0) or None,
        note="; ".join(dict.fromkeys(filter(None, [whole.note, copy.note])))[:500],
    )
    return changed(
        result, share_of=whole.share_of if result.pieces < (whole.share_of or 0) else None
    )


def withdrawn(book: Book, job_id: str, project: Project) -> Book:
    """The order book without the shares that `joined` gave this job."""
    copies: dict[tuple[str, str], list[OrderLine]] = {}
    for order in project.purchase_orders:
        for line in order.lines:
            copies.setdefault((number_key(order.number), line.part_id), []).append(line)

    def without_the_job(order: BookOrder, line: BookLine) -> BookLine | None:
        if (share := line.share(job_id)) is None:
            return line
        if len(line.shares) == 1:
            return None
        receipts, released = list(line.receipts), line.released or 0.0
        for copy in copies.get((number_key(order.number), share.part_id), ()):
            for receipt in copy.receipts:
                if receipt in receipts:
                    receipts.remove(receipt)
            released = beyond(released, copy.released or 0)
        return changed(
            line,
            quantity=beyond(line.quantity, share.pieces + (line.released or 0) - released),
            receipts=receipts,
            released=released or None,
            shares=[each for each in line.shares if each is not share],
        )

    changes: dict[str, BookOrder | None] = {}
    for order in book.orders.values():
        if job_id in order.jobs:
            lines = [x for line in order.lines if (x := without_the_job(order, line))]
            costs = {other: cost for other, cost in order.costs.items() if other != job_id}
            changes[order.id] = changed(order, lines=lines, costs=costs) if lines else None
    return book.with_orders(changes)
