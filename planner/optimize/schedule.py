"""The best planned lead times for one quantity, with a calendar or without."""

from dataclasses import replace

import numpy as np

from planner.arrays import Ints
from planner.optimize.best_shortenings import TOLERANCE
from planner.optimize.bracket import best_answers, best_within, narrowed
from planner.optimize.descent import descend
from planner.optimize.timing import Timing, TimingProblem
from planner.optimize.window import Window


def best_timing(problem: TimingProblem, start: Ints | None = None, *, prove: bool = True) -> Timing:
    """The optimum, with the gap that could not be closed. `start` is a guess that saves time.

    Without `prove`, a schedule on a calendar is only a local optimum, though rarely worse.
    """
    window = problem.useful_window()
    start = window.highest if start is None else window.round_up(start)
    closures = problem.lead_times.clock_of.any()
    if window.open_days is None and problem.slips is None and not closures:
        return problem.price(*descend(problem, window, start))
    if not prove:
        return _nearby(problem, window, start)
    bracket = narrowed(problem, window)
    if (bracket.lowest == bracket.highest).all():
        return problem.price(bracket.lowest, 0.0)
    timing = best_within(problem, bracket, _nearby(problem, bracket, bracket.clip(start)))
    if timing.gap <= TOLERANCE * timing.cost or closures:
        return timing
    floor = max(timing.lower_bound, best_timing(_relaxed(problem), timing.planned).lower_bound)
    return replace(timing, gap=max(timing.cost - floor, 0.0))


def rough_timing(problem: TimingProblem, start: Ints | None = None) -> Timing:
    """A local optimum, for when `start` may be far off. Best answers cover the distance quickly."""
    window = problem.useful_window()
    if start is None:
        # The best answers to upper bounds are upper bounds.
        start = best_answers(problem, window, window.highest)
        window = replace(window, highest=start)
    return _local(problem, window, best_answers(problem, window, window.round_up(start)))


def adjusted_timing(problem: TimingProblem, start: Ints) -> Timing:
    """A local optimum, for when `start` is the best for a problem much like this one."""
    return _local(problem, problem.useful_window(), start)


def _nearby(problem: TimingProblem, window: Window, start: Ints) -> Timing:
    """Sets move more freely on every day, so that comes first."""
    return _local(problem, window, descend(problem, window.every_day(), start, thorough=False)[0])


def _local(problem: TimingProblem, window: Window, start: Ints) -> Timing:
    return problem.price(descend(problem, window, window.round_up(start), thorough=False)[0])


def _relaxed(problem: TimingProblem) -> TimingProblem:
    """Every day allowed, and the shipment slipping at the least average rate that it ever has."""
    rate = 1.0
    if problem.slips is not None:
        rate = (problem.slips.cumsum() / np.arange(1, len(problem.slips) + 1)).min(initial=1)
    every_day = problem.window.every_day()
    return replace(problem, penalty=rate * problem.penalty, window=every_day, slips=None)
