"""The scale on which orders with different quoted lead times are compared.

Slip is days taken less days quoted. Dividing it by ((quote + 7) / (typical quote + 7)) ** power
gives the slip that it would be on a typical quote. That axis is cut into bins: one for exactly on
time, single days beside it, and ever wider ones further out, where deliveries are few.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.arrays import Floats, Ints
from planner.forecast.deliveries import Deliveries
from planner.forecast.pmf import finished
from planner.limits import MAX_LEAD_DAYS

# Even a same-day order has about a week of handling and transport that can go wrong.
HANDLING_DAYS = 7

# Each bin is wider than a day only once it can be this share of its distance from on time.
BIN_WIDTH = 0.15

# The forecast runs to this multiple of the worst delay seen, or of the typical quote if longer.
REACH = 2

# Past this multiple of the typical quote, something has broken down: the goods are lost, held or on
# allocation. The further wait no longer depends on the quote.
BREAKDOWN = 2


@dataclass(frozen=True, eq=False)
class SlipBins:
    """Bins of scaled slip, earliest first. The one from -1 to 0 is exactly on time."""

    edges: Floats
    typical_quote: float
    power: float

    @classmethod
    def covering(cls, deliveries: Deliveries, power: float) -> Self:
        """Bins that reach from the earliest of these deliveries to well past the latest."""
        typical = float(np.median(deliveries.quote))
        slips = cls(np.empty(0), typical, power).end_of(deliveries.days, deliveries.quote)
        early = _distances(max(-slips.min(), typical))
        late = _distances(REACH * max(slips.max(), typical + HANDLING_DAYS))
        return cls(np.concatenate([-1 - early[::-1], late]), typical, power)

    def __len__(self) -> int:
        return len(self.edges) - 1

    @property
    def breakdown(self) -> float:
        """The point of the axis past which days are not stretched."""
        return BREAKDOWN * (self.typical_quote + HANDLING_DAYS)

    def stretch(self, quote: Floats | float) -> Floats:
        """Days of slip on this quote for each day on the typical one."""
        return np.power((quote + HANDLING_DAYS) / (self.typical_quote + HANDLING_DAYS), self.power)

    def end_of(self, days: Ints | Floats, quote: Floats | float) -> Floats:
        """The point of the axis at which each day since the order ends.

        The on-time day is never stretched.
        """
        slip = days - quote
        early = slip < 0
        stretch = self.stretch(quote)
        stretched = np.minimum(slip + early, self.breakdown * stretch)
        points: Floats = stretched / stretch + (slip - stretched)
        return points

    def slip_at(self, points: Floats, quote: Floats | float) -> Floats:
        """The days after the quote at these points of the axis: the inverse of `end_of`."""
        stretched = np.where(points > -1, np.clip(points, 0, self.breakdown), points + 1)
        beyond = np.maximum(points - self.breakdown, 0)
        return stretched * self.stretch(quote) + beyond - (points <= -1)

    def progress(self, deliveries: Deliveries) -> Floats:
        """How many bins each order got through: to the middle of its day, or the end if open."""
        end = self.end_of(deliveries.days, deliveries.quote)
        start = self.end_of(deliveries.days - 1, deliveries.quote)
        point = np.where(deliveries.is_open, end, (start + end) / 2)
        return np.interp(point, self.edges, np.arange(len(self.edges)))

    def pmf(self, cdf: Floats, quote: int) -> Floats:
        """The lead time on this quote, from the chance of arriving by each edge."""
        last = min(int(np.ceil(quote + self.slip_at(self.edges[-1], quote))), MAX_LEAD_DAYS)
        by_day = np.interp(self.end_of(np.arange(-1, last + 1), quote), self.edges, cdf)
        by_day[-1] = 1  # What would take longer than the limit is put at the limit.
        weights = np.maximum(np.diff(by_day), 0)
        # Nothing comes before it is ordered: that chance goes to the other early days.
        early = weights[: max(quote, 1)]
        early += by_day[0] * (early / early.sum() if early.any() else 1 / len(early))
        return finished(weights)

    def quantiles(self, cdfs: Floats, quotes: Floats, levels: Floats) -> Floats:
        """Days by which each order (a row of `cdfs`) arrives with each chance (a column)."""
        orders = np.arange(len(cdfs))[:, None]
        # Lifting each row above the last makes one sorted array, so one search serves them all.
        found = np.searchsorted((cdfs + 2 * orders).ravel(), levels + 2 * orders)
        above = found - orders * len(self.edges)
        low, high = cdfs[orders, above - 1], cdfs[orders, above]
        point = self.edges[above] - np.diff(self.edges)[above - 1] * (high - levels) / (high - low)
        slip = self.slip_at(point, quotes[:, None])
        days: Floats = np.clip(quotes[:, None] + np.ceil(slip), 0, MAX_LEAD_DAYS)
        return days

    def chances(self, cdfs: Floats, quotes: Floats, days: Floats) -> Floats:
        """The chance that each order (a row of `cdfs`) arrives within each of its `days`."""
        point = np.interp(self.end_of(days, quotes[:, None]), self.edges, range(len(self.edges)))
        below = np.minimum(point.astype(np.int64), len(self) - 1)
        low, high = (np.take_along_axis(cdfs, edge, axis=1) for edge in (below, below + 1))
        chances: Floats = low + (point - below) * (high - low)
        return chances


def _distances(furthest: float) -> Floats:
    distances = [0]
    while distances[-1] <= furthest:
        distances.append(distances[-1] + max(1, int(BIN_WIDTH * distances[-1])))
    return np.array(distances, dtype=float)
