"""Independent lead times, and how late they make a kit.

Component i is ordered x_i days before the kit is needed and takes L_i days, so the kit is
max(0, max_i(L_i - x_i)) days late. Everything is computed from the tails P(L_i > d), because the
risks that matter here are too small to survive being subtracted from one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.arrays import Floats, Ints, padded, stretches_of
from planner.optimize.clock import NEVER_CLOSED, Clock

# Stands in for a chance of zero where we divide by it. Far too small to show in any sum.
ALMOST_ZERO = 1e-30
# A large table is built in blocks of so many rows, so that there is never a second copy of it.
_ROWS_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class LeadTimes:
    """One lead-time distribution for each component.

    Attributes:
        table: P(L > d), a row for each distinct distribution. Its right half is zeros, so that
            any stretch of days is a plain slice.
        stretches: A view of it: `stretches[row, d]` is that row from day d on.
        rows: Each component's row in `table`.
        means: E[L_i].
        shortest, longest: The least and the greatest lead time of each component.
        clock_of: Each component's place in `clocks`, whose first never stops.
    """

    table: Floats
    stretches: Floats
    rows: Ints
    means: Floats
    shortest: Ints
    longest: Ints
    clock_of: Ints
    clocks: tuple[Clock, ...] = (NEVER_CLOSED,)

    @classmethod
    def from_pmfs(cls, pmfs: Sequence[Floats]) -> Self:
        """From distributions: `pmfs[i][d]` is P(L_i = d). Those given as one array share a row."""
        distinct = {id(pmf): pmf for pmf in pmfs}
        row_of = {key: row for row, key in enumerate(distinct)}
        arrays = list(distinct.values())
        table = np.zeros((len(arrays), 2 * max(map(len, arrays), default=1)))
        for start in range(0, len(arrays), _ROWS_AT_ONCE):
            at_least = np.cumsum(padded(arrays[start : start + _ROWS_AT_ONCE])[:, ::-1], axis=1)
            tails = at_least[:, ::-1][:, 1:]
            table[start : start + len(tails), : tails.shape[1]] = tails / at_least[:, -1:]
        return cls._of(table, np.array([row_of[id(pmf)] for pmf in pmfs], dtype=np.int64))

    @classmethod
    def from_tails(cls, tails: Floats, rows: Ints) -> Self:
        """From tails: `tails[rows[i], d]` is P(L_i > d), and each row ends in a zero."""
        table = np.zeros((len(tails), 2 * tails.shape[1]))
        table[:, : tails.shape[1]] = tails
        return cls._of(table, rows)

    @classmethod
    def _of(cls, table: Floats, rows: Ints) -> Self:
        tails = table[:, : table.shape[1] // 2]
        shortest, longest = (tails < 1).argmax(axis=1), (tails <= 0).argmax(axis=1)
        figures = tails.sum(axis=1)[rows], shortest[rows], longest[rows], np.zeros_like(rows)
        return cls(table, stretches_of(table, tails.shape[1]), rows, *figures)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def days(self) -> int:
        """A number of days that is longer than any of the lead times."""
        return int(self.table.shape[1] // 2)

    def select(self, components: Ints) -> "LeadTimes":
        return LeadTimes(
            self.table,
            self.stretches,
            self.rows[components],
            self.means[components],
            self.shortest[components],
            self.longest[components],
            self.clock_of[components],
            self.clocks,
        )

    def never_closed(self) -> "LeadTimes":
        """The same lead times with no supplier's closures."""
        return replace(self, clock_of=np.zeros_like(self.clock_of), clocks=(NEVER_CLOSED,))

    def tails(self, planned: Ints, count: int, first: int = 0) -> Floats:
        """P(component i is over first + t days late) for t below `count`, a row for each i."""
        starts = planned + first
        if starts.min(initial=0) >= 0:
            tails: Floats = self.stretches[self.rows, np.minimum(starts, self.days), :count]
            if count > self.days:
                tails = np.hstack([tails, np.zeros((len(tails), count - self.days))])
        else:
            tails = self._look_up(self.rows, starts[:, None] + np.arange(count))
        for clock, members in self._stopping():
            elapsed = clock.elapsed(planned[members, None], first + np.arange(count))
            tails[members] = self._look_up(self.rows[members], elapsed)
        return tails

    def exposures(self, lowest: Ints, width: int, stakes: Floats, first: int) -> Floats:
        """What each component's lateness costs, at the given stakes for each day.

        That is the sum over t of stakes[i, t] P(component i is over first + t days late).

        There is a column for each of `width` values of x_i, from `lowest[i]` up.
        """
        count = stakes.shape[1]
        tails = stretches_of(self.tails(lowest, width + count - 1, first), count)
        found: Floats = np.vecdot(tails, stakes[:, None])
        for clock, members in self._stopping():
            for one in members.tolist():
                planned = lowest[one] + np.arange(width)[:, None]
                elapsed = clock.elapsed(planned, first + np.arange(count))
                found[one] = self._look_up(self.rows[one, None], elapsed) @ stakes[one]
        return found

    def arrivals(self, planned: Ints, lead_times: Ints) -> Ints:
        """The days by which each component is late if it takes that long. Negative if early."""
        late = lead_times - planned
        for clock, members in self._stopping():
            late[members] = clock.arrival(planned[members], lead_times[members])
        return late

    def days_early(self, planned: Ints) -> Floats:
        """The days from each average arrival to the kit date: x_i - E[L_i], less closed days.

        `planned` may have a row for each of several schedules.
        """
        early = planned - self.means
        for clock, members in self._stopping():
            own = planned[..., members, None]
            waiting = self._look_up(self.rows[members], clock.elapsed(own, clock.closed))
            early[..., members] -= (waiting * (clock.closed > -own)).sum(axis=-1)
        return early

    def room_for(self, lead_times: Ints, days: Ints | None = None) -> Ints:
        """The least x_i with which each component is on time if it takes that long.

        It is needed on its entry of `days`, or else on the kit date.
        """
        days = np.zeros_like(lead_times) if days is None else days
        room = lead_times - days
        for clock, members in self._stopping():
            room[members] = clock.room_for(lead_times[members], days[members])
        return room

    def days_with_risk(self, risks: Floats | float) -> Ints:
        """The least d with P(L_i > d) at most `risks[i]`: the quantile at 1 - risk."""
        limits = np.broadcast_to(risks, self.rows.shape)
        low, high = np.zeros_like(self.longest), self.longest
        while (low < high).any():
            middle = (low + high) // 2
            too_risky = self.table[self.rows, middle] > limits
            low, high = np.where(too_risky, middle + 1, low), np.where(too_risky, high, middle)
        return high

    def least_delay(self, planned: Ints) -> int:
        """The days by which the kit is late if every component comes on its first possible day."""
        return int(self.arrivals(planned, self.shortest).max(initial=0))

    def greatest_delay(self, planned: Ints) -> int:
        """The days by which the kit is late if every component comes on its last possible day."""
        return int(self.arrivals(planned, self.longest).max(initial=0))

    def late_chances(self, planned: Ints) -> Floats:
        """P(the kit is more than t days late), for each t up to the first at which it is zero."""
        certain = self.least_delay(planned)
        tails = self.tails(planned, self.greatest_delay(planned) - certain + 1, certain)
        return np.concatenate([np.ones(certain), any_of(tails)])

    def own_risks(self, planned: Ints) -> Floats:
        """Each component's chance of missing the kit date."""
        return self.tails(planned, 1)[:, 0]

    def late_by(self, planned: Ints, days: Ints) -> Floats:
        """Each component's chance of not having come by its entry of `days`."""
        elapsed = planned + days
        for clock, members in self._stopping():
            elapsed[members] = clock.elapsed(planned[members], days[members])
        return self._look_up(self.rows, elapsed[:, None])[:, 0]

    def on_time_chance(self, planned: Ints) -> float:
        return float(np.prod(1 - self.own_risks(planned)))

    def _look_up(self, rows: Ints, days: Ints) -> Floats:
        """P(L > d) for these rows of the table, with a row of `days` each. It is 1 for d < 0."""
        within = np.minimum(np.maximum(days, 0), self.days)
        return np.where(days < 0, 1.0, self.table[rows[:, None], within])

    def _stopping(self) -> Iterator[tuple[Clock, Ints]]:
        """Each clock that has closures, with the components that run on it."""
        for place, clock in enumerate(self.clocks[1:], start=1):
            if len(members := np.flatnonzero(self.clock_of == place)):
                yield clock, members


def any_of(risks: Floats) -> Floats:
    """The chance that any of the rows' independent events happens. It overwrites `risks`.

    Joining them in pairs, as a + b (1 - a), keeps a tiny risk that 1 - prod(1 - a) would lose.
    """
    while half := len(risks) // 2:
        risks[:half] += risks[-half:] * (1 - risks[:half])
        risks = risks[:-half]
    return np.asarray(risks.sum(axis=0))


def last_line(highest: Floats, all_apart: Floats, delay_correlation: float) -> Floats:
    """The tail of an order's last line: F = s min(F_i) + (1 - s) prod(F_i), for correlation s.

    Args:
        highest: The highest of its lines' tails.
        all_apart: Its tail if they were independent.
    """
    last = delay_correlation * highest
    last += (1 - delay_correlation) * all_apart
    last[highest >= 1] = 1.0
    return last
