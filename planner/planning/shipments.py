"""Shipments, which are the model's components: their lead times and the days to order them on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import LeadTimes
from planner.optimize.window import Window
from planner.planning.arrivals import Arrival, slowest
from planner.planning.dates import Dates


@dataclass(frozen=True, eq=False)
class Shipments:
    """
    Attributes:
        pmfs, quotes: Those of each shipment's slowest member.
        free: The order date is still ours to choose.
    """

    pmfs: tuple[Floats, ...]
    lead_times: LeadTimes
    quotes: Ints
    free: Bools
    window: Window


def gather(
    arrivals: Sequence[Arrival], numbers: Ints, bought: Bools, dates: Dates, respect_quotes: bool
) -> Shipments:
    """The shipments of the parts that are bought. One with no such part is there at once."""
    members: list[list[Arrival]] = [[] for _ in range(numbers.max() + 1)]
    for part in np.flatnonzero(bought).tolist():
        members[numbers[part]].append(arrivals[part])
    pmfs = tuple(slowest([each.pmf for each in group]) for group in members)
    quotes = np.array([max((each.quote for each in group), default=0) for group in members])

    # Stock cannot hold up the kit. But if nothing is under way, no kit was ready before today.
    under_way = any(each.start for each in arrivals)
    in_stock = 0 if under_way else min(0, dates.days_before_kit(dates.today))
    earliest = np.full(len(members), dates.days_before_kit(dates.first_order))
    allowed = Window(np.full_like(earliest, dates.open_days[0]), earliest, dates.open_days)
    wanted = quotes * respect_quotes
    settled = np.zeros_like(earliest)
    pinned, fixed = np.zeros((2, len(members)), dtype=bool)
    for index, group in enumerate(members):
        if not group:
            fixed[index], settled[index] = True, in_stock
        elif group[0].start:
            fixed[index], settled[index] = True, dates.days_before_kit(group[0].start)
        elif pins := [each.pinned for each in group if each.pinned]:
            pinned[index], wanted[index] = True, dates.days_before_kit(min(pins))
    lowest = np.where(fixed, settled, allowed.round_up(wanted))
    free = ~(fixed | pinned)
    window = Window(lowest, np.where(free, earliest, lowest), dates.open_days)
    return Shipments(pmfs, LeadTimes.from_pmfs(pmfs), quotes, free, window)
