"""A job in the optimiser's terms: each purchase order is one of the paper's components.

This is the one place where a plan is priced.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.checkpoints import Checkpoints, Lateness
from planner.optimize.demand import Demand
from planner.optimize.model import volume_costs
from planner.optimize.timing import Problem, Timing, TimingProblem
from planner.optimize.waiting import Waiting
from planner.planning.batches import Batches
from planner.planning.boxes import Boxes
from planner.planning.money import fallback_orders, takings
from planner.planning.orders import GroupedBoxes
from planner.planning.solver_input import SolverInput


@dataclass(frozen=True, eq=False)
class OrderModel:
    """A job with its lines grouped into purchase orders, as an `optimize.model.Model`.

    `order_of` numbers, from zero, the order that each box is on. `Model` explains the members that
    the search uses.
    """

    inputs: SolverInput
    order_of: Ints
    # Only the last quantity's tables are kept: the search and the surface ask for them many times.
    _orders: dict[Boxes, GroupedBoxes] = field(default_factory=dict, init=False, repr=False)
    _problem: dict[int, Problem] = field(default_factory=dict, init=False, repr=False)
    _batches: dict[tuple[Boxes, bool], Batches] = field(
        default_factory=dict, init=False, repr=False
    )
    _waiting: dict[Batches, tuple[Waiting, Lateness]] = field(
        default_factory=dict, init=False, repr=False
    )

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
        inputs, lines = self.inputs, self.inputs.new_lines
        costs: Floats = (
            quantities * (lines.rules.need * lines.rules.tier_prices[:, 0])[lines.simple].sum()
        )
        for line in takings(inputs, quantities).values():
            costs -= line
        return costs + inputs.spent + self.ordering_costs(quantities)

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        inputs, bought = self.inputs, self.inputs.new_lines.stepped.buy(quantities)
        # Pieces that are not bought are no spares, and so earn no salvage.
        costs = bought.paid + inputs.recovered * (bought.spend - bought.paid) + bought.stock_value
        fallbacks = fallback_orders(inputs, quantities)[2].sum(axis=1) if inputs.fallbacks else 0
        return np.asarray(costs.sum(axis=1) + fallbacks), np.column_stack([quantities, bought.paid])

    def ordering_costs(self, quantities: Ints) -> Floats:
        """The cost of placing orders, past and future, for each of these quantities."""
        needed_from, running_cost = self._orders_to_place
        placed = np.searchsorted(needed_from, quantities, side="right")
        return self.inputs.spent_on_ordering + running_cost[placed]

    def holding(self, quantity: int) -> Floats:
        return np.bincount(self.order_of, self.inputs.holding(quantity)).astype(np.float64)

    def timing_problem(self, quantity: int) -> Problem:
        """The choice of order dates for so many kits, in the paper's form where that fits."""
        if not (known := self._problem.get(quantity)):
            make = self._papers if self.inputs.is_the_papers else self.checkpoints
            known = make(quantity)
            self._problem.clear()
            self._problem[quantity] = known
        return known

    def by_release(self, quantity: int) -> Problem:
        """The timing problem with each release as one batch, for the chance that it ships whole."""
        if self.inputs.order.partial_shipments:
            return self.checkpoints(quantity, whole=True)
        return self.timing_problem(quantity)

    def checkpoints(self, quantity: int, *, whole: bool = False) -> Checkpoints:
        """The timing problem in its general form. With `whole`, no release is split."""
        inputs, boxes = self.inputs, self.inputs.boxes(quantity)
        batches = self.batches(quantity, whole=whole)
        if batches not in self._waiting:
            self._waiting[batches] = batches.waiting(boxes, self.order_of), batches.lateness()
        (holding,) = batches.holding(np.array([quantity]))
        return Checkpoints(
            *self._waiting[batches],
            inputs.holding(quantity),
            np.bincount(batches.batch, holding, len(batches.starts)).astype(np.float64),
            float(holding @ batches.need_days),
            self.orders(quantity).window,
            inputs.penalty,
        )

    def batches(self, quantity: int, *, whole: bool = False) -> Batches:
        """The batches for so many kits. With `whole`, no release is split."""
        split = self.inputs.order.partial_shipments and not whole
        if (key := (self.inputs.boxes(quantity), split)) not in self._batches:
            if len(self._batches) > 1:
                self._batches.clear()
                self._waiting.clear()
            self._batches[key] = Batches.of(self.inputs, quantity, split=split)
        return self._batches[key]

    def _papers(self, quantity: int) -> TimingProblem:
        """The timing problem in the paper's form: one batch, one stage and a daily penalty."""
        inputs, orders, holding = self.inputs, self.orders(quantity), self.inputs.holding(quantity)
        return TimingProblem(
            orders.last_in,
            np.bincount(self.order_of, holding).astype(np.float64),
            inputs.penalty,
            orders.window,
            inputs.dates.slips,
            orders.first_in(holding),
        )

    def price_grid(self, schedules: Ints, quantities: Ints) -> tuple[list[Timing], Floats]:
        """Each row of planned lead times priced, and its whole cost at each of the quantities.

        They must all have one `layout`, so that only the amounts held differ between them.
        """
        inputs, quantity = self.inputs, int(quantities[0])
        timings = [self.timing_problem(quantity).price(planned) for planned in schedules]
        batches, delays = (
            self.batches(quantity),
            np.array([timing.kit_delays for timing in timings]),
        )
        early = inputs.boxes(quantity).lead_times.days_early(schedules[:, self.order_of])
        days = (
            early[:, inputs.box_of[batches.supply]] + batches.need_days + delays[:, batches.batch]
        )
        holding = (days @ batches.holding(quantities).T).clip(0)
        late = np.array([[timing.late_cost] for timing in timings])
        return timings, volume_costs(self, quantities) + holding + late

    def by_order(self, planned: Ints, quantity: int) -> Ints:
        """Turns days before the kit date for each box into the same for each order.

        An order takes the day of its earliest needed box.
        """
        window = self.orders(quantity).window
        needed = self.inputs.boxes(quantity).needed
        found = window.lowest.copy()
        found[self.order_of[needed]] = planned[needed]
        np.maximum.at(found, self.order_of[needed], planned[needed])
        return found

    def orders(self, quantity: int) -> GroupedBoxes:
        """The orders' lead times and allowed days, for so many kits."""
        boxes = self.inputs.boxes(quantity)
        if (orders := self._orders.get(boxes)) is None:
            orders = GroupedBoxes(boxes, self.order_of, self.inputs.delay_correlation)
            self._orders.clear()
            self._orders[boxes] = orders
        return orders

    @cached_property
    def purchase_order_of(self) -> Ints:
        """A number for each new line, equal for those that go on one purchase order."""
        inputs = self.inputs
        orders = np.where(inputs.scheduled, 0, self.order_of[inputs.box_of[inputs.new]] + 1)
        return np.asarray(orders * len(inputs.supplies) + inputs.supplier_of[inputs.new])

    @cached_property
    def _orders_to_place(self) -> tuple[Ints, Floats]:
        """The quantities from which one more order is needed, and the cost of all up to each."""
        inputs = self.inputs
        soonest = inputs.new[np.argsort(inputs.needed_from[inputs.new], kind="stable")]
        orders = self.purchase_order_of[soonest]
        firsts = soonest[np.sort(np.unique(orders, return_index=True)[1])]
        return inputs.needed_from[firsts], np.append(0, np.cumsum(inputs.order_cost_of[firsts]))
