"""Which job gets which pieces of the order book. It is computed, so no piece can count twice.

1. A closed job has the pieces that left with it.
2. A live job gets what was bought for it, as far as it may need it. Pieces that have come go first
   to the job with the earliest kit date.
3. The rest are spares. They go to jobs that would otherwise have to order, by their kit dates.
4. Spares that nobody takes stay with the job that they were bought for, which pays for them.

A job that keeps its own stock neither lends nor borrows, and nor is a customer's material lent.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from math import inf

from planner.desk.book import Book, BookLine, BookOrder
from planner.desk.model import Job
from planner.desk.needs import whole_pieces
from planner.names import name_key
from planner.project import Component, OrderLine, Project, PurchaseOrder
from planner.project.identities import NO_PART
from planner.project.purchase_order import DECIMALS, beyond, receipts_between

_LINE_FIELDS = tuple(OrderLine.model_fields)


@dataclass(eq=False, slots=True)
class Portion:
    """What one job gets of one line.

    Attributes:
        own: The line was bought for this job, at least in part.
        spans: Which of the line's kept pieces it gets, counted from the first that came.
        here, due: The pieces that have come, and those that are still to come.
        spare: How many of those it does not need.
    """

    order: BookOrder
    line: BookLine
    part_id: str
    own: bool
    spans: list[tuple[float, float]] = field(default_factory=list)
    here: float = 0.0
    due: float = 0.0
    spare: float = 0.0

    @property
    def pieces(self) -> float:
        return round(self.here + self.due, DECIMALS)


@dataclass(eq=False, slots=True)
class Allotted:
    """An order line with each job's portion of it. `here` and `due` are pieces that none has."""

    order: BookOrder
    line: BookLine
    here: float
    due: float
    portions: dict[str, Portion] = field(default_factory=dict)

    @property
    def promise(self) -> date:
        promise, quote = self.order.promise_of(self.line), self.line.quoted_days or 0
        return self.line.expected_by(promise, quote) if self.line.rejections else promise

    def give(self, portion: Portion, most: float, *, here: bool) -> float:
        """Give a portion up to `most` of the pieces that are here, or of those due.

        Returns how many it got.
        """
        pieces = min(most, self.here if here else self.due)
        if pieces <= 0:
            return 0.0
        if here:
            start = self.line.kept - self.here
            portion.spans.append((start, start + pieces))
            portion.here, self.here = portion.here + pieces, beyond(self.here, pieces)
        else:
            portion.due, self.due = portion.due + pieces, beyond(self.due, pieces)
        return pieces


@dataclass(frozen=True, eq=False)
class Allotment:
    """Which job gets which pieces of the whole order book.

    `lines` are by their ids, and `portions` by job. Both are in the order of the book.
    """

    lines: dict[str, Allotted]
    portions: dict[str, list[Portion]]


def allot(book: Book, jobs: Mapping[str, Job], queue: Mapping[str, date], today: date) -> Allotment:
    """Give out every piece of the order book, by the rules above.

    `queue` has the kit date of each live job, the earliest first.
    """
    lines: dict[str, Allotted] = {}
    bought: dict[str, dict[str, list[tuple[Allotted, float]]]] = {job_id: {} for job_id in queue}
    for order in book.orders.values():
        for line in () if order.is_in_the_bin(queue) else order.lines:
            lines[line.id] = each = _with_closed_jobs_served(order, line)
            live = [x for x in line.shares if x.used is None and x.job_id in queue]
            for share in live:
                each.portions[share.job_id] = Portion(order, line, share.part_id, own=True)
                # More than was ordered goes to the last job, as a joint order's spares do.
                more = beyond(line.accepted, line.quantity) if share is live[-1] else 0.0
                bought[share.job_id].setdefault(share.part_id, []).append(
                    (each, share.pieces + more)
                )

    for job_id, parts in bought.items():
        job = jobs[job_id]
        for part_id, shares in parts.items():
            part = job.parts.get(part_id)
            need = whole_pieces(part, job.kits.most, job.kits.setups) if part else 0.0
            lends = job.draws_stock and not (part and part.customer_supplied)
            shares.sort(key=lambda share: share[0].promise)
            _give_own(job_id, shares, need if lends else inf)
    spares: dict[str, list[Allotted]] = {}
    for each in sorted((x for x in lines.values() if x.here or x.due), key=lambda x: x.promise):
        spares.setdefault(name_key(each.line.part), []).append(each)
    for job_id, kit in queue.items() if spares else ():
        job = jobs[job_id]
        for part in job.project.components if job.draws_stock else ():
            if not part.customer_supplied and (offered := spares.get(name_key(part.part))):
                has = sum(x.portions[job_id].pieces for x, _ in bought[job_id].get(part.id, ()))
                lacking = beyond(whole_pieces(part, job.kits.likely, job.kits.setups), has)
                # Waiting for another job's pieces must not be slower than ordering would be.
                latest = max(kit, today + timedelta(part.quoted_days or 0))
                _lend(job_id, job.project.currency, part, offered, lacking, latest)
    for job_id, parts in bought.items():
        for each, pieces in (share for shares in parts.values() for share in shares):
            portion = each.portions[job_id]
            for here in (True, False) if each.here or each.due else ():
                portion.spare += each.give(portion, beyond(pieces, portion.pieces), here=here)

    portions: dict[str, list[Portion]] = {}
    for each in lines.values():
        for job_id, portion in each.portions.items():
            portions.setdefault(job_id, []).append(portion)
    return Allotment(lines, portions)


