"""What is on order and no longer needed."""

import math
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from planner.advice.variations import same_orders, trifle
from planner.optimize.heuristics import best_quantity
from planner.planning.lines import Delivery
from planner.planning.plan import Plan, make_plan
from planner.project import Component, OrderLine, Project
from planner.project.ordering import Place, line_at, order_lines, with_lines
from planner.project.purchase_order import beyond


@dataclass(frozen=True)
class Cut:
    """
    Attributes:
        keep: The line's new quantity. If no more than has come, the rest is cancelled.
        unit_cost: Its price then, which is higher if it loses a price break.
        removed: Its part is no longer in the bill of materials.
        kits: The quantity that the job then comes down to, if that is below the plan's.
    """

    place: Place
    keep: float
    unit_cost: float
    saving: float
    removed: bool = False
    kits: int | None = None


def to_cut(plan: Plan) -> list[Cut]:
    """The most money first. A line for a removed part is listed however little it is worth.

    The plan's quantity takes what is on order as spent. If it can be cut, fewer kits may pay more.
    """
    cuts, fewer = _for_kits(plan, plan.quantity), _if_nothing_were_sunk(plan)
    if fewer >= plan.quantity or not (deeper := _for_kits(plan, fewer)):
        return cuts
    after = make_plan(reduce(with_cut, deeper, plan.project), plan.dates.today)
    gain = after.expected_profit - plan.expected_profit
    if gain < sum(cut.saving for cut in cuts) + trifle(plan):
        return cuts
    # The sales that are given up are shared out between the cuts.
    share = gain / sum(cut.saving for cut in deeper)
    return [replace(cut, saving=share * cut.saving, kits=after.quantity) for cut in deeper]


def _if_nothing_were_sunk(plan: Plan) -> int:
    """The best quantity, but for timing, if only what has come had to be paid for."""
    inputs, received = plan.inputs, np.zeros(len(plan.lines))
    if len(inputs.quantities) == 1 or not any(supply.awaited for supply in inputs.supplies):
        return plan.quantity
    for supply in inputs.supplies:
        if supply.placed and supply.placed.received:
            received[supply.part] += supply.placed.pieces
    return best_quantity(same_orders(plan, inputs.with_committed(received)), 0.0)


def _for_kits(plan: Plan, kits: int) -> list[Cut]:
    project = plan.project
    cuts = [
        Cut(place, line.accepted, cost := line.unit_cost or 0.0, line.still_due * cost, True)
        for place, _, line, part in order_lines(project)
        if part is None and line.still_due
    ]
    lots = plan.inputs.lots
    for line, spare in zip(plan.lines, (lots.committed - kits * lots.need).tolist(), strict=True):
        awaited = [each for each in line.deliveries if spare > 0 and each.supply.awaited]
        for each in sorted(awaited, key=lambda each: (each.needed, -each.deliver_by.toordinal())):
            cut = _cut(project, line.component, each, spare) if spare > 0 else None
            if cut and cut.saving >= trifle(plan):
                cuts.append(cut)
                spare -= line_at(project, cut.place).quantity - cut.keep
    return sorted(cuts, key=lambda cut: -cut.saving)


def _cut(project: Project, part: Component, delivery: Delivery, spare: float) -> Cut:
    assert delivery.supply.placed
    place, price = delivery.supply.placed.place, delivery.supply.placed.unit_cost
    line = line_at(project, place)
    least = line.quantity - spare
    if line.share_of or (project.purchase_orders[place.order].order_cost and not line.id):
        pieces = _off_a_shared_line(part, line, min(spare, line.still_due))
        return Cut(place, line.quantity - pieces, price, pieces * price)
    if least <= line.accepted + 1e-6:
        return Cut(place, line.accepted, price, delivery.spend)

    def to(pieces: float) -> Cut:
        keep = round(math.ceil(pieces / part.pack_size - 1e-9) * part.pack_size, 9)
        listed = part.price_at(line.quantity)
        cost = price * part.price_at(keep) / listed if listed else price
        return Cut(place, keep, cost, line.quantity * price - keep * cost)

    least = max(least, part.min_order)
    breaks = [each.quantity for each in part.price_breaks if least < each.quantity < line.quantity]
    return max(map(to, [least, *breaks]), key=lambda cut: cut.saving)


def _off_a_shared_line(part: Component, line: OrderLine, spare: float) -> float:
    """The most that can go. Packs and the minimum hold for the whole line, and its price stays."""
    if line.share_of is None:  # A file of format 2 does not say how large the whole is.
        ruled = part.pack_size > 1 or part.min_order or part.price_breaks
        return spare if spare == line.still_due or not ruled else 0.0
    reached = [each.quantity for each in part.price_breaks if each.quantity <= line.share_of]
    least = max(line.share_of - spare, part.min_order, *reached)
    return beyond(line.share_of, math.ceil(least / part.pack_size - 1e-9) * part.pack_size)


def with_cut(project: Project, cut: Cut) -> Project:
    """The project once the supplier has agreed."""
    if cancels(cut, line_at(project, cut.place)):
        return with_lines(project, {cut.place: {"closed": True}})
    return with_lines(project, {cut.place: {"quantity": cut.keep, "unit_cost": cut.unit_cost}})


def cancels(cut: Cut, line: OrderLine) -> bool:
    return cut.keep <= line.accepted
