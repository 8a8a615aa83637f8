"""What is on order and no longer needed."""

import math
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from planner import wording
from planner.advice.advice import Advice, outcome, trifle, worth
from planner.optimize.heuristics import best_quantity
from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.supply import Placed
from planner.project import Component, OrderLine, Project
from planner.project.ordering import Place, line_at, order_lines, with_lines
from planner.project.purchase_order import beyond


@dataclass(frozen=True)
class Cut(Advice):
    """The supplier reduces or cancels a line.

    Attributes:
        keep: The line's new quantity. If no more than has come, the rest is cancelled.
        unit_cost: Its price then, which is higher if it loses a price break.
        cash: The money that is not spent.
        from_stock: The pieces that stock then stands in for.
        removed: Its part is no longer in the bill of materials.
    """

    place: Place
    keep: float
    unit_cost: float
    cash: float
    from_stock: float = 0.0
    removed: bool = False

    def cancels(self, line: OrderLine) -> bool:
        return self.keep <= line.accepted

    def edit(self, project: Project) -> Project:
        kept = {"quantity": self.keep, "unit_cost": self.unit_cost}
        cancels = self.cancels(line_at(project, self.place))
        return with_lines(project, {self.place: {"closed": True} if cancels else kept})


@dataclass(frozen=True)
class FewerKits(Advice):
    """Cuts that pay only together, because the job then builds fewer kits.

    With only one of them made, the other lines would still be paid for, and it would pay to buy
    those pieces back.
    """

    cuts: tuple[Cut, ...]

    @property
    def cash(self) -> float:
        return sum(cut.cash for cut in self.cuts)

    def edit(self, project: Project) -> Project:
        return reduce(lambda done, cut: cut.edit(done), self.cuts, project)


def to_cut(plan: Plan) -> list[Cut | FewerKits]:
    """The most money first. A line for a removed part is listed however little it is worth.

    The plan's quantity takes what is on order as spent. If it can be cut, fewer kits may pay more.
    """
    cuts, fewer = _for_kits(plan, plan.quantity), _if_nothing_were_sunk(plan)
    deeper = FewerKits(tuple(_for_kits(plan, fewer) if fewer < plan.quantity else cuts))
    if deeper.cash < FewerKits(tuple(cuts)).cash + trifle(plan):
        return list(cuts)
    # Timing can bring the quantity lower still, and then more can go.
    while (after := outcome(plan, deeper)).quantity < fewer:
        fewer = after.quantity
        deeper = FewerKits(tuple(_for_kits(plan, fewer)))
    cut_parts = {line_at(plan.project, cut.place).part_id for cut in deeper.cuts}
    to_place = {line.component.id for line in plan.lines if line.to_place}
    buys_back = (cut_parts - to_place) & after.order_dates.keys()
    to_beat = worth(plan, FewerKits(tuple(cuts))) if cuts else 0.0
    return [deeper] if after.gain >= to_beat + trifle(plan) and not buys_back else list(cuts)


def _if_nothing_were_sunk(plan: Plan) -> int:
    """The best quantity, but for timing, if only what has come had to be paid for."""
    inputs, received = plan.inputs, np.zeros(len(plan.lines))
    if len(inputs.quantities) == 1 or not any(supply.awaited for supply in inputs.supplies):
        return plan.quantity
    for supply in inputs.supplies:
        if supply.placed and supply.placed.received:
            received[supply.part] += supply.placed.pieces
    return best_quantity(OrderModel(inputs.with_committed(received), plan.best.model.order_of), 0.0)


@dataclass
class _Excess:
    """The pieces of a part that can go: those beyond the need, then those that stock replaces."""

    part: Component
    spare: float
    stock: float
    least_cash: float
    cuts: list[Cut] = field(default_factory=list)

    def take_from(self, project: Project, placed: Placed) -> None:
        """The best cut of this line, if there is one worth making."""
        line, price = line_at(project, placed.place), placed.unit_cost
        # Stock is charged at its own cost, so a line at a price break can be the cheaper.
        listed = self.part.price_at(line.quantity)
        stock_cost = price * self.part.cost_of_stock / listed if listed else price
        cuts = []
        for most in {self.spare, self.spare + self.stock}:
            for keep, cost in _ways_to_cut(project, self.part, placed, most) if most > 0 else ():
                cash = line.quantity * price - keep * cost
                stock = beyond(line.quantity - keep, self.spare)
                cuts.append(Cut(placed.place, keep, cost, cash, stock))

        def saving(cut: Cut) -> tuple[float, float]:
            return round((cut.cash - cut.from_stock * stock_cost) / wording.HALF_A_CENT), cut.cash

        best = max(cuts, key=saving, default=None)
        if best and best.cash >= self.least_cash and saving(best)[0] >= 0:
            self.spare = beyond(self.spare, line.quantity - best.keep)
            self.stock = beyond(self.stock, best.from_stock)
            self.cuts.append(best)


def _for_kits(plan: Plan, kits: int) -> list[Cut]:
    project, lots = plan.project, plan.inputs.lots
    cuts = [
        Cut(place, line.accepted, cost := line.unit_cost or 0.0, line.still_due * cost, 0.0, True)
        for place, _, line, part in order_lines(project)
        if part is None and line.still_due
    ]
    over = lots.committed - lots.needed(np.array([kits]))[0]
    for row in np.flatnonzero(over + lots.on_hand > 0).tolist():
        line, spare = plan.lines[row], max(float(over[row]), 0.0)
        stock = float(lots.on_hand[row] + over[row]) - spare
        excess = _Excess(line.component, spare, stock, trifle(plan))
        awaited = [each for each in line.deliveries if each.supply.awaited]
        for each in sorted(awaited, key=lambda each: (each.needed, -each.deliver_by.toordinal())):
            assert each.supply.placed
            excess.take_from(project, each.supply.placed)
        cuts += excess.cuts
    return sorted(cuts, key=lambda cut: -cut.cash)


def _ways_to_cut(
    project: Project, part: Component, placed: Placed, most: float
) -> list[tuple[float, float]]:
    """Quantities that the line could keep if up to `most` pieces went, each with its price."""
    line, price = line_at(project, placed.place), placed.unit_cost
    if line.share_of or (project.purchase_orders[placed.place.order].order_cost and not line.id):
        return [(line.quantity - _off_a_shared_line(part, line, min(most, line.still_due)), price)]
    if line.quantity - most <= line.accepted + 1e-6:
        return [(line.accepted, price)]
    least, listed = max(line.quantity - most, part.min_order), part.price_at(line.quantity)
    breaks = [each.quantity for each in part.price_breaks if least < each.quantity < line.quantity]
    keeps = [_in_packs(part, pieces) for pieces in (least, *breaks)]
    return [(x, price * part.price_at(x) / listed if listed else price) for x in keeps]


def _off_a_shared_line(part: Component, line: OrderLine, spare: float) -> float:
    """The most that can go. Packs and the minimum hold for the whole line, and its price stays."""
    if line.share_of is None:  # A file of format 2 does not say how large the whole is.
        ruled = part.pack_size > 1 or part.min_order or part.price_breaks
        return spare if spare == line.still_due or not ruled else 0.0
    reached = [each.quantity for each in part.price_breaks if each.quantity <= line.share_of]
    least = max(line.share_of - spare, part.min_order, *reached)
    return beyond(line.share_of, _in_packs(part, least))


def _in_packs(part: Component, pieces: float) -> float:
    return round(math.ceil(pieces / part.pack_size - 1e-9) * part.pack_size, 9)
