"""Meeting an on-time target, by planning as if the late penalty were higher."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.model import Solution
from planner.optimize.schedule import best_timing
from planner.planning.model import OrderModel

# The penalty is searched up to this many times the present cost of a day's delay, to within 0.5%.
_HIGHEST_FACTOR = 1e15
_HALVINGS = 13
# A target out of reach is replaced by this share of the best possible. The last sliver of a chance
# would mean ordering everything today.
_NEARLY = 0.999


@dataclass(frozen=True)
class Target:
    """
    Attributes:
        reachable: The on-time chance with every order placed as early as it can be.
        cost: The expected profit given up, against the cost optimum.
        implied_penalty: The late penalty, a unit a day, at which this plan is the cheapest.
    """

    wanted: float
    reachable: float
    cost: float
    implied_penalty: float

    @property
    def met(self) -> bool:
        return reaches(self.reachable, self.wanted)


def reaches(chance: float, wanted: float) -> bool:
    """Allows for rounding: chances of 0.9 and 0.05 add up to less than 0.95."""
    return chance >= wanted - 1e-12


def meet_target(model: OrderModel, optimum: Solution, wanted: float) -> tuple[Solution, Target]:
    """The plan for the optimum's quantity at the least penalty that reaches `wanted`."""
    quantity, problem = optimum.quantity, model.timing_problem(optimum.quantity)
    reachable = model.on_time_chance(quantity, problem.window.highest)
    target = Target(wanted, reachable, 0.0, model.order.late_penalty)
    aim = wanted if target.met else _NEARLY * reachable
    if reaches(model.on_time_chance(quantity, optimum.timing.planned), aim):
        return optimum, target

    holding = float(problem.holding.sum())
    too_low, enough = 0.0, float(np.log(_HIGHEST_FACTOR))
    planned = problem.window.round_up(problem.lead_times.longest)
    for _ in range(_HALVINGS):
        # Most targets need a modest factor, so the search looks low before it halves.
        middle = min((too_low + enough) / 2, 2 * too_low + 2)
        stricter = replace(problem, penalty=problem.day_cost * np.exp(middle) - holding)
        trial = best_timing(stricter, planned, prove=False).planned
        if reaches(model.on_time_chance(quantity, trial), aim):
            enough, planned = middle, trial
        else:
            too_low = middle
    solution = replace(optimum, timing=problem.price(planned))
    penalty = problem.day_cost * float(np.exp(enough)) - holding
    return solution, replace(
        target,
        cost=solution.cost - optimum.cost,
        implied_penalty=penalty / model.demand.mean if model.demand.mean else 0.0,
    )
