"""The best planned lead times when any day will do.

T(x) is an expected maximum of terms L_i - x_i, so the timing cost is L-natural-convex (Murota,
Discrete Convex Analysis, 2003): x is optimal exactly when no set of components gains by moving one
day, all earlier or all later.
"""

import numpy as np

from planner.arrays import Ints
from planner.optimize.best_shortenings import best_shortenings
from planner.optimize.timing import Problem
from planner.optimize.window import Window


def descend(
    problem: Problem, window: Window, start: Ints, *, thorough: bool = True
) -> tuple[Ints, float]:
    """Move sets of components within `window` until none gains. Returns x and the gap left.

    The gap is a proof only for a window that allows every day. The stride doubles while moves
    keep succeeding and halves when one fails, so a far optimum takes few moves.
    """
    planned = start
    stride, direction, streak = 1, -1, 0
    gaps: dict[int, float] = {}
    visited = {hash(planned.tobytes())}
    while len(gaps) < 2:
        moved, gap = _move(problem, window, planned, direction * stride, thorough and stride == 1)
        # Where costs tie, rounding can make a move and its reverse both seem to gain.
        if (key := hash(moved.tobytes())) not in visited:
            visited.add(key)
            planned, gaps, streak = moved, {}, streak + 1
            if streak > 1:
                stride *= 2
            continue
        streak = 0
        if stride > 1:
            stride //= 2
        else:
            gaps[direction] = gap
            direction = -direction
    # By convexity, no schedule gains more a day of distance than the best one-day move could.
    room = {-1: planned - window.lowest, 1: window.highest - planned}
    return planned, sum(gap * int(room[side].max(initial=0)) for side, gap in gaps.items())


def _move(
    problem: Problem, window: Window, planned: Ints, days: int, thorough: bool
) -> tuple[Ints, float]:
    """The schedule after adding `days` to the set of components that gains, and the gap left.

    Moving a set up is the same as shortening all the others.
    """
    if days > 0:
        shorter, longer = planned, window.round_up(planned + days)
    else:
        shorter, longer = window.round_down(planned + days), planned
    movable = np.flatnonzero(shorter < longer)
    if not len(movable):
        return planned, 0.0
    shortenings = problem.shortenings(longer, movable, longer[movable], shorter[movable])
    choice = best_shortenings(shortenings, np.full(len(movable), days > 0), thorough=thorough)
    moved = longer.copy()
    moved[movable[choice.made]] = shorter[movable[choice.made]]
    return moved, choice.gap
