"""Recording one of the plan's orders as placed."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta

from planner.errors import InputError
from planner.limits import MAX_DEMAND
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan
from planner.project import Project, PurchaseOrder
from planner.project.edit import build, changed, with_components, with_order

_LATELY = timedelta(days=7)


def as_purchase_order(plan: Plan, order: NewOrder, day: date, number: str = "") -> PurchaseOrder:
    """One of the plan's orders as a record, sent on `day`.

    It keeps the plan's delivery dates. If it was sent over a week ago, before this plan can have
    been seen, its lead times run from that day instead.
    """
    lines = []
    for line in order.lines:
        start = line.starts or line.order_date
        if day < plan.dates.today - _LATELY:
            start -= order.order_date - day
        promise = plan.dates.delivery_day(
            max(day, start), line.quote, line.closures, line.starts not in (None, order.order_date)
        )
        terms = {"quantity": line.pieces, "unit_cost": line.unit_cost, "promised_on": promise}
        if line.supply.order_by and not line.supply.order_from:  # It comes from a shelf.
            terms["quoted_days"] = line.supply.quote
        lines.append({**plan.part_of(line).reference, **terms})
    fields = {"number": number, "supplier": order.supplier, "ordered_on": day, "lines": lines}
    return build(PurchaseOrder, fields)


def with_placed(project: Project, plan: Plan, orders: Sequence[PurchaseOrder]) -> Project:
    """The job with these of the plan's orders added."""
    project = after_placing(project, plan, orders)
    return changed(project, purchase_orders=[*project.purchase_orders, *orders])


def after_placing(project: Project, plan: Plan, orders: Sequence[PurchaseOrder]) -> Project:
    """The job with the side effects of placing these orders: pins gone, and the plan noted."""
    _check_not_placed(project, plan, orders)
    ordered = {line.part_id for order in orders for line in order.lines}
    # A pin was for this order, not for a later top-up.
    spent = [row for row, x in enumerate(project.components) if x.pinned_date and x.id in ordered]
    project = with_components(project, {part: {"pinned_date": None} for part in spent})
    return with_plan_noted(project, plan)


def _check_not_placed(project: Project, plan: Plan, orders: Sequence[PurchaseOrder]) -> None:
    """Refuses orders for parts that someone else has ordered since the plan was made."""
    parts = {line.part_id for order in orders for line in order.lines}
    seen = Counter(line.part_id for order in plan.project.purchase_orders for line in order.lines)
    for other in project.purchase_orders:
        seen.subtract(line.part_id for line in other.lines)
        if any(line.part_id in parts and seen[line.part_id] < 0 for line in other.lines):
            raise InputError(
                f"this is already placed, as {other.title}, so {orders[0].title} is not recorded. "
                "If you sent yours too, cancel it, or enter it by hand on the Track page."
            )


def with_plan_noted(project: Project, plan: Plan) -> Project:
    """The job with the kits and the mean demand that its orders were placed for."""
    kits = min(plan.quantity, MAX_DEMAND)
    return with_order(project, ordered_kits=kits, ordered_demand=round(plan.inputs.demand.mean, 6))
