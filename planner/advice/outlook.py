"""What lies around the plan: the price of more safety, and the spread of profit."""

import numpy as np

from planner import wording
from planner.arrays import Floats
from planner.limits import MAX_DEMAND
from planner.optimize.frontier import frontier
from planner.optimize.model import volume_costs
from planner.planning.money import takings
from planner.planning.plan import Plan

PROFIT_DRAWS = 20_000


def more_might_pay(plan: Plan) -> bool:
    """Whether spares, built into units that nobody ordered, could earn their salvage value."""
    model, order = plan.best.model, plan.inputs.order
    if order.build_quantity is not None or order.salvage <= 0:
        return False
    beyond = model.quantities[-1] + np.unique(np.geomspace(1, MAX_DEMAND, 120).astype(np.int64))
    within = volume_costs(model, np.array([model.quantities[-1], plan.quantity]))
    return bool((volume_costs(model, beyond) < within.min() - wording.HALF_A_CENT).any())


def safety_prices(plan: Plan) -> list[tuple[float, float]]:
    """On-time chances within reach, each with the profit that it gives up against the optimum."""
    best = plan.best
    corners = frontier(best.problem, best.timing)
    schedules = [*(best.on_days(corner.planned) for corner in corners), plan.schedule]
    return sorted({(each.on_time_chance, best.profit - each.profit) for each in schedules})


def simulated_profits(plan: Plan, seed: int, draws: int = PROFIT_DRAWS) -> Floats:
    """The profit in many possible futures, each with its demand and its delay.

    Holding up to the kit date varies little, and is taken at its average, as are the fallbacks.
    Releases are taken to be late independently.
    """
    random = np.random.default_rng(seed)
    inputs, schedule, quantity = plan.inputs, plan.schedule, np.array([plan.quantity])
    pmf, releases = inputs.demand.pmf, schedule.model.batches(plan.quantity).release
    luck, profits = random.random((len(inputs.dates.dues), draws)), np.full(draws, schedule.profit)
    planned = schedule.timing.planned
    for release, outlook in zip(releases, schedule.problem.outlooks(planned, planned), strict=True):
        late = outlook.late_chances[outlook.first :]
        costs = np.append(0, outlook.day_costs.cumsum())[np.searchsorted(-late, -luck[release])]
        profits -= costs - outlook.day_costs @ late
    demand = random.choice(len(pmf), draws, p=pmf / pmf.sum())
    profits += sum(takings(inputs, quantity, demand).values()) - sum(
        takings(inputs, quantity).values()
    )
    if (waits := inputs.new_lines.buying.waits).any():
        finals = np.unique(
            np.quantile(demand.clip(0, plan.quantity), np.linspace(0, 1, 50)).astype(int)
        )
        spend = np.interp(demand, finals, inputs.new_lines.buy(finals).spend[:, waits].sum(axis=1))
        profits -= (1 - inputs.recovered) * (spend - spend.mean())
    return profits
