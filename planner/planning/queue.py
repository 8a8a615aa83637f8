"""In which order the kit takes a part's pieces.

The money goes first: what is received or on order is used, then the stock, and new orders top up
the rest. The kit, though, takes whatever is there soonest. So it waits for an open line only if the
stock, the receipts and the lines expected before it fall short.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from planner.arrays import Floats, Ints
from planner.planning.buying import Buying
from planner.planning.dates import Dates
from planner.planning.lots import Lots
from planner.planning.offers import Offers
from planner.planning.supply import Placed, Supply

# An open line is backed up by at most so many of the lines that are expected after it.
_MOST_BACKUPS = 3


def in_turn(placed: Sequence[Supply]) -> list[Supply]:
    """The placed supplies by part, and then as the kit takes them: receipts, then open lines."""

    def turn(supply: Supply) -> tuple[int, int, bool, float]:
        line, wait = _line(supply), float(supply.pmf @ np.arange(len(supply.pmf)))
        return supply.part, line.release, not line.received, line.start.toordinal() + wait

    return sorted(placed, key=turn)


def meant_for_releases(
    placed: list[Supply], offers: Offers, dates: Dates, lots: Lots, least: int
) -> list[Supply]:
    """Marks each open line that was ordered for a later release, ahead of an earlier one's order.

    Without that, it would count as a very late line for the earlier release. `least` is the fewest
    kits that the job may build.
    """
    if len(dates.dues) == 1:
        return placed
    bounds = lots.needed(np.append(lots.starts, least))
    ahead, marked = lots.on_hand.copy(), list[Supply]()
    short = bounds[-1] - lots.on_hand - lots.committed
    for supply in placed:
        line, part = _line(supply), supply.part
        promise = -dates.days_before_kit(line.first_promise)
        release = min(int(dates.need_days[:, supply.stage].searchsorted(promise)), len(bounds) - 2)
        sooner = dates.first_order + timedelta(offers.supplies[offers.usual[part]].quote)
        gap = bounds[release, part] - ahead[part]
        if supply.awaited and sooner < line.first_promise and 0 < gap <= short[part] + 1e-6:
            supply = replace(supply, placed=replace(line, release=release))
            short[part], ahead[part] = short[part] - gap, ahead[part] + gap
        elif marked and marked[-1].part == part:
            supply = replace(supply, placed=replace(line, release=_line(marked[-1]).release))
        ahead[part] += line.pieces
        marked.append(supply)
    return marked


@dataclass(frozen=True, eq=False)
class Queue:
    """A job's placed supplies, in the order that the kit takes them, with an array entry each."""

    supplies: tuple[Supply, ...]
    part: Ints
    pieces: Floats
    release: Ints

    @classmethod
    def of(cls, placed: Sequence[Supply]) -> "Queue":
        lines = list(map(_line, placed))
        return cls(
            tuple(placed),
            np.array([each.part for each in placed], dtype=np.int64),
            np.array([line.pieces for line in lines], dtype=np.float64),
            np.array([line.release for line in lines], dtype=np.int64),
        )

    def after(self, parts: Ints, buying: Buying) -> Floats:
        """For each new line, the placed pieces of its part that come after it."""
        later = np.zeros(len(parts))
        for at in np.flatnonzero(self.release).tolist():
            later += self.pieces[at] * (
                (parts == self.part[at]) & (buying.release < self.release[at])
            )
        return later

    def before(self, on_hand: Floats, parts: Ints, buying: Buying, pieces: Floats) -> Floats:
        """For each of these supplies, the pieces that the kit takes first, the stock included.

        `parts` and `pieces` are those of the new lines.
        """
        found, running = np.zeros(len(self.part)), on_hand.copy()
        for at, (part, own) in enumerate(
            zip(self.part.tolist(), self.pieces.tolist(), strict=True)
        ):
            found[at] = running[part]
            running[part] += own
        for at in np.flatnonzero(self.release).tolist():
            found[at] += pieces @ ((parts == self.part[at]) & (buying.release < self.release[at]))
        return found

    def backups(self) -> tuple[Ints, Ints]:
        """Pairs of a part's open lines on different orders, the second expected later."""
        awaited = np.array([each.awaited for each in self.supplies], dtype=bool)
        order = np.array([_line(each).place.order for each in self.supplies])
        first = np.tile(np.arange(len(awaited)), _MOST_BACKUPS)
        second = first + np.arange(1, _MOST_BACKUPS + 1).repeat(len(awaited))
        first, second = first[second < len(awaited)], second[second < len(awaited)]
        alike = (self.part[first] == self.part[second]) & (order[first] != order[second])
        alike &= awaited[first] & awaited[second]
        return first[alike], second[alike]


def _line(supply: Supply) -> Placed:
    assert supply.placed
    return supply.placed
