"""The plan beside other ways of ordering, all priced with the same cost function."""

from dataclasses import dataclass, replace

import numpy as np

from planner import wording
from planner.arrays import Ints
from planner.optimize.heuristics import HEURISTICS
from planner.planning.plan import Plan, plan_for
from planner.planning.schedule import Schedule
from planner.project.edit import changed

# The parametric procedure's time grows with the square of the number of orders.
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
    schedule: Schedule


@dataclass(frozen=True)
class BufferGain:
    """Against adding `days` to every quote: the buyer's `usual` buffer, or else the best one."""

    amount: float
    days: int
    usual: bool


def on_the_quotes(plan: Plan, buffer_days: int = 0) -> Schedule:
    """The plan's orders, each placed its longest quote plus a buffer before the kit date."""
    window = plan.schedule.problem.window
    return plan.schedule.on_days(window.round_up(_quotes(plan) + buffer_days))


def best_buffer(plan: Plan) -> int:
    """The one buffer for all orders that costs least. Working days make the cost a bit jagged."""
    problem, quotes = plan.schedule.problem, _quotes(plan)

    def cost(days: int) -> float:
        return problem.price(problem.window.round_up(quotes + days)).cost

    longest = int((problem.useful_window().highest - quotes).max(initial=0))
    weekly = min(range(0, longest + 7, 7), key=cost)
    return min(range(max(weekly - 7, 0), weekly + 8), key=cost)


def _quotes(plan: Plan) -> Ints:
    boxes = plan.job.boxes(plan.quantity)
    return plan.schedule.model.by_order(boxes.lead_times.room_for(boxes.quotes), plan.quantity)


def gain_over_buffer(plan: Plan) -> BufferGain:
    usual = plan.job.order.usual_buffer
    days = best_buffer(plan) if usual is None else usual
    amount = plan.expected_profit - on_the_quotes(plan, days).profit
    return BufferGain(amount, days, usual is not None)


def gain_from_ignoring_quotes(plan: Plan) -> float:
    """What it is worth to order later than the quote from suppliers who are usually early."""
    order = plan.job.order
    opposite = replace(plan.job, order=changed(order, respect_quotes=not order.respect_quotes))
    gain = plan_for(plan.project, opposite).expected_profit - plan.expected_profit
    return gain if order.respect_quotes else -gain


def alternatives(plan: Plan) -> list[Alternative]:
    """The plan itself, what buyers do today, then the paper's heuristics."""
    best, usual, model = best_buffer(plan), plan.job.order.usual_buffer, plan.best.model
    buffers = {"Order on the quotes": 0, f"Quotes plus the best buffer, {wording.days(best)}": best}
    if usual is not None:
        buffers[f"Quotes plus your usual buffer, {wording.days(usual)}"] = usual
    found = [Alternative("This plan", "", plan.schedule)]
    found += [Alternative(name, "", on_the_quotes(plan, days)) for name, days in buffers.items()]
    for method, name in _HEURISTIC_NAMES.items():
        if method != "parametric" or np.max(model.order_of) < MOST_FOR_PARAMETRIC:
            schedule = Schedule(model, HEURISTICS[method](model)).joined()
            found.append(Alternative(name, method.replace("_", " "), schedule))
    return found
