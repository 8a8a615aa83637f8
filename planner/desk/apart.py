"""What several jobs would spend with one supplier if each placed its own order, in turn.

That is less than the sum of their planned orders if one's spares would serve a later job.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from planner.desk.desk import Desk
from planner.desk.needs import whole_pieces
from planner.desk.plans import remembered
from planner.names import name_key
from planner.planning import Plan, make_plan
from planner.planning.lines import NewOrder
from planner.project import Component
from planner.project.edit import changed
from planner.project.purchase_order import beyond


@dataclass
class _Spares:
    """Pieces of an earlier job's order that it cannot need."""

    pieces: float
    unit_cost: float
    promise: date


# Spares that a job takes: its part's id, the pieces, their price and their promise.
_Taken = tuple[tuple[str, float, float, date], ...]


def cash_apart(desk: Desk, orders: Iterable[tuple[str, Plan, NewOrder]]) -> float:
    """The spend and the order costs. Each order comes with its job's id and plan, the first first.

    Spares pass from job to job by the rules in `portions.py`. A job that gets any is planned again.
    """
    spares: dict[str, list[_Spares]] = {}
    cash = 0.0
    for job_id, plan, order in orders:
        job = desk.jobs[job_id]
        cash += order.spend + order.cost
        if not job.draws_stock:
            continue
        had = remembered(plan, "on order", partial(_pieces_on_order, plan))
        lines = [(plan.part_of(line), line) for line in order.lines]
        taken: _Taken = ()
        for part in (part for part, _ in lines if name_key(part.part) in spares):
            lacking = whole_pieces(part, job.kits.likely, job.kits.setups, had.get(part.id, 0))
            taken += _take(spares[name_key(part.part)], part, lacking, plan)
        fewer: Mapping[str, float] = {}
        if taken:
            work = partial(_saved_by, plan, order.supplier, taken)
            saved, fewer = remembered(plan, ("spares", order.supplier, taken), work)
            cash -= min(saved, order.spend + order.cost)
        for part, line in lines:
            bought = beyond(line.pieces, fewer.get(part.id, 0))
            has = had.get(part.id, 0) + sum(x[1] for x in taken if x[0] == part.id)
            if over := beyond(bought, whole_pieces(part, job.kits.most, job.kits.setups, has)):
                left = _Spares(over, line.unit_cost, line.deliver_by)
                spares.setdefault(name_key(part.part), []).append(left)
    return cash


def _pieces_on_order(plan: Plan) -> dict[str, float]:
    """By the part's id, those received included."""
    pieces: dict[str, float] = {}
    for order in plan.project.purchase_orders:
        for line in order.lines:
            pieces[line.part_id] = pieces.get(line.part_id, 0) + line.pieces
    return pieces


def _take(offered: list[_Spares], part: Component, lacking: float, plan: Plan) -> _Taken:
    """Use up the spares that come in time, as far as the job lacks the part."""
    latest = max(plan.dates.kit, plan.dates.today + timedelta(part.quoted_days or 0))
    taken: _Taken = ()
    for each in offered:
        if each.promise <= latest and (pieces := min(each.pieces, lacking)):
            each.pieces, lacking = beyond(each.pieces, pieces), beyond(lacking, pieces)
            taken += ((part.id, pieces, each.unit_cost, each.promise),)
    return taken


def _saved_by(plan: Plan, supplier: str, taken: _Taken) -> tuple[float, dict[str, float]]:
    """How much less the job then spends with the supplier, and how many fewer of each part."""
    project, today = plan.project, plan.dates.today
    parts = project.parts()
    lines = [
        parts[part_id].reference | {"quantity": pieces, "unit_cost": price, "promised_on": promise}
        for part_id, pieces, price, promise in taken
    ]
    order = {"supplier": supplier, "ordered_on": today, "order_cost": 0, "lines": lines}
    after = make_plan(changed(project, purchase_orders=[*project.purchase_orders, order]), today)
    saved, fewer = 0.0, dict[str, float]()
    for sign, each in ((1, plan), (-1, after)):
        for own in (x for x in each.orders if name_key(x.supplier) == name_key(supplier)):
            saved += sign * (own.spend + own.cost)
            for line in own.lines:
                part_id = each.part_of(line).id
                fewer[part_id] = fewer.get(part_id, 0) + sign * line.pieces
    return saved, fewer
