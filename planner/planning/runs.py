"""Cutting one supplier's lines into orders, with every other supplier's held as they are.

Let Q(t) be the chance that the others are all at most t days late, and K(t) what the next day of
delay costs. An order with lines S, placed x days before the kit date, then costs

    order cost + sum over S of h_i (x - E[L_i]) + sum over t of K(t) Q(t) (1 - F_S(x + t))

Sort the lines by their own best days, and dynamic programming cuts that list into the best runs.
"""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.lead_times import NEGLIGIBLE
from planner.planning.model import last_line
from planner.planning.schedule import Schedule

# A longer list may be cut in only this many places. The work grows with their square.
_MOST_CUTS = 36


def better_days(schedule: Schedule) -> Ints:
    """A day for each box, which is the same for those that had better share an order."""
    job, problem, order_of = schedule.job, schedule.problem, schedule.model.order_of
    boxes, holding = job.boxes(schedule.quantity), job.holding(schedule.quantity)
    order_costs = np.zeros(len(order_of))
    order_costs[job.box_of[: job.parts]] = job.order_cost_of
    first = problem.lead_times.least_delay(problem.window.highest)
    count = max(boxes.lead_times.greatest_delay(boxes.window.lowest) - first, 1)
    tails = problem.lead_times.tails(schedule.timing.planned, count, first)
    log_arrived = np.log(np.maximum(1 - tails, NEGLIGIBLE))
    log_complete, day_costs = log_arrived.sum(axis=0), problem.day_costs(first, count)

    planned, to_order = schedule.planned, np.flatnonzero(boxes.to_order)
    by_supplier = to_order[np.argsort(job.company[to_order], kind="stable")]
    for own in np.split(by_supplier, np.flatnonzero(np.diff(job.company[by_supplier])) + 1):
        if len(own) < 2:
            continue
        others = log_complete - log_arrived[np.unique(order_of[own])].sum(axis=0)
        # The supplier's later orders matter only if its first is not later still.
        leading = log_arrived[order_of[own[planned[own].argmax()]]]
        stakes = [day_costs * np.exp(others), day_costs * np.exp(others + leading)]
        lines = _Lines.of(schedule, own, holding[own], stakes, first)
        planned[own] = lines.days[_best_runs(lines, order_costs[own[0]], job.luck)]
    return planned


@dataclass(frozen=True, eq=False)
class _Lines:
    """One supplier's boxes. Costs have a column for each of `days`.

    Attributes:
        tails, rows: `tails[rows[i]]` is box i's P(L > d), from d = -1.
        early: What each costs to hold until the kit date; infinite on a day that it may not have.
        late: Turns a tail into the cost of lateness: for the first order, and for any other.
    """

    days: Ints
    tails: Floats
    rows: Ints
    early: Floats
    late: list[Floats]

    @classmethod
    def of(
        cls, schedule: Schedule, own: Ints, holding: Floats, stakes: list[Floats], first: int
    ) -> "_Lines":
        boxes = schedule.job.boxes(schedule.quantity)
        lead_times, window = boxes.lead_times.select(own), boxes.window
        lowest, highest = window.lowest[own], window.highest[own]
        safe = window.round_up(boxes.lead_times.room_for(boxes.lead_times.longest))
        days = window.days_between(lowest.min(), safe[own].max())
        used, rows = np.unique(lead_times.rows, return_inverse=True)
        span = int(lead_times.longest.max()) + 1
        tails = np.column_stack([np.ones(len(used)), lead_times.table[used, : span - 1]])
        arrivals = lead_times.clocks[lead_times.clock_of[0]].arrival(days, np.arange(span)[:, None])
        early = -holding[:, None] * (tails @ np.diff(arrivals, axis=0, prepend=0))[rows]
        early[(days < lowest[:, None]) | (days > highest[:, None])] = np.inf
        by_day = [
            np.append(0, each.cumsum()).take(arrivals - first, mode="clip") for each in stakes
        ]
        return cls(days, tails, rows, early, [np.diff(each, axis=0, prepend=0) for each in by_day])


def _best_runs(lines: _Lines, order_cost: float, luck: float) -> Ints:
    """For each box, the place in `lines.days` of its order."""
    alone = lines.early + (lines.tails @ lines.late[1])[lines.rows]
    own_days, slowness = alone.argmin(axis=1), lines.tails.sum(axis=1)[lines.rows]
    queue = np.lexsort((-slowness, -own_days))
    blocks = _blocks(queue, own_days[queue], np.isfinite(lines.early[queue]).sum(axis=1) == 1)
    highest = np.array([lines.tails[np.unique(lines.rows[block])].max(axis=0) for block in blocks])
    arrived = np.array([(1 - lines.tails[lines.rows[block]]).prod(axis=0) for block in blocks])
    early = np.array([lines.early[block].sum(axis=0) for block in blocks])

    # Working back from the end: the least cost of the blocks from each on, and its first run.
    least, runs = np.zeros(len(blocks) + 1), {}
    for start in reversed(range(len(blocks))):
        tails = last_line(
            np.maximum.accumulate(highest[start:]), 1 - np.cumprod(arrived[start:], axis=0), luck
        )
        costs = early[start:].cumsum(axis=0) + tails @ lines.late[start > 0]
        totals = order_cost + costs.min(axis=1) + least[start + 1 :]
        length = len(totals) - int(totals[::-1].argmin())  # A tie goes to the longer run.
        least[start], runs[start] = totals[length - 1], (length, costs[length - 1].argmin())
    chosen, start = own_days.copy(), 0
    while start < len(blocks):
        length, day = runs[start]
        if np.isfinite(least[start]):
            chosen[np.concatenate(blocks[start : start + length])] = day
        start += length
    return np.asarray(chosen)


def _blocks(queue: Ints, days: Ints, tied: Bools) -> list[Ints]:
    """The queue in pieces that stay whole. A box tied to its day is never bound to another day."""
    if len(queue) <= _MOST_CUTS:
        return np.split(queue, len(queue))
    cuts = np.flatnonzero(np.diff(days)) + 1
    chosen = np.zeros(len(cuts), dtype=bool)
    chosen[np.linspace(0, len(cuts) - 1, min(len(cuts), _MOST_CUTS)).round().astype(int)] = True
    chosen |= np.isin(days[cuts], days[tied]) | np.isin(days[cuts - 1], days[tied])
    return np.split(queue, cuts[chosen])
