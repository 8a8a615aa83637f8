"""A project in numbers: all that holds however its lines are grouped into orders."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.errors import InputError
from planner.forecast import delay_correlation_of, demand_pmf, scale_spreads
from planner.forecast.deliveries import DAYS_A_YEAR
from planner.forecast.pmf import quantile
from planner.limits import MAX_DEMAND
from planner.names import name_key
from planner.optimize.demand import Demand
from planner.planning.boxes import Boxes, Packer
from planner.planning.dates import Dates
from planner.planning.lots import Lots, Purchase, kits_from
from planner.planning.readiness import check_ready
from planner.planning.supply import Supply, pieces_before, supplies_of
from planner.project import CustomerOrder, Project
from planner.project.ordering import order_lines

# The customer is all but sure to take this percentile of the demand. That much is a firm order.
FIRM = 0.01
# The cached properties that say only which supply is in which box, from whom.
_LAYOUT = ("new", "part_of", "quotes", "box_of", "supplier_of", "order_cost_of", "order_group")


@dataclass(frozen=True, eq=False)
class SolverInput:
    """The numbers that the solver needs for one job: demand, dates, lot sizes and lead times.

    Attributes:
        supplies: Each part's next order, then all that has been placed.
        delay_correlation: 0 if an order's lines are late independently, 1 if always together.
        order_costs: By the key of each supplier that has a cost of its own.
        spent: The value of all that has been ordered, for removed parts too.
        spent_on_ordering: The cost of placing those orders.
        allowed: Quantities to choose from in place of those that the order allows.
    """

    order: CustomerOrder
    dates: Dates
    demand: Demand
    lots: Lots
    supplies: tuple[Supply, ...]
    delay_correlation: float
    order_costs: Mapping[str, float]
    spent: float
    spent_on_ordering: float
    allowed: range | None = None
    _boxes: dict[bytes, Boxes] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, project: Project, today: date) -> Self:
        check_ready(project)
        order = project.order
        assert order.due_date is not None
        dates = Dates(today, order.due_date, order.assembly_days, project.calendar)
        supplies = supplies_of(project, dates)
        committed, spent = np.zeros(len(project.components)), 0.0
        for supply in supplies:
            if supply.placed:
                committed[supply.part] += supply.placed.pieces
                spent += supply.placed.spend
        for _, _, line, part in order_lines(project):
            if part is None:
                spent += line.pieces * (line.unit_cost or 0)
        costs = {
            name_key(each.name): each.order_cost
            for each in project.suppliers
            if each.order_cost is not None
        }
        ordering = sum(
            costs.get(name_key(placed.supplier), order.order_cost)
            if placed.order_cost is None
            else placed.order_cost
            for placed in project.purchase_orders
        )
        lots, correlation = Lots.of(project.components, committed), delay_correlation_of(project)
        demand = demand_of(order)
        return cls(order, dates, demand, lots, supplies, correlation.share, costs, spent, ordering)

    def with_waits(self, pmfs: Mapping[int, Floats]) -> Self:
        """With other lead times for the supplies of these numbers."""
        supplies = list(self.supplies)
        for number, pmf in pmfs.items():
            supplies[number] = replace(supplies[number], pmf=pmf)
        return self._with_same_layout(supplies=tuple(supplies))

    def with_committed(self, pieces: Floats) -> Self:
        """With so many pieces of each part paid for, whatever the quantity."""
        return self._with_same_layout(lots=replace(self.lots, committed=pieces))

    def _with_same_layout(self, **fields: Any) -> Self:
        varied = replace(self, **fields)
        vars(varied).update({name: getattr(self, name) for name in _LAYOUT})
        return varied

    @cached_property
    def new(self) -> Ints:
        """The supplies that have yet to be ordered. Nothing else may assume where those stand."""
        return np.flatnonzero([supply.placed is None for supply in self.supplies])

    @cached_property
    def part_of(self) -> Ints:
        """The row of each supply's part."""
        return np.array([supply.part for supply in self.supplies])

    @cached_property
    def firm_quantity(self) -> int:
        return quantile(self.demand.pmf, FIRM)

    @cached_property
    def quantities(self) -> range:
        if self.allowed:
            return self.allowed
        if (fixed := self.order.build_quantity) is not None:
            return range(fixed, fixed + 1)
        least = max(self.order.min_quantity, self.firm_quantity)
        return range(least, max(self.demand.most, least) + 1)

    @cached_property
    def needed_from(self) -> Ints:
        """The least quantity for which the kit waits for each supply."""
        need = self.lots.need[self.part_of]
        return kits_from(pieces_before(self.supplies, self.lots.on_hand), need) + 1

    @cached_property
    def quotes(self) -> Ints:
        return np.array([supply.quote for supply in self.supplies])

    @cached_property
    def box_of(self) -> Ints:
        return numbered(supply.box for supply in self.supplies)

    @cached_property
    def supplier_of(self) -> Ints:
        """Numbers the supplier of each supply."""
        return numbered(name_key(supply.supplier) for supply in self.supplies)

    @cached_property
    def order_cost_of(self) -> Floats:
        """What an order from each supply's supplier costs."""
        names = (name_key(supply.supplier) for supply in self.supplies)
        return np.array([self.order_costs.get(name, self.order.order_cost) for name in names])

    @cached_property
    def order_group(self) -> Ints:
        """Equal for boxes that share an order, or would if they were ordered on the same day."""
        keys: dict[int, set[Hashable]] = {}
        for supply, box in zip(self.supplies, self.box_of.tolist(), strict=True):
            key: Hashable = name_key(supply.supplier)
            if placed := supply.placed:
                key = placed.start if placed.received else ("order", placed.place.order)
            keys.setdefault(box, set()).add(key)
        # A box from several suppliers, or on several orders, travels alone.
        return numbered(each.pop() if len(each) == 1 else box for box, each in keys.items())

    @cached_property
    def barriers(self) -> Ints:
        """Where a supply comes to be needed, if its part's spend does not show all that changes."""
        hidden = np.bincount(self.box_of)[self.box_of] > 1
        prices, starts = self.lots.tier_prices, self.lots.tier_starts
        hidden |= ((prices == 0) & np.isfinite(starts)).any(axis=1)[self.part_of]
        hidden |= [supply.placed is not None for supply in self.supplies]
        return np.unique(self.needed_from[hidden & (self.needed_from > 1)])

    def needed(self, quantity: int) -> Bools:
        """The supplies that the kit waits for. As in the paper, buying none is no way out."""
        return self.needed_from <= max(quantity, 1)

    def boxes(self, quantity: int) -> Boxes:
        needed = self.needed(quantity)
        found = self._boxes.get(needed.tobytes())
        if found is None:
            found = self._packer.boxes(needed)
            self._boxes.clear()
            self._boxes[needed.tobytes()] = found
        return found

    def purchase(self, quantity: int) -> Purchase:
        return self.lots.buy(np.array([quantity]))

    def holding(self, quantity: int) -> Floats:
        """What each box costs to hold for a day. Stock, and all else not waited for, is free."""
        return np.bincount(self.box_of, self.holding_by_supply(np.array([quantity]))[0]).astype(
            np.float64
        )

    def holding_by_supply(self, quantities: Ints) -> Floats:
        """The same, with a row for each quantity and a column for each supply."""
        spend = np.tile(self._placed_spend, (len(quantities), 1))
        spend[:, self.new] = self.lots.buy(quantities).spend[:, self.part_of[self.new]]
        needed = self.needed_from <= quantities.clip(1)[:, None]
        return np.asarray(self.daily_rate * spend * needed)

    @property
    def daily_rate(self) -> float:
        """The share of a part's price that holding it for a day costs."""
        return self.order.holding_rate / DAYS_A_YEAR

    @property
    def penalty(self) -> float:
        """What shipping the whole order a day late costs."""
        return self.order.late_penalty * self.demand.mean

    def takings(self, quantities: Ints, wanted: Ints | None = None) -> dict[str, Floats]:
        """The lines of profit that depend only on the quantity and the demand.

        They are averages, unless `wanted` gives what the customer takes in each case.
        """
        demand = self.demand.mean if wanted is None else wanted
        unsold = (
            self.demand.unsold(quantities)
            if wanted is None
            else (quantities - 1.0 * wanted).clip(0)
        )
        sold = quantities - unsold
        return {
            "Sales": (self.order.price or 0) * sold,
            "Salvage": self.order.salvage * unsold,
            "Assembly": -self.order.assembly_cost * quantities.astype(np.float64),
            "Shortage penalties": self.order.shortage_cost * (sold - demand),
        }

    @cached_property
    def stepped_lots(self) -> Lots:
        return self.lots.select(~self.lots.proportional)

    @cached_property
    def _packer(self) -> Packer:
        return Packer(self.supplies, self.box_of, self.dates, self.order.respect_quotes)

    @cached_property
    def _placed_spend(self) -> Floats:
        return np.array([supply.placed.spend if supply.placed else 0.0 for supply in self.supplies])


def numbered(keys: Iterable[Hashable]) -> Ints:
    """Equal numbers for equal keys, counted from zero as they first appear."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def demand_of(order: CustomerOrder) -> Demand:
    assert order.demand is not None
    pmf = demand_pmf(order.demand)
    if order.demand_spread != 1:
        demand = Demand(pmf)
        if demand.mean + order.demand_spread * (demand.most - demand.mean) > 2 * MAX_DEMAND:
            raise InputError(
                f"Demand could run far past the limit of {MAX_DEMAND:,} units. Narrow its spread."
            )
        [pmf] = scale_spreads([pmf], order.demand_spread)
    return Demand(pmf)
