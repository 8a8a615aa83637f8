"""What the forecast would have saved on the buyer's past orders, against a flat buffer."""

from dataclasses import astuple, dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy import stats

from planner.forecast.backtest import KIT_PARTS, periods
from planner.forecast.deliveries import DAYS_A_YEAR
from planner.forecast.demand import demand_pmf
from planner.forecast.model import FITS_KEPT, Fit
from planner.forecast.replay import Kits, Outcome, Stakes, best_buffer
from planner.project import Project

# Kits are drawn within stretches of consecutive orders. Kits of one stretch share their orders, so
# the stretches are the evidence.
FEWEST_IN_A_STRETCH = 12
STRETCHES_A_PERIOD = 5
FEWEST_STRETCHES = 4
KITS = 300
CONFIDENCE = 0.9


@dataclass(frozen=True)
class KitCosts:
    """A job's money: all its parts, the yearly rate for holding them, and a day's late penalty."""

    parts_cost: float
    holding_rate: float
    penalty: float

    @property
    def stakes(self) -> Stakes:
        return Stakes(self.parts_cost * self.holding_rate / DAYS_A_YEAR, self.penalty)


# Stands in until the job has its own figures.
SAMPLE_COSTS = KitCosts(100_000, 0.2, 1_500)


@dataclass(frozen=True)
class Payoff:
    """The average cost of a kit when ordered by the forecast, and with a flat buffer.

    Attributes:
        buffers: The days added to every quote, in each period.
        margin: Chance alone could move the saving this far either way, at `CONFIDENCE`.
        orders: How many past orders the kits were drawn from.
    """

    forecast: Outcome
    flat: Outcome
    buffers: tuple[int, ...]
    margin: float
    orders: int

    @property
    def saving(self) -> float:
        return self.flat.total - self.forecast.total

    @property
    def verdict(self) -> Literal["wins", "loses", "unclear"]:
        if abs(self.saving) <= self.margin:
            return "unclear"
        return "wins" if self.saving > 0 else "loses"


def costs_of(project: Project) -> KitCosts:
    """The job's figures at its mean quantity, or `SAMPLE_COSTS` if any is missing or zero."""
    order = project.order
    if order.demand is None:
        return SAMPLE_COSTS
    demand = demand_pmf(order.demand)
    units = float(np.arange(len(demand)) @ demand)
    unit_cost = sum((part.unit_cost or 0) * part.per_unit for part in project.components)
    kit_costs = KitCosts(units * unit_cost, order.holding_rate, units * order.late_penalty)
    return kit_costs if all(astuple(kit_costs)) else SAMPLE_COSTS


@lru_cache(maxsize=FITS_KEPT)
def payoff(fit: Fit, stakes: Stakes, buffer: int | None) -> Payoff | None:
    """Replay past orders by the forecast, and with `buffer` days on every quoted lead time.

    With no `buffer`, each period uses the one that was best on its past. None if there are too few
    orders.
    """
    stretches = []
    for period in periods(fit):
        # Whether an order is judged must not depend on how it turned out.
        due = period.later[period.later.followed > period.later.quote]
        if count := min(len(due) // FEWEST_IN_A_STRETCH, STRETCHES_A_PERIOD):
            days = best_buffer(period.known, KIT_PARTS, stakes) if buffer is None else buffer
            for lines in np.array_split(np.arange(len(due)), count):
                stretches.append((period.pool, days, due[lines]))
    if len(stretches) < FEWEST_STRETCHES:
        return None
    ours, flat = [], []
    for seed, (pool, days, orders) in enumerate(stretches):
        kits = Kits.drawn(orders, KITS // len(stretches), KIT_PARTS, seed)
        ours.append(kits.charged(kits.planned(pool.pmfs(orders), stakes), stakes))
        flat.append(kits.charged(kits.quotes + days, stakes))
    savings = [theirs.total - own.total for own, theirs in zip(ours, flat, strict=True)]
    margin = stats.sem(savings) * stats.t.ppf((1 + CONFIDENCE) / 2, len(savings) - 1)
    return Payoff(
        _mean(ours),
        _mean(flat),
        tuple(days for _, days, _ in stretches),
        float(margin),
        sum(len(orders) for *_, orders in stretches),
    )


def _mean(outcomes: list[Outcome]) -> Outcome:
    return Outcome(*np.mean([astuple(outcome) for outcome in outcomes], axis=0).tolist())
