"""What lies around the plan: its cost surface, the price of more safety, the spread of profit."""

import numpy as np

from planner import wording
from planner.arrays import Floats, Ints
from planner.limits import MAX_DEMAND
from planner.optimize.frontier import frontier
from planner.optimize.model import volume_costs
from planner.optimize.surface import Surface, cost_surface
from planner.planning.plan import Plan

PROFIT_DRAWS = 20_000


def surface(plan: Plan) -> Surface:
    """Around the cost optimum. It looks past the highest demand, if nothing is gained there."""
    model, allowed = plan.model, plan.model.quantities
    if model.order.build_quantity is None and not more_might_pay(plan):
        allowed = range(allowed.start, min(2 * allowed.stop + 2, int(model.covered.min()) + 1))
    return cost_surface(model, plan.optimum, allowed)


def more_might_pay(plan: Plan) -> bool:
    """Whether spares, built into units that nobody ordered, could earn their salvage value."""
    model = plan.model
    if model.order.build_quantity is not None or model.order.salvage <= 0:
        return False
    beyond = model.quantities[-1] + np.unique(np.geomspace(1, MAX_DEMAND, 120).astype(np.int64))
    costs = volume_costs(model, beyond[beyond <= model.covered.min()])
    within = volume_costs(model, np.array([model.quantities[-1], plan.quantity]))
    return bool((costs < within.min() - wording.HALF_A_CENT).any())


def safety_prices(plan: Plan) -> list[tuple[float, float]]:
    """On-time chances within reach, each with the profit that it gives up against the optimum."""
    optimum = plan.optimum
    problem = plan.model.timing_problem(plan.quantity)
    corners = [*frontier(problem, optimum.timing, optimum.timing.cost), plan.solution.timing]
    prices = {
        (plan.model.on_time_chance(plan.quantity, each.planned), each.cost - optimum.timing.cost)
        for each in corners
    }
    return sorted(prices)


def simulated_profits(plan: Plan, seed: int, draws: int = PROFIT_DRAWS) -> Floats:
    """The profit of the plan in many possible futures, each with its demand and its deliveries."""
    random = np.random.default_rng(seed)
    model, quantity = plan.model, plan.quantity
    holding = model.holding(quantity)
    days_late, early_cost = np.zeros(draws), np.zeros(draws)
    pmfs = model.shipments(quantity).pmfs
    for pmf, planned, cost in zip(pmfs, plan.solution.timing.planned, holding, strict=True):
        late = _draw(pmf, draws, random) - planned
        np.maximum(days_late, late, out=days_late)
        early_cost -= cost * late
    demand = _draw(model.demand.pmf, draws, random)
    order, purchase = model.order, model.purchase(quantity)
    sold = np.minimum(demand, quantity)
    profits: Floats = float(order.price or 0) * sold + order.salvage * (quantity - sold)
    profits -= (purchase.spend + purchase.stock_value).sum() + order.assembly_cost * quantity
    profits -= order.shortage_cost * (demand - sold)
    profits -= early_cost + (holding.sum() + order.late_penalty * demand) * days_late
    return profits


def _draw(pmf: Floats, count: int, random: np.random.Generator) -> Ints:
    return random.choice(len(pmf), count, p=pmf / pmf.sum())
