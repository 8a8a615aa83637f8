"""The frontier f(t) = min {h.x : T(x) <= t}, traced by sweeping the cost of a day's delay."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from planner.optimize.schedule import best_timing
from planner.optimize.timing import Timing, TimingProblem

# The penalty changes by this factor from one corner to the next.
_STEP = 3.0
_CORNERS_EACH_WAY = 6
# A penalty under this share of the holding cost hardly moves the schedule any more.
_SLIGHT = 0.02
# Beyond that, lateness must be made cheaper than the holding that it causes.
_DISCOUNTS = np.array([-0.1, -0.5])


def frontier(problem: TimingProblem, centre: Timing, height: float) -> list[Timing]:
    """Corners on both sides of `centre`, by rising tardiness and priced at the true penalty.

    Each side ends once it costs `height` more than the centre, or can go no further.
    """
    holding = float(problem.holding.sum())
    factors = _STEP ** np.arange(1, _CORNERS_EACH_WAY + 1)
    higher = max(problem.penalty, _SLIGHT * holding) * factors
    lower = np.append(problem.penalty / factors, problem.penalty / factors[-1] / factors**2)
    lower = np.append(lower[lower > _SLIGHT * holding], _DISCOUNTS * holding)
    corners = {centre.tardiness: centre}
    for penalties in (higher, lower):
        for corner in _sweep(problem, centre, penalties, height):
            known = corners.setdefault(corner.tardiness, corner)
            corners[corner.tardiness] = min(known, corner, key=lambda timing: timing.cost)
    return [corners[tardiness] for tardiness in sorted(corners)]


def _sweep(
    problem: TimingProblem, centre: Timing, penalties: Iterable[float], height: float
) -> Iterable[Timing]:
    corner = centre
    for penalty in penalties:
        # A discount on a day that slips far would outweigh its holding cost.
        varied = replace(problem, penalty=penalty, slips=problem.slips if penalty > 0 else None)
        found = best_timing(varied, corner.planned, prove=False)
        corner = problem.price(found.planned)
        yield corner
        if corner.cost > centre.cost + height:
            return
