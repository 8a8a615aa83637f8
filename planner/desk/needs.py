"""How much stock a job could use, and how much its plan does."""

import math
from contextlib import suppress
from typing import NamedTuple

from planner.errors import InputError
from planner.names import name_key
from planner.planning import Plan
from planner.planning.job import demand_of
from planner.planning.lines import Line
from planner.project import Component, Order, Project
from planner.project.ordering import order_lines

# Parts that are sold by length or weight are shared out to this many steps a unit.
_STEPS = 10**6


class Need(NamedTuple):
    """One part of a job, if the job builds as many kits as it ever might.

    Attributes:
        row: Its position among the job's parts.
        unordered: The pieces that are neither received nor on order.
        unreceived: Those that are not here, were a fixed quantity set free. Stock beyond
            `unordered` only spares a wait, or serves a what-if.
    """

    row: int
    unordered: float
    unreceived: float


def needs_of(project: Project) -> dict[str, list[Need]]:
    """By the part's `name_key`. A job may list a part more than once."""
    kits, parts = _most_kits(project.order), project.components
    if (fixed := project.order.build_quantity) is None:
        fixed = kits
    received, due = [0.0] * len(parts), [0.0] * len(parts)
    for _, _, line, row in order_lines(project):
        if row is not None:
            received[row] += line.kept
            due[row] += line.still_due
    needs: dict[str, list[Need]] = {}
    for row, part in enumerate(parts):
        unordered = pieces_for(part, fixed) - received[row] - due[row]
        unreceived = pieces_for(part, max(kits, fixed)) - received[row]
        need = Need(row, _whole(part, unordered), _whole(part, unreceived))
        needs.setdefault(name_key(part.part), []).append(need)
    return needs


def pieces_for(part: Component, kits: int) -> float:
    return kits * part.per_unit * (1 + part.scrap)


def pieces_received(line: Line) -> float:
    return sum(d.pieces for d in line.deliveries if d.source.placed and not d.source.awaited)


def stock_relied_on(plan: Plan) -> list[float]:
    """For each part, the stock that the plan uses up or builds with while an order is late."""

    def relied(line: Line) -> float:
        part = line.component
        coming = sum(each.pieces for each in line.deliveries if each.needed and each.source.awaited)
        rest = pieces_for(part, plan.quantity) - pieces_received(line) - coming - line.to_order
        return min(_whole(part, rest), part.on_hand)

    return [relied(line) if line.component.on_hand else 0.0 for line in plan.lines]


def _most_kits(order: Order) -> int:
    with suppress(InputError):
        if order.demand:
            return max(demand_of(order).most, order.min_quantity)
    return order.min_quantity


def _whole(part: Component, pieces: float) -> float:
    """Rounded up, because a hair too little would set off an order."""
    steps = _STEPS if part.pack_size % 1 else 1
    return max(math.ceil(pieces * steps * (1 - 1e-13) - 1e-9), 0) / steps
