"""Recording one of the plan's orders as placed."""

from collections.abc import Sequence
from datetime import date

from planner.limits import MAX_DEMAND
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan
from planner.project import Project, PurchaseOrder
from planner.project.edit import build, changed, with_components, with_order
from planner.project.ordering import PartFinder


def as_purchase_order(plan: Plan, order: NewOrder, day: date, number: str = "") -> PurchaseOrder:
    """The order as it is sent on `day`. One sent ahead of its time keeps its delivery dates."""
    start = day if day < plan.dates.today else max(day, order.order_date)
    finder, boxes = PartFinder(plan.project.components), plan.job.boxes(plan.quantity)
    lines = []
    for line in order.lines:
        box = plan.job.box_of[line.number]
        promise = plan.dates.delivery_day(start, int(boxes.quotes[box]), boxes.closures[box])
        terms = {"quantity": line.pieces, "unit_cost": line.unit_cost, "promised_on": promise}
        lines.append(finder.reference(line.source.part) | terms)
    fields = {"number": number, "supplier": order.supplier, "ordered_on": day, "lines": lines}
    return build(PurchaseOrder, fields)


def with_placed(plan: Plan, orders: Sequence[PurchaseOrder]) -> Project:
    """The project with these orders added, and a note of the plan for which they were placed."""
    project, finder = plan.project, PartFinder(plan.project.components)
    parts = {
        finder.find(line.part, order.supplier, line.namesake)
        for order in orders
        for line in order.lines
    }
    # A pin was for this order, not for a later top-up.
    spent = [part for part in parts if part is not None and project.components[part].pinned_date]
    project = with_components(project, {part: {"pinned_date": None} for part in spent})
    project = changed(project, purchase_orders=[*project.purchase_orders, *orders])
    return with_plan_noted(project, plan)


def with_plan_noted(project: Project, plan: Plan) -> Project:
    kits = min(plan.quantity, MAX_DEMAND)
    return with_order(project, ordered_kits=kits, ordered_demand=round(plan.job.demand.mean, 6))
