"""Shipping part of a job: a release, or the units of one that are ready.

What has shipped becomes a closed job of its own, which has the pieces that left with it. So those
count once, as any closed job's do, and the live job is only what is still to come.
"""

from planner import wording
from planner.desk.book import Share
from planner.desk.desk import Desk, with_on_hand
from planner.desk.jobs import with_job
from planner.desk.model import Job, Link
from planner.desk.needs import whole_pieces
from planner.desk.orders import with_book_lines
from planner.errors import InputError
from planner.forecast import demand_pmf
from planner.names import name_key
from planner.project import Project
from planner.project.edit import changed, with_order, without_pins
from planner.project.fields import with_remark
from planner.project.purchase_order import beyond
from planner.project.schedule import after_shipping


def shipped(desk: Desk, job_id: str, units: int, new_id: str) -> Desk:
    """The desk once `units` of a job's next release have left, as the closed job `new_id`."""
    job, plan = desk.jobs[job_id], desk.plan(job_id)
    if not 0 < units < plan.quantity:
        raise InputError(
            f"The units shipped must be from 1 to {plan.quantity - 1:,}. If all have shipped, "
            "close the job."
        )
    assert job.project.order.demand
    rest = after_shipping(job.project, units, demand_pmf(job.project.order.demand))
    # The pieces for setting up are taken once, with a release's last units.
    setups = int(len(rest.order.releases) < len(job.project.order.releases))
    lacking = {part.id: whole_pieces(part, units, setups) for part in rest.components}

    changes = {}
    for portion in sorted(desk.portions(job_id), key=lambda each: not each.own):
        if used := min(portion.here, lacking.get(portion.part_id, 0)):
            lacking[portion.part_id] = beyond(lacking[portion.part_id], used)
            own = portion.line.share(job_id)
            moved = min(own.pieces, used) if own else 0
            kept = [
                changed(x, pieces=beyond(x.pieces, moved)) if x is own else x
                for x in portion.line.shares
            ]
            gone = Share(job_id=new_id, part_id=portion.part_id, pieces=moved, used=used)
            changes[portion.line.id] = {"shares": [*kept, gone]}
    if short := [x.part for x in plan.project.components if lacking[x.id] > x.on_hand + 1e-6]:
        raise InputError(
            f"There is too little of {wording.listed(short)} for {wording.count(units, 'unit')}. "
            "Record its receipts first."
        )
    taken = {row: lacking[part.id] for row, part in enumerate(rest.components)}
    closed = Job(_as_shipped(desk, job_id, units, taken), Link(shares=job.link.shares, closed=True))
    after = with_book_lines(with_job(desk, new_id, closed), changes)
    left = {row: beyond(rest.components[row].on_hand, pieces) for row, pieces in taken.items()}
    after = after.with_job(job_id, project=with_on_hand(rest, left))
    return _with_stock_taken(desk, after, job_id, taken) if job.draws_stock else after


def _as_shipped(desk: Desk, job_id: str, units: int, stock: dict[int, float]) -> Project:
    """The closed job for the shipped units. `stock` has its pieces by the part's position."""
    project = desk.jobs[job_id].project
    name = with_remark(project.name, f"{units:,} shipped on {wording.day(desk.today)}")
    return with_order(
        with_on_hand(without_pins(changed(project, id="", name=name)), stock),
        due_date=project.order.due_dates[0],
        demand={"kind": "fixed", "quantity": units},
        **dict.fromkeys(("build_quantity", "ordered_kits", "ordered_demand")),
        releases=(),
        min_quantity=0,
    )


def _with_stock_taken(before: Desk, after: Desk, job_id: str, taken: dict[int, float]) -> Desk:
    """`after`, with the shipped pieces taken off the stock list and the job's reservations."""
    counts, link = [], after.jobs[job_id].link
    reserved = dict(link.reserved)
    for key, needs in before.needs(job_id).items():
        if key in before.pools and (pieces := sum(taken[need.row] for need in needs)):
            pool = before.pools[key]
            counts.append((pool.part, beyond(pool.pieces, pieces)))
            reserved[name_key(pool.part)] = beyond(reserved.get(key, 0), pieces)
    link = changed(link, reserved={key: pieces for key, pieces in reserved.items() if pieces})
    return after.with_job(job_id, link=link).with_settings(
        stock=after.settings.stock.counted(counts)
    )
