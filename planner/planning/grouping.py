"""The best quantity and dates, together with the orders that the lines are grouped into."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

import numpy as np

from planner.arrays import Ints
from planner.optimize.heuristics import best_quantity
from planner.optimize.model import volume_costs
from planner.optimize.schedule import rough_timing
from planner.optimize.search import optimise
from planner.planning.model import OrderModel
from planner.planning.runs import across_releases, better_days
from planner.planning.schedule import Schedule, grouped, schedule_on, timed
from planner.planning.solver_input import SolverInput

# So few groupings are all tried: those of four lines from one supplier, in a job of ten.
_FEW_GROUPINGS = 15
_FEW_BOXES_IN_ALL = 150
# Beyond this many, the search starts from one grouping and not two, and does not prove the best day
# of each line alone.
_FEW_BOXES = 40
_MOST_ROUNDS = 4
_NEARBY = 0.02
# A supplier's best orders depend on the others' only through the chance that those are in. Once a
# round changes the on-time chance by less than this share, the next would find the same orders.
_SETTLED = 0.02
# A smaller share of the cost is rounding error.
_TIE = 1e-11


@dataclass(frozen=True, eq=False)
class Optimum:
    """The most profitable schedule that was found, and how much is proven about it.

    Attributes:
        gap: The most that other quantities and dates could earn with the lines grouped as they are.
        exhaustive: That holds for every other grouping and every other way of buying too.
        searched: Nothing close is proven. The gap is then all that timing could possibly save.
    """

    schedule: Schedule
    gap: float
    exhaustive: bool
    searched: bool = False

    @classmethod
    def unproven(cls, schedule: Schedule) -> "Optimum":
        model = schedule.model
        floor = float(volume_costs(model, np.array([best_quantity(model, 0.0)]))[0])
        return cls(schedule, max(schedule.solution.cost - floor, 0.0), False, searched=True)


def best_schedule(inputs: SolverInput) -> Optimum:
    """The best quantity, order dates and grouping for the lines of `inputs.buying`."""
    optimum = _optimum(inputs)
    # Between quantities, the bounds need each order's holding to be that of one batch.
    several = inputs.order.releases or inputs.order.partial_shipments
    if optimum.schedule.problem.exact and not (several and len(inputs.quantities) > 1):
        return optimum
    return Optimum.unproven(optimum.schedule)


def _optimum(inputs: SolverInput) -> Optimum:
    """Tries every grouping if there are few, and else improves grouping and quantity in turn."""
    if models := _every_grouping(inputs):
        found = [Schedule(model, optimise(model)) for model in models]
        best = found[0].joined()
        for schedule in found[1:]:
            best = _better(best, schedule.joined())
        floor = min(schedule.solution.lower_bound for schedule in found)
        return Optimum(best, best.solution.cost - floor, exhaustive=True)

    quantity = best_quantity(one_order_each(inputs, inputs.quantities[-1]), 0.0)
    optimum = _for_any_quantity(regrouped(inputs, quantity))
    for _ in range(_MOST_ROUNDS):
        best = optimum.schedule
        # A few kits more or less change the best grouping only if they need other lines.
        alike = abs(best.quantity - quantity) <= _NEARBY * quantity
        if alike and np.array_equal(inputs.needed(best.quantity), inputs.needed(quantity)):
            break
        quantity = best.quantity
        if (other := _better(best, regrouped(inputs, quantity))) is best:
            break
        optimum = _for_any_quantity(other)
    return optimum


def _better(known: Schedule, other: Schedule) -> Schedule:
    """`other` if it earns more by over a rounding error, and else `known`."""
    size = abs(known.solution.volume_cost) + known.timing.cost
    return other if other.profit > known.profit + _TIE * size else known


def _for_any_quantity(schedule: Schedule) -> Optimum:
    """The exact best quantity and dates for this schedule's grouping.

    If orders then fall on one day, they are joined and solved again.
    """
    for _ in range(_MOST_ROUNDS):
        model, timing = schedule.model, schedule.timing
        proven = [schedule.solution] if timing.gap < np.inf else []
        found = Schedule(model, optimise(model, timing.planned, proven))
        schedule = found.joined()
        if schedule is found:
            break
    return Optimum(schedule, schedule.solution.cost - found.solution.lower_bound, exhaustive=False)


def regrouped(inputs: SolverInput, quantity: int) -> Schedule:
    """The best grouping and dates that a local search finds for one quantity.

    It starts from one order for each supplier, and from each line on its own best day.
    """
    together = timed(one_order_each(inputs, quantity), quantity, None)
    to_order = inputs.boxes(quantity).to_order
    if len(set(inputs.order_group[to_order])) == to_order.sum():
        return together
    alone = grouped(inputs, quantity, np.arange(len(to_order)))
    if to_order.sum() <= _FEW_BOXES:
        return _better(_improved(together), _improved(timed(alone, quantity, None)))
    if not inputs.is_the_papers:
        return _improved(together)
    days = rough_timing(alone.timing_problem(quantity)).planned[alone.order_of]
    return _improved(_better(together, schedule_on(inputs, quantity, days)))


def _improved(best: Schedule) -> Schedule:
    """Cuts each supplier's lines into orders again, for as long as that gains."""
    inputs, quantity = best.inputs, best.quantity
    for _ in range(_MOST_ROUNDS):
        planned = better_days(best)
        model = grouped(inputs, quantity, planned)
        if np.array_equal(model.order_of, best.model.order_of):
            break
        if (better := _better(best, timed(model, quantity, planned))) is best:
            break
        before, best = best.on_time_chance, better
        if abs(best.on_time_chance - before) < _SETTLED * before:
            break
    if inputs.order.releases and (joined := across_releases(best)) is not None:
        return _better(best, timed(grouped(inputs, quantity, joined), quantity, joined))
    return best


