"""A supplier's clock, which stops while it is closed. Days count from the kit date."""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Ints


@dataclass(frozen=True, eq=False)
class Clock:
    """`closed` lists, sorted, the days that do not count towards a lead time."""

    closed: Ints

    def elapsed(self, planned: Ints, days: Ints) -> Ints:
        """How much of its lead time an order placed on day -`planned` has used by each day."""
        return np.where(planned + days < 0, -1, self._reading(days) - self._reading(-planned))

    def arrival(self, planned: Ints, lead_times: Ints) -> Ints:
        """The day on which that order comes, for each lead time."""
        return np.maximum(self._first_day(self._reading(-planned) + lead_times), -planned)

    def room_for(self, lead_times: Ints) -> Ints:
        """The least planned lead time into which each lead time fits."""
        reading = self._reading(np.zeros_like(lead_times)) - lead_times
        return np.maximum(1 - self._first_day(reading + 1), 0)

    def _reading(self, days: Ints) -> Ints:
        return days - np.searchsorted(self.closed, days, side="right")

    def _first_day(self, readings: Ints) -> Ints:
        return readings + np.searchsorted(self._reading(self.closed), readings)


NEVER_CLOSED = Clock(np.empty(0, dtype=np.int64))
