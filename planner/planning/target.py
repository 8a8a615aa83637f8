"""Meeting an on-time target, by planning as if the late penalty were higher."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.schedule import best_timing
from planner.planning.schedule import Schedule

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


def at_once(schedule: Schedule) -> Schedule:
    """Every order placed as early as it can be."""
    return schedule.on_days(schedule.problem.window.highest)


def meet_target(optimum: Schedule, wanted: float) -> tuple[Schedule, Target]:
    """The optimum's orders, timed for the least penalty that reaches `wanted`."""
    problem, inputs = optimum.problem, optimum.inputs
    best = at_once(optimum)
    target = Target(wanted, best.on_time_chance, 0.0, inputs.order.late_penalty)
    aim = wanted if target.met else _NEARLY * target.reachable
    if reaches(optimum.on_time_chance, aim):
        return optimum, target

    holding = float(problem.holding.sum())
    too_low, enough = 0.0, float(np.log(_HIGHEST_FACTOR))
    planned = optimum.timing.planned
    safest = problem.window.round_up(problem.lead_times.room_for(problem.lead_times.longest))
    if reaches((safe := optimum.on_days(safest)).on_time_chance, aim):
        best = safe
    for _ in range(_HALVINGS):
        # Most targets need a modest factor, so the search looks low before it halves.
        middle = min((too_low + enough) / 2, 2 * too_low + 2)
        stricter = replace(problem, penalty=problem.day_cost * np.exp(middle) - holding)
        planned = best_timing(stricter, planned, prove=False).planned
        if reaches((trial := optimum.on_days(planned)).on_time_chance, aim):
            enough, best = middle, trial
        else:
            too_low = middle
    penalty = problem.day_cost * float(np.exp(enough)) - holding
    return best, replace(
        target,
        cost=max(optimum.profit - best.profit, 0.0),
        implied_penalty=penalty / inputs.demand.mean if inputs.demand.mean else 0.0,
    )
