"""The best set of shortenings: a submodular minimisation, with its proof.

phi is the change in cost that `shortenings` defines. Any point z of its base polytope proves that
no set costs less than sum_e min(z_e, 0) (Edmonds). Three methods look for a set and a point that
meet, each slower and surer than the one before.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy.optimize import nnls
from scipy.special import exprel

from planner.arrays import Bools, Floats, Ints
from planner.optimize.shortenings import Shortenings

# A change smaller than this share of the savings at stake is rounding error.
TOLERANCE = 1e-10

# Places in the queue of `_queue_points`. More bring the proof no sooner, and cost time.
_PLACES = 16
_QUEUE_ROUNDS = 64
# Wolfe's method slows with the cube of its rounds, so large sets get fewer and may keep a gap.
_WOLFE_WORK = 20_000


@dataclass(frozen=True, eq=False)
class Choice:
    """A set of shortenings, and the most by which any other set could cost less."""

    made: Bools
    gap: float


def best_shortenings(shortenings: Shortenings, current: Bools, *, thorough: bool = True) -> Choice:
    """A set that costs less than `current` if there is one; otherwise `current` and its gap.

    The set returned need not be the best, which spares the work of proving it so. Without
    `thorough`, the search gives up early and its gap may be wide.
    """
    made = np.zeros(len(shortenings.savings), dtype=bool)
    undecided = np.arange(len(made))
    while len(undecided):
        # A shortening that pays even alone is in the best set; one that never pays is not.
        margin = TOLERANCE * shortenings.savings * np.where(current[undecided], 1, -1)
        take = shortenings.alone() <= margin
        rest = ~take & (shortenings.last() < margin)
        if rest.all():
            choice = _settle(_Contest(shortenings, current[undecided]), thorough)
            made[undecided] = choice.made
            return Choice(made, choice.gap)
        made[undecided[take]] = True
        shortenings, undecided = shortenings.among(rest, take), undecided[rest]
    return Choice(made, 0.0)


class _Contest:
    """The cheapest set seen so far, against the best lower bound."""

    def __init__(self, shortenings: Shortenings, current: Bools) -> None:
        self.shortenings = shortenings
        self.tolerance = TOLERANCE * float(shortenings.savings.sum())
        self.best, self.lowest = current, shortenings.value(current)
        self.to_beat = self.lowest - self.tolerance
        self.bound = -np.inf

    def try_prefixes(self, order: Ints) -> Floats:
        """Try every leading part of `order` as the set. Returns the order's vertex."""
        vertex = self.shortenings.in_turn(order)
        values = np.concatenate([[0], np.cumsum(vertex[order])])
        if values.min() < min(self.lowest, self.to_beat):
            self.best, self.lowest = np.zeros_like(self.best), values.min()
            self.best[order[: values.argmin()]] = True
        return vertex

    def decided_by(self, point: Floats) -> bool:
        """Take the bound that `point` proves, and say whether the search can stop."""
        self.bound = max(self.bound, np.minimum(point, 0).sum())
        return self.lowest < self.to_beat or self.lowest - self.bound <= self.tolerance

    def choice(self) -> Choice:
        return Choice(self.best, max(float(self.lowest - self.bound), 0.0))


def _settle(contest: _Contest, thorough: bool) -> Choice:
    """Decides the shortenings that the simple rules left: by queue points, then by Wolfe."""
    savings = contest.shortenings.savings
    rounds = islice(_queue_points(contest.shortenings), _QUEUE_ROUNDS if thorough else 2)
    for count, (point, places) in enumerate(rounds, start=1):
        if not contest.decided_by(point) and count > 1 and count.bit_count() == 1:
            contest.try_prefixes(np.lexsort((point / savings, places)))
        if contest.decided_by(point):
            return contest.choice()
    if thorough:
        _minimum_norm(contest, point)
    return contest.choice()


def _queue_points(shortenings: Shortenings) -> Iterator[tuple[Floats, Floats]]:
    """Ever better points of the base polytope, each with the shortenings' places in a queue.

    On day t, shortening e is a hazard -log keeps[e, t] that wears down what is left at stake. Split
    each hazard between places in a queue, let the places act in turn, and charge each shortening
    its share of what its places destroy. That averages many vertices for the price of two matrix
    products. Each shortening then moves to the place where its charge just equals its saving, so as
    to balance them all.
    """
    small = shortenings.losses < 0.5
    hazards = np.where(small, -np.log1p(-shortenings.losses * small), -np.log(shortenings.keeps))
    everyone = np.arange(len(hazards))
    places = np.full(len(hazards), _PLACES / 2)
    while True:
        shares = np.maximum(1 - np.abs(places - np.arange(_PLACES)[:, None]), 0)
        pooled = shares @ hazards
        left = shortenings.stakes * np.exp(pooled - np.cumsum(pooled, axis=0))
        charges = (left * exprel(-pooled)) @ hazards.T
        point = (shares * charges).sum(axis=0) - shortenings.savings
        behind = (charges >= shortenings.savings).sum(axis=0).clip(1, _PLACES - 1)
        dearer, cheaper = charges[behind - 1, everyone], charges[behind, everyone]
        between = (dearer - shortenings.savings) / np.maximum(dearer - cheaper, 1e-100)
        places = behind - 1 + between.clip(0, 1)
        yield point, places


def _minimum_norm(contest: _Contest, point: Floats) -> None:
    """The Fujishige-Wolfe method, in a norm that weighs cheap and dear components alike."""
    savings = contest.shortenings.savings
    scale = np.sqrt(savings * savings.sum())
    points = point[None]
    for _ in range(min(_WOLFE_WORK // len(point), 400)):
        vertex = contest.try_prefixes(np.argsort(point / savings, kind="stable"))
        points = np.vstack([points, vertex])
        weights = _nearest_mix(points / scale)
        point, points = weights @ points, points[weights > 0]
        if contest.decided_by(point) or weights[-1] == 0:
            return


def _nearest_mix(points: Floats) -> Floats:
    """The weights of the point nearest the origin in the convex hull of `points`."""
    size = np.linalg.norm(points, axis=1).min() or 1.0
    system = np.vstack([points.T / size, np.ones(len(points))])
    target = np.zeros(len(system))
    target[-1] = 1
    weights, _ = nnls(system, target, maxiter=30 * len(points))
    return np.asarray(weights / weights.sum())
