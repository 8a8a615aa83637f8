"""Adding a job to the desk, downloading it, closing it, opening it again and repeating it."""

from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import Any

from planner import wording
from planner.desk.book import Share
from planner.desk.joining import joined
from planner.desk.model import Entry, Link, Topic
from planner.desk.needs import whole_pieces
from planner.desk.office import Office, with_on_hand
from planner.desk.orders import with_book_lines
from planner.desk.portions import Portion
from planner.names import name_key, number_key
from planner.project import Project
from planner.project.demand import FixedDemand
from planner.project.edit import changed, with_components, with_order
from planner.project.fields import with_remark
from planner.project.ordering import totalling
from planner.project.purchase_order import beyond


def with_job(office: Office, job: str, entry: Entry, *, apart: bool = False) -> Office:
    """A new job, whose orders go into the book. With `apart`, none is joined with another."""
    project = entry.project
    if entry.link.rescued or not project.purchase_orders:
        return replace(office, entries={**office.entries, job: entry})
    book = joined(office.book, job, project, {*office.kit_dates, job}, apart=apart)
    entry = replace(entry, project=project.model_copy(update={"purchase_orders": ()}))
    return replace(office, entries={**office.entries, job: entry}, book=book)


def twin_of(office: Office, project: Project) -> str | None:
    """The job that this file is a copy of: by its id or, without one, by name and orders."""
    numbers = {(number_key(x.number), x.ordered_on) for x in project.purchase_orders}
    for job, entry in office.entries.items():
        if entry.link.rescued:
            continue
        if project.id and project.id in (job, entry.project.id):
            return job
        if not project.id and entry.project.name == project.name:
            own = (portion.order for portion in office.portions(job))
            if any((number_key(each.number), each.ordered_on) in numbers for each in own):
                return job
    return None


def as_uploaded(office: Office, project: Project) -> tuple[Entry, list[str]]:
    """A project file as a new job, with what the buyer should be told about it."""
    twin = twin_of(office, project)
    if twin and (project.under_way or project.stock_is_shared):
        return rescued(project), [
            f"This file is of {office.name(twin)}, which is on the desk already. It is opened as "
            "a copy to look at, so that nothing counts twice. To replace that job, delete it first."
        ]
    warnings = [
        f"{wording.sentence(order.title)[:-1]} is from {wording.supplier(order.supplier)} in this "
        f"file and from {wording.supplier(other.supplier)} in the book. Renumber one on Track."
        for order in project.purchase_orders
        for other in office.book.numbered.get(number_key(order.number), ())
        if name_key(other.supplier) != name_key(order.supplier)
        and not other.is_in_the_bin(office.kit_dates)
    ]
    shares = frozenset([Topic.STOCK] * (project.stock_is_shared and not project.made_up))
    return Entry(changed(project, id="") if twin else project, Link(shares=shares)), warnings


def rescued(project: Project) -> Entry:
    copy = changed(project, id="", name=with_remark(project.name, "copy"))
    return Entry(copy, Link(closed=True, rescued=True))


def downloaded(office: Office, job: str) -> Project:
    """The job as a file, with only the stock that is held for it."""
    entry = office.entries[job]
    project = office.project(job).model_copy(update={"id": entry.project.id or job})
    if not entry.draws_stock:
        return project
    project = with_on_hand(project, dict(enumerate(office.stock_relied_on(job))))
    return project.model_copy(update={"stock_is_shared": True})


class OpenOrders(StrEnum):
    """What becomes of the pieces that are still due when their job is closed."""

    RECEIVED = "received"
    KEPT = "kept"
    CANCELLED = "cancelled"


def still_due(office: Office, job: str) -> list[Portion]:
    return [portion for portion in office.portions(job) if portion.own and due_for(portion)]


def due_for(portion: Portion) -> float:
    """The pieces still to come that were bought for the portion's job."""
    others = sum(bool(share.pieces) for share in portion.line.shares) > 1
    return portion.due if others else portion.line.still_due


