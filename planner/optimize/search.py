"""The global optimum: branch and bound over the quantity.

The least timing cost g is a minimum of functions linear in the holding costs and the penalty. So
it is concave in them, rises with them and scales with them, and each quantity that is solved bounds
g at the others. Usually two or three solves rule out all the rest.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.model import Model, Solution, all_quantities, priced, sampling_stride
from planner.optimize.schedule import best_timing

# Lots weaken the bounds, and a range of thousands of units may then never close completely.
_MOST_SOLVES = 24
# Quantities whose costs agree this closely, relative to the largest term, are tied.
_TIE = 1e-13
# Bounding takes some twenty arrays, so millions of quantities are bounded a block at a time.
_BLOCK = 200_000


def optimise(model: Model, start: Ints | None = None, known: Sequence[Solution] = ()) -> Solution:
    """The cheapest solution, and a lower bound on all others.

    `start` is a guess at x. Each of `known` is already the best for its quantity, within its gap.
    """
    solved, unsolved = list(known), all_quantities(model)
    for solution in solved:
        unsolved = unsolved[unsolved != solution.quantity]
    while True:
        unsolved, bounds = _still_in_question(model, unsolved, solved)
        if not len(unsolved) or len(solved) == _MOST_SOLVES:
            break
        quantity = int(unsolved[bounds.argmin()])
        if solved:
            start = min(solved, key=lambda other: abs(other.quantity - quantity)).timing.planned
        solved.append(priced(model, quantity, best_timing(model.timing_problem(quantity), start)))
        unsolved = unsolved[unsolved != quantity]
    floor = min(
        solution.cost - min(solution.timing.gap, solution.timing.cost) for solution in solved
    )
    return replace(_cheapest(solved), lower_bound=min(floor, float(bounds.min(initial=np.inf))))


def _cheapest(solved: list[Solution]) -> Solution:
    return min(solved, key=lambda solution: (solution.cost, solution.quantity))


def _still_in_question(
    model: Model, quantities: Ints, solved: list[Solution]
) -> tuple[Ints, Floats]:
    """The quantities that might yet beat the cheapest solution, and a lower bound for each."""
    while len(quantities):
        stride = sampling_stride(model, len(quantities))
        blocks = np.split(quantities, range(_BLOCK, len(quantities), _BLOCK))
        bounds = np.concatenate([_lower_bounds(model, block, stride, solved) for block in blocks])
        if not solved:
            return quantities, bounds
        best = _cheapest(solved)
        hopeful = bounds < best.cost - _TIE * (abs(best.volume_cost) + best.timing.cost)
        quantities = quantities[hopeful]
        # A shorter range is sampled more finely, which may shorten it again.
        if 2 * sampling_stride(model, len(quantities)) > stride or stride == 1:
            return quantities, bounds[hopeful]
    return quantities, np.empty(0)


def _lower_bounds(model: Model, quantities: Ints, stride: int, solved: list[Solution]) -> Floats:
    """A lower bound on the whole cost at each quantity, computed for one in `stride`.

    Steps and timing cost never fall between barriers, so a sample bounds those above it.
    """
    starts = np.searchsorted(quantities, model.barriers)
    sampled = np.zeros(len(quantities), dtype=bool)
    sampled[::stride] = sampled[starts[starts < len(quantities)]] = True
    samples = quantities[sampled]
    rising, drivers = model.steps(samples)
    if solved:
        rising = rising + _timing_bounds(model, samples, drivers, solved)
    return np.asarray(model.smooth_costs(quantities) + rising[np.cumsum(sampled) - 1])


def _timing_bounds(
    model: Model, quantities: Ints, drivers: Floats, solved: list[Solution]
) -> Floats:
    """A lower bound on the timing cost g at each quantity.

    It is the chord between the solved quantities on either side.

    Where the drivers fall short of the chord's, the bound shrinks in proportion. Where nothing is
    solved below, the chord starts from zero.
    """
    solved = sorted(solved, key=lambda solution: solution.quantity)
    known = np.array([0, *(solution.quantity for solution in solved)])
    known_costs = np.array([0, *(solution.timing.lower_bound for solution in solved)])
    known_drivers = model.steps(known)[1]
    known_drivers[0] = 0
    stretches = np.searchsorted(model.barriers, known, side="right")
    stretch = np.searchsorted(model.barriers, quantities, side="right")

    below = np.searchsorted(known[1:], quantities, side="right")
    above = np.minimum(below + 1, len(solved))
    below = np.where(stretches[below] == stretch, below, 0)
    above = np.where((stretches[above] == stretch) & (known[above] > quantities), above, below)
    span = known[above] - known[below]
    along = np.divide(quantities - known[below], span, out=np.zeros(len(span)), where=span > 0)

    chord = known_drivers[below] + along[:, None] * (known_drivers[above] - known_drivers[below])
    # Rounding must not make a driver that is on the chord look short of it.
    short = drivers < chord * (1 - _TIE)
    scale = np.divide(drivers, chord, out=np.ones_like(chord), where=short).min(axis=1)
    chord_costs = known_costs[below] + along * (known_costs[above] - known_costs[below])
    return np.asarray(np.maximum(known_costs[below], scale * chord_costs))
