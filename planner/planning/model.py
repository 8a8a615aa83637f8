"""A project in the optimiser's terms. Every figure on every page is priced through this."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.errors import InputError
from planner.forecast import demand_pmf, scale_spread
from planner.forecast.pmf import NEGLIGIBLE
from planner.limits import MAX_DEMAND
from planner.optimize.demand import Demand
from planner.optimize.timing import TimingProblem
from planner.planning.arrivals import Arrival, arrivals_of
from planner.planning.dates import Dates
from planner.planning.lots import Lots, Purchase
from planner.planning.readiness import check_ready
from planner.planning.shipments import Shipments, gather
from planner.project import Order, Project

DAYS_A_YEAR = 365
# Learned and assumed forecasts end where their tails grow negligible, which is not certainty.
_SUREST_FORECAST = 1 - NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class OrderModel:
    """An `optimize.model.Model`. Ask "what if?" by replacing a field."""

    order: Order
    dates: Dates
    demand: Demand
    lots: Lots
    arrivals: tuple[Arrival, ...]
    _latest: dict[bytes, Shipments] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, project: Project, today: date) -> Self:
        check_ready(project)
        order = project.order
        assert order.due_date is not None
        return cls(
            order,
            Dates(today, order.due_date, order.assembly_days, project.calendar),
            demand_of(order),
            Lots.of(project.components),
            arrivals_of(project, today),
        )

    @cached_property
    def covered(self) -> Ints:
        """The most kits that each part allows: without limit, unless its order is placed."""
        pieces = self.lots.on_hand + np.nan_to_num(self.lots.ordered)
        return np.where(np.isnan(self.lots.ordered), 2**62, self.lots.kits_from(pieces))

    @cached_property
    def quantities(self) -> range:
        least, most = self.order.min_quantity, max(self.demand.most, self.order.min_quantity)
        if self.order.build_quantity is not None:
            least = most = self.order.build_quantity
        most = min(most, int(self.covered.min()))
        return range(min(least, most), most + 1)

    @cached_property
    def shipment_of(self) -> Ints:
        return np.array([arrival.shipment for arrival in self.arrivals])

    @cached_property
    def barriers(self) -> Ints:
        """Where stock runs out, for the parts whose spend does not show all that they change."""
        shared = np.bincount(self.shipment_of)[self.shipment_of] > 1
        gratis = ((self.lots.tier_prices == 0) & np.isfinite(self.lots.tier_starts)).any(axis=1)
        placed = np.array([arrival.start is not None for arrival in self.arrivals])
        return np.unique(self.stocked[(shared | gratis | placed) & (self.stocked > 0)] + 1)

    def takings(self, quantities: Ints) -> dict[str, Floats]:
        """The lines of expected profit that depend only on the quantity and the demand."""
        unsold = self.demand.unsold(quantities)
        sold = quantities - unsold
        return {
            "Sales": (self.order.price or 0) * sold,
            "Salvage": self.order.salvage * unsold,
            "Assembly": -self.order.assembly_cost * quantities.astype(np.float64),
            "Shortage penalties": self.order.shortage_cost * (sold - self.demand.mean),
        }

    def smooth_costs(self, quantities: Ints) -> Floats:
        plain = self.lots.proportional
        costs: Floats = quantities * (self.lots.need[plain] @ self.lots.tier_prices[plain, 0])
        for line in self.takings(quantities).values():
            costs -= line
        return costs

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        purchase = self._stepped.buy(quantities)
        costs = (purchase.spend + purchase.stock_value).sum(axis=1)
        return costs, np.column_stack([quantities, purchase.spend])

    def purchase(self, quantity: int) -> Purchase:
        return self.lots.buy(np.array([quantity]))

    def holding(self, quantity: int) -> Floats:
        """What each shipment costs to hold for a day. Stock is held whatever we decide."""
        spend = np.bincount(self.shipment_of, self.purchase(quantity).spend[0])
        return np.asarray(self.order.holding_rate / DAYS_A_YEAR * spend)

    def bought(self, quantity: int) -> Bools:
        """The parts that the kit waits for. As in the paper, buying none is no way out of that."""
        return self.stocked < max(quantity, 1)

    def shipments(self, quantity: int) -> Shipments:
        bought = self.bought(quantity)
        found = self._latest.get(bought.tobytes())
        if found is None:
            respect_quotes = self.order.respect_quotes
            found = gather(self.arrivals, self.shipment_of, bought, self.dates, respect_quotes)
            self._latest.clear()
            self._latest[bought.tobytes()] = found
        return found

    def timing_problem(self, quantity: int) -> TimingProblem:
        shipments = self.shipments(quantity)
        penalty = self.order.late_penalty * self.demand.mean
        return TimingProblem(
            shipments.lead_times, self.holding(quantity), penalty, shipments.window
        )

    def on_time_chance(self, quantity: int, planned: Ints) -> float:
        chance = self.shipments(quantity).lead_times.on_time_chance(planned)
        if chance > _SUREST_FORECAST and any(
            bought and arrival.forecast.basis != "buyer" and len(arrival.pmf) > 1
            for bought, arrival in zip(self.bought(quantity), self.arrivals, strict=True)
        ):
            return _SUREST_FORECAST
        return chance

    @cached_property
    def stocked(self) -> Ints:
        """The kits that each part's stock covers."""
        return self.lots.kits_from(self.lots.on_hand)

    @cached_property
    def _stepped(self) -> Lots:
        return self.lots.select(~self.lots.proportional)


def demand_of(order: Order) -> Demand:
    assert order.demand is not None
    pmf = demand_pmf(order.demand)
    if order.demand_spread != 1:
        demand = Demand(pmf)
        if demand.mean + order.demand_spread * (demand.most - demand.mean) > 2 * MAX_DEMAND:
            raise InputError(
                f"Demand could run far past the limit of {MAX_DEMAND:,} units. Narrow its spread."
            )
        pmf = scale_spread(pmf, order.demand_spread)
    return Demand(pmf)
