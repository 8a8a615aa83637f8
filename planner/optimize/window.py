"""The planned lead times that each component may have."""

from dataclasses import dataclass, replace

import numpy as np

from planner.arrays import Bools, Ints


@dataclass(frozen=True, eq=False)
class Window:
    """Bounds on each x_i, and optionally the only values allowed between them.

    Attributes:
        open_days: The sorted values of x that fall on a working day. Each bound is one of them,
            unless a component's two bounds are equal. None allows every whole day.
    """

    lowest: Ints
    highest: Ints
    open_days: Ints | None = None

    def every_day(self) -> "Window":
        return replace(self, open_days=None)

    def clip(self, planned: Ints) -> Ints:
        return np.minimum(np.maximum(planned, self.lowest), self.highest)

    def round_up(self, planned: Ints) -> Ints:
        """The nearest allowed values at or above `planned`; failing that, the upper bound."""
        if self.open_days is not None:
            planned = self.open_days.take(np.searchsorted(self.open_days, planned), mode="clip")
        return self.clip(planned)

    def round_down(self, planned: Ints) -> Ints:
        if self.open_days is not None:
            after = np.searchsorted(self.open_days, planned, side="right")
            planned = self.open_days.take(after - 1, mode="clip")
        return self.clip(planned)

    def is_open(self, planned: Ints) -> Bools:
        """Whether an order can be placed on each of these days, whatever the bounds."""
        if self.open_days is None:
            return np.ones(planned.shape, dtype=bool)
        days = np.arange(planned.min(), planned.max() + 1)
        found = self.open_days.take(self.open_days.searchsorted(days), mode="clip") == days
        return np.asarray(found[planned - days[0]])

    def days_between(self, lowest: int, highest: int) -> Ints:
        """The allowed values from one to the other."""
        if self.open_days is None:
            return np.arange(lowest, highest + 1)
        first, last = np.searchsorted(self.open_days, [lowest, highest])
        return self.open_days[first : last + 1]

    def halves(self, component: int) -> tuple["Window", "Window"]:
        """This window, split in the middle of one component's values."""
        days = self.days_between(self.lowest[component], self.highest[component])
        highest, lowest = self.highest.copy(), self.lowest.copy()
        highest[component], lowest[component] = days[len(days) // 2 - 1], days[len(days) // 2]
        return replace(self, highest=highest), replace(self, lowest=lowest)

    def steps(self) -> tuple[Ints, Ints, Ints]:
        """Every step down from one allowed value to the next: its component, from and to."""
        steps = [np.empty((3, 0), dtype=np.int64)]
        longer = self.highest
        while (movable := np.flatnonzero(longer > self.lowest)).size:
            shorter = self.round_down(longer - 1)
            steps.append(np.array([movable, longer[movable], shorter[movable]]))
            longer = shorter
        components, from_days, to_days = np.hstack(steps)
        return components, from_days, to_days
