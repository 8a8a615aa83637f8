"""The cost that every search here minimises, in the form that lets buying rules share it.

    C(x, y) = V(y) + sum_i H_i(y) (x_i - E[L_i] + T(x)) + P T(x)

The volume cost V is spend less revenue. In the paper H_i(y) = y h_i and P = p E[D]. With lots, V
and H rise in steps.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.demand import Demand
from planner.optimize.timing import Problem, Timing

# The most quantities-times-parts priced in one go. Longer ranges are sampled.
_CELLS = 400_000


class Model(Protocol):
    """What the search over quantities asks of a job. `PaperModel` and `OrderModel` provide it."""

    @property
    def demand(self) -> Demand: ...

    @property
    def quantities(self) -> range:
        """The quantities to choose from."""

    @property
    def barriers(self) -> Ints:
        """The sorted quantities at which the least timing cost may fall. Elsewhere it cannot."""

    def smooth_costs(self, quantities: Ints) -> Floats:
        """The part of V that is quick to compute for every quantity."""

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        """The rest of V, which never falls as y rises, and a row of drivers for each quantity.

        Each H_i is a nonnegative combination of the drivers, and no driver falls as y rises.
        """

    def holding(self, quantity: int) -> Floats:
        """H_i(y): the cost of holding each component's whole lot for a day."""

    def timing_problem(self, quantity: int) -> Problem:
        """The choice of order dates for so many kits."""


@dataclass(frozen=True, eq=False)
class Solution:
    """A quantity and its timing. No solution costs less than `lower_bound`."""

    quantity: int
    timing: Timing
    volume_cost: float
    lower_bound: float = -np.inf

    @property
    def cost(self) -> float:
        return self.volume_cost + self.timing.cost


def volume_costs(model: Model, quantities: Ints) -> Floats:
    """V(y), the spend less the revenue, for each quantity. It leaves out holding and lateness."""
    return model.smooth_costs(quantities) + model.steps(quantities)[0]


def priced(model: Model, quantity: int, timing: Timing) -> Solution:
    """The solution of this quantity and timing, with its volume cost added."""
    return Solution(quantity, timing, float(volume_costs(model, np.array([quantity]))[0]))


def all_quantities(model: Model) -> Ints:
    return np.arange(model.quantities.start, model.quantities.stop)


def sampling_stride(model: Model, count: int) -> int:
    """The step at which to sample `count` quantities, so that `model.steps` can take them all."""
    drivers = model.steps(np.array([model.quantities.start]))[1].shape[1]
    return 1 if drivers == 1 else -(-count * drivers // _CELLS)
