"""A firm order is built in full. These are the ways out of it, where one would earn more."""

from dataclasses import dataclass, replace

import numpy as np

from planner.advice.variations import same_orders, trifle
from planner.optimize.heuristics import best_quantity
from planner.optimize.model import volume_costs
from planner.optimize.search import optimise
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule, timed


@dataclass(frozen=True)
class Shortfall:
    """Building only `quantity` kits earns `gain` more than the plan. None at all is declining."""

    quantity: int
    gain: float


def shortfalls(plan: Plan) -> list[Shortfall]:
    """Within the contract's minimum, the best first. Declining leaves placed orders to be paid."""
    inputs, order, found = plan.inputs, plan.inputs.order, []
    if order.build_quantity is not None or not inputs.demand.mean:
        return []
    if fewer := range(max(order.min_quantity, 1), inputs.firm_quantity):
        model = same_orders(plan, replace(inputs, allowed=fewer))
        # Most often, fewer kits lose even before holding and lateness.
        if -volume_costs(model, np.array([best_quantity(model, 0.0)]))[0] > plan.best.profit:
            short = Schedule(model, optimise(model, plan.best.timing.planned)).joined()
            found.append(Shortfall(short.quantity, short.profit - plan.best.profit))
    if plan.quantity and not order.min_quantity:
        lost = inputs.spent + inputs.spent_on_ordering + order.shortage_cost * inputs.demand.mean
        found.append(Shortfall(0, -lost - plan.best.profit))
    return sorted((each for each in found if each.gain >= trifle(plan)), key=lambda s: -s.gain)


def gain_over(plan: Plan, quantity: int) -> float:
    """How much more the plan's quantity earns than this one would."""
    model = same_orders(plan, replace(plan.inputs, allowed=range(quantity, quantity + 1)))
    return plan.best.profit - timed(model, quantity, plan.best.planned).profit
