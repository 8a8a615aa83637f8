"""The customer's schedule of releases: revising it, confirming a release and shipping one."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from planner import wording
from planner.arrays import Floats
from planner.errors import InputError
from planner.project.customer_order import CustomerOrder
from planner.project.demand import (
    Demand,
    FixedDemand,
    NormalDemand,
    PoissonDemand,
    RecordDemand,
    TableDemand,
    ThreePointDemand,
)
from planner.project.edit import changed, with_order
from planner.project.model import Project


def usual_quantity(demand: Demand | None) -> int:
    """The units that the customer is taken to have ordered: the likeliest, or the mean."""
    match demand:
        case FixedDemand() | RecordDemand():
            return demand.quantity
        case ThreePointDemand():
            return demand.likely
        case PoissonDemand() | NormalDemand():
            return round(demand.mean)
        case TableDemand():
            return demand.quantities[int(np.argmax(demand.chances))]
    return 0


def schedule_of(order: CustomerOrder) -> list[tuple[date, int]]:
    """Every release with its units. The last has the rest of the usual quantity."""
    earlier = [(each.due_date, each.quantity) for each in order.releases]
    rest = usual_quantity(order.demand) - sum(units for _, units in earlier)
    return [*earlier, (order.due_date, max(rest, 0))] if order.due_date else earlier


def with_schedule(project: Project, releases: Sequence[tuple[date, int]]) -> Project:
    """The job with these releases, each a date and its units. Those of one day are added up.

    If their total differs from before, the demand moves by the difference and keeps its spread.
    """
    by_day: dict[date, int] = {}
    for day, units in sorted(releases):
        by_day[day] = by_day.get(day, 0) + units
    if not by_day:
        return with_order(project, releases=())
    *earlier, (last, _) = by_day.items()
    demand = project.order.demand or FixedDemand(quantity=0)
    return with_order(
        project,
        due_date=last,
        releases=[{"due_date": day, "quantity": units} for day, units in earlier],
        demand=_moved(demand, sum(by_day.values()) - usual_quantity(demand)),
    )


def with_confirmed(project: Project, release: int, units: int) -> Project:
    """The job once the customer has fixed the units of the release at this position.

    Fixing the last release makes the whole quantity firm.
    """
    releases = schedule_of(project.order)
    releases[release] = releases[release][0], units
    if release < len(releases) - 1:
        return with_schedule(project, releases)
    total = {"kind": "fixed", "quantity": sum(each for _, each in releases)}
    return with_order(project, demand=total, demand_spread=1)


def after_shipping(project: Project, units: int, pmf: Floats) -> Project:
    """The job that is left once `units` of its next release have shipped.

    `pmf` is the distribution of the whole demand, as it was entered.
    """
    order, releases = project.order, list(project.order.releases)
    assert order.demand
    if releases and units > releases[0].quantity:
        raise InputError(
            f"The next release is of only {wording.count(releases[0].quantity, 'unit')}. Ship "
            "one release at a time."
        )
    if releases:
        releases[0] = changed(releases[0], quantity=releases[0].quantity - units)
    demand: Demand = order.demand
    # The spread of these kinds is tied to their size, so what is left of it needs a table.
    if isinstance(demand, PoissonDemand | RecordDemand):
        taken = np.flatnonzero(pmf > 1e-6)
        demand = TableDemand(quantities=tuple(taken.tolist()), chances=tuple(pmf[taken].tolist()))
    counts = ("min_quantity", "build_quantity", "ordered_kits", "ordered_demand")
    less = {x: max(was - units, 0) for x in counts if (was := getattr(order, x)) is not None}
    left = releases[1:] if releases and not releases[0].quantity else releases
    return with_order(project, releases=left, demand=_moved(demand, -units), **less)


def _moved(demand: Demand, units: int) -> Demand:
    """The demand with so many more units in every outcome, or fewer if `units` is negative."""
    fields: dict[str, Any] = {}
    for name, value in demand:
        if name in ("quantity", "lowest", "likely", "highest") and value is not None:
            fields[name] = max(value + units, 0)
        elif name == "mean":
            fields[name] = max(value + units, 1e-6)
        elif name == "quantities":
            fields[name] = [max(each + units, 0) for each in value]
    return changed(demand, **fields) if units else demand
