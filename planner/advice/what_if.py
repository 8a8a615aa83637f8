"""The what-if sliders. A scenario gives an ordinary job, so adopting it is saving it."""

from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from planner.project import Component, Project
from planner.project.demand import Demand
from planner.project.edit import changed, with_next_due_date
from planner.project.part import Source

S = TypeVar("S", bound=Source)

# The fields of each kind of demand that count units.
_UNIT_FIELDS = ("quantity", "lowest", "likely", "highest")


@dataclass(frozen=True)
class Scenario:
    """The positions of the sliders.

    A field whose default is None is a new value, and the others are factors on the present values.
    The due date is the next release's, and the others move with it.
    """

    due_date: date | None = None
    tardiness_cost: float | None = None
    order_cost: float | None = None
    holding_rate: float | None = None
    price: float | None = None
    salvage: float | None = None
    part_costs: float = 1.0
    demand: float = 1.0
    demand_spread: float = 1.0
    lead_time_spread: float = 1.0


def with_scenario(project: Project, scenario: Scenario) -> Project:
    """The job with the scenario's values."""
    if scenario.due_date:
        project = with_next_due_date(project, scenario.due_date)
    order = project.order
    values: dict[str, Any] = {
        name: getattr(scenario, name)
        for name in ("tardiness_cost", "order_cost", "holding_rate", "price", "salvage")
        if getattr(scenario, name) is not None
    }
    if "price" in values:
        # The default penalty follows the price, but one slider must move one thing.
        values.setdefault("tardiness_cost", order.late_penalty)
    if order.demand and scenario.demand != 1:
        values["demand"] = _scaled_demand(order.demand, scenario.demand)
        values["releases"] = [
            changed(x, quantity=int(x.quantity * scenario.demand)) for x in order.releases
        ]
    values["demand_spread"] = _times(order.demand_spread, scenario.demand_spread)
    values["lead_time_spread"] = _times(order.lead_time_spread, scenario.lead_time_spread)
    components = project.components
    if scenario.part_costs != 1:
        components = tuple(_repriced(part, scenario.part_costs) for part in components)
    return changed(project, order=changed(order, **values), components=components)


def _times(value: float, factor: float) -> float:
    """The product, without the stray last digit that would show in the tables."""
    return value if factor == 1 else float(f"{value * factor:.12g}")


def _scaled_demand(demand: Demand, factor: float) -> Demand:
    scaled: dict[str, Any] = {}
    for name, value in demand:
        if name in _UNIT_FIELDS and value is not None:
            scaled[name] = round(value * factor)
        elif name in ("mean", "sd"):
            scaled[name] = _times(value, factor)
        elif name == "quantities":
            scaled[name] = [round(quantity * factor) for quantity in value]
    return changed(demand, **scaled)


def _repriced(source: S, factor: float) -> S:
    """A part or a source with all its prices multiplied by `factor`."""
    cost, breaks = source.unit_cost, source.price_breaks
    fields: dict[str, Any] = {
        "unit_cost": cost and _times(cost, factor),
        "price_breaks": [changed(x, unit_cost=_times(x.unit_cost, factor)) for x in breaks],
    }
    if isinstance(source, Component):
        fields["other_sources"] = [_repriced(each, factor) for each in source.other_sources]
    return changed(source, **fields)
