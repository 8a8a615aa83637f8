"""Boxes: sources that arrive together, each with its lead time and the days to order it on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import LeadTimes
from planner.optimize.window import Window
from planner.planning.dates import Dates, all_closures, clock_from
from planner.planning.supply import Source
from planner.planning.waits import slowest
from planner.project.model import Closure


@dataclass(frozen=True, eq=False)
class Boxes:
    """Most boxes hold one line. One that the kit does not wait for is empty, and there at once.

    Attributes:
        quotes: That of each box's slowest member.
        to_order: It is needed, and its order has yet to be placed.
        pinned: The buyer has chosen the day for that.
    """

    lead_times: LeadTimes
    quotes: Ints
    closures: list[tuple[Closure, ...]]
    needed: Bools
    to_order: Bools
    pinned: Bools
    window: Window

    @cached_property
    def log_arrived(self) -> Floats:
        """log P(L <= d), by the rows of `lead_times`. Zero counts as nearly so, to stay finite."""
        tails = self.lead_times.table[:, : self.lead_times.days]
        return np.asarray(np.log1p(-np.minimum(tails, 1 - 1e-16)))


def gather(
    sources: Sequence[Source], box_of: Ints, needed: Bools, dates: Dates, respect_quotes: bool
) -> Boxes:
    members: list[list[Source]] = [[] for _ in range(box_of.max() + 1)]
    for index in np.flatnonzero(needed).tolist():
        members[box_of[index]].append(sources[index])
    quotes = np.array([max((each.quote for each in box), default=0) for box in members])
    closures = [all_closures(each.closures for each in box) for box in members]
    places = {each: place for place, each in enumerate(dict.fromkeys([(), *closures]))}
    lead_times = replace(
        LeadTimes.from_pmfs([slowest([each.pmf for each in box]) for box in members]),
        clock_of=np.array([places[each] for each in closures]),
        clocks=tuple(clock_from(dates.kit, each) for each in places),
    )

    # Stock cannot hold up the kit. But if nothing is under way, no kit was ready before today.
    under_way = any(source.placed for source in sources)
    at_once = 0 if under_way else min(0, dates.days_before_kit(dates.today))
    earliest = np.full(len(members), dates.days_before_kit(dates.first_order))
    allowed = Window(np.full_like(earliest, dates.open_days[0]), earliest, dates.open_days)
    wanted = lead_times.room_for(quotes) * respect_quotes
    settled = np.full_like(earliest, at_once)
    pinned, to_order = np.zeros((2, len(members)), dtype=bool)
    for index, box in enumerate(members):
        if box and box[0].placed:
            settled[index] = dates.days_before_kit(box[0].placed.start)
        elif box:
            to_order[index] = True
            if pins := [each.pinned for each in box if each.pinned]:
                pinned[index], wanted[index] = True, dates.days_before_kit(min(pins))
    lowest = np.where(to_order, allowed.round_up(wanted), settled)
    window = Window(lowest, np.where(to_order & ~pinned, earliest, lowest), dates.open_days)
    filled = np.array([bool(box) for box in members])
    return Boxes(lead_times, quotes, closures, filled, to_order, pinned, window)