def one_order_each(inputs: SolverInput, quantity: int) -> OrderModel:
    """The grouping with one order for each supplier and wave, and one for each pinned day."""
    boxes = inputs.boxes(quantity)
    apart = boxes.window.highest.max() + 1
    return grouped(
        inputs, quantity, np.where(boxes.pinned, boxes.window.lowest, apart + inputs.wave)
    )


def _every_grouping(inputs: SolverInput) -> list[OrderModel]:
    """Every way to group the lines, the fewest orders first. Empty if there are too many."""
    most = inputs.quantities[-1]
    boxes = inputs.boxes(most)
    to_order, window = np.flatnonzero(boxes.to_order), boxes.window
    suppliers: dict[int, list[int]] = {}
    for box in to_order.tolist():
        suppliers.setdefault(inputs.order_group[box], []).append(box)
    limit = min(_FEW_GROUPINGS, max(_FEW_BOXES_IN_ALL // max(len(to_order), 1), 1))
    if any(len(own) > limit for own in suppliers.values()):
        return []
    choices = [list(islice(partitions(own), limit + 1)) for own in suppliers.values()]
    groupings = list(islice(product(*choices), limit + 1))
    if len(groupings) > limit:
        return []
    models = []
    for grouping in sorted(groupings, key=lambda each: sum(map(len, each))):
        orders = [order for partition in grouping for order in partition]
        if all(window.lowest[order].max() <= window.highest[order].min() for order in orders):
            labels: Ints = np.zeros(len(boxes.to_order), dtype=np.int64)
            for label, order in enumerate(orders):
                labels[order] = label
            models.append(grouped(inputs, most, labels))
    return models


def partitions(boxes: list[int]) -> Iterator[list[list[int]]]:
    """Every way to split these boxes into groups."""
    if not boxes:
        yield []
        return
    for rest in partitions(boxes[1:]):
        yield [boxes[:1], *rest]
        for place, order in enumerate(rest):
            yield [*rest[:place], [boxes[0], *order], *rest[place + 1 :]]
