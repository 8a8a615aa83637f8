"""A supplier's clock, which stops while it is closed. Days count from the kit date."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats, Ints, stretches_of


@dataclass(frozen=True, eq=False)
class Clock:
    """Converts between a supplier's open days and calendar days.

    `closed` lists, sorted, the days that do not count towards a lead time.
    """

    closed: Ints

    def elapsed(self, planned: Ints, days: Ints) -> Ints:
        """How much of its lead time an order placed on day -`planned` has used by each day."""
        return np.where(planned + days < 0, -1, self._reading(days) - self._reading(-planned))

    def arrival(self, planned: Ints, lead_times: Ints) -> Ints:
        """The day on which an order placed on day -`planned` comes, for each lead time."""
        return np.maximum(self._first_day(self._reading(-planned) + lead_times), -planned)

    def increments(self, totals: Callable[[Ints], Floats], planned: Ints, span: int) -> Floats:
        """What each day of lead time adds to `totals`, which are functions of the day of arrival.

        Indexed by function, x and day. The first day holds the total for an arrival at once. So the
        product with P(L > d), from d = -1, is an expected total.
        """
        starts = self._reading(-planned)
        by_reading = totals(self._first_day(np.arange(starts.min() - 1, starts.max() + span)))
        starts -= starts.min()
        found: Floats = stretches_of(np.diff(by_reading), span)[:, starts]
        # An order placed during a closure cannot have come before it.
        found[..., 0] = totals(-planned)
        found[..., 1] = by_reading[:, starts + 2] - found[..., 0]
        return found

    def room_for(self, lead_times: Ints, days: Ints) -> Ints:
        """The least planned lead time with which each lead time ends by its day."""
        return np.maximum(1 - self._first_day(self._reading(days) - lead_times + 1), -days)

    def _reading(self, days: Ints) -> Ints:
        """What the clock shows on each day: the day, less the closed days up to it."""
        return days - self.closed.searchsorted(days, side="right")

    def _first_day(self, readings: Ints) -> Ints:
        """The first day on which the clock shows each reading."""
        return readings + self._reading(self.closed).searchsorted(readings)


NEVER_CLOSED = Clock(np.empty(0, dtype=np.int64))
