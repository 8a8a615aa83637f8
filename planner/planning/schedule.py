"""A quantity and order dates, priced exactly. Every figure on every page comes from one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.arrays import Ints
from planner.forecast.pmf import NEGLIGIBLE
from planner.optimize.model import Solution, priced
from planner.optimize.schedule import best_timing
from planner.optimize.timing import Timing, TimingProblem
from planner.planning.job import Job, numbered
from planner.planning.model import OrderModel

# Learned and assumed forecasts end where their tails grow negligible, which is not certainty.
_SUREST_FORECAST = 1 - NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Schedule:
    model: OrderModel
    solution: Solution

    @property
    def job(self) -> Job:
        return self.model.job

    @property
    def quantity(self) -> int:
        return self.solution.quantity

    @property
    def timing(self) -> Timing:
        return self.solution.timing

    @property
    def profit(self) -> float:
        return 0.0 - self.solution.cost

    @property
    def planned(self) -> Ints:
        """The days from each box's order to the kit date."""
        return self.timing.planned[self.model.order_of]

    @cached_property
    def problem(self) -> TimingProblem:
        return self.model.timing_problem(self.quantity)

    @property
    def delay_cost(self) -> float:
        """The expected cost of being late: the penalty, and holding everything meanwhile."""
        return self.timing.late_cost + float(self.problem.holding.sum()) * self.timing.kit_delay

    @cached_property
    def on_time_chance(self) -> float:
        chance = self.model.orders(self.quantity).last_in.on_time_chance(self.timing.planned)
        if chance > _SUREST_FORECAST and any(
            needed and source.forecast.basis != "buyer" and len(source.pmf) > 1
            for needed, source in zip(self.job.needed(self.quantity), self.job.sources, strict=True)
        ):
            return _SUREST_FORECAST
        return chance

    def on_days(self, planned: Ints) -> "Schedule":
        """The same orders on other days, with those joined that then fall together."""
        timing = self.problem.price(planned)
        return Schedule(self.model, replace(self.solution, timing=timing)).joined()

    def joined(self) -> "Schedule":
        """Orders from one supplier on one day are one order. Joining them can only gain."""
        to_order = self.job.boxes(self.quantity).to_order
        days = set(zip(self.job.company[to_order], self.planned[to_order], strict=True))
        if len(days) == len(set(self.model.order_of[to_order])):
            return self
        return schedule_on(self.job, self.quantity, self.planned)


def schedule_on(job: Job, quantity: int, planned: Ints) -> Schedule:
    """Order each box `planned` days before the kit date."""
    model = grouped(job, quantity, planned)
    timing = model.timing_problem(quantity).price(model.by_order(planned, quantity))
    return Schedule(model, priced(model, quantity, timing))


def timed(model: OrderModel, quantity: int, guess: Ints | None) -> Schedule:
    """The best days for these orders. `guess` has an x for each box."""
    start = None if guess is None else model.by_order(guess, quantity)
    timing = best_timing(model.timing_problem(quantity), start)
    schedule = Schedule(model, priced(model, quantity, timing))
    joined = schedule.joined()
    if joined is schedule:
        return schedule
    return timed(joined.model, quantity, joined.planned)


def grouped(job: Job, quantity: int, labels: Ints) -> OrderModel:
    """The boxes to order share one where they have the same supplier and the same label.

    A box that only a larger quantity needs would ride with its supplier's first order that is not
    pinned. One that is pinned itself would go alone.
    """
    boxes, company = job.boxes(quantity), job.company.tolist()
    keys: list[tuple[int, int | None]] = [(each, None) for each in company]
    first: dict[int, int] = {}
    pinned = np.zeros(len(company), dtype=bool)
    pinned[job.box_of[[index for index, each in enumerate(job.sources) if each.pinned]]] = True
    tied = {(company[box], int(labels[box])) for box in np.flatnonzero(boxes.pinned).tolist()}
    for box in np.flatnonzero(boxes.to_order).tolist():
        keys[box] = key = company[box], int(labels[box])
        if key not in tied:
            first[key[0]] = max(first.get(key[0], key[1]), key[1])
    for box in np.flatnonzero(~boxes.needed).tolist():
        keys[box] = (-1, box) if pinned[box] else (company[box], first.get(company[box]))
    return OrderModel(job, numbered(keys))
