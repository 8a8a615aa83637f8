"""The frontier: the order dates with the least holding cost for each expected delay.

In symbols, f(t) = min {h.x : T(x) <= t}. It is traced by sweeping the cost of a day's delay.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from planner.optimize.schedule import rough_timing
from planner.optimize.timing import Problem, Timing

# The penalty changes by this factor from one corner to the next.
_STEP = 3.0
_CORNERS_EACH_WAY = 6
# A penalty under this share of the holding cost hardly moves the schedule any more.
_SLIGHT = 0.02
# Beyond that, lateness must be made cheaper than the holding that it causes.
_DISCOUNTS = np.array([-0.1, -0.5])
# A side is of no more interest once the timing cost has grown by this factor. The late side goes on
# until the on-time chance has also fallen to this share.
_DEAR = 1.5
_UNLIKELY = 0.6
_TRIES_BETWEEN_CORNERS = 8


def frontier(problem: Problem, centre: Timing) -> list[Timing]:
    """The frontier's corners on both sides of `centre`, the surest first, at the true penalty."""
    holding = float(problem.holding.sum())
    factors = _STEP ** np.arange(1, _CORNERS_EACH_WAY + 1)
    higher = max(problem.penalty, _SLIGHT * holding) * factors
    lower = np.append(problem.penalty / factors, problem.penalty / factors[-1] / factors**2)
    lower = np.append(lower[lower > _SLIGHT * holding], _DISCOUNTS * holding)
    chance = problem.on_time_chance
    corners = [centre]
    for penalties, least_chance in ((higher, 1), (lower, _UNLIKELY * chance(centre.planned))):
        for corner in _sweep(problem, centre, penalties):
            corners.append(corner)
            if corner.cost > _DEAR * centre.cost and chance(corner.planned) <= least_chance:
                break
    return _lower_hull(corners)


def filled(problem: Problem, corners: list[Timing]) -> list[Timing]:
    """The corners, with schedules between them wherever those keep the frontier convex."""
    found, window = {corner.planned.tobytes(): corner for corner in corners}, problem.window
    shares = np.arange(1, _TRIES_BETWEEN_CORNERS)[:, None] / _TRIES_BETWEEN_CORNERS
    for one, other in pairwise(corners):
        wanted = one.planned + shares * (other.planned - one.planned)
        above = window.round_up(np.ceil(wanted).astype(np.int64))
        below = window.round_down(np.floor(wanted).astype(np.int64))
        for planned in np.where(above - wanted <= wanted - below, above, below):
            if planned.tobytes() not in found:
                found[planned.tobytes()] = problem.price(planned)
    return _lower_hull(found.values())


def _sweep(problem: Problem, centre: Timing, penalties: Iterable[float]) -> Iterator[Timing]:
    """A good schedule for each of the penalties in turn, priced at the true one.

    As the penalty rises no order gets later, and as it falls none gets earlier (Topkis).
    """
    corner = centre
    for penalty in penalties:
        if penalty > problem.penalty:
            window = replace(problem.window, lowest=corner.planned)
        else:
            window = replace(problem.window, highest=corner.planned)
        varied = problem.with_penalty(penalty, window)
        corner = problem.price(rough_timing(varied, corner.planned).planned)
        yield corner


def _lower_hull(timings: Iterable[Timing]) -> list[Timing]:
    """The timings that no mixture of two others beats, by rising tardiness."""
    hull: list[Timing] = []
    for timing in sorted(timings, key=lambda each: (each.tardiness, each.cost)):
        if hull and timing.tardiness == hull[-1].tardiness:
            continue
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) > _slope(hull[-2], timing):
            hull.pop()
        hull.append(timing)
    return hull


def _slope(one: Timing, other: Timing) -> float:
    return (other.cost - one.cost) / (other.tardiness - one.tardiness)
