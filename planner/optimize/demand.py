"""The customer's final quantity, and what it leaves unsold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Demand:
    """The distribution of the final quantity: `pmf[k]` is the chance of k units."""

    pmf: Floats

    @property
    def most(self) -> int:
        return len(self.pmf) - 1

    @cached_property
    def mean(self) -> float:
        return self.most - float(self._unsold[-1])

    def unsold(self, quantities: Ints) -> Floats:
        """The units expected to be left over for each number of kits y: E[(y - D)+]."""
        return self._unsold.take(quantities, mode="clip") + np.maximum(quantities - self.most, 0)

    @cached_property
    def _unsold(self) -> Floats:
        return np.concatenate([[0], np.cumsum(np.cumsum(self.pmf[:-1]))])
