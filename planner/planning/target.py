"""Meeting an on-time target at the least cost."""

from dataclasses import dataclass

import numpy as np

from planner.optimize.on_time import cheapest_on_time
from planner.planning.schedule import Schedule

# The last sliver of a chance would mean ordering everything today. So with a target out of reach,
# each order may cost this much of the chance, and all of them together this much.
_SLIGHT, _SLIGHT_IN_ALL = 1e-4, 5e-3
# With less than this chance left, safer orders buy too little of it to be worth their cost.
_HOPELESS = 0.1
# Nor, once orders are placed, is it sought for a target that is missed by only this share of the
# risk allowed. As an open line grows overdue, the dates would go back and forth.
_HAIR = 0.005


@dataclass(frozen=True)
class Target:
    """An on-time target, and what has become of it.

    Attributes:
        reachable: The on-time chance with every order placed as early as it can be.
        reached: The on-time chance of the plan.
        cost: The expected profit given up, against the cost optimum.
    """

    wanted: float
    reachable: float
    reached: float
    cost: float

    @property
    def met(self) -> bool:
        return reaches(self.reached, self.wanted)

    @property
    def hopeless(self) -> bool:
        """Whether so little chance is left that safer orders are not worth their cost."""
        return self.reachable < min(_HOPELESS, self.wanted)

    @property
    def all_but_met(self) -> bool:
        """Whether it is met, or missed by too little to be worth other dates."""
        return _all_but_reaches(self.reached, self.wanted)


def reaches(chance: float, wanted: float) -> bool:
    """Whether `chance` is at least `wanted`, allowing for rounding: 0.9 + 0.05 is below 0.95."""
    return chance >= wanted - 1e-12


def at_once(schedule: Schedule) -> Schedule:
    """The schedule with every order placed as early as it can be."""
    return schedule.on_days(schedule.problem.window.highest)


def meet_target(optimum: Schedule, wanted: float) -> tuple[Schedule, Target]:
    """The optimum's quantity and orders, on the cheapest days that reach `wanted`."""
    soonest, best = at_once(optimum), optimum
    reachable, planned = soonest.on_time_chance, optimum.timing.planned
    if not reaches(optimum.on_time_chance, wanted) and reachable >= min(_HOPELESS, wanted):
        slight = min(_SLIGHT, _SLIGHT_IN_ALL / len(planned))
        safer = np.maximum(optimum.problem.safest(slight), planned)
        best = optimum.on_days(safer) if (safer > planned).any() else optimum
        chance = best.on_time_chance
        by_a_hair = _all_but_reaches(chance, wanted) and not reaches(chance, wanted)
        if reaches(reachable, wanted) and not (by_a_hair and optimum.inputs.queue.supplies):
            best = _cheapest(optimum, wanted, soonest)
    cost = max(optimum.profit - best.profit, 0.0)
    return best, Target(wanted, reachable, best.on_time_chance, cost)


def _all_but_reaches(chance: float, wanted: float) -> bool:
    return reaches(chance + _HAIR * (1 - wanted), wanted)


def _cheapest(optimum: Schedule, wanted: float, soonest: Schedule) -> Schedule:
    """The cheapest dates found that reach `wanted`, or else `soonest`.

    Orders that fall on one day are joined, which makes them safer. So they are timed again.
    """
    model, best = optimum.model, soonest
    while True:
        lowest = model.by_order(optimum.planned, optimum.quantity)
        problem = model.timing_problem(optimum.quantity)
        planned = cheapest_on_time(problem, problem.window.round_up(lowest), wanted)
        found = Schedule(model, optimum.solution).on_days(planned)
        if reaches(found.on_time_chance, wanted) and found.profit >= best.profit:
            best = found
        if found.model is model:
            return best
        model = found.model
