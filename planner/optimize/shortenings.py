"""What a set of shortenings does to the cost of a schedule.

A shortening takes days off one planned lead time. It saves `savings[e]` in holding cost, and
multiplies the chance that the kit is complete by day t by `keeps[e, t]`. So a set B of shortenings
changes the cost by

    phi(B) = sum_t stakes[t] (1 - prod_{e in B} keeps[e, t]) - sum_{e in B} savings[e],

where `stakes[t]` is the cost of a day's delay times that chance before any shortening. Each further
shortening has less left to spoil, so phi is submodular.
"""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import any_of


@dataclass(frozen=True, eq=False)
class Shortenings:
    """A list of possible shortenings, and the change in cost, phi, that any set of them makes.

    `losses` is 1 - `keeps`, held apart because either can be tiny.
    """

    stakes: Floats
    keeps: Floats
    losses: Floats
    savings: Floats

    def among(self, shortenings: Bools, made: Bools) -> "Shortenings":
        """The function of `shortenings` alone, once the shortenings in `made` have been made."""
        stakes = self.stakes * self.keeps[made].prod(axis=0)
        return Shortenings(
            stakes, self.keeps[shortenings], self.losses[shortenings], self.savings[shortenings]
        )

    def alone(self) -> Floats:
        """What each shortening adds to the cost if it is the only one."""
        return self.losses @ self.stakes - self.savings

    def last(self) -> Floats:
        """What each shortening adds to the cost after all the others."""
        left: Floats = self.stakes * self.keeps.prod(axis=0)
        return (self.losses / self.keeps) @ left - self.savings

    def in_turn(self, order: Ints) -> Floats:
        """What each adds when they are made in `order`: a vertex of phi's base polytope."""
        left = np.ones_like(self.keeps)
        np.cumprod(self.keeps[order[:-1]], axis=0, out=left[1:])
        left *= self.losses[order]
        added = np.empty_like(self.savings)
        added[order] = left @ self.stakes
        return added - self.savings

    def value(self, made: Bools) -> float:
        """The change in cost if the shortenings in `made` are made: phi(made)."""
        return float(any_of(self.losses[made]) @ self.stakes - self.savings[made].sum())
