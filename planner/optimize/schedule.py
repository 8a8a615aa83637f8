"""The best planned lead times for one quantity, on every day or on working days only."""

from dataclasses import replace

import numpy as np

from planner.arrays import Ints
from planner.optimize.best_cuts import TOLERANCE, best_cuts
from planner.optimize.descent import descend
from planner.optimize.timing import Timing, TimingProblem
from planner.optimize.window import Window

# With almost no penalty, the whole schedule can slide for weeks at next to no cost, and a bracket
# closes as slowly. The bound from allowing every day then stands.
_BRACKET_ROUNDS = 6


def best_timing(problem: TimingProblem, start: Ints | None = None, *, prove: bool = True) -> Timing:
    """The optimum, with the gap that could not be closed. `start` is a guess that saves time.

    Without `prove`, a schedule on working days is only a local optimum, though rarely worse.
    """
    window = problem.useful_window()
    every_day = window.every_day()
    start = window.highest if start is None else window.clip(start)
    relaxed = problem.price(*descend(problem, every_day, start))
    if (window.round_up(relaxed.planned) == relaxed.planned).all():
        return relaxed
    planned, floor = window.round_up(relaxed.planned), relaxed.lower_bound
    if prove and (exact := _within_bracket(problem, window, relaxed.planned)):
        if exact.gap <= TOLERANCE * exact.cost:
            return exact
        planned, floor = exact.planned, max(floor, exact.lower_bound)
    timing = problem.price(descend(problem, window, planned, thorough=False)[0])
    return replace(timing, gap=max(timing.cost - floor, 0.0))


def _within_bracket(problem: TimingProblem, window: Window, relaxed: Ints) -> Timing | None:
    """Working days break L-natural-convexity but not submodularity, which is enough.

    Treat each step from one working day to the next inside the bracket as a cut of its own. The
    best set of those bounds the cost from below, and is the optimum if it skips no step.
    """
    sides = [_bracket_side(problem, window, relaxed, upward) for upward in (False, True)]
    if sides[0] is None or sides[1] is None:
        return None
    (lowest, lower_gap), (highest, upper_gap) = sides[0], sides[1]
    bracket = replace(window, lowest=lowest, highest=highest)
    components, longer, shorter = bracket.steps()
    cuts = problem.cuts(highest, components, longer, shorter)
    choice = best_cuts(cuts, np.zeros(len(components), dtype=bool))
    while ((better := best_cuts(cuts, choice.made)).made != choice.made).any():
        choice = better
    floor = problem.price(highest).cost + cuts.value(better.made) - better.gap
    planned = highest.copy()
    np.subtract.at(planned, components[better.made], (longer - shorter)[better.made])
    timing = problem.price(bracket.round_up(planned))
    return replace(timing, gap=max(timing.cost - floor, 0.0) + lower_gap + upper_gap)


def _bracket_side(
    problem: TimingProblem, window: Window, planned: Ints, upward: bool
) -> tuple[Ints, float] | None:
    """A schedule u on working days that is optimal among all x >= u (or all x <= u), and its gap.

    By submodularity, min(x, u) then costs no more than x, so no optimum needs to lie beyond u.
    """
    for _ in range(_BRACKET_ROUNDS):
        side = window.round_up(planned) if upward else window.round_down(planned)
        beyond = Window(side, window.highest) if upward else Window(window.lowest, side)
        planned, gap = descend(problem, beyond, side)
        if (planned == side).all():
            return side, gap
    return None
