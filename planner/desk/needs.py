"""How many pieces a job could use, and how much stock its plan does."""

import math
from contextlib import suppress
from typing import NamedTuple

from planner.errors import InputError
from planner.forecast.pmf import quantile
from planner.names import name_key
from planner.planning import Plan
from planner.planning.lines import Line
from planner.planning.solver_input import FIRM, demand_of
from planner.project import Component, CustomerOrder, Project
from planner.project.ordering import order_lines

# Parts that are sold by length or weight are shared out to this many steps a unit.
_STEPS = 10**6


class Kits(NamedTuple):
    """How many kits a job may build, known without planning it.

    Attributes:
        most: The fixed quantity, or else the most that the customer might take.
        likely: The same, but for the last 1% of the demand.
        unfixed: `most`, if a fixed quantity were set free and that raised it.
        setups: The releases, each of which takes a part's extra pieces.
    """

    most: int
    likely: int
    unfixed: int
    setups: int


def kits_of(order: CustomerOrder) -> Kits:
    """The most and the likely kits for a customer's order, from its demand alone."""
    most = likely = order.min_quantity
    with suppress(InputError):
        if order.demand:
            demand = demand_of(order)
            most, likely = max(demand.most, most), max(quantile(demand.pmf, 1 - FIRM), likely)
    setups = setups_of(order)
    if (fixed := order.build_quantity) is not None:
        return Kits(fixed, fixed, max(most, fixed), setups)
    return Kits(most, likely, most, setups)


def setups_of(order: CustomerOrder) -> int:
    """How often the line is set up: once for each release that has any units."""
    return 1 + sum(each.quantity > 0 for each in order.releases)


class Need(NamedTuple):
    """What a job lacks of one part, if it builds as many kits as it ever might.

    Attributes:
        row: Its position among the job's parts.
        unordered: The pieces that are neither received nor on order.
        unreceived: Those that are not here, were a fixed quantity set free. Stock beyond
            `unordered` only spares a wait, or serves a what-if.
    """

    row: int
    unordered: float
    unreceived: float


# By the part's `name_key`. A job may list a part more than once.
Needs = dict[str, list[Need]]


def needs_of(project: Project, kits: Kits) -> Needs:
    """What the job lacks of each of its parts."""
    parts = project.components
    received, due = [0.0] * len(parts), [0.0] * len(parts)
    for _, _, line, row in order_lines(project):
        if row is not None:
            received[row] += line.kept
            due[row] += line.still_due
    needs: Needs = {}
    for row, part in enumerate(parts):
        unordered = whole_pieces(part, kits.most, kits.setups, received[row] + due[row])
        need = Need(row, unordered, whole_pieces(part, kits.unfixed, kits.setups, received[row]))
        needs.setdefault(name_key(part.part), []).append(need)
    return needs


def pieces_for(part: Component, kits: int, setups: int) -> float:
    """The pieces of a part that so many kits take, with scrap and the pieces for setting up."""
    return kits * part.per_unit * (1 + part.scrap) + bool(kits) * setups * part.extra_pieces


def whole_pieces(part: Component, kits: int, setups: int, had: float = 0.0) -> float:
    """The pieces of a part that so many kits take, beyond the `had` that there are.

    It is rounded up, since a hair too little would set off an order.
    """
    steps, lacking = _STEPS if part.pack_size % 1 else 1, pieces_for(part, kits, setups) - had
    return max(math.ceil(lacking * steps * (1 - 1e-13) - 1e-9), 0) / steps


def pieces_received(line: Line) -> float:
    return sum(d.pieces for d in line.deliveries if d.supply.placed and not d.supply.awaited)


def stock_relied_on(plan: Plan) -> list[float]:
    """For each part, the pieces of stock that the plan uses up, or uses while an order is late."""

    def relied(line: Line) -> float:
        coming = sum(each.pieces for each in line.deliveries if each.needed and each.supply.awaited)
        bought = pieces_received(line) + coming + sum(x.pieces for x in line.new if x.needed)
        lacking = whole_pieces(line.component, plan.quantity, len(plan.releases), bought)
        return min(lacking, line.component.on_hand)

    return [relied(line) if line.component.on_hand else 0.0 for line in plan.lines]