def _with_closed_jobs_served(order: BookOrder, line: BookLine) -> Allotted:
    each = Allotted(order, line, line.kept, line.still_due)
    for share in line.shares:
        if share.used is not None:
            portion = Portion(order, line, share.part_id, own=bool(share.pieces or not share.used))
            each.portions[share.job_id] = portion
            each.give(portion, share.used - each.give(portion, share.used, here=True), here=False)
    return each


def _give_own(job_id: str, shares: list[tuple[Allotted, float]], need: float) -> None:
    """Give a job up to `need` of the pieces bought for it, those that have come first."""
    for here in (True, False):
        for each, pieces in shares:
            portion = each.portions[job_id]
            need = beyond(need, each.give(portion, min(pieces - portion.pieces, need), here=here))


def _lend(
    job_id: str,
    currency: str,
    part: Component,
    offered: list[Allotted],
    lacking: float,
    latest: date,
) -> None:
    """Give a job up to `lacking` of others' spares that are here, or promised by `latest`."""
    for here in (True, False):
        for each in offered:
            if not lacking:
                return
            portion = each.portions.get(job_id) or Portion(
                each.order, each.line, part.id, own=False
            )
            suits = portion.part_id == part.id and each.order.currency in ("", currency)
            in_time = here or each.promise <= latest
            if suits and in_time and (pieces := each.give(portion, lacking, here=here)):
                each.portions[job_id], lacking = portion, beyond(lacking, pieces)


def own_orders(job_id: str, project: Project, portions: list[Portion]) -> tuple[PurchaseOrder, ...]:
    """The job's portions as orders of its own, so that it can be planned without the book."""
    parts, orders = project.parts(), dict[str, list[Portion]]()
    for portion in portions:
        orders.setdefault(portion.order.id, []).append(portion)
    return tuple(_own_order(job_id, own, parts) for own in orders.values())


def _own_order(
    job_id: str, portions: list[Portion], parts: Mapping[str, Component]
) -> PurchaseOrder:
    order = portions[0].order
    fields = {name: getattr(order, name) for name in ("number", "supplier", "ordered_on")}
    # A job that only takes others' spares pays nothing for placing the order.
    fields["order_cost"] = order.costs.get(job_id, None if any(x.own for x in portions) else 0.0)
    fields["lines"] = tuple(_own_line(each, parts.get(each.part_id)) for each in portions)
    return PurchaseOrder.unchecked(fields)


def _own_line(portion: Portion, part: Component | None) -> OrderLine:
    line = portion.line
    fields = {name: line.__dict__[name] for name in _LINE_FIELDS}
    fields |= part.reference if part else {"part_id": NO_PART}
    if portion.pieces != line.pieces:
        kept = line.kept_receipts()
        receipts = [each for span in portion.spans for each in receipts_between(kept, *span)]
        fields |= {"quantity": portion.pieces, "receipts": tuple(receipts), "rejections": ()}
        fields |= {"released": None, "share_of": line.share_of or line.pieces}
        if (day := line.expected_by(date.min, line.quoted_days or 0)) > (line.promise or date.min):
            fields["latest_promise"] = day
    return OrderLine.unchecked(fields)
