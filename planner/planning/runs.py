"""Cutting one supplier's lines into orders, with every other supplier's held as they are.

Let Q(t) be the chance that the others are all at most t days late, and K(t) what the next day of
delay costs. An order with lines S, placed x days before the kit date, then costs

    order cost + sum over S of h_i (x - E[L_i]) + sum over t of K(t) Q(t) (1 - F_S(x + t))

Sort the lines by their own best days, and dynamic programming cuts that list into the best runs.
"""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO
from planner.planning.boxes import Boxes
from planner.planning.orders import last_line
from planner.planning.schedule import Schedule

# A longer list may be cut in only this many places. The work grows with their square.
_MOST_SPLITS = 36


def better_days(schedule: Schedule) -> Ints:
    """A day for each box, which is the same for those that had better share an order."""
    inputs, problem, order_of = schedule.inputs, schedule.problem, schedule.model.order_of
    boxes, holding = inputs.boxes(schedule.quantity), inputs.holding(schedule.quantity)
    order_costs = np.zeros(len(order_of))
    order_costs[inputs.box_of[inputs.new]] = inputs.order_cost_of[inputs.new]
    first = problem.lead_times.least_delay(problem.window.highest)
    count = max(boxes.lead_times.greatest_delay(boxes.window.lowest) - first, 1)
    tails = problem.lead_times.tails(schedule.timing.planned, count, first)
    log_arrived = np.log(np.maximum(1 - tails, ALMOST_ZERO))
    log_complete, day_costs = log_arrived.sum(axis=0), problem.day_costs(first, count)
    safe = boxes.window.round_up(boxes.lead_times.room_for(boxes.lead_times.longest))

    planned, to_order = schedule.planned, np.flatnonzero(boxes.to_order)
    by_supplier = to_order[np.argsort(inputs.order_group[to_order], kind="stable")]
    for own in np.split(by_supplier, np.flatnonzero(np.diff(inputs.order_group[by_supplier])) + 1):
        if len(own) < 2:
            continue
        others = log_complete - log_arrived[list(set(order_of[own].tolist()))].sum(axis=0)
        # The supplier's later orders matter only if its first is not later still.
        leading = log_arrived[order_of[own[planned[own].argmax()]]]
        stakes = day_costs * np.exp([others, others + leading])
        days = boxes.window.days_between(own[0], boxes.window.lowest[own].min(), safe[own].max())
        lines = _Lines.of(boxes, own, holding[own], days, stakes, first)
        planned[own] = days[_best_runs(lines, order_costs[own[0]], inputs.delay_correlation)]
    return planned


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
        tails = np.ones((len(own), max(lead_times.longest.max(), 1) + 1))
        tails[:, 1:] = lead_times.table[lead_times.rows, : tails.shape[1] - 1]
        lost = np.zeros((2, stakes.shape[1] + 1))
        stakes.cumsum(axis=1, out=lost[:, 1:])

        def totals(arrivals: Ints) -> Floats:
            return lost.take(arrivals - first, axis=1, mode="clip")

        clock = lead_times.clocks[lead_times.clock_of[0]]
        late_first, late = clock.increments(totals, days, tails.shape[1])
        early = (holding * lead_times.days_early(days[:, None].repeat(len(own), axis=1))).T
        early[(days < window.lowest[own, None]) | (days > window.highest[own, None])] = np.inf
        return cls(tails, early, late_first.T, late.T)


def _best_runs(lines: _Lines, order_cost: float, delay_correlation: float) -> Ints:
    """For each box, the place of its order among the days."""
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
    """Of blocks of the queue that stay whole. A box tied to its day is never bound to another."""
    splits = np.flatnonzero(np.diff(days)) + 1
    chosen = np.zeros(len(splits), dtype=bool)
    chosen[np.linspace(0, len(splits) - 1, min(len(splits), _MOST_SPLITS)).round().astype(int)] = (
        True
    )
    chosen |= np.isin(days[splits], days[tied]) | np.isin(days[splits - 1], days[tied])
    return np.concatenate([[0], splits[chosen], [len(days)]])
