"""A job in the optimiser's terms: each purchase order is one of the paper's components."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from planner.arrays import Floats, Ints
from planner.optimize.demand import Demand
from planner.optimize.lead_times import LeadTimes
from planner.optimize.timing import TimingProblem
from planner.optimize.window import Window
from planner.planning.boxes import Boxes
from planner.planning.job import Job


@dataclass(frozen=True, eq=False)
class OrderModel:
    """An `optimize.model.Model`. `order_of` numbers, from zero, the order that each box is on."""

    job: Job
    order_of: Ints
    _problems: dict[int, TimingProblem] = field(default_factory=dict, init=False, repr=False)

    @property
    def demand(self) -> Demand:
        return self.job.demand

    @property
    def quantities(self) -> range:
        return self.job.quantities

    @property
    def barriers(self) -> Ints:
        return self.job.barriers

    def smooth_costs(self, quantities: Ints) -> Floats:
        job, lots = self.job, self.job.lots
        plain = lots.proportional
        costs: Floats = quantities * (lots.need[plain] @ lots.tier_prices[plain, 0])
        for line in job.takings(quantities).values():
            costs -= line
        return costs + job.spent + self.ordering_costs(quantities)

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        purchase = self.job.stepped_lots.buy(quantities)
        costs = (purchase.spend + purchase.stock_value).sum(axis=1)
        return costs, np.column_stack([quantities, purchase.spend])

    def ordering_costs(self, quantities: Ints) -> Floats:
        """Of the orders that have been placed, and those that each quantity still takes."""
        needed_from, running_cost = self._orders_to_place
        placed = np.searchsorted(needed_from, quantities, side="right")
        return self.job.spent_on_ordering + running_cost[placed]

    def holding(self, quantity: int) -> Floats:
        return np.bincount(self.order_of, self.job.holding(quantity)).astype(np.float64)

    def timing_problem(self, quantity: int) -> TimingProblem:
        problem = self._problems.get(quantity)
        if problem is None:
            job, boxes = self.job, self.job.boxes(quantity)
            holding = job.holding(quantity)
            last_in, first_in = _lead_times(boxes, self.order_of, job.luck, holding)
            problem = TimingProblem(
                last_in,
                np.bincount(self.order_of, holding).astype(np.float64),
                job.penalty,
                _window(boxes, self.order_of),
                job.dates.slips,
                first_in,
            )
            self._problems.clear()
            self._problems[quantity] = problem
        return problem

    def by_order(self, planned: Ints, quantity: int) -> Ints:
        """From an x for each box to one for each order: that of its earliest needed box."""
        window = self.timing_problem(quantity).window
        needed = self.job.boxes(quantity).needed
        found = window.lowest.copy()
        found[self.order_of[needed]] = planned[needed]
        np.maximum.at(found, self.order_of[needed], planned[needed])
        return found

    @cached_property
    def _orders_to_place(self) -> tuple[Ints, Floats]:
        """The quantities from which one more order is needed, and the cost of all up to each."""
        job = self.job
        orders = self.order_of[job.box_of[: job.parts]] * job.parts + job.supplier_of
        soonest = np.argsort(job.needed_from[: job.parts], kind="stable")
        firsts = soonest[np.sort(np.unique(orders[soonest], return_index=True)[1])]
        return job.needed_from[firsts], np.append(0, np.cumsum(job.order_cost_of[firsts]))


def last_line(highest: Floats, all_apart: Floats, luck: float) -> Floats:
    """The tail of an order's last line: with F = luck min(F_i) + (1 - luck) prod(F_i).

    Args:
        highest: The highest of its lines' tails.
        all_apart: Its tail if they were independent.
    """
    return np.where(highest >= 1, 1.0, luck * highest + (1 - luck) * all_apart)


def _lead_times(
    boxes: Boxes, order_of: Ints, luck: float, holding: Floats
) -> tuple[LeadTimes, LeadTimes | None]:
    """Of each order's last line, and of its average dollar if that is another."""
    each, needed = boxes.lead_times, np.flatnonzero(boxes.needed)
    speaker = np.zeros(order_of.max() + 1, dtype=np.int64)
    speaker[order_of] = np.arange(len(order_of))
    speaker[order_of[needed]] = needed
    alone = each.select(speaker)
    sizes = np.bincount(order_of[needed], minlength=len(speaker))
    if sizes.max() < 2:
        return alone, None

    used, rows = np.unique(each.rows, return_inverse=True)
    tails = each.table[used, : each.days]

    def summed(weights: Floats, table: Floats) -> Floats:
        entries = weights, (order_of[needed], rows[needed])
        return np.asarray(sparse.csr_array(entries, shape=(len(speaker), len(used))) @ table)

    # Lines that are certain to be still out count as very unlikely to be in, to keep sums finite.
    log_arrived = np.log1p(-np.minimum(tails, 1 - 1e-16))
    all_apart = -np.expm1(summed(np.ones(len(needed)), log_arrived))
    highest = tails[rows[speaker]]
    members = np.split(needed[np.argsort(order_of[needed], kind="stable")], sizes.cumsum()[:-1])
    for order in np.flatnonzero(sizes > 1).tolist():
        highest[order] = tails[np.unique(rows[members[order]])].max(axis=0)
    last = np.where(sizes[:, None] > 1, last_line(highest, all_apart, luck), highest)

    weights = holding[needed] + 1e-300
    average = summed(weights / np.bincount(order_of[needed], weights)[order_of[needed]], tails)
    clocks = {"clock_of": alone.clock_of, "clocks": alone.clocks}
    last_in, first_in = (LeadTimes.from_tails(t, np.arange(len(t))) for t in (last, average))
    return replace(last_in, **clocks), replace(first_in, **clocks)  # type: ignore[arg-type]


def _window(boxes: Boxes, order_of: Ints) -> Window:
    """An order keeps every line's quote, unless one of them is pinned."""
    window = boxes.window
    lowest, highest = np.zeros((2, order_of.max() + 1), dtype=np.int64)
    for chosen in (np.ones_like(boxes.needed), boxes.needed, boxes.pinned):
        orders = order_of[chosen]
        lowest[orders], highest[orders] = window.lowest[chosen], window.highest[chosen]
        np.maximum.at(lowest, orders, window.lowest[chosen])
    return Window(lowest, np.maximum(highest, lowest), window.open_days)
