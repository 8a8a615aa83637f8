"""Independent lead times, and how late they make a kit.

Component i is ordered x_i days before the kit is needed and takes L_i days, so the kit is
max(0, max_i(L_i - x_i)) days late. Everything is computed from the tails P(L_i > d), because the
risks that matter here are too small to survive being subtracted from one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planner.arrays import Floats, Ints

# Stands in for a chance of zero where we divide by it. Far too small to show in any sum.
NEGLIGIBLE = 1e-30


@dataclass(frozen=True, eq=False)
class LeadTimes:
    """One lead-time distribution for each component.

    Attributes:
        table: P(L > d), a row for each distinct distribution. Its right half is zeros, so that
            any stretch of days is a plain slice.
        rows: Each component's row in `table`.
        means: E[L_i].
        shortest, longest: The first and last day on which each component can arrive.
    """

    table: Floats
    rows: Ints
    means: Floats
    shortest: Ints
    longest: Ints

    @classmethod
    def from_pmfs(cls, pmfs: Sequence[Floats]) -> Self:
        """`pmfs[i][d]` is P(L_i = d). Components given the same array share a row."""
        distinct = {id(pmf): pmf for pmf in pmfs}
        row_of = {key: row for row, key in enumerate(distinct)}
        rows = np.array([row_of[id(pmf)] for pmf in pmfs], dtype=np.int64)
        days = max((len(pmf) for pmf in distinct.values()), default=1)
        table = np.zeros((len(distinct), 2 * days))
        chances = table[:, :days]
        for row, pmf in enumerate(distinct.values()):
            chances[row, : len(pmf)] = pmf
        possible = chances > 0
        shortest = possible.argmax(axis=1)
        longest = days - 1 - possible[:, ::-1].argmax(axis=1)
        at_least = np.cumsum(chances[:, ::-1], axis=1)[:, ::-1]
        np.divide(at_least[:, 1:], at_least[:, :1], out=table[:, : days - 1])
        table[:, days - 1] = 0
        means = chances.sum(axis=1)
        return cls(table, rows, means[rows], shortest[rows], longest[rows])

    def __len__(self) -> int:
        return len(self.rows)

    def select(self, components: Ints) -> "LeadTimes":
        return LeadTimes(
            self.table,
            self.rows[components],
            self.means[components],
            self.shortest[components],
            self.longest[components],
        )

    def tails(self, first_days: Ints, count: int) -> Floats:
        """P(L_i > first_days[i] + t) for t below `count`, a row for each component."""
        days = self.table.shape[1] // 2
        if count <= days and first_days.min(initial=0) >= 0:
            stretches = sliding_window_view(self.table, count, axis=1)
            return np.asarray(stretches[self.rows, np.minimum(first_days, days)])
        wanted = first_days[:, None] + np.arange(count)
        return np.where(wanted < 0, 1.0, self.table[self.rows[:, None], wanted.clip(0, days)])

    def days_with_risk(self, risks: Floats | float) -> Ints:
        """The least x_i with P(L_i > x_i) at most `risks[i]`: the quantile at 1 - risk."""
        limits = np.broadcast_to(risks, self.rows.shape)
        low, high = np.zeros_like(self.longest), self.longest
        while (low < high).any():
            middle = (low + high) // 2
            too_risky = self.table[self.rows, middle] > limits
            low, high = np.where(too_risky, middle + 1, low), np.where(too_risky, high, middle)
        return high

    def least_delay(self, planned: Ints) -> int:
        """How late the kit is even if every component comes on its first possible day."""
        return int((self.shortest - planned).max(initial=0))

    def greatest_delay(self, planned: Ints) -> int:
        return int((self.longest - planned).max(initial=0))

    def late_chances(self, planned: Ints) -> Floats:
        """P(the kit is more than t days late), for each t up to the first at which it is zero."""
        certain = self.least_delay(planned)
        tails = self.tails(planned + certain, self.greatest_delay(planned) - certain + 1)
        with np.errstate(divide="ignore"):
            log_complete = np.log1p(-tails).sum(axis=0)
        return np.concatenate([np.ones(certain), 0.0 - np.expm1(log_complete)])

    def tardiness(self, planned: Ints) -> float:
        """T(x), the expected days late: the sum over t of 1 - prod_i F_i(x_i + t)."""
        return float(self.late_chances(planned).sum())

    def own_risks(self, planned: Ints) -> Floats:
        """P(L_i > x_i): each component's chance of missing the kit date."""
        return self.tails(planned, 1)[:, 0]

    def on_time_chance(self, planned: Ints) -> float:
        return float(np.prod(1 - self.own_risks(planned)))
