"""The best planned lead times on a calendar: working days, closures, and delays that skip days.

The cost is then no longer L-natural-convex. But it is still submodular: the earlier the other
components are ordered, the more it pays to order this one early too (Topkis, Supermodularity and
Complementarity, 1998).
"""

from dataclasses import replace

import numpy as np

from planner.arrays import Ints
from planner.optimize.best_shortenings import TOLERANCE, best_shortenings
from planner.optimize.timing import Problem, Timing
from planner.optimize.window import Window

# With almost no penalty, the whole schedule can slide for weeks at next to no cost, and the bracket
# stays wide. This bounds the windows searched.
_MOST_WINDOWS = 24
# Costs that agree this closely are tied.
_TIE = 1e-12


def narrowed(problem: Problem, window: Window) -> Window:
    """A window within this one that still holds an optimum. Most often it holds nothing else.

    A component's best answer to the others' upper bounds is an upper bound on it, and likewise from
    below. So each side moves in until no component gains by moving alone.
    """
    while (window.lowest < window.highest).any():
        wider = window
        window = replace(window, highest=best_answers(problem, window, window.highest))
        window = replace(window, lowest=best_answers(problem, window, window.lowest))
        if np.array_equal(window.highest - window.lowest, wider.highest - wider.lowest):
            break
    return window


def best_answers(problem: Problem, window: Window, planned: Ints) -> Ints:
    """Each component's cheapest x, the least of those that tie, if the others keep to `planned`."""
    answers = planned.copy()
    for some, costs in problem.date_costs(window, planned):
        cheapest = costs <= costs.min(axis=1, keepdims=True) * (1 + _TIE)
        answers[some] = window.lowest[some] + cheapest.argmax(axis=1)
    return answers


def best_within(problem: Problem, bracket: Window, best: Timing) -> Timing:
    """The best timing in a narrowed window, by branch and bound from `best`, with its gap."""
    waiting, floor = [(-np.inf, bracket)], np.inf
    for _ in range(_MOST_WINDOWS):
        if not waiting:
            break
        bound, window = waiting.pop()
        if not (relaxed := _by_steps(problem, window)):
            floor = min(floor, bound)
            continue
        bound, planned, skipping = max(bound, relaxed[0]), relaxed[1], relaxed[2]
        best = min(best, problem.price(planned), key=lambda timing: timing.cost)
        if bound >= best.cost * (1 - TOLERANCE) or not len(skipping):
            floor = min(floor, bound)
            continue
        widest = skipping[(problem.holding * (window.highest - window.lowest))[skipping].argmax()]
        waiting += [(bound, narrowed(problem, half)) for half in window.halves(widest)]
        waiting.sort(key=lambda entry: -entry[0])
    floor = min([floor, *(bound for bound, _ in waiting)])
    return replace(best, gap=max(best.cost - floor, 0.0))


def _by_steps(problem: Problem, window: Window) -> tuple[float, Ints, Ints] | None:
    """A lower bound, a schedule, and the components that keep the two apart. None if too large.

    Treat each step from one allowed day to the next as a shortening of its own. The best set of
    those bounds the cost from below, and is the optimum if no component skips a step.
    """
    components, longer, shorter = window.steps()
    top = problem.price(window.highest).cost
    if not len(components):
        return top, window.highest, components
    if not problem.can_shorten(len(components), window):
        return None
    shortenings = problem.shortenings(window.highest, components, longer, shorter)
    choice = best_shortenings(shortenings, np.zeros(len(components), dtype=bool))
    while ((better := best_shortenings(shortenings, choice.made)).made != choice.made).any():
        choice = better
    made = better.made
    planned = window.highest.copy()
    np.subtract.at(planned, components[made], (longer - shorter)[made])
    skipping = np.unique(components[made & (shorter < planned[components])])
    return top + shortenings.value(made) - better.gap, window.round_up(planned), skipping
