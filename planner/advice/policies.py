"""The plan beside other ways of ordering, all priced with the same cost function."""

from dataclasses import dataclass, replace

import numpy as np

from planner import wording
from planner.advice.adopting import unpinned
from planner.arrays import Ints
from planner.optimize.heuristics import HEURISTICS, best_quantity, mean_quantity
from planner.optimize.model import priced
from planner.optimize.schedule import adjusted_timing
from planner.planning.plan import Plan, plan_for
from planner.planning.schedule import Schedule
from planner.project.edit import changed

# The parametric procedure's time grows with the square of the number of orders.
MOST_FOR_PARAMETRIC = 500

_HEURISTIC_NAMES = {
    "mean_lead_time": "Order on average lead times",
    "mean_demand": "Buy the average quantity",
    "newsvendor": "Choose the quantity, then the dates",
    "descent": "Improve quantity and dates in turn",
    "parametric": "Add safety days one by one",
}


@dataclass(frozen=True)
class Alternative:
    """Another way of ordering, priced. `method` is the paper's name for it, if it has one."""

    name: str
    method: str
    schedule: Schedule


@dataclass(frozen=True)
class BufferGain:
    """The profit that the plan gains over adding `days` to every quoted lead time.

    `usual` says whether that is the buyer's usual buffer. If not, it is the best one.
    """

    amount: float
    days: int
    usual: bool


def on_the_quotes(plan: Plan, buffer_days: int = 0) -> Schedule:
    """The plan's orders, each dated by its longest quoted lead time plus a buffer."""
    window = plan.schedule.problem.window
    return plan.schedule.on_days(window.round_up(_quotes(plan) + buffer_days))


def best_buffer(plan: Plan) -> int:
    """The buffer, in days, that costs least if all orders get the same.

    Working days make the cost a bit jagged, so it is searched by weeks and then by days.
    """
    problem, quotes = plan.schedule.problem, _quotes(plan)

    def cheapest(buffers: range) -> int:
        least, best = np.inf, buffers[0]
        for days in buffers:
            planned = problem.window.round_up(quotes + days)
            # Holding until the kit date is quick to price, and rules out the long buffers.
            if problem.early_holding(planned) < least:
                least, best = min((least, best), (problem.price(planned).cost, days))
        return best

    longest = int((problem.useful_window().highest - quotes).max(initial=0))
    weekly = cheapest(range(0, longest + 7, 7))
    return cheapest(range(max(weekly - 7, 0), weekly + 8))


def _quotes(plan: Plan) -> Ints:
    """For each order, the days before the kit date that its longest quoted lead time takes."""
    boxes = plan.inputs.boxes(plan.quantity)
    return plan.schedule.model.by_order(boxes.room_for(boxes.quotes), plan.quantity)


def gain_over_buffer(plan: Plan) -> BufferGain:
    """What the plan gains over a flat buffer.

    A buyer who adds a buffer pins nothing, so pins that hold the plan back count against it.
    """
    usual, free = plan.inputs.order.usual_buffer, unpinned(plan)
    days = best_buffer(free) if usual is None else usual
    amount = plan.expected_profit - on_the_quotes(free, days).profit
    return BufferGain(amount, days, usual is not None)


def gain_from_ignoring_quotes(plan: Plan) -> float:
    """What it is worth to give suppliers who are usually early less than their quoted lead time."""
    order = plan.inputs.order
    opposite = replace(plan.inputs, order=changed(order, respect_quotes=not order.respect_quotes))
    gain = plan_for(plan.project, opposite).expected_profit - plan.expected_profit
    return gain if order.respect_quotes else -gain


def buffers(plan: Plan) -> list[Alternative]:
    """What buyers do today: add the same days to every quoted lead time, or none."""
    usual = plan.inputs.order.usual_buffer
    rules = [] if usual is None else [_buffer(plan, "Your buffer", usual)]
    rules.append(_buffer(plan, "Best single buffer", best_buffer(plan)))
    return [*rules, Alternative("No buffer", "", on_the_quotes(plan))]


def simple_rules(plan: Plan) -> list[Alternative]:
    """The buffers, then the paper's rules that take one step."""
    model, rules = plan.best.model, [*buffers(plan), _heuristic(plan, "mean_lead_time")]
    quantities = {"mean_demand": mean_quantity(model), "newsvendor": best_quantity(model, 0.0)}
    for method, quantity in quantities.items():
        start = model.by_order(plan.best.planned, quantity)
        timing = adjusted_timing(model.timing_problem(quantity), start)
        schedule = Schedule(model, priced(model, quantity, timing)).joined()
        rules.append(Alternative(_HEURISTIC_NAMES[method], method.replace("_", " "), schedule))
    return rules


def alternatives(plan: Plan) -> list[Alternative]:
    """The plan itself, the simple rules, and the paper's two searches."""
    few = int(plan.best.model.order_of.max()) < MOST_FOR_PARAMETRIC
    methods = ["descent", "parametric"] if few and plan.inputs.is_the_papers else ["descent"]
    searches = [_heuristic(plan, method) for method in methods]
    return [Alternative("The best plan", "", plan.best), *simple_rules(plan), *searches]


def _buffer(plan: Plan, name: str, days: int) -> Alternative:
    return Alternative(f"{name} ({wording.days(days)})", "", on_the_quotes(plan, days))


def _heuristic(plan: Plan, method: str) -> Alternative:
    schedule = Schedule(plan.best.model, HEURISTICS[method](plan.best.model)).joined()
    return Alternative(_HEURISTIC_NAMES[method], method.replace("_", " "), schedule)
