"""The cost surface C(y, t), on a grid that shows its valley in both directions."""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.frontier import frontier
from planner.optimize.model import Model, Solution, priced, volume_costs
from planner.optimize.schedule import best_timing

_GRID = 31
# The grid reaches up to where the timing cost has grown by this share.
_HEIGHT = 0.6


@dataclass(frozen=True, eq=False)
class Surface:
    """
    Attributes:
        tardiness: The values of t, nearly evenly spaced in log(t + `offset`).
        costs: C(y, t), a row for each t and a column for each quantity.
    """

    quantities: Ints
    tardiness: Floats
    offset: float
    costs: Floats


def cost_surface(model: Model, centre: Solution, allowed: range) -> Surface:
    """The surface around `centre`, which is a point of the grid, for quantities in `allowed`.

    Every quantity is priced on the frontier of the centre's. In the paper's model they all have the
    same one; with lots it is a close guess.
    """
    problem = model.timing_problem(centre.quantity)
    height = _HEIGHT * centre.timing.cost
    corners = frontier(problem, centre.timing, height)
    corner_days = np.array([corner.tardiness for corner in corners])
    rises = np.array([corner.cost for corner in corners]) - centre.timing.cost
    # One side may be flat or missing, as when the kit is never late. The other then sets the scale.
    height = min(height, rises.max()) if rises.max() > 0 else height
    later = corner_days >= centre.timing.tardiness
    latest = float(np.interp(height, np.maximum.accumulate(rises[later]), corner_days[later]))
    if rises[-1] <= height:
        latest = corner_days[-1]
    offset = max(corner_days[0], latest / 1000, 1e-12)
    spaced = np.geomspace(corner_days[0] + offset, latest + offset, _GRID) - offset
    spaced[np.abs(spaced - centre.timing.tardiness).argmin()] = centre.timing.tardiness
    tardiness = np.unique(spaced.clip(corner_days[0], latest))

    quantities = _quantities(model, centre, allowed, height)
    waits = np.array([corner.waits for corner in corners])
    holding = [np.interp(tardiness, corner_days, waits @ model.holding(y)) for y in quantities]
    costs = volume_costs(model, quantities) + np.transpose(holding)
    costs += problem.penalty * tardiness[:, None]
    # Where stock runs out, the kit waits for more parts, and the guess can be far too cheap.
    for column in np.flatnonzero(costs.min(axis=0) < centre.cost - 1e-9 * abs(centre.cost)):
        quantity = int(quantities[column])
        timing = best_timing(model.timing_problem(quantity), centre.timing.planned)
        costs[:, column] += priced(model, quantity, timing).cost - costs[:, column].min()
    return Surface(quantities, tardiness, offset, costs)


def _quantities(model: Model, centre: Solution, allowed: range, height: float) -> Ints:
    """From the centre outwards, to where the cost has risen by `height` for good."""
    holding_per_unit = centre.timing.holding_cost / max(centre.quantity, 1)
    reach = np.geomspace(2, max(len(allowed), 2), 60).round().astype(np.int64)
    ends = []
    for side in (-1, 1):
        steps = (centre.quantity + side * reach).clip(allowed[0], allowed[-1])
        rises = volume_costs(model, steps) - centre.volume_cost
        rises += holding_per_unit * (steps - centre.quantity)
        last_low = np.flatnonzero(rises < height).max(initial=-1)
        ends.append(steps[min(last_low + 1, len(steps) - 1)])
    spaced = np.linspace(ends[0], ends[1], _GRID).round().astype(np.int64)
    return np.union1d(spaced, [centre.quantity])
