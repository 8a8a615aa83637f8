"""A quantity and order dates, priced exactly. Every figure on every page comes from one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.arrays import Ints
from planner.forecast.pmf import NEGLIGIBLE
from planner.optimize.checkpoints import Checkpoints
from planner.optimize.model import Solution, priced
from planner.optimize.schedule import best_timing
from planner.optimize.timing import Problem, Timing
from planner.planning.model import OrderModel
from planner.planning.solver_input import SolverInput, numbered

# Learned and assumed forecasts end where their tails grow negligible, which is not certainty.
_SUREST_FORECAST = 1 - NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Schedule:
    """A number of kits, a grouping into orders and a day for each order, with their exact price."""

    model: OrderModel
    solution: Solution

    @property
    def inputs(self) -> SolverInput:
        return self.model.inputs

    @property
    def quantity(self) -> int:
        return self.solution.quantity

    @property
    def timing(self) -> Timing:
        return self.solution.timing

    @property
    def profit(self) -> float:
        """The expected profit."""
        return 0.0 - self.solution.cost

    @property
    def planned(self) -> Ints:
        """The days from each box's order to the kit date."""
        return self.timing.planned[self.model.order_of]

    @property
    def ordered(self) -> Ints:
        """The days from each supply's order to the kit date.

        A scheduled order is placed on its first line's day.
        """
        inputs, days = self.inputs, self.planned[self.inputs.box_of]
        lines = inputs.new[inputs.scheduled & inputs.needed(self.quantity)[inputs.new]]
        orders = self.model.purchase_order_of[lines]
        for order in np.unique(orders):
            days[lines[orders == order]] = days[lines[orders == order]].max()
        return days

    @cached_property
    def problem(self) -> Problem:
        return self.model.timing_problem(self.quantity)

    @property
    def bytes_held(self) -> int:
        """About the memory that its problem's tables take."""
        problem, days = self.problem, self.inputs.boxes(self.quantity).lead_times.days
        if isinstance(problem, Checkpoints):
            return 16 * days * len(problem.waiting.line)
        return 64 * days * len(problem.holding)

    @cached_property
    def on_time_chance(self) -> float:
        """The chance that no release is late."""
        return self.as_forecast(self.problem.on_time_chance(self.timing.planned))

    def as_forecast(self, chance: float) -> float:
        """`chance`, but short of certainty if it rests on a forecast."""
        if chance > _SUREST_FORECAST and any(
            needed and supply.forecast.basis != "buyer" and len(supply.pmf) > 1
            for needed, supply in zip(
                self.inputs.needed(self.quantity), self.inputs.supplies, strict=True
            )
        ):
            return _SUREST_FORECAST
        return chance

    def on_days(self, planned: Ints) -> "Schedule":
        """The same orders on other days, with those joined that then fall together."""
        timing = self.problem.price(planned)
        return Schedule(self.model, priced(self.model, self.quantity, timing)).joined()

    def joined(self) -> "Schedule":
        """The schedule with one supplier's orders of one day joined, which can only gain."""
        to_order = self.inputs.boxes(self.quantity).to_order
        days = set(zip(self.inputs.order_group[to_order], self.planned[to_order], strict=True))
        if len(days) == len(set(self.model.order_of[to_order])):
            return self
        return schedule_on(self.inputs, self.quantity, self.planned)


def schedule_on(inputs: SolverInput, quantity: int, planned: Ints) -> Schedule:
    """The priced schedule that orders each box `planned` days before the kit date."""
    model = grouped(inputs, quantity, planned)
    timing = model.timing_problem(quantity).price(model.by_order(planned, quantity))
    return Schedule(model, priced(model, quantity, timing))


def schedule_by_supply(inputs: SolverInput, quantity: int, days: Ints) -> Schedule:
    """The priced schedule that orders each supply about so many `days` before the kit date.

    This carries dates over to lines that are boxed differently, as when one begins to wait for the
    firm day and joins a shipment that does. A box takes the earliest day of its lines that it may.
    """
    window = inputs.boxes(quantity).window
    planned = window.lowest.copy()
    np.maximum.at(planned, inputs.box_of, days)
    return schedule_on(inputs, quantity, window.round_up(planned))


def timed(model: OrderModel, quantity: int, guess: Ints | None) -> Schedule:
    """The schedule with the best day for each of the model's orders.

    `guess` has, for each box, days before the kit date to start from.
    """
    start = None if guess is None else model.by_order(guess, quantity)
    timing = best_timing(model.timing_problem(quantity), start)
    schedule = Schedule(model, priced(model, quantity, timing))
    joined = schedule.joined()
    if joined is schedule:
        return schedule
    return timed(joined.model, quantity, joined.planned)


def grouped(inputs: SolverInput, quantity: int, labels: Ints) -> OrderModel:
    """The model in which boxes share an order if they have the same supplier and the same label.

    A box that only a larger quantity needs would ride with its supplier's first order of the same
    wave that is not pinned. One that is pinned itself would go alone.
    """
    boxes, order_group = inputs.boxes(quantity), inputs.order_group.tolist()
    keys: list[tuple[int, ...]] = [(each,) for each in order_group]
    waves, first = inputs.wave.tolist(), dict[tuple[int, int], int]()
    pinned = np.zeros(len(order_group), dtype=bool)
    pinned[inputs.box_of[[index for index, each in enumerate(inputs.supplies) if each.pinned]]] = (
        True
    )
    tied = {(order_group[box], int(labels[box])) for box in np.flatnonzero(boxes.pinned).tolist()}
    for box in np.flatnonzero(boxes.to_order).tolist():
        keys[box] = key = order_group[box], int(labels[box])
        if key not in tied:
            first[key[0], waves[box]] = max(first.get((key[0], waves[box]), key[1]), key[1])
    new = set(inputs.box_of[inputs.new].tolist())
    for box in np.flatnonzero(~boxes.needed).tolist():
        group, wave = order_group[box], waves[box]
        if pinned[box]:
            keys[box] = (-1, box)
        elif box in new:
            keys[box] = (group, first[group, wave]) if (group, wave) in first else (group, wave, 0)
    return OrderModel(inputs, numbered(keys))


def kept_under(inputs: SolverInput, schedule: Schedule) -> Schedule | None:
    """The same lines on the same days, for a varied job. None if that job has no such lines."""
    old = schedule.inputs
    inputs = inputs.with_buying(old.new_lines.buying, old.fallbacks)
    if not np.array_equal(inputs.part_of, old.part_of) or not np.array_equal(
        inputs.box_of, old.box_of
    ):
        return None
    return schedule_on(inputs, schedule.quantity, schedule.planned)
