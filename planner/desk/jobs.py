"""Adding a job to the desk, downloading it, closing it, opening it again and repeating it."""

from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import Any

from planner import wording
from planner.desk.book import Share
from planner.desk.desk import Desk, with_on_hand
from planner.desk.joining import joined
from planner.desk.model import Job, Link, Topic
from planner.desk.needs import whole_pieces
from planner.desk.orders import with_book_lines
from planner.desk.portions import Portion
from planner.names import name_key, number_key
from planner.project import Project
from planner.project.demand import FixedDemand
from planner.project.edit import changed, with_components, with_next_due_date, with_order
from planner.project.fields import with_remark
from planner.project.ordering import totalling
from planner.project.purchase_order import beyond


def with_job(desk: Desk, job_id: str, job: Job, *, apart: bool = False) -> Desk:
    """The desk with a new job, whose orders go into the order book.

    With `apart`, none of them is joined with an order that is there already.
    """
    project = job.project
    if job.link.rescued or not project.purchase_orders:
        return replace(desk, jobs={**desk.jobs, job_id: job})
    book = joined(desk.book, job_id, project, {*desk.kit_dates, job_id}, apart=apart)
    job = replace(job, project=project.model_copy(update={"purchase_orders": ()}))
    return replace(desk, jobs={**desk.jobs, job_id: job}, book=book)


def twin_of(desk: Desk, project: Project) -> str | None:
    """The id of the job that this file is a copy of, if any.

    It goes by the file's id or, without one, by its name and orders.
    """
    numbers = {(number_key(x.number), x.ordered_on) for x in project.purchase_orders}
    for job_id, job in desk.jobs.items():
        if job.link.rescued:
            continue
        if project.id and project.id in (job_id, job.project.id):
            return job_id
        if not project.id and job.project.name == project.name:
            own = (portion.order for portion in desk.portions(job_id))
            if any((number_key(each.number), each.ordered_on) in numbers for each in own):
                return job_id
    return None


def as_uploaded(desk: Desk, project: Project) -> tuple[Job, list[str]]:
    """A job file as a new job, with warnings for the buyer."""
    twin = twin_of(desk, project)
    if twin and (project.under_way or project.stock_is_shared):
        return rescued(project), [
            f"This file is of {desk.name(twin)}, which is one of your jobs already. It is opened "
            "as a copy to look at, so that nothing counts twice. To replace that job, delete it "
            "first."
        ]
    warnings = [
        f"{wording.sentence(order.title)[:-1]} is from {wording.supplier(order.supplier)} in this "
        f"file and from {wording.supplier(other.supplier)} in your order book. Renumber one on "
        "the Track page."
        for order in project.purchase_orders
        for other in desk.book.numbered.get(number_key(order.number), ())
        if name_key(other.supplier) != name_key(order.supplier)
        and not other.is_in_the_bin(desk.kit_dates)
    ]
    shares = frozenset([Topic.STOCK] * (project.stock_is_shared and not project.made_up))
    return Job(changed(project, id="") if twin else project, Link(shares=shares)), warnings


def rescued(project: Project) -> Job:
    """The job as a copy that is only to look at. It is closed, and holds no orders or stock."""
    copy = changed(project, id="", name=with_remark(project.name, "copy"))
    return Job(copy, Link(closed=True, rescued=True))


def downloaded(desk: Desk, job_id: str) -> Project:
    """The job as it goes into a job file, with only the stock that is held for it."""
    job = desk.jobs[job_id]
    project = desk.project(job_id).model_copy(update={"id": job.project.id or job_id})
    if not job.draws_stock:
        return project
    project = with_on_hand(project, dict(enumerate(desk.stock_relied_on(job_id))))
    return project.model_copy(update={"stock_is_shared": True})


class OpenOrders(StrEnum):
    """What becomes of the pieces that are still due when their job is closed."""

    RECEIVED = "received"
    KEPT = "kept"
    CANCELLED = "cancelled"


def still_due(desk: Desk, job_id: str) -> list[Portion]:
    """The job's portions of which pieces are still to come."""
    return [portion for portion in desk.portions(job_id) if due_for(portion)]


def due_for(portion: Portion) -> float:
    """The pieces still to come that were bought for the portion's job, or that it counts on."""
    others = sum(bool(share.pieces) for share in portion.line.shares) > 1
    return portion.due if others or not portion.own else portion.line.still_due


