"""Cutting one supplier's lines into orders, with every other supplier's held as they are.

Let Q(t) be the chance that the others are all at most t days late, and K(t) what the next day of
delay costs. An order with lines S, placed x days before the kit date, then costs

    order cost + sum over S of h_i (x - E[L_i]) + sum over t of K(t) Q(t) (1 - F_S(x + t))

Sort the lines by their own best days, and dynamic programming cuts that list into the best runs.
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO, last_line
from planner.planning.boxes import Boxes
from planner.planning.schedule import Schedule
from planner.planning.solver_input import SolverInput

# A longer list may be cut in only this many places. The work grows with their square.
_MOST_SPLITS = 36
# An order moves by at most so many days to join one for another release.
_FARTHEST_MOVE = 45


def better_days(schedule: Schedule) -> Ints:
    """A new order day for each box, in days before the kit date. Equal days share an order."""
    inputs, model, quantity = schedule.inputs, schedule.model, schedule.quantity
    boxes, holding, order_of = inputs.boxes(quantity), inputs.holding(quantity), model.order_of
    problem, order_costs = model.by_release(quantity), _order_costs(schedule)
    reach = boxes.lead_times.greatest_delay(boxes.window.lowest) * inputs.is_the_papers
    outlooks = problem.outlooks(schedule.timing.planned, problem.window.highest, reach)
    safe = boxes.window.round_up(boxes.room_for(boxes.lead_times.longest))
    release_of = np.full(len(order_of), len(inputs.dates.dues))
    np.minimum.at(release_of, inputs.box_of, inputs.release_of)

    planned = schedule.planned
    for release, outlook in zip(model.batches(quantity, whole=True).release, outlooks, strict=True):
        log_arrived = np.log(np.maximum(1 - outlook.tails, ALMOST_ZERO))
        log_complete = log_arrived.sum(axis=0)
        for own in _by_supplier(inputs, np.flatnonzero(boxes.to_order & (release_of == release))):
            rows = outlook.orders.searchsorted(order_of[own])
            others = log_complete - log_arrived[list(set(rows.tolist()))].sum(axis=0)
            # The supplier's later orders matter only if its first is not later still.
            leading = log_arrived[rows[planned[own].argmax()]]
            stakes = outlook.day_costs * np.exp([others, others + leading])
            days = boxes.window.days_between(
                own[0], boxes.window.lowest[own].min(), safe[own].max()
            )
            lines = _Lines.of(boxes, own, holding[own], days, stakes, outlook.first)
            planned[own] = days[_best_runs(lines, order_costs[own[0]], inputs.delay_correlation)]
    return planned


def across_releases(schedule: Schedule) -> Ints | None:
    """A day for each box, with a supplier's orders for different releases joined where that pays.

    Such orders hold up different batches, so their costs add. None if no two should be joined.
    """
    inputs, order_of, problem = schedule.inputs, schedule.model.order_of, schedule.problem
    planned, window, order_costs = (
        schedule.timing.planned.copy(),
        problem.window,
        _order_costs(schedule),
    )
    to_order = np.flatnonzero(inputs.boxes(schedule.quantity).to_order & (order_costs > 0))
    near = replace(
        window,
        lowest=window.round_up(planned - _FARTHEST_MOVE),
        highest=window.round_down(planned + _FARTHEST_MOVE),
    )
    curves = {order: {int(planned[order]): 0.0} for order in order_of[to_order].tolist()}
    for some, costs in problem.date_costs(near, planned) if curves else ():
        for order, row in zip(some.tolist(), costs - costs.min(axis=1, keepdims=True), strict=True):
            days = np.flatnonzero(row < order_costs.max())
            curves[order] = dict(
                zip((days + near.lowest[order]).tolist(), row[days].tolist(), strict=True)
            )
    for own in _by_supplier(inputs, to_order):
        run, together = list[int](), dict[int, float]()
        for order in sorted(set(order_of[own].tolist()), key=lambda x: -planned[x]):
            both = {
                day: cost + together[day] for day, cost in curves[order].items() if day in together
            }
            if both and min(both.values()) < min(together.values()) + order_costs[own[0]]:
                run, together = [*run, order], both
                planned[run] = min(both, key=both.__getitem__)
            else:
                run, together = [order], curves[order]
    return None if np.array_equal(planned, schedule.timing.planned) else planned[order_of]


def _order_costs(schedule: Schedule) -> Floats:
    """What one more order for each box costs. A further date on a scheduled order is free."""
    inputs, costs = schedule.inputs, np.zeros(len(schedule.model.order_of))
    costs[inputs.box_of[inputs.new]] = inputs.order_cost_of * ~inputs.scheduled
    return costs


def _by_supplier(inputs: SolverInput, boxes: Ints) -> list[Ints]:
    """These boxes split by supplier, leaving out suppliers that have only one."""
    boxes = boxes[np.argsort(inputs.order_group[boxes], kind="stable")]
    groups = np.split(boxes, np.flatnonzero(np.diff(inputs.order_group[boxes])) + 1)
    return [own for own in groups if len(own) > 1]


@dataclass(frozen=True, eq=False)
class _Lines:
    """One supplier's boxes. Costs have a column for each day on which they might be ordered.

    Attributes:
        tails: Each box's P(L > d), from d = -1.
        early: What each costs to hold until the kit date; infinite on a day that it may not have.
        late_first, late: Turn a tail into the cost of lateness: for the first order, and any other.
    """

    tails: Floats
    early: Floats
    late_first: Floats
    late: Floats

    @classmethod
    def of(
        cls, boxes: Boxes, own: Ints, holding: Floats, days: Ints, stakes: Floats, first: int
    ) -> "_Lines":
        lead_times, window = boxes.lead_times.select(own), boxes.window
        # A line for an earlier stage is like one for the last stage that takes so much longer.
        needed = int(boxes.need_days[own].max())
        longer = needed - boxes.need_days[own]
        span = max((lead_times.longest + longer).max(), 1)
        tails = np.ones((len(own), span + 1))
        tails[:, 1:] = lead_times.never_closed().tails(-longer, span)
        lost = np.zeros((2, stakes.shape[1] + 1))
        stakes.cumsum(axis=1, out=lost[:, 1:])

        def totals(arrivals: Ints) -> Floats:
            return lost.take(arrivals - needed - first, axis=1, mode="clip")

        clock = lead_times.clocks[lead_times.clock_of[0]]
        late_first, late = clock.increments(totals, days, tails.shape[1])
        early = (holding * lead_times.days_early(days[:, None].repeat(len(own), axis=1))).T
        early[(days < window.lowest[own, None]) | (days > window.highest[own, None])] = np.inf
        return cls(tails, early, late_first.T, late.T)


def _best_runs(lines: _Lines, order_cost: float, delay_correlation: float) -> Ints:
    """For each box, the place among the days of the order that it should go on."""
    chosen = (lines.early + lines.tails @ lines.late).argmin(axis=1)
    queue = np.lexsort((-lines.tails.sum(axis=1), -chosen))
    edges = np.arange(len(queue) + 1)
    if len(queue) > _MOST_SPLITS:
        edges = _edges(chosen[queue], np.isfinite(lines.early[queue]).sum(axis=1) == 1)
    costs, days = _priced_runs(lines, queue, edges, delay_correlation)

    # Working back from the end: the least cost of the blocks from each on, and its first run.
    least, lengths = [0.0] * len(edges), {}
    for start, runs in reversed(list(enumerate(costs.tolist()))):
        totals = [cost + rest for cost, rest in zip(runs, least[start + 1 :], strict=False)]
        least[start] = order_cost + min(totals)
        lengths[start] = len(totals) - totals[::-1].index(min(totals))  # A tie: the longer run.
    start = 0
    while start < len(costs):
        end = start + lengths[start]
        if least[start] < np.inf:
            chosen[queue[edges[start] : edges[end]]] = days[start, lengths[start] - 1]
        start = end
    return np.asarray(chosen)


def _priced_runs(
    lines: _Lines, queue: Ints, edges: Ints, delay_correlation: float
) -> tuple[Floats, Ints]:
    """Each run's cost and best day: a row for each first block, and a column for each length."""
    tails, early, blocks = lines.tails[queue], lines.early[queue], len(edges) - 1
    highest, arrived = tails, 1 - tails
    if blocks < len(queue):
        highest = np.maximum.reduceat(highest, edges[:-1])
        arrived = np.multiply.reduceat(arrived, edges[:-1])
        early = np.add.reduceat(early, edges[:-1])
    by_length = [(highest, arrived, early)]
    for added in range(1, blocks):
        high, here, held = (each[:-1] for each in by_length[-1])
        held = held + early[added:]
        if held.min() == np.inf:  # No day suits any run this long.
            break
        by_length.append((np.maximum(high, highest[added:]), here * arrived[added:], held))

    highest, arrived, early = map(np.concatenate, zip(*by_length, strict=True))
    added_to, starts = np.nonzero(np.arange(len(by_length))[:, None] + np.arange(blocks) < blocks)
    last = last_line(highest, 1 - arrived, delay_correlation)
    late = last @ lines.late
    late[starts == 0] = last[starts == 0] @ lines.late_first
    totals, shape = early + late, (blocks, len(by_length))
    costs, days = np.full(shape, np.inf), np.zeros(shape, dtype=np.int64)
    costs[starts, added_to], days[starts, added_to] = totals.min(axis=1), totals.argmin(axis=1)
    return costs, days


def _edges(days: Ints, tied: Bools) -> Ints:
    """The places at which a long queue of boxes may be cut. The blocks between stay whole.

    A box that is tied to its day never shares a block with those of another day.
    """
    splits = np.flatnonzero(np.diff(days)) + 1
    chosen = np.zeros(len(splits), dtype=bool)
    chosen[np.linspace(0, len(splits) - 1, min(len(splits), _MOST_SPLITS)).round().astype(int)] = (
        True
    )
    chosen |= np.isin(days[splits], days[tied]) | np.isin(days[splits - 1], days[tied])
    return np.concatenate([[0], splits[chosen], [len(days)]])
