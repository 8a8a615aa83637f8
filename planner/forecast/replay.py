"""What ordering by a forecast would have cost, charged at the days on which the parts really came.

Kits are drawn from orders placed at about the same time. Each is planned from what was known
before any of them was placed, and pays for holding its parts and for each day that it is late.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from planner.arrays import Floats, Ints
from planner.forecast.deliveries import Deliveries
from planner.optimize.lead_times import LeadTimes
from planner.optimize.schedule import best_timing
from planner.optimize.timing import TimingProblem
from planner.optimize.window import Window

# A few parts make most of a kit's cost. This is the standard deviation of the costs' logarithms.
COST_SPREAD = 1.5


@dataclass(frozen=True)
class Stakes:
    """What a day costs: of holding all of a kit's parts, and of shipping it late."""

    holding: float
    penalty: float


@dataclass(frozen=True)
class Outcome:
    """The mean cost of a kit, in holding and in lateness, and the share of kits on time."""

    holding: float
    lateness: float
    on_time: float

    @property
    def total(self) -> float:
        return self.holding + self.lateness


@dataclass(frozen=True, eq=False)
class Kits:
    """Kits of past orders, a row a kit and a column a part.

    Attributes:
        picks: Positions in `orders`.
        shares: Each part's share of its kit's cost.
    """

    orders: Deliveries
    picks: Ints
    shares: Floats

    @classmethod
    def drawn(cls, orders: Deliveries, kits: int, parts: int, seed: int) -> "Kits":
        """So many random kits of different orders, with random shares of the cost."""
        random = np.random.default_rng(seed)
        picks = np.array([random.choice(len(orders), parts, replace=False) for _ in range(kits)])
        costs = random.lognormal(0, COST_SPREAD, picks.shape)
        return cls(orders, picks, costs / costs.sum(axis=1, keepdims=True))

    @property
    def quotes(self) -> Ints:
        return self.orders.quote[self.picks].astype(np.int64)

    def planned(self, pmfs: Sequence[Floats], stakes: Stakes) -> Ints:
        """Each part's best planned lead time in days, never less than the quoted one.

        `pmfs` has a forecast for each of `orders`.
        """
        lead_times = LeadTimes.from_pmfs(pmfs)
        plans = []
        for picks, shares, quotes in zip(self.picks, self.shares, self.quotes, strict=True):
            parts = lead_times.select(picks)
            window = Window(quotes, np.maximum(parts.longest, quotes))
            problem = TimingProblem(parts, stakes.holding * shares, stakes.penalty, window)
            plans.append(best_timing(problem).planned)
        return np.array(plans)

    def charged(self, planned: Ints, stakes: Stakes) -> Outcome:
        """What the kits cost with these planned lead times, at the real receipt dates.

        An order that is still open is taken to come on the day after the history ends.
        """
        early = planned - (self.orders.days + self.orders.is_open)[self.picks]
        late = np.maximum(-early.min(axis=1), 0)
        waits = (self.shares * early).sum(axis=1) + late
        return Outcome(
            stakes.holding * waits.mean(), stakes.penalty * late.mean(), (late == 0).mean()
        )


def best_buffer(known: Deliveries, parts: int, stakes: Stakes) -> int:
    """The flat buffer, in days on every quoted lead time, that would have cost least.

    It is the newsvendor quantile of a kit's worst slip, from Kaplan-Meier's curve of all slips.
    """
    orders = known.one_per_batch()
    slips = stats.CensoredData.right_censored(orders.days - orders.quote, orders.is_open)
    curve = stats.ecdf(slips).cdf
    enough = curve.probabilities**parts * (stakes.holding + stakes.penalty) >= stakes.penalty
    return max(int(curve.quantiles[enough.argmax() if enough.any() else -1]), 0)
