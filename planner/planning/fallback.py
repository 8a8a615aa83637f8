"""A second source that is ordered only if a line has not come by a chosen day."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from planner.arrays import Floats
from planner.forecast.pmf import from_table
from planner.planning.dates import Dates, clock_from
from planner.planning.supply import Supply
from planner.planning.waits import quickest, stretched


@dataclass(frozen=True)
class Fallback:
    """If the supply `covered` has not come by `decide_on`, the `offer` is ordered that day.

    Attributes:
        start: The day from which the covered supply's wait counts. A new one is ordered then.
        cancels: Its terms let the covered line be cancelled on that day, so it is not paid for.
    """

    covered: int
    offer: int
    start: date
    decide_on: date
    cancels: bool = False

    def chance(self, supply: Supply, dates: Dates) -> float:
        """The chance that the second source is ordered. It is 1 once its day has come."""
        if self.decide_on <= dates.first_order:
            return 1.0
        chance = float(supply.pmf[self._days + 1 :].sum())
        return 1.0 if chance > 1 - 1e-9 else chance

    def covering(self, supply: Supply, second: Supply) -> Supply:
        """The covered supply, with the wait for whichever of the two gives the pieces."""
        wait = stretched(second.pmf, clock_from(self.decide_on, second.closures))
        fallen_back: Floats = from_table(self._days + np.arange(len(wait)), wait)
        if self.cancels:
            come, pmf = supply.pmf[: self._days + 1], np.zeros(len(fallen_back))
            pmf[: len(come)] = come
            pmf += supply.pmf[self._days + 1 :].sum() * fallen_back
        else:
            pmf = quickest([supply.pmf, fallen_back])
        if supply.placed:
            return replace(supply, pmf=pmf)
        return replace(supply, pmf=pmf, order_from=self.start, order_by=self.start)

    @property
    def _days(self) -> int:
        return (self.decide_on - self.start).days
