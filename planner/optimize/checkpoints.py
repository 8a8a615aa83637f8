"""When to order, if several batches or stages wait for the orders, or lateness has a curve.

    late cost = sum over checkpoints k of w_k (1 - product over the orders o that k needs of F_ok)

The weight w_k is what the batch's next day of delay costs. None is negative, so the cost is
submodular in the order dates. The paper's cost is the case of one batch and one stage.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO
from planner.optimize.shortenings import Shortenings
from planner.optimize.timing import Outlook, Timing
from planner.optimize.waiting import Waiting, log_arrived, summing
from planner.optimize.window import Window

# With more lines of batches than this, the search looks at every day of a short delay, but at ever
# fewer days of a long one. Plans are still priced on all of them.
_FEW_ENTRIES = 120
_DAILY, _THINNING = 6, 1.22
# The most chances that are looked up in one go, and that a set of moves may take.
_AT_ONCE, _MOST_CELLS = 250_000, 400_000


@dataclass(frozen=True, eq=False)
class Lateness:
    """What a late batch costs. A batch has a row of the tables, with a column for each day late.

    Attributes:
        units: The units of each batch that the customer is expected to take.
        days_late: How late a unit then ships.
        charge: What that costs for each unit.
    """

    units: Floats
    row: Ints
    days_late: Floats
    charge: Floats

    def of(self, table: Floats, delays: Ints) -> Floats:
        """Looks `table` up at these days late, of which each batch has a row."""
        return np.asarray(table[self.row[:, None], np.minimum(delays, table.shape[1] - 1)])


@dataclass(frozen=True, eq=False)
class Checkpoints:
    """The choice of order dates when several batches or stages wait for the orders.

    It is a `timing.Problem`, with an x for each order. `TimingProblem` explains the members that
    both have.

    Attributes:
        line_holding, batch_holding: What each line costs to hold for a day, and each batch's parts.
        until_needed: The cost of holding all pieces from day 0 until they are needed.
        penalty: About what shipping all units a day late costs.
        scale: A factor on the true charges.
    """

    waiting: Waiting
    lateness: Lateness
    line_holding: Floats
    batch_holding: Floats
    until_needed: float
    window: Window
    penalty: float
    scale: float = 1.0

    @cached_property
    def holding(self) -> Floats:
        return np.bincount(self.waiting.order_of, self.line_holding).astype(np.float64)

    @property
    def day_cost(self) -> float:
        return float(self.holding.sum()) + self.penalty

    @property
    def exact(self) -> bool:
        """Whether the search sees every checkpoint, and so can prove its result."""
        return len(self.waiting.line) <= _FEW_ENTRIES

    def with_penalty(self, penalty: float, window: Window) -> "Checkpoints":
        scale = self.scale * max(penalty, 0) / self.penalty if self.penalty else 0.0
        return replace(self, penalty=max(penalty, 0), scale=scale, window=window)

    def price(self, planned: Ints, gap: float = np.inf) -> Timing:
        kit_delays, days_late, charges = self._expected(planned)
        units, holding = self.lateness.units, self.batch_holding
        tardiness = units @ days_late / units.sum() if units.any() else days_late.mean()
        held = max(self.early_holding(planned) + float(holding @ kit_delays), 0.0)
        chance, late_cost = self.on_time_chance(planned), self.scale * float(units @ charges)
        by_batch = kit_delays, days_late, self.scale * units * charges + holding * kit_delays
        return Timing(planned, float(tardiness), *by_batch, chance, held, late_cost, gap)

    def early_holding(self, planned: Ints) -> float:
        """The cost of holding each piece until it is needed, if no batch were late."""
        waiting = self.waiting
        early = waiting.lines.days_early(planned[waiting.order_of])
        return float(self.line_holding @ early) + self.until_needed

    def on_time_chance(self, planned: Ints) -> float:
        """The chance that no batch is late."""
        if self.waiting.first_day > self.waiting.kit_days.min():
            return 0.0
        return float(np.prod(1 - self.risks(np.arange(len(planned)), planned[:, None])))

    def risks(self, components: Ints, choices: Ints) -> Floats:
        return self.waiting.risks(components, choices)

    def safest(self, risk: float = 0.0) -> Ints:
        counts = np.bincount(
            self.waiting.order_of[self.waiting.awaited], minlength=len(self.holding)
        )
        return self._room_for(
            self.waiting.lines.days_with_risk(self._by_line(risk / counts.clip(1)))
        )

    def on_the_means(self) -> Ints:
        return self._room_for(np.rint(self.waiting.lines.means).astype(np.int64))

    def useful_window(self) -> Window:
        """The window, less the days that no optimum needs. `TimingProblem` gives the argument."""
        waiting, free = self.waiting, self.holding == 0
        steps = np.diff(self.lateness.charge).max(axis=1)[self.lateness.row]
        dearest = self.batch_holding.sum() + self.scale * self.lateness.units @ steps
        # Several starts can put a later stage on one day, if they fall on days off.
        repeats = max(np.unique(days, return_counts=True)[1].max() for days in waiting.stage_days)
        lines = np.bincount(waiting.order_of)
        risks = self._by_line(self.holding / max(dearest * repeats, 1e-300) / lines)
        risks[waiting.lines.clock_of > 0] = 0
        highest = self._room_for(waiting.lines.days_with_risk(risks))
        return replace(
            self.window, lowest=np.where(free, highest, self.window.lowest), highest=highest
        )

    def date_costs(self, window: Window, planned: Ints) -> Iterator[tuple[Ints, Floats]]:
        waiting, (delays, weights) = self.waiting, self._checkpoints(window.highest, window.lowest)
        everything = waiting.everything(delays)
        log_complete = everything.log_complete(everything.at(planned))
        for some, choices in window.blocks():
            own = waiting.of_orders(some, delays)
            others = log_complete[own.batch] - log_arrived(own.at(planned[some]))
            stakes = weights[own.batch] * np.exp(others)
            runs = np.array_split(choices, -(-own.size * choices.shape[1] // _AT_ONCE) or 1, axis=1)
            late = np.hstack([own.exposures(run, stakes) for run in runs if run.size])
            lines, place = waiting.lines_on(some)
            early = waiting.lines.select(lines).days_early(choices[place].T).T
            held = self.line_holding[lines, None] * (early - early[:, :1])
            costs = summing(own.order, len(some)) @ late + summing(place, len(some)) @ held
            costs[~window.allows(some, choices)] = np.inf
            yield some, costs

    def can_shorten(self, count: int, window: Window) -> bool:
        """Whether so many shortenings within the window can be weighed against each other."""
        return count * self._checkpoints(window.highest, window.lowest)[0].size <= _MOST_CELLS

    def shortenings(
        self, planned: Ints, components: Ints, longer: Ints, shorter: Ints
    ) -> Shortenings:
        waiting, lowest = self.waiting, planned.copy()
        np.minimum.at(lowest, components, shorter)
        delays, weights = self._checkpoints(planned, lowest)
        everything, moved = waiting.everything(delays), waiting.of_orders(components, delays)
        stakes = weights * np.exp(everything.log_complete(everything.at(planned)))
        before, after = moved.at(longer), moved.at(shorter)
        here = np.maximum(1 - before, ALMOST_ZERO)
        keeps, losses = (
            np.ones((len(components), *delays.shape)),
            np.zeros((len(components), *delays.shape)),
        )
        keeps[moved.order, moved.batch] = np.maximum(1 - after, ALMOST_ZERO) / here
        losses[moved.order, moved.batch] = np.clip((after - before) / here, 0, 1)
        at_stake = np.asarray(losses.any(axis=0))
        at_stake[0, 0] = True
        savings = (
            self._held_early(components, longer) - self._held_early(components, shorter)
        ).clip(0)
        return Shortenings(stakes[at_stake], keeps[:, at_stake], losses[:, at_stake], savings)

    def outlooks(self, planned: Ints, soonest: Ints | None, reach: int = 0) -> Iterator[Outlook]:
        waiting = self.waiting
        floor = np.maximum(waiting.first_day - waiting.kit_days, 0)
        firsts = floor
        if soonest is not None:
            firsts = np.maximum(waiting.delays(soonest, waiting.lines.shortest) - 1, floor)
        lasts = np.maximum(waiting.delays(planned, waiting.lines.longest), reach)
        delays = firsts[:, None] + np.arange((lasts - firsts).max() + 2)
        everything, weights = waiting.everything(delays[:, :-1]), self._weights(delays)
        tails, orders, batches = everything.at(planned), everything.order, everything.batch
        for batch, first in enumerate(firsts.tolist()):
            own = batches == batch
            yield Outlook(first, weights[batch], orders[own], tails[own])

    def _expected(self, planned: Ints) -> tuple[Floats, Floats, Floats]:
        """For each batch: the days by which it begins late and ships late, and a unit's charge."""
        waiting, lateness = self.waiting, self.lateness
        certain = waiting.delays(planned, waiting.lines.shortest)
        latest = waiting.delays(planned, waiting.lines.longest)
        delays = certain[:, None] + np.arange((latest - certain).max() + 1)
        everything = waiting.everything(delays[:, :-1])
        late = -np.expm1(everything.log_complete(everything.at(planned)))
        tables = (
            delays,
            lateness.of(lateness.days_late, delays),
            lateness.of(lateness.charge, delays),
        )
        kit, days, charges = (x[:, 0] + np.vecdot(np.diff(x), late) for x in tables)
        return kit, days, charges

    def _checkpoints(self, soonest: Ints, latest: Ints) -> tuple[Ints, Floats]:
        """The delays of each batch that matter between these two schedules, and their weights."""
        waiting = self.waiting
        first = waiting.delays(soonest, waiting.lines.shortest)
        count = int((waiting.delays(latest, waiting.lines.longest) - first).max()) or 1
        edges = np.arange(count + 1)
        if not self.exact and count > _DAILY:
            steps = int(np.ceil(np.log(count / _DAILY) / np.log(_THINNING))) + 1
            far = np.geomspace(_DAILY, count, steps).round().astype(np.int64)
            edges = np.union1d(edges[:_DAILY], far)
        middles = (edges[:-1] + edges[1:] - 1) // 2
        return first[:, None] + middles, self._weights(first[:, None] + edges)

    def _weights(self, edges: Ints) -> Floats:
        """What each batch's delay costs from each of these days to the next."""
        charges = (
            self.scale
            * self.lateness.units[:, None]
            * self.lateness.of(self.lateness.charge, edges)
        )
        return np.diff(charges + self.batch_holding[:, None] * edges)

    def _held_early(self, orders: Ints, planned: Ints) -> Floats:
        """What each of these orders costs to hold until day 0. An order may come more than once."""
        waiting, held = self.waiting, self.holding[orders] * planned
        closing = np.unique(waiting.order_of[waiting.lines.clock_of > 0])
        for at in np.flatnonzero(np.isin(orders, closing)).tolist():
            lines = np.flatnonzero(waiting.order_of == orders[at])
            early = waiting.lines.select(lines).days_early(np.full(len(lines), planned[at]))
            held[at] = self.line_holding[lines] @ early
        return np.asarray(held)

    def _by_line(self, by_order: Floats) -> Floats:
        """A figure for each order, repeated for each of its lines."""
        return by_order[self.waiting.order_of]

    def _room_for(self, lead_times: Ints) -> Ints:
        """The least allowed x with which each order is on time if its lines take that long."""
        waiting, planned = self.waiting, self.window.lowest.copy()
        room = waiting.lines.room_for(lead_times, waiting.needed_on)
        np.maximum.at(planned, waiting.order_of[waiting.awaited], room[waiting.awaited])
        return self.window.round_up(planned)
