"""What lies around the plan: the price of more safety, and the spread of profit."""

import numpy as np

from planner import wording
from planner.arrays import Floats
from planner.limits import MAX_DEMAND
from planner.optimize.frontier import frontier
from planner.optimize.model import volume_costs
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

    Holding up to the kit date varies little, and is taken at its average.
    """
    random = np.random.default_rng(seed)
    inputs, schedule, quantity = plan.inputs, plan.schedule, np.array([plan.quantity])
    late = schedule.problem.lead_times.late_chances(schedule.timing.planned)
    kit_delay = np.searchsorted(-late, -random.random(draws))
    demand = random.choice(
        len(inputs.demand.pmf), draws, p=inputs.demand.pmf / inputs.demand.pmf.sum()
    )
    takings = sum(inputs.takings(quantity, demand).values()) - sum(
        inputs.takings(quantity).values()
    )
    delays = schedule.problem.delay_costs(kit_delay, demand / (inputs.demand.mean or 1))
    return np.asarray(schedule.profit + takings - (delays - schedule.delay_cost))
