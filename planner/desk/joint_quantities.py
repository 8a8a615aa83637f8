"""How many kits each job should buy for, once they share a minimum, a pack or a price break.

Alone, a job that must buy 100 motors anyway plans for more kits than it would if each motor had to
be paid for. On a joint order the spares are no longer its own, so the quantities are chosen again.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from planner.arrays import Floats, Ints
from planner.planning import Plan
from planner.planning.choosing import has_choices
from planner.planning.lots import Lots
from planner.planning.model import OrderModel
from planner.planning.schedule import schedule_on
from planner.project import Component

# Two jobs' quantities are tried against each other, so many of each at a time.
_TRIED = 60
_MOST_ROUNDS = 4
_BY_THE_MILLIONTH = 1e-6


def buying(part: Component, pieces: Floats) -> tuple[Floats, Floats]:
    """The pieces and the spend of the cheapest order for each of these numbers of pieces."""
    bought, spend = Lots.of([part]).for_pieces(np.maximum(pieces, _BY_THE_MILLIONTH)[:, None])
    return bought[:, 0], spend[:, 0]


@dataclass(frozen=True, eq=False)
class _Job:
    """One job's plan, with its shared parts bought by the piece.

    `rows` has those parts' positions, by shared line. `allowed` has the numbers of kits that it may
    buy for.
    """

    plan: Plan
    rows: Mapping[int, int]
    model: OrderModel
    allowed: range

    @classmethod
    def of(cls, plan: Plan, rows: Mapping[int, int]) -> "_Job":
        inputs, parts = plan.inputs, list(plan.project.components)
        for row in rows.values():
            step = _BY_THE_MILLIONTH if parts[row].pack_size % 1 else 1
            parts[row] = parts[row].model_copy(
                update={"min_order": 0, "pack_size": step, "price_breaks": ()}
            )
        rules = replace(Lots.of(parts), committed=inputs.lots.committed)
        loose = replace(inputs, offers=replace(inputs.offers, rules=rules))
        # The order must keep its lines.
        least = int(inputs.needed_from[inputs.needed(plan.quantity)].max(initial=1))
        more = inputs.needed_from[~inputs.needed(plan.quantity)]
        stop = min(inputs.quantities.stop, int(more.min(initial=inputs.quantities.stop)))
        allowed = range(max(inputs.quantities.start, least), stop)
        return cls(plan, rows, OrderModel(loose, plan.schedule.model.order_of), allowed)

    def tried(self, around: int, reach: int) -> Ints:
        """Numbers of kits to try, spread evenly within `reach` of `around`."""
        low = max(self.allowed.start, around - reach)
        high = min(self.allowed.stop - 1, around + reach)
        return np.union1d(np.linspace(low, high, _TRIED).round().astype(np.int64), [around])

    def priced(self, quantities: Ints, lines: int) -> tuple[Floats, Floats]:
        """For each number of kits, the cost without the shared lines, and the pieces on those."""
        (costs,) = self.model.price_grid(self.plan.schedule.timing.planned[None], quantities)[1]
        purchase, rows = self.model.inputs.lots.buy(quantities), list(self.rows.values())
        pieces = np.zeros((len(quantities), lines))
        pieces[:, list(self.rows)] = purchase.pieces[:, rows]
        return costs - purchase.spend[:, rows].sum(axis=1), pieces


def best_together(plans: Sequence[Plan], shared: Sequence[Mapping[int, int]]) -> list[Plan]:
    """The plans, on their own dates, at the quantities that earn the most together.

    Args:
        shared: For each shared line, its part's row in each plan that has it, by the plan's place.
    """
    parts = [plans[min(line)].project.components[line[min(line)]] for line in shared]
    ruled = [at for at, x in enumerate(parts) if x.min_order or x.pack_size > 1 or x.price_breaks]
    firm = all(len(plan.inputs.quantities) == 1 for plan in plans)
    # Another quantity could change a job's sources or lots, and with them the order itself.
    simple = all(
        len(x.inputs.offers.part) == len(x.lines) and not has_choices(x.inputs) for x in plans
    )
    if not ruled or firm or not simple:
        return list(plans)
    parts, shared = [parts[at] for at in ruled], [shared[at] for at in ruled]
    jobs = [
        _Job.of(plan, {line: rows[at] for line, rows in enumerate(shared) if at in rows})
        for at, plan in enumerate(plans)
    ]
    chosen, reach = [plan.quantity for plan in plans], max(len(job.allowed) for job in jobs)
    for _ in range(_MOST_ROUNDS):
        before = list(chosen)
        for pair in combinations(range(len(jobs)), 2):
            chosen[pair[0]], chosen[pair[1]] = _best_pair(jobs, parts, chosen, pair, reach)
        if chosen == before and reach <= _TRIED // 2:
            break
        reach = max(4 * reach // _TRIED, _TRIED // 2 - 1)
    return [
        plan
        if quantity == plan.quantity
        else replace(plan, schedule=schedule_on(plan.inputs, quantity, plan.schedule.planned))
        for plan, quantity in zip(plans, chosen, strict=True)
    ]


def _best_pair(
    jobs: list[_Job], parts: list[Component], chosen: list[int], pair: tuple[int, int], reach: int
) -> tuple[int, int]:
    """The best numbers of kits for two of the jobs, while the others keep theirs.

    Two move at once because, within a minimum, one job can only gain what another gives up.
    """
    tried = [jobs[at].tried(chosen[at], reach) for at in pair]
    (first, own), (second, other) = (
        jobs[at].priced(each, len(parts)) for at, each in zip(pair, tried, strict=True)
    )
    pieces, costs = own[:, None] + other, first[:, None] + second
    for at in set(range(len(jobs))) - set(pair):
        pieces = pieces + jobs[at].priced(np.array([chosen[at]]), len(parts))[1]
    for line, part in enumerate(parts):
        costs = costs + buying(part, pieces[..., line].ravel())[1].reshape(costs.shape)
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    return int(tried[0][row]), int(tried[1][column])