def closed(office: Office, job: str, rest: OpenOrders = OpenOrders.KEPT) -> Office:
    """The job has shipped with the pieces that it needed. Its spares stay, for other jobs."""
    entry, plan = office.entries[job], office.plan_if_any(job)
    kits = plan.quantity if plan else entry.kits.likely
    lacking = {part.id: whole_pieces(part, kits) for part in entry.project.components}
    used: dict[str, float] = {}
    for portion in sorted(office.portions(job), key=lambda each: not each.own):
        had = portion.pieces if portion.own and rest is OpenOrders.RECEIVED else portion.here
        used[portion.line.id] = min(had, lacking.get(portion.part_id, 0))
        lacking[portion.part_id] = beyond(lacking.get(portion.part_id, 0), had)
    link = changed(entry.link, closed=True, reserved={})
    shipped = _with_open_orders(office, job, rest)

    def shares(portion: Portion) -> list[Share]:
        line = shipped.book.line(portion.line.id)
        own = line.share(job) or Share(job=job, part_id=portion.part_id, pieces=0)
        # A job that keeps its own stock leaves no spares to others.
        gone = used[line.id] if entry.draws_stock else max(own.pieces, portion.pieces)
        return [*(x for x in line.shares if x.job != job), changed(own, used=gone)]

    portions = (each for each in office.portions(job) if each.own or used[each.line.id])
    shipped = with_book_lines(shipped, {x.line.id: {"shares": shares(x)} for x in portions})
    if not entry.draws_stock:
        return shipped.with_entry(job, link=link)
    parts, relied = entry.project.components, office.stock_relied_on(job)
    taken = {row: min(relied[row], lacking[part.id]) for row, part in enumerate(parts)}
    stock = office.desk.stock.counted(
        (pool.part, beyond(pool.pieces, sum(taken[x.row] for x in office.needs(job)[key])))
        for key, pool in office.pools.items()
        if job in pool.claims
    )
    project = with_on_hand(entry.project, taken)
    return shipped.with_entry(job, project=project, link=link).with_desk(stock=stock)


def _with_open_orders(office: Office, job: str, rest: OpenOrders) -> Office:
    """The answer holds for the whole of a line that was bought for this job alone."""
    if rest is OpenOrders.KEPT:
        return office
    changes: dict[str, dict[str, Any]] = {}
    for line, pieces in ((each.line, due_for(each)) for each in still_due(office, job)):
        if rest is OpenOrders.RECEIVED:
            receipts = totalling(line.receipts, line.received + pieces, office.today)
            changes[line.id] = {"receipts": receipts}
        elif pieces < line.still_due:
            changes[line.id] = {"quantity": beyond(line.quantity, pieces)}
        else:
            changes[line.id] = {"closed": True}
    return with_book_lines(office, changes, job)


def reopened(office: Office, job: str) -> Office:
    """What it took goes back to the book and the stock list. A rescued copy starts with nothing."""
    entry = office.entries[job]
    if entry.link.rescued:
        afresh = repeated(entry, entry.project.name, entry.project.order.due_date, None)
        return office.with_entry(job, project=afresh.project, link=afresh.link)

    def shares(portion: Portion) -> list[Share]:
        standing = (x for x in portion.line.shares if x.job != job or portion.own)
        return [changed(x, used=None) if x.job == job else x for x in standing]

    changes = {each.line.id: {"shares": shares(each)} for each in office.portions(job)}
    office = with_book_lines(office, changes).with_entry(
        job, link=changed(entry.link, closed=False)
    )
    if not office.entries[job].draws_stock:
        return office
    parts, stock = entry.project.components, office.desk.stock
    counts: dict[str, tuple[str, float]] = {}
    for part in (part for part in parts if part.on_hand):
        _, pieces = counts.get(name_key(part.part), ("", stock.pieces(part.part)))
        counts[name_key(part.part)] = part.part, pieces + part.on_hand
    project = with_on_hand(entry.project, dict.fromkeys(range(len(parts)), 0.0))
    return office.with_entry(job, project=project).with_desk(stock=stock.counted(counts.values()))


def repeated(entry: Entry, name: str, due: date | None, quantity: float | None) -> Entry:
    """The same parts and settings, with no orders or pins. A quantity is taken as firm."""
    project = changed(entry.project, id="", name=name, purchase_orders=(), stock_is_shared=False)
    # Stock that the desk does not share out belongs to the old job.
    afresh = {"pinned_date": None} | ({} if entry.draws_stock else {"on_hand": 0})
    project = with_components(project, dict.fromkeys(range(len(project.components)), afresh))
    project = with_order(project, due_date=due, ordered_kits=None, ordered_demand=None)
    if quantity is not None:
        demand = changed(FixedDemand(quantity=0), quantity=quantity)
        project = with_order(project, demand=demand, build_quantity=None, min_quantity=0)
    return Entry(project, Link(shares=entry.link.shares))
