"""The best planned lead times for one quantity, with a calendar or without."""

from dataclasses import replace

import numpy as np

from planner.arrays import Ints
from planner.optimize.best_shortenings import TOLERANCE
from planner.optimize.bracket import best_answers, best_within, narrowed
from planner.optimize.descent import descend
from planner.optimize.timing import Problem, Timing, TimingProblem
from planner.optimize.window import Window

# An order looks so many days to either side for its best answer, at most so many times.
_REACH, _MOST_ANSWERS = 4, 12
# Once a batch is expected this many days late, orders hide each other, and sets of them are moved.
_BOUND_TOGETHER = 3.0


def best_timing(problem: Problem, start: Ints | None = None, *, prove: bool = True) -> Timing:
    """The optimum, with the gap that could not be closed. `start` is a guess that saves time.

    Without `prove`, a schedule on a calendar is only a local optimum, though rarely worse.
    """
    window = problem.useful_window()
    if not problem.exact:
        return _answered(problem, window, start)
    start = window.highest if start is None else window.round_up(start)
    if not isinstance(problem, TimingProblem):
        return _over_checkpoints(problem, window, start, prove)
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


def rough_timing(problem: Problem, start: Ints | None = None) -> Timing:
    """A locally best timing, for when `start` may be far off or is not given.

    Each order's best answer to the others covers the distance quickly.
    """
    window = problem.useful_window()
    if start is None:
        # The best answers to upper bounds are upper bounds.
        start = best_answers(problem, window, window.highest)
        window = replace(window, highest=start)
    return _local(problem, window, best_answers(problem, window, window.round_up(start)))


def adjusted_timing(problem: Problem, start: Ints) -> Timing:
    """A locally best timing, for when `start` is the best for a problem much like this one."""
    return _local(problem, problem.useful_window(), start)


def _over_checkpoints(problem: Problem, window: Window, start: Ints, prove: bool) -> Timing:
    """The best timing of a `Checkpoints` problem: narrow the window, descend, and then prove."""
    bracket = narrowed(problem, window)
    if (bracket.lowest == bracket.highest).all():
        return problem.price(bracket.lowest, 0.0)
    ends = map(problem.price, (bracket.lowest, bracket.highest, bracket.clip(start)))
    best = _local(problem, bracket, min(ends, key=lambda timing: timing.cost).planned)
    return best_within(problem, bracket, best) if prove else best


def _answered(problem: Problem, window: Window, start: Ints | None) -> Timing:
    """A timing in which each order has its best nearby answer to the others.

    This is for a search that does not see every checkpoint. It proves nothing. Its gap is given as
    zero only so that the search over quantities can go by its costs.
    """
    planned = (
        best_answers(problem, window, window.highest) if start is None else window.round_up(start)
    )
    moving = np.ones(len(planned), dtype=bool)
    for _ in range(_MOST_ANSWERS):
        reach = _REACH * moving
        near = replace(
            window,
            lowest=window.round_down(planned - reach),
            highest=window.round_up(planned + reach),
        )
        before, planned = planned, best_answers(problem, near, planned)
        # Those that have not moved hardly will, once the rest have settled.
        if not (moving := np.abs(planned - before) > 0).any():
            break
    timing = problem.price(planned, 0.0)
    if timing.kit_delays.max() < _BOUND_TOGETHER:
        return timing
    return min(timing, replace(_local(problem, window, planned), gap=0.0), key=lambda x: x.cost)


def _nearby(problem: Problem, window: Window, start: Ints) -> Timing:
    """A locally best timing on the calendar, found from the best on every day.

    Sets of orders move more freely when every day is allowed, so that comes first.
    """
    return _local(problem, window, descend(problem, window.every_day(), start, thorough=False)[0])


def _local(problem: Problem, window: Window, start: Ints) -> Timing:
    """A locally best timing, found by moving sets of orders from `start`.

    With too many batches for sets to be weighed, each order moves alone.
    """
    movable = int((window.lowest < window.highest).sum())
    if not isinstance(problem, TimingProblem) and not problem.can_shorten(movable, window):
        return problem.price(best_answers(problem, window, window.round_up(start)))
    return problem.price(descend(problem, window, window.round_up(start), thorough=False)[0])


def _relaxed(problem: TimingProblem) -> TimingProblem:
    """An easier problem whose optimum is a lower bound on this one's.

    Every day is allowed, and the shipment slips at the least average rate that it ever has.
    """
    rate = 1.0
    if problem.slips is not None:
        rate = (problem.slips.cumsum() / np.arange(1, len(problem.slips) + 1)).min(initial=1)
    every_day = problem.window.every_day()
    return replace(problem, penalty=rate * problem.penalty, window=every_day, slips=None)
