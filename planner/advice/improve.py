"""What a steadier supplier, another source or a firm quantity would be worth."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from planner.advice.variations import gain, same_orders
from planner.errors import InputError
from planner.forecast.pmf import from_table
from planner.names import name_key
from planner.optimize.demand import Demand
from planner.optimize.search import optimise
from planner.planning.lines import Delivery
from planner.planning.lots import Lots
from planner.planning.plan import Plan, plan_for
from planner.planning.solver_input import SolverInput
from planner.planning.waits import curbed
from planner.progress import Progress, unwatched
from planner.project.edit import changed
from planner.project.ordering import with_lines, with_parts

# Bands of demand, each planned as if the customer had fixed its average.
_BANDS = 12


@dataclass(frozen=True)
class SupplierValue:
    """The gain in expected profit if a supplier's delays past its quote were halved, or gone."""

    supplier: str
    parts: int
    spend: float
    if_halved: float
    if_gone: float


def supplier_values(plan: Plan, progress: Progress = unwatched) -> list[SupplierValue]:
    """Every supplier that has yet to deliver, the most costly first."""
    awaited: dict[str, list[Delivery]] = {}
    for each in plan.deliveries:
        if each.needed and (each.supply.awaited or not each.supply.placed):
            awaited.setdefault(name_key(each.supply.supplier), []).append(each)
    values: list[SupplierValue] = []
    for lines in awaited.values():
        progress(len(values) / len(awaited))
        if_halved, if_gone = (
            max(gain(plan, _keeping_its_word(plan, lines, s)), 0) for s in (0.5, 0)
        )
        # A line that comes sooner may only be held longer. The buyer can then ask for it later.
        if_gone = max(if_gone, if_halved)
        parts, spend = len({line.supply.part for line in lines}), sum(line.spend for line in lines)
        values.append(SupplierValue(lines[0].supply.supplier, parts, spend, if_halved, if_gone))
    return sorted(values, key=lambda value: -value.if_gone)


def _keeping_its_word(plan: Plan, lines: list[Delivery], share: float) -> SolverInput:
    """The job with `share` left of these lines' delays past the quote, or the first promise."""
    distinct, pmfs = {}, {}
    for line in lines:
        supply, placed = line.supply, line.supply.placed
        days = (placed.first_promise - placed.start).days if placed else supply.quote
        if (key := (id(supply.pmf), days)) not in distinct:
            distinct[key] = curbed(supply.pmf, days, share)
        pmfs[line.number] = distinct[key]
    return plan.inputs.with_waits(pmfs)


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
    """The part keeps its minimum order, its pack size and its stock's cost, but no other terms.

    If all of it is on order, what is still due is cancelled, free of charge.
    """
    line = plan.lines[part]
    due = [x.supply.placed.place for x in line.deliveries if x.supply.placed and x.supply.awaited]
    if not (line.to_place or due):
        raise InputError("Nothing is left to order of that part, or to wait for. Choose another.")
    cancelled = {} if line.to_place else {place: {"closed": True} for place in due}
    terms = {"supplier": supplier, "quoted_days": quoted_days, "unit_cost": unit_cost}
    cleared = {"lead_time": None, "price_breaks": (), "shipment": "", "pinned_date": None}
    parts = list(plan.project.components)
    parts[part] = changed(parts[part], **terms, **cleared, supplier_part="", supplier_stock=None)
    project = with_parts(with_lines(plan.project, cancelled), parts)
    inputs = SolverInput.of(project, plan.dates.today)

    @cache
    def at_cost(cost: float) -> Plan:
        repriced = [*parts[:part], changed(parts[part], unit_cost=cost), *parts[part + 1 :]]
        lots = replace(
            Lots.of(repriced, inputs.lots.committed), stock_cost=plan.inputs.lots.stock_cost
        )
        return plan_for(project, replace(inputs, lots=lots))

    def advantage(cost: float) -> float:
        return at_cost(cost).expected_profit - plan.expected_profit

    switched = at_cost(unit_cost)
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
    pmf = plan.inputs.demand.pmf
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
                inputs = replace(plan.inputs, demand=Demand(from_table([known], [1.0])))
                solution = optimise(same_orders(plan, inputs), plan.best.timing.planned)
                cost += chance * share * solution.cost
    return -cost - plan.best.profit
