"""Which batch of units waits for which order lines, and how late they make it.

A batch starts when each of its lines has come by the day on which that line's stage needs it. So it
is more than t days late unless every line is in by its stage's day for a start t days late. Each
such batch and day is a checkpoint. Days count from the first batch's kit date.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from planner.arrays import Floats, Ints, stretches_of
from planner.optimize.lead_times import LeadTimes, last_line

# A chance of arriving that counts as none, so that its logarithm stays finite.
_NEVER = 1e-16
# Tables of many lines are summed so many at a time, which bounds the memory.
_LINES_AT_ONCE = 4096
# A dense matrix of this size is multiplied sooner than a sparse one is built.
_FEW_CELLS = 10_000


@dataclass(frozen=True, eq=False)
class Waiting:
    """The lines that each batch waits for, and the day by which it needs them.

    `line`, `batch` and `stage` have an entry for each line of each batch.

    Attributes:
        order_of: The order that each line is on. An order's lines are late together to the degree
            `correlation`, and orders are late independently.
        stage_days: `stage_days[s, d]` is the day on which stage s begins if assembly does on day d.
        kit_days: The day on which each batch should begin.
        first_day: No batch can begin before it.
    """

    lines: LeadTimes
    order_of: Ints
    correlation: float
    line: Ints
    batch: Ints
    stage: Ints
    stage_days: Ints
    kit_days: Ints
    first_day: int = 0

    def delays(self, planned: Ints, lead_times: Ints) -> Ints:
        """How many days late each batch begins if each line takes that long."""
        arrivals = self.lines.arrivals(planned[self.order_of], lead_times)[self.line]
        starts = np.maximum(self.kit_days, self.first_day)
        for stage, days in enumerate(self.stage_days):
            own = self.stage == stage
            np.maximum.at(starts, self.batch[own], days.searchsorted(arrivals[own]))
        return np.asarray(np.minimum(starts, self.stage_days.shape[1] - 1) - self.kit_days)

    def of_orders(self, orders: Ints, delays: Ints) -> "Shipments":
        """What these orders send to each batch. `delays` has each batch's days late to look at."""
        cells = self._cells
        counts = cells.first_of_order[orders + 1] - cells.first_of_order[orders]
        position = np.arange(len(orders)).repeat(counts)
        chosen = (
            np.arange(counts.sum())
            + (cells.first_of_order[orders] - counts.cumsum() + counts)[position]
        )
        batch = cells.batch[chosen]
        starts = np.minimum(self.kit_days[:, None] + delays, self.stage_days.shape[1] - 1)
        days = self.stage_days[cells.stage[chosen, None], starts[batch]]
        row, is_first = position * len(self.kit_days) + batch, np.ones(len(batch), dtype=bool)
        is_first[1:] = row[1:] != row[:-1]
        return Shipments(self, chosen, position, days, is_first.nonzero()[0])

    def everything(self, delays: Ints) -> "Shipments":
        """What all the orders send to each batch, as in `of_orders`."""
        return self.of_orders(np.arange(self.order_of.max() + 1), delays)

    def risks(self, orders: Ints, choices: Ints) -> Floats:
        """Each order's chance of making any batch late, for each x in its row of `choices`."""
        lines, position = self.lines_on(orders)
        width = choices.shape[1]
        own = self.lines.select(lines.repeat(width))
        tails = own.late_by(choices[position].ravel(), self.needed_on[lines].repeat(width))
        tails, highest = tails.reshape(-1, width), np.zeros(choices.shape)
        np.maximum.at(highest, position, tails)
        all_apart = -np.expm1(summing(position, len(orders)) @ log_arrived(tails))
        return last_line(highest, all_apart, self.correlation)

    def lines_on(self, orders: Ints) -> tuple[Ints, Ints]:
        """The lines of these orders that a batch waits for, and each one's place among `orders`."""
        place = np.full(self.order_of.max() + 1, -1)
        place[orders] = np.arange(len(orders))
        lines = self.awaited[place[self.order_of[self.awaited]] >= 0]
        return lines, place[self.order_of[lines]]

    @cached_property
    def awaited(self) -> Ints:
        """The lines that any batch waits for."""
        return np.unique(self.line)

    @cached_property
    def needed_on(self) -> Ints:
        """The first day on which any batch needs each line."""
        days = np.full(len(self.order_of), self.stage_days.max())
        np.minimum.at(days, self.line, self.stage_days[self.stage, self.kit_days[self.batch]])
        return days

    @cached_property
    def _cells(self) -> "_Cells":
        lines, order = self.lines, self.order_of[self.line]
        keys = np.array([lines.clock_of[self.line], self.stage, self.batch, order])
        by_cell = np.lexsort(keys)
        firsts = np.flatnonzero(np.diff(keys[:, by_cell], prepend=-1).any(axis=0))
        rows, ends = lines.rows[self.line[by_cell]], np.append(firsts[1:], len(by_cell))
        highest, all_apart = np.ones((2, len(firsts), lines.days + 1))
        base = lines.table[:, : lines.days]
        logs = log_arrived(base)
        for block in np.split(
            np.arange(len(firsts)), np.flatnonzero(np.diff(ends // _LINES_AT_ONCE)) + 1
        ):
            if len(block):
                own, starts = (
                    rows[firsts[block[0]] : ends[block[-1]]],
                    firsts[block] - firsts[block[0]],
                )
                highest[block, 1:] = np.maximum.reduceat(base[own], starts)
                all_apart[block, 1:] = -np.expm1(np.add.reduceat(logs[own], starts))
        clock, stage, batch, order = keys[:, by_cell[firsts]]
        first_of_order = order.searchsorted(np.arange(self.order_of.max() + 2))
        return _Cells(highest, all_apart, clock, stage, batch, first_of_order)


@dataclass(frozen=True, eq=False)
class _Cells:
    """The lines of one order that one stage of one batch needs, sorted by order and then batch.

    Attributes:
        highest, all_apart: P(L > d) from d = -1: the highest of the lines', and if independent.
    """

    highest: Floats
    all_apart: Floats
    clock: Ints
    stage: Ints
    batch: Ints
    first_of_order: Ints


@dataclass(frozen=True, eq=False)
class Shipments:
    """What some orders send to each batch that waits for them: a row for each order and batch."""

    waiting: Waiting
    _chosen: Ints
    _position: Ints
    _days: Ints
    _firsts: Ints

    @property
    def order(self) -> Ints:
        """Each row's place among the orders that were asked for."""
        return self._position[self._firsts]

    @property
    def batch(self) -> Ints:
        return self.waiting._cells.batch[self._chosen[self._firsts]]

    @property
    def size(self) -> int:
        return self._days.size

    def tails(self, choices: Ints) -> Floats:
        """The chance of missing each checkpoint: by row, x and day. Each order has a row of x."""
        cells, planned = self.waiting._cells, choices[self._position, :, None]
        elapsed = planned + self._days[:, None]
        for place, clock in enumerate(self.waiting.lines.clocks[1:], start=1):
            own = cells.clock[self._chosen] == place
            elapsed[own] = clock.elapsed(planned[own], self._days[own, None])
        width = cells.highest.shape[1]
        places = np.clip(elapsed, -1, width - 2, out=elapsed)
        places += (self._chosen * width + 1)[:, None, None]
        both = self._by_row(lambda table, own: table.take(places[own]))
        return last_line(*both, self.waiting.correlation)

    def exposures(self, choices: Ints, stakes: Floats) -> Floats:
        """Each row's `tails` times its `stakes`, summed over the days. Each row of x counts up."""
        cells, width = self.waiting._cells, choices.shape[1]
        if cells.clock[self._chosen].any():
            return np.asarray(np.vecdot(self.tails(choices), stakes[:, None]))
        # With no closure, the chances for one day and every x are a stretch of the cell's table.
        days = cells.highest.shape[1]
        starts = (choices[self._position, :1] + self._days + 1 + width).clip(0, days + width)

        def stretches(table: Floats, own: Ints) -> Floats:
            padded = np.zeros((len(own), days + 2 * width))
            padded[:, :width], padded[:, width:-width] = 1, table[self._chosen[own]]
            rows = np.arange(len(own))[:, None]
            return np.asarray(stretches_of(padded, width)[rows, starts[own]])

        highest, all_apart = ((stakes[:, None] @ each)[:, 0] for each in self._by_row(stretches))
        return np.asarray(all_apart + self.waiting.correlation * (highest - all_apart))

    def _by_row(self, look_up: Callable[[Floats, Ints], Floats]) -> tuple[Floats, Floats]:
        """Each row's highest tail, and its tail if its lines were independent.

        `look_up` reads a table for some cells. A row has a cell for each stage that it serves.
        """
        cells, firsts = self.waiting._cells, self._firsts
        highest, all_apart = look_up(cells.highest, firsts), look_up(cells.all_apart, firsts)
        if len(firsts) < len(self._chosen):
            sizes = np.append(firsts[1:], len(self._chosen)) - firsts
            for rank in range(1, sizes.max()):
                (more,) = (sizes > rank).nonzero()
                others, apart = firsts[more] + rank, all_apart[more]
                highest[more] = np.maximum(highest[more], look_up(cells.highest, others))
                all_apart[more] = apart + look_up(cells.all_apart, others) * (1 - apart)
        return highest, all_apart

    def at(self, planned: Ints) -> Floats:
        """The chance of missing each checkpoint, by row and day, with one x for each order."""
        return self.tails(planned[:, None])[:, 0]

    def log_complete(self, tails: Floats) -> Floats:
        """The logarithm of the chance that each batch meets each of its checkpoints."""
        return np.asarray(summing(self.batch, len(self.waiting.kit_days)) @ log_arrived(tails))


def log_arrived(tails: Floats) -> Floats:
    """The logarithm of the chance of having arrived, from the tails. It is always finite."""
    return np.log1p(-np.minimum(tails, 1 - _NEVER))


def summing(groups: Ints, count: int) -> Floats | sparse.csc_array:
    """A matrix that, multiplied by a table, adds up the table's rows in each of `count` groups."""
    if count * len(groups) <= _FEW_CELLS:
        return np.asarray(np.arange(count)[:, None] == groups, dtype=np.float64)
    entries = np.ones(len(groups)), groups, np.arange(len(groups) + 1)
    return sparse.csc_array(entries, shape=(count, len(groups)))
