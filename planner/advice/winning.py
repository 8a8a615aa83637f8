"""Turning a row of a quote into a live job, and comparing that job with what was quoted."""

from datetime import date

from planner import wording
from planner.advice.advice import trifle
from planner.advice.quote import Way
from planner.errors import InputError
from planner.planning.plan import Plan, make_plan
from planner.planning.readiness import lacks_cost, lacks_lead_time
from planner.planning.target import reaches
from planner.project import Project
from planner.project.edit import changed, with_components, with_order, without_pins


def won(project: Project, way: Way, today: date) -> Project:
    """The quote as a live job, at one row's quantity, price and date.

    The quote's chance becomes its on-time target.

    The plan stays free to choose sources, unless the quoted ones do better than its choice.
    """
    if not project.is_quote:
        raise InputError("This quote has been won already.")
    for name, lacks in (("a price", lacks_cost), ("a quoted lead time", lacks_lead_time)):
        if parts := [each.part for each in project.components if lacks(each)]:
            raise InputError(f"The quote needs {name} for {wording.listed(parts)} to be won.")
    terms = project.quote
    job = with_order(
        without_pins(project),
        due_date=way.ship_date,
        demand={"kind": "fixed", "quantity": way.quantity},
        price=way.offered_price(terms.margin),
        on_time_target=terms.chance,
        releases=(),
        build_quantity=None,
        min_quantity=0,
    )
    row = {"quantity": way.quantity, "material_cost": way.material}
    job = changed(job, status="order", quote=changed(terms, won=row))
    suppliers: dict[int, set[str]] = {}
    for line in way.lines:
        if project.components[line.row].other_sources and not line.from_stock:
            suppliers.setdefault(line.row, set()).add(line.part.supplier)
    fixed = {row: {"source": names.pop()} for row, names in suppliers.items() if len(names) == 1}
    if not fixed:
        return job
    free, as_quoted = make_plan(job, today), make_plan(with_components(job, fixed), today)
    on_time = reaches(free.on_time_probability, terms.chance)
    if on_time and free.expected_profit >= as_quoted.expected_profit - trifle(free):
        return job
    return as_quoted.project


def material_cost(plan: Plan) -> float:
    """The plan's material as a quote counts it: all that is bought, and the stock that is used."""
    return -sum(plan.breakdown[name] for name in ("Parts bought", "Fallback orders", "Stock used"))