def closed(desk: Desk, job_id: str, rest: OpenOrders = OpenOrders.KEPT) -> Desk:
    """The desk once a job has shipped. It takes the pieces that it needed, and leaves its spares.

    `rest` says what becomes of its pieces that are still due.
    """
    job, plan = desk.jobs[job_id], desk.plan_if_any(job_id)
    kits = plan.quantity if plan else job.kits.likely
    lacking = {
        part.id: whole_pieces(part, kits, job.kits.setups) for part in job.project.components
    }
    used: dict[str, float] = {}
    for portion in sorted(desk.portions(job_id), key=lambda each: not each.own):
        had = portion.pieces if rest is OpenOrders.RECEIVED else portion.here
        used[portion.line.id] = min(had, lacking.get(portion.part_id, 0))
        lacking[portion.part_id] = beyond(lacking.get(portion.part_id, 0), had)
    link = changed(job.link, closed=True, reserved={}, picked=False)
    shipped = _with_open_orders(desk, job_id, rest)

    def shares(portion: Portion) -> list[Share]:
        line = shipped.book.line(portion.line.id)
        own = line.share(job_id) or Share(job_id=job_id, part_id=portion.part_id, pieces=0)
        # A job that keeps its own stock leaves no spares to others.
        gone = used[line.id] if job.draws_stock else max(own.pieces, portion.pieces)
        return [*(x for x in line.shares if x.job_id != job_id), changed(own, used=gone)]

    portions = (each for each in desk.portions(job_id) if each.own or used[each.line.id])
    shipped = with_book_lines(shipped, {x.line.id: {"shares": shares(x)} for x in portions})
    if not job.draws_stock:
        return shipped.with_job(job_id, link=link)
    parts, relied = job.project.components, desk.stock_relied_on(job_id)
    taken = {row: min(relied[row], lacking[part.id]) for row, part in enumerate(parts)}
    stock = desk.settings.stock.counted(
        (pool.part, beyond(pool.pieces, sum(taken[x.row] for x in desk.needs(job_id)[key])))
        for key, pool in desk.pools.items()
        if job_id in pool.claims
    )
    project = with_on_hand(job.project, taken)
    return shipped.with_job(job_id, project=project, link=link).with_settings(stock=stock)


def _with_open_orders(desk: Desk, job_id: str, rest: OpenOrders) -> Desk:
    """The desk with the job's open pieces received, kept on order or cancelled.

    That holds for the whole of a line that was bought for this job alone.
    """
    if rest is OpenOrders.KEPT:
        return desk
    changes: dict[str, dict[str, Any]] = {}
    for line, pieces in ((each.line, due_for(each)) for each in still_due(desk, job_id)):
        if rest is OpenOrders.RECEIVED:
            receipts = totalling(line.receipts, line.received + pieces, desk.today)
            changes[line.id] = {"receipts": receipts}
        elif pieces < line.still_due:
            changes[line.id] = {"quantity": beyond(line.quantity, pieces)}
        else:
            changes[line.id] = {"closed": True}
    return with_book_lines(desk, changes, job_id)


def reopened(desk: Desk, job_id: str) -> Desk:
    """The desk with a closed job live again.

    What it took goes back to the order book and the stock list. A rescued copy starts with nothing.
    """
    job = desk.jobs[job_id]
    if job.link.rescued:
        afresh = repeated(
            job, job.project.name, next(iter(job.project.order.due_dates), None), None
        )
        return desk.with_job(job_id, project=afresh.project, link=afresh.link)

    def shares(portion: Portion) -> list[Share]:
        standing = (x for x in portion.line.shares if x.job_id != job_id or portion.own)
        return [changed(x, used=None) if x.job_id == job_id else x for x in standing]

    changes = {each.line.id: {"shares": shares(each)} for each in desk.portions(job_id)}
    desk = with_book_lines(desk, changes).with_job(job_id, link=changed(job.link, closed=False))
    if not desk.jobs[job_id].draws_stock:
        return desk
    parts, stock = job.project.components, desk.settings.stock
    counts: dict[str, tuple[str, float]] = {}
    for part in (part for part in parts if part.on_hand):
        _, pieces = counts.get(name_key(part.part), ("", stock.pieces(part.part)))
        counts[name_key(part.part)] = part.part, pieces + part.on_hand
    project = with_on_hand(job.project, dict.fromkeys(range(len(parts)), 0.0))
    return desk.with_job(job_id, project=project).with_settings(
        stock=stock.counted(counts.values())
    )


def repeated(job: Job, name: str, due: date | None, quantity: float | None) -> Job:
    """A new job with the same parts and settings, and no orders or pinned dates.

    A `quantity`, in units, is taken as firm.
    """
    project = changed(job.project, id="", name=name, purchase_orders=(), stock_is_shared=False)
    project = changed(project, quote=changed(project.quote, won=None))
    # Stock that the desk does not share out belongs to the old job.
    afresh = {"pinned_date": None} | ({} if job.draws_stock else {"on_hand": 0})
    project = with_components(project, dict.fromkeys(range(len(project.components)), afresh))
    # Its releases keep their spacing, unless it has a quantity of its own.
    if due and project.order.releases and quantity is None:
        project = with_next_due_date(project, due)
    else:
        project = with_order(project, due_date=due, releases=())
    project = with_order(project, ordered_kits=None, ordered_demand=None)
    if quantity is not None:
        demand = changed(FixedDemand(quantity=0), quantity=quantity)
        project = with_order(project, demand=demand, build_quantity=None, min_quantity=0)
        if project.is_quote:
            project = changed(project, quote=changed(project.quote, quantities=[quantity]))
    return Job(project, Link(shares=job.link.shares))
