"""The planned lead times that each component may have.

A planned lead time, x, is the days from the order to the kit date. So a higher x is an earlier
order.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from planner.arrays import Bools, Ints

# Components of much the same width are priced together, this many at a time.
_AT_ONCE = 100


@dataclass(frozen=True, eq=False)
class Window:
    """Bounds on each x_i, and optionally the only values allowed between them.

    Attributes:
        open_days: The sorted values of x that fall on a working day. Each bound is one of them,
            unless a component's two bounds are equal. None allows every whole day.
        own_days: Groups of components that have only some of those days, each with its days.
    """

    lowest: Ints
    highest: Ints
    open_days: Ints | None = None
    own_days: tuple[tuple[Ints, Ints], ...] = ()

    def every_day(self) -> "Window":
        """The same bounds, with every day between them allowed."""
        return Window(self.lowest, self.highest)

    def clip(self, planned: Ints) -> Ints:
        return np.minimum(np.maximum(planned, self.lowest), self.highest)

    def round_up(self, planned: Ints) -> Ints:
        """The nearest allowed values at or above `planned`; failing that, the upper bound."""
        return self._rounded(planned, "left", 0)

    def round_down(self, planned: Ints) -> Ints:
        """The nearest allowed values at or below `planned`; failing that, the lower bound."""
        return self._rounded(planned, "right", -1)

    def _rounded(self, planned: Ints, side: Literal["left", "right"], step: int) -> Ints:
        if self.open_days is not None:
            planned = self.open_days.take(
                self.open_days.searchsorted(planned, side) + step, mode="clip"
            )
        for members, days in self.own_days:
            places = days.searchsorted(planned[..., members], side) + step
            planned[..., members] = days.take(places, mode="clip")
        return self.clip(planned)

    def blocks(self) -> Iterator[tuple[Ints, Ints]]:
        """The components that have a choice, some at a time, with each x from their lowest up."""
        widths = self.highest - self.lowest + 1
        undecided = np.flatnonzero(widths > 1)
        by_width = undecided[widths[undecided].argsort(kind="stable")]
        for start in range(0, len(by_width), _AT_ONCE):
            some = by_width[start : start + _AT_ONCE]
            yield some, self.lowest[some, None] + np.arange(widths[some[-1]])

    def allows(self, components: Ints, planned: Ints) -> Bools:
        """Whether each component can have each x of its row. None of them is below its lowest."""
        within = planned <= self.highest[components, None]
        if self.open_days is None:
            return within
        days = np.arange(planned.min(), planned.max() + 1)
        found = self.open_days.take(self.open_days.searchsorted(days), mode="clip") == days
        allowed: Bools = found[planned - days[0]]
        for members, own in self.own_days:
            rows = np.isin(components, members)
            allowed[rows] = np.isin(planned[rows], own)
        return allowed & within

    def days_between(self, component: int, lowest: int, highest: int) -> Ints:
        """The component's allowed values from one to the other, whatever its bounds."""
        days = next((own for members, own in self.own_days if component in members), self.open_days)
        if days is None:
            return np.arange(lowest, highest + 1)
        first, last = np.searchsorted(days, [lowest, highest])
        return days[first : last + 1]

    def halves(self, component: int) -> tuple["Window", "Window"]:
        """This window, split in the middle of one component's values."""
        days = self.days_between(component, self.lowest[component], self.highest[component])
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
