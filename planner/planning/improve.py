"""What a steadier supplier, another source or a firm quantity would be worth."""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from scipy.optimize import brentq

from planner.errors import InputError
from planner.forecast import scale_spread
from planner.forecast.pmf import from_table
from planner.names import name_key
from planner.optimize.demand import Demand
from planner.optimize.search import optimise
from planner.planning.arrivals import arrivals_of
from planner.planning.lines import Status
from planner.planning.lots import Lots
from planner.planning.model import OrderModel
from planner.planning.plan import Plan, plan_for
from planner.planning.variations import Progress, gain, unwatched, with_lead_times
from planner.project.edit import changed, with_components

# Not zero, which would round the mean to a whole day: this keeps it, between two neighbouring days.
_NO_SPREAD = 1e-9
# Bands of demand, each planned as if the customer had fixed its average.
_BANDS = 12


@dataclass(frozen=True)
class SupplierValue:
    """The gain in expected profit if lead times kept their average and lost spread."""

    supplier: str
    parts: int
    spend: float
    if_halved: float
    if_gone: float


def supplier_values(plan: Plan, progress: Progress = unwatched) -> list[SupplierValue]:
    """Every supplier that has yet to deliver, the most costly first."""
    awaited: dict[str, list[int]] = {}
    for index, line in enumerate(plan.lines):
        if line.to_place or line.status is Status.ORDERED:
            awaited.setdefault(name_key(line.component.supplier), []).append(index)
    values: list[SupplierValue] = []
    for parts in awaited.values():
        progress(len(values) / len(awaited))
        if_halved, if_gone = (
            gain(plan, with_lead_times(plan.model, parts, partial(scale_spread, factor=factor)))
            for factor in (0.5, _NO_SPREAD)
        )
        name = plan.lines[parts[0]].component.supplier
        spend = sum(plan.lines[part].spend for part in parts)
        values.append(SupplierValue(name, len(parts), spend, if_halved, if_gone))
    return sorted(values, key=lambda value: -value.if_gone)


@dataclass(frozen=True)
class OtherSource:
    """
    Attributes:
        plan: The plan with the part bought from the other source.
        break_even: The unit cost at which the switch neither gains nor loses. None if it loses even
            when the part is free, or if the cost makes no difference.
    """

    plan: Plan
    break_even: float | None


def other_source(
    plan: Plan, part: int, supplier: str, quoted_days: int, unit_cost: float
) -> OtherSource:
    """The part keeps its minimum order, its pack size and its stock's cost, but no other terms."""
    if plan.project.components[part].placed:
        raise InputError("That part is already ordered. Choose one that is still to order.")
    terms = {"supplier": supplier, "quoted_days": quoted_days, "unit_cost": unit_cost}
    cleared = {"lead_time": None, "price_breaks": (), "shipment": "", "pinned_date": None}
    project = with_components(plan.project, {part: terms | cleared})
    model = replace(plan.model, arrivals=arrivals_of(project, plan.model.dates.today))

    def at_cost(cost: float) -> OrderModel:
        parts = list(project.components)
        parts[part] = changed(parts[part], unit_cost=cost)
        return replace(model, lots=replace(Lots.of(parts), stock_cost=model.lots.stock_cost))

    switched = plan_for(project, at_cost(unit_cost))

    @cache
    def advantage(cost: float) -> float:
        start = switched.optimum.timing.planned
        return plan_for(project, at_cost(cost), start).expected_profit - plan.expected_profit

    # Dearer than this, one part would swallow the whole selling price.
    ceiling = min((project.order.price or 0) / project.components[part].per_unit, 1e12)
    pays = switched.expected_profit >= plan.expected_profit
    low, high = (unit_cost, max(ceiling, unit_cost)) if pays else (0.0, unit_cost)
    if not advantage(low) >= 0 > advantage(high):
        return OtherSource(switched, None)
    return OtherSource(switched, float(brentq(advantage, low, high, xtol=1e-6, rtol=1e-5)))


def value_of_fixed_quantity(plan: Plan) -> float:
    """The gain in expected profit from knowing the final quantity before buying.

    Once demand is known, profit is in proportion to it, but for lots. So a dozen bands give the
    exact value without lots, and a close one with them.
    """
    pmf = plan.model.demand.pmf
    units = np.flatnonzero(pmf)
    if len(units) == 1:
        return 0.0
    chances = pmf[units]
    bands = np.arange(len(units))
    if len(units) > _BANDS:
        bands = (_BANDS * (np.cumsum(chances) - chances / 2)).astype(np.int64)
    cost = 0.0
    for band in np.unique(bands):
        chance = chances[bands == band].sum()
        mean = (units * chances)[bands == band].sum() / chance
        # Whole units on either side of the band's average keep the average exact.
        below = int(mean + 1e-9)
        for known, share in ((below, below + 1 - mean), (below + 1, mean - below)):
            if share > 1e-9:
                model = replace(plan.model, demand=Demand(from_table([known], [1.0])))
                cost += chance * share * optimise(model, plan.optimum.timing.planned).cost
    return plan.optimum.cost - cost
