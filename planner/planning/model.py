"""A job in the optimiser's terms: each purchase order is one of the paper's components."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.demand import Demand
from planner.optimize.model import volume_costs
from planner.optimize.timing import Timing, TimingProblem, days_held
from planner.planning.boxes import Boxes
from planner.planning.orders import GroupedBoxes
from planner.planning.solver_input import SolverInput


@dataclass(frozen=True, eq=False)
class OrderModel:
    """An `optimize.model.Model`. `order_of` numbers, from zero, the order that each box is on."""

    inputs: SolverInput
    order_of: Ints
    _latest: dict[Boxes, GroupedBoxes] = field(default_factory=dict, init=False, repr=False)
    _problem: dict[int, TimingProblem] = field(default_factory=dict, init=False, repr=False)

    @property
    def demand(self) -> Demand:
        return self.inputs.demand

    @property
    def quantities(self) -> range:
        return self.inputs.quantities

    @property
    def barriers(self) -> Ints:
        return self.inputs.barriers

    def smooth_costs(self, quantities: Ints) -> Floats:
        inputs, lots = self.inputs, self.inputs.lots
        plain = lots.proportional
        costs: Floats = quantities * (lots.need[plain] @ lots.tier_prices[plain, 0])
        for line in inputs.takings(quantities).values():
            costs -= line
        return costs + inputs.spent + self.ordering_costs(quantities)

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        purchase = self.inputs.stepped_lots.buy(quantities)
        costs = (purchase.spend + purchase.stock_value).sum(axis=1)
        return costs, np.column_stack([quantities, purchase.spend])

    def ordering_costs(self, quantities: Ints) -> Floats:
        """Of the orders that have been placed, and those that each quantity still takes."""
        needed_from, running_cost = self._orders_to_place
        placed = np.searchsorted(needed_from, quantities, side="right")
        return self.inputs.spent_on_ordering + running_cost[placed]

    def holding(self, quantity: int) -> Floats:
        return np.bincount(self.order_of, self.inputs.holding(quantity)).astype(np.float64)

    def timing_problem(self, quantity: int) -> TimingProblem:
        if known := self._problem.get(quantity):
            return known
        inputs, orders, holding = self.inputs, self.orders(quantity), self.inputs.holding(quantity)
        self._problem.clear()
        self._problem[quantity] = problem = TimingProblem(
            orders.last_in,
            np.bincount(self.order_of, holding).astype(np.float64),
            inputs.penalty,
            orders.window,
            inputs.dates.slips,
            orders.first_in(holding),
        )
        return problem

    def price_grid(self, schedules: Ints, quantities: Ints) -> tuple[list[Timing], Floats]:
        """Each row of planned lead times priced, and its whole cost at each of the quantities.

        They must all need the same lines, so that only the amounts held differ between them.
        """
        inputs, quantity = self.inputs, int(quantities[0])
        timings = [self.timing_problem(quantity).price(planned) for planned in schedules]
        delays = np.array([[timing.kit_delay] for timing in timings])
        days = days_held(inputs.boxes(quantity).lead_times, schedules[:, self.order_of], delays)
        holding = days[:, inputs.box_of] @ inputs.holding_by_supply(quantities).T
        late = np.array([[timing.late_cost] for timing in timings])
        return timings, volume_costs(self, quantities) + holding + late

    def by_order(self, planned: Ints, quantity: int) -> Ints:
        """From an x for each box to one for each order: that of its earliest needed box."""
        window = self.orders(quantity).window
        needed = self.inputs.boxes(quantity).needed
        found = window.lowest.copy()
        found[self.order_of[needed]] = planned[needed]
        np.maximum.at(found, self.order_of[needed], planned[needed])
        return found

    def orders(self, quantity: int) -> GroupedBoxes:
        boxes = self.inputs.boxes(quantity)
        orders = self._latest.get(boxes)
        if orders is None:
            self._latest.clear()
            self._latest[boxes] = orders = GroupedBoxes(
                boxes, self.order_of, self.inputs.delay_correlation
            )
        return orders

    @cached_property
    def _orders_to_place(self) -> tuple[Ints, Floats]:
        """The quantities from which one more order is needed, and the cost of all up to each."""
        inputs = self.inputs
        soonest = inputs.new[np.argsort(inputs.needed_from[inputs.new], kind="stable")]
        orders = (
            self.order_of[inputs.box_of[soonest]] * len(inputs.supplies)
            + inputs.supplier_of[soonest]
        )
        firsts = soonest[np.sort(np.unique(orders, return_index=True)[1])]
        return inputs.needed_from[firsts], np.append(0, np.cumsum(inputs.order_cost_of[firsts]))
