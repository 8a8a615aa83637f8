"""Boxes grouped into orders: when each order comes, and the days that it may be placed on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import LeadTimes, last_line
from planner.optimize.window import Window
from planner.planning.boxes import Boxes

# This bounds the memory that a job with very many lines takes.
_LINES_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class GroupedBoxes:
    """The lead time and the allowed days of each order, given the order that each box is on.

    They are the same for all quantities for which the kit waits for the same boxes.
    """

    boxes: Boxes
    order_of: Ints
    delay_correlation: float

    @cached_property
    def window(self) -> Window:
        """The days on which each order may be placed: those that suit all its lines.

        A pinned line overrides the others.
        """
        boxes, window = self.boxes, self.boxes.window
        lowest, highest = np.zeros((2, self.order_of.max() + 1), dtype=np.int64)
        for chosen in (np.ones_like(boxes.needed), boxes.needed, boxes.pinned):
            orders = self.order_of[chosen]
            lowest[orders], highest[orders] = window.lowest[chosen], window.highest[chosen]
            np.maximum.at(lowest, orders, window.lowest[chosen])
            np.minimum.at(highest, orders, window.highest[chosen])
        own_days = tuple((np.unique(self.order_of[own]), days) for own, days in window.own_days)
        return Window(lowest, np.maximum(highest, lowest), window.open_days, own_days)

    @cached_property
    def last_in(self) -> LeadTimes:
        """The lead time of each order's last line."""
        if not self._shared:
            return self._alone
        each, sizes = self.boxes.lead_times, self._sizes
        highest = each.table[self._alone.rows, : each.days]
        all_apart = np.zeros((len(sizes), each.days))
        for orders, rows, starts in self._blocks():
            tails = each.table[rows, : each.days]
            highest[orders] = np.maximum.reduceat(tails, starts)
            # Zero counts as nearly so, to stay finite.
            log_arrived = np.log1p(-np.minimum(tails, 1 - 1e-16))
            all_apart[orders] = -np.expm1(np.add.reduceat(log_arrived, starts))
        last = np.where(
            sizes[:, None] > 1, last_line(highest, all_apart, self.delay_correlation), highest
        )
        return self._on_own_clocks(last)

    def first_in(self, holding: Floats) -> LeadTimes | None:
        """The lead time of each order's average dollar, which is when holding begins.

        It is None if every order has one line, as `last_in` then serves.
        """
        if not self._shared:
            return None
        each, orders = self.boxes.lead_times, self.order_of[self._members]
        weights = holding[self._members] + 1e-300
        shares = weights / np.bincount(orders, weights)[orders]
        return self._on_own_clocks(self._summed(shares, each.table)[:, : each.days])

    @cached_property
    def _members(self) -> Ints:
        """The boxes that the kit waits for, order by order."""
        needed = np.flatnonzero(self.boxes.needed)
        return needed[np.argsort(self.order_of[needed], kind="stable")]

    @cached_property
    def _sizes(self) -> Ints:
        """The number of needed boxes on each order."""
        return np.bincount(self.order_of[self._members], minlength=self.order_of.max() + 1)

    @property
    def _shared(self) -> bool:
        return bool(self._sizes.max() > 1)

    @cached_property
    def _alone(self) -> LeadTimes:
        """The lead time of one box of each order: one that is needed, if any is."""
        speaker = np.zeros_like(self._sizes)
        speaker[self.order_of] = np.arange(len(self.order_of))
        speaker[self.order_of[self._members]] = self._members
        return self.boxes.lead_times.select(speaker)

    def _blocks(self) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Orders of several lines, some at a time, with their lines' rows and each one's first."""
        orders = np.flatnonzero(self._sizes > 1)
        members = self._members[self._sizes[self.order_of[self._members]] > 1]
        rows, ends = self.boxes.lead_times.rows[members], self._sizes[orders].cumsum()
        starts = ends - self._sizes[orders]
        for block in np.split(
            np.arange(len(orders)), np.flatnonzero(np.diff(ends // _LINES_AT_ONCE)) + 1
        ):
            first, last = starts[block[0]], ends[block[-1]]
            yield orders[block], rows[first:last], starts[block] - first

    def _summed(self, weights: Floats, table: Floats) -> Floats:
        """For each order, the weighted sum of its members' rows of `table`."""
        jobs = (
            weights,
            self.boxes.lead_times.rows[self._members],
            np.append(0, self._sizes.cumsum()),
        )
        return np.asarray(sparse.csr_array(jobs, shape=(len(self._sizes), len(table))) @ table)

    def _on_own_clocks(self, tails: Floats) -> LeadTimes:
        """Lead times from a row of tails for each order, with its supplier's closures."""
        lead_times = LeadTimes.from_tails(tails, np.arange(len(tails)))
        return replace(lead_times, clock_of=self._alone.clock_of, clocks=self._alone.clocks)
