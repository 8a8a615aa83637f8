"""Boxes: supplies that arrive together, each with its lead time and the days to order it on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.forecast.pmf import slowest
from planner.optimize.lead_times import LeadTimes
from planner.optimize.window import Window
from planner.planning.dates import Dates, all_closures, clock_from
from planner.planning.supply import Supply
from planner.planning.waits import AT_ONCE
from planner.project.supplier import Closure


@dataclass(frozen=True, eq=False)
class Boxes:
    """The lead time and the allowed order days of each box, for one quantity.

    Most boxes hold one line. One that the kit does not wait for is empty, and there at once.

    Attributes:
        quotes: The quoted lead time of each box's slowest member, in days.
        need_days: The day on which it is first needed, counted from the first kit date.
        to_order: It is needed, and its order has yet to be placed.
        pinned: The buyer has chosen the day for that.
    """

    lead_times: LeadTimes
    quotes: Ints
    need_days: Ints
    closures: list[tuple[Closure, ...]]
    needed: Bools
    to_order: Bools
    pinned: Bools
    window: Window

    def room_for(self, lead_times: Ints) -> Ints:
        """The fewest days before the kit date on which to order each box, if it takes so long."""
        return self.lead_times.room_for(lead_times, self.need_days)


@dataclass(frozen=True, eq=False)
class Packer:
    """Gathers a job's supplies into boxes, once for each set of them that a quantity needs."""

    supplies: Sequence[Supply]
    box_of: Ints
    need_day: Ints
    dates: Dates
    respect_quotes: bool

    def boxes(self, needed: Bools, waits: Mapping[int, Floats]) -> Boxes:
        """The boxes when the kit waits for the `needed` supplies.

        `waits` replace the lead times of the supplies with those numbers.
        """
        dates, chosen = self.dates, np.flatnonzero(needed)
        box_of, count = self.box_of[chosen], self.box_of.max() + 1
        quotes, filled = np.zeros(count, dtype=np.int64), np.bincount(box_of, minlength=count) > 0
        np.maximum.at(quotes, box_of, self._quotes[chosen])
        need_days = np.full(count, self.need_day.max())
        np.minimum.at(need_days, box_of, self.need_day[chosen])
        closures = self._closures(needed)
        places = {each: place for place, each in enumerate(dict.fromkeys([(), *closures]))}
        lead_times = replace(
            self._lead_times(chosen, waits),
            clock_of=np.array([places[each] for each in closures]),
            clocks=tuple(clock_from(dates.kit, each) for each in places),
        )

        # Stock cannot hold up the kit. But if nothing is under way, no kit was ready before today.
        placed, starts = self._starts
        settled = np.full(count, 0 if placed.any() else min(0, dates.days_before_kit(dates.today)))
        settled[self.box_of[needed & placed]] = starts[needed & placed]
        pinned, to_order = np.zeros((2, count), dtype=bool)
        to_order[self.box_of[needed & ~placed]] = True
        earliest = np.full(count, dates.days_before_kit(dates.first_order))
        own_days = tuple(
            (np.flatnonzero(lead_times.clock_of == place), dates.days_open_to(clock))
            for place, clock in enumerate(lead_times.clocks[1:], start=1)
        )
        for members, days in own_days:
            earliest[members] = days[-1]
        latest = np.full_like(earliest, dates.open_days[0])
        allowed = Window(latest, earliest.copy(), dates.open_days, own_days)
        wanted = lead_times.room_for(quotes * self.respect_quotes, need_days)
        for index in self._bounded[needed[self._bounded]].tolist():
            supply, box = self.supplies[index], self.box_of[index]
            if supply.order_by:
                wanted[box] = max(wanted[box], dates.days_before_kit(supply.order_by))
            if supply.order_from:
                earliest[box] = min(earliest[box], dates.days_before_kit(supply.order_from))
        allowed = replace(allowed, highest=allowed.round_down(earliest))
        for day, index in self._pins:  # The earliest of a box's comes last, and stands.
            if needed[index]:
                pinned[box := self.box_of[index]], wanted[box] = True, dates.days_before_kit(day)
        lowest = np.where(to_order, allowed.round_up(wanted), settled)
        window = replace(
            allowed, lowest=lowest, highest=np.where(to_order & ~pinned, allowed.highest, lowest)
        )
        return Boxes(lead_times, quotes, need_days, closures, filled, to_order, pinned, window)

    def _lead_times(self, chosen: Ints, waits: Mapping[int, Floats]) -> LeadTimes:
        """Each box's lead time, which is that of its slowest `chosen` member.

        They are rows of one shared table, unless a box has members whose lead times differ.
        """
        table, box_of = self._each_alone, self.box_of[chosen]
        speaker = np.full(self.box_of.max() + 1, len(self.supplies))
        speaker[box_of] = chosen
        differs = table.rows[chosen] != table.rows[speaker[box_of]]
        mixed = np.unique(box_of[differs | np.isin(chosen, list(waits))])
        if not len(mixed) and not waits:
            return table.select(speaker)
        members: dict[int, list[Floats]] = {box: [] for box in mixed.tolist()}
        alone = [*(waits.get(at, supply.pmf) for at, supply in enumerate(self.supplies)), AT_ONCE]
        for index in chosen[np.isin(box_of, mixed)].tolist():
            members[self.box_of[index]].append(alone[index])
        return LeadTimes.from_pmfs(
            [slowest(members[box]) if box in members else alone[x] for box, x in enumerate(speaker)]
        )

    def _closures(self, needed: Bools) -> list[tuple[Closure, ...]]:
        """For each box, the closures of all its needed members' suppliers."""
        found: list[tuple[Closure, ...]] = [()] * (self.box_of.max() + 1)
        for index in self._closing[needed[self._closing]].tolist():
            box = self.box_of[index]
            found[box] = all_closures([found[box], self.supplies[index].closures])
        return found

    @cached_property
    def _each_alone(self) -> LeadTimes:
        """Each supply's lead time, and last that of an empty box."""
        return LeadTimes.from_pmfs([*(supply.pmf for supply in self.supplies), AT_ONCE])

    @cached_property
    def _quotes(self) -> Ints:
        return np.array([supply.quote for supply in self.supplies])

    @cached_property
    def _bounded(self) -> Ints:
        """The supplies that have a first or a last day for their order."""
        return np.flatnonzero([bool(x.order_from or x.order_by) for x in self.supplies])

    @cached_property
    def _closing(self) -> Ints:
        """The supplies whose supplier has closures."""
        return np.flatnonzero([bool(supply.closures) for supply in self.supplies])

    @cached_property
    def _starts(self) -> tuple[Bools, Ints]:
        """Which supplies are placed, and the days from the start of each wait to the kit date."""
        days = (
            self.dates.days_before_kit(x.placed.start) if x.placed else 0 for x in self.supplies
        )
        return np.array([x.placed is not None for x in self.supplies]), np.fromiter(days, np.int64)

    @cached_property
    def _pins(self) -> list[tuple[date, int]]:
        """Each pinned date with its supply, the latest first."""
        pins = ((x.pinned, index) for index, x in enumerate(self.supplies) if x.pinned)
        return sorted(pins, reverse=True)
