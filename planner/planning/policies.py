"""The plan beside other ways of ordering, all priced with the same cost function."""

from dataclasses import dataclass, replace

import numpy as np

from planner import wording
from planner.optimize.heuristics import HEURISTICS
from planner.optimize.model import Solution
from planner.planning.plan import Plan, plan_for
from planner.project.edit import changed

# The parametric procedure's time grows with the square of the number of shipments.
MOST_FOR_PARAMETRIC = 500

_HEURISTIC_NAMES = {
    "mean_lead_time": "Order on the average lead times",
    "mean_demand": "Buy the average demand, best dates",
    "newsvendor": "Choose the quantity first, then the dates",
    "descent": "Improve quantity and dates in turn",
    "parametric": "Add safety days one by one",
}


@dataclass(frozen=True)
class Alternative:
    """`method` is the paper's name for it, if it has one."""

    name: str
    method: str
    quantity: int
    on_time_probability: float
    expected_profit: float


def on_the_quotes(plan: Plan, buffer_days: int = 0) -> Solution:
    """The plan's quantity, with each open order placed its quote plus a buffer before the kit."""
    shipments = plan.model.shipments(plan.quantity)
    planned = shipments.window.round_up(shipments.quotes + buffer_days)
    return replace(plan.solution, timing=plan.model.timing_problem(plan.quantity).price(planned))


def gain_over_quotes(plan: Plan) -> float:
    return on_the_quotes(plan).cost - plan.solution.cost


def best_buffer(plan: Plan) -> int:
    """The one buffer for all parts that costs least. Working days make the cost a little jagged."""
    shipments = plan.model.shipments(plan.quantity)
    longest = int((shipments.lead_times.longest - shipments.quotes).max(initial=0))
    weekly = min(range(0, longest + 7, 7), key=lambda days: on_the_quotes(plan, days).cost)
    nearby = range(max(weekly - 7, 0), weekly + 8)
    return min(nearby, key=lambda days: on_the_quotes(plan, days).cost)


def gain_from_ignoring_quotes(plan: Plan) -> float:
    """What it is worth to order later than the quote from suppliers who are usually early."""
    order = plan.model.order
    opposite = replace(plan.model, order=changed(order, respect_quotes=not order.respect_quotes))
    gain = plan_for(plan.project, opposite).expected_profit - plan.expected_profit
    return gain if order.respect_quotes else -gain


def alternatives(plan: Plan, buffer_days: int) -> list[Alternative]:
    """The plan itself, what buyers do today, then the paper's heuristics."""
    best = best_buffer(plan)
    solutions = [
        ("This plan", "", plan.solution),
        ("Order on the quotes", "", on_the_quotes(plan)),
        (f"Quotes plus {wording.days(buffer_days)}", "", on_the_quotes(plan, buffer_days)),
        (f"Quotes plus the best buffer, {wording.days(best)}", "", on_the_quotes(plan, best)),
    ]
    for method, name in _HEURISTIC_NAMES.items():
        if method != "parametric" or np.max(plan.model.shipment_of) < MOST_FOR_PARAMETRIC:
            solutions.append((name, method.replace("_", " "), HEURISTICS[method](plan.model)))
    return [
        Alternative(
            name,
            method,
            solution.quantity,
            plan.model.on_time_chance(solution.quantity, solution.timing.planned),
            -solution.cost,
        )
        for name, method, solution in solutions
    ]
