"""What is on order and no longer needed."""

import math
from dataclasses import dataclass

from planner.advice.variations import trifle
from planner.planning.lines import Delivery
from planner.planning.plan import Plan
from planner.project import Component, OrderLine, Project
from planner.project.ordering import Place, line_at, order_lines, price_at, with_lines


@dataclass(frozen=True)
class Cut:
    """
    Attributes:
        keep: The line's new quantity. If no more than has come, the rest is cancelled.
        unit_cost: Its price then, which is higher if it loses a price break.
        removed: Its part is no longer in the bill of materials.
    """

    place: Place
    keep: float
    unit_cost: float
    saving: float
    removed: bool = False


def to_cut(plan: Plan) -> list[Cut]:
    """The most money first. A line for a removed part is listed however little it is worth."""
    project = plan.project
    cuts = [
        Cut(place, line.received, cost := line.unit_cost or 0.0, line.still_due * cost, True)
        for place, _, line, part in order_lines(project)
        if part is None and line.still_due
    ]
    for line in plan.lines:
        spare = 0.0 if line.to_place else line.spares
        awaited = [each for each in line.deliveries if each.source.awaited]
        for each in sorted(awaited, key=lambda each: (each.needed, -each.deliver_by.toordinal())):
            cut = _cut(project, line.component, each, spare) if spare > 0 else None
            if cut and cut.saving >= trifle(plan):
                cuts.append(cut)
                spare -= line_at(project, cut.place).quantity - cut.keep
    return sorted(cuts, key=lambda cut: -cut.saving)


def _cut(project: Project, part: Component, delivery: Delivery, spare: float) -> Cut:
    assert delivery.source.placed
    place, price = delivery.source.placed.place, delivery.source.placed.unit_cost
    line = line_at(project, place)
    least = line.quantity - spare
    if least <= line.received + 1e-6:
        return Cut(place, line.received, price, delivery.spend)

    def to(pieces: float) -> Cut:
        keep = round(math.ceil(pieces / part.pack_size - 1e-9) * part.pack_size, 9)
        listed = price_at(part, line.quantity)
        cost = price * price_at(part, keep) / listed if listed else price
        return Cut(place, keep, cost, line.quantity * price - keep * cost)

    least = max(least, part.min_order)
    breaks = [each.quantity for each in part.price_breaks if least < each.quantity < line.quantity]
    return max(map(to, [least, *breaks]), key=lambda cut: cut.saving)


def with_cut(project: Project, cut: Cut) -> Project:
    """The project once the supplier has agreed."""
    if cancels(cut, line_at(project, cut.place)):
        return with_lines(project, {cut.place: {"closed": True}})
    return with_lines(project, {cut.place: {"quantity": cut.keep, "unit_cost": cut.unit_cost}})


def cancels(cut: Cut, line: OrderLine) -> bool:
    return cut.keep <= line.received
