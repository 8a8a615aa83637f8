"""What is on order and no longer needed."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import reduce

import numpy as np

from planner import wording
from planner.advice.advice import Advice, outcome, trifle, worth
from planner.names import name_key
from planner.optimize.heuristics import best_quantity
from planner.planning.buying import Buying
from planner.planning.lines import Delivery
from planner.planning.lots import ALL
from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.supply import Placed
from planner.project import Component, OrderLine, Project
from planner.project.ordering import Place, line_at, order_lines, with_lines
from planner.project.purchase_order import beyond
from planner.project.supplier import CancelDays


@dataclass(frozen=True)
class Cut(Advice):
    """The supplier reduces or cancels a line.

    Attributes:
        keep: The line's new quantity. If no more than has come, the rest is cancelled.
        unit_cost: Its price then, which is higher if it loses a price break.
        cash: The money that is not spent.
        from_stock: The pieces that stock then stands in for.
        removed: Its part is no longer in the bill of materials.
        assured: The supplier's terms allow it. If they are not known, it is something to ask for.
    """

    place: Place
    keep: float
    unit_cost: float
    cash: float
    from_stock: float = 0.0
    removed: bool = False
    assured: bool = False

    def cancels(self, line: OrderLine) -> bool:
        """Whether it cancels all that is still due on the line."""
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
    """The cuts to make in open orders, the most money first.

    A line for a removed part is listed however little it is worth.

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
    """The best number of kits, leaving timing aside, if only what has come had to be paid for."""
    inputs, received = plan.inputs, np.zeros(len(plan.lines))
    if len(inputs.quantities) == 1 or not any(supply.awaited for supply in inputs.supplies):
        return plan.quantity
    for supply in inputs.supplies:
        if supply.placed and supply.placed.received:
            received[supply.part] += supply.placed.pieces
    buying = Buying.at_once(inputs.new_lines.buying.offer[inputs.new_lines.buying.upto == ALL])
    afresh = replace(inputs.with_buying(buying), offers=inputs.offers.with_committed(received))
    one_for_each_supplier = np.zeros(afresh.box_of.max() + 1, dtype=np.int64)
    return best_quantity(OrderModel(afresh, one_for_each_supplier), 0.0)


def may_cancel(terms: CancelDays | None, promise: date, today: date) -> bool:
    """Whether a line can still be cut free of charge, or at least the buyer can ask."""
    return terms is None or (terms != "never" and (promise - today).days >= terms)


def _for_kits(plan: Plan, kits: int) -> list[Cut]:
    """The cuts that leave enough pieces for so many kits, the most money first."""
    lots, cuts = plan.inputs.lots, _of_removed_parts(plan)
    over = lots.committed - lots.needed(np.array([kits]))[0]
    # A backup, or a line that has a fallback, is worth more than its pieces.
    covering = {*plan.inputs.backups(plan.quantity)[1].tolist()}
    covering |= {each.covered for each in plan.inputs.fallbacks}
    for row in np.flatnonzero(over + lots.on_hand > 0).tolist():
        spare = max(float(over[row]), 0.0)
        stock = float(lots.on_hand[row] + over[row]) - spare
        awaited = [each for each in plan.lines[row].deliveries if each.supply.awaited]
        # Once a spare line has to stay, cutting another leaves the kit waiting for that one.
        risky = False
        for each in sorted(awaited, key=lambda each: (each.needed, -each.deliver_by.toordinal())):
            cut = _best_cut(plan, each, spare, stock)
            if cut and (risky or each.number in covering) and worth(plan, cut) < 0:
                cut = None
            if cut:
                spare = beyond(spare, line_at(plan.project, cut.place).quantity - cut.keep)
                stock = beyond(stock, cut.from_stock)
                cuts.append(cut)
            risky |= not cut
    return sorted(cuts, key=lambda cut: -cut.cash)


def _of_removed_parts(plan: Plan) -> list[Cut]:
    """A cancellation of each open line whose part is no longer in the job, if its terms allow."""
    cuts, suppliers, today = [], plan.project.supplier_settings(), plan.dates.today
    for place, order, line, part in order_lines(plan.project):
        if part is None and line.still_due:
            terms = getattr(suppliers.get(name_key(order.supplier)), "cancel_days", None)
            if may_cancel(terms, line.promise or today, today):
                cost = line.unit_cost or 0.0
                cash = line.still_due * cost
                cuts.append(Cut(place, line.accepted, cost, cash, 0.0, True, terms is not None))
    return cuts


def _best_cut(plan: Plan, delivery: Delivery, spare: float, stock: float) -> Cut | None:
    """The cut of one open line that saves most. None if it cannot be cut, or saves too little.

    `spare` pieces are beyond the need, and `stock` more can go if stock takes their place.
    """
    supply, project = delivery.supply, plan.project
    assert supply.placed
    if not may_cancel(supply.cancel_days, delivery.deliver_by, plan.dates.today):
        return None
    line, price = line_at(project, delivery.place), supply.placed.unit_cost
    # Stock is charged at its own cost, so a line at a price break can be the cheaper.
    listed = supply.terms.price_at(line.quantity)
    stock_cost = price * project.components[supply.part].cost_of_stock / listed if listed else price
    cuts = [
        Cut(
            delivery.place,
            keep,
            cost,
            line.quantity * price - keep * cost,
            beyond(line.quantity - keep, spare),
            assured=supply.cancel_days is not None,
        )
        for most in {spare, spare + stock} - {0}
        for keep, cost in _ways_to_cut(project, supply.terms, supply.placed, most)
    ]

    def saving(cut: Cut) -> tuple[int, float]:
        return round((cut.cash - cut.from_stock * stock_cost) / wording.HALF_A_CENT), cut.cash

    best = max(cuts, key=saving, default=None)
    return best if best and best.cash >= trifle(plan) and saving(best)[0] >= 0 else None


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
    """The most of its `spare` pieces that a job can take off a line that it shares with others.

    Packs and the minimum hold for the whole line, and its price stays.
    """
    if line.share_of is None:  # A file of format 2 does not say how large the whole is.
        ruled = part.pack_size > 1 or part.min_order or part.price_breaks
        return spare if spare == line.still_due or not ruled else 0.0
    reached = [each.quantity for each in part.price_breaks if each.quantity <= line.share_of]
    least = max(line.share_of - spare, part.min_order, *reached)
    return beyond(line.share_of, _in_packs(part, least))


def _in_packs(part: Component, pieces: float) -> float:
    return round(math.ceil(pieces / part.pack_size - 1e-9) * part.pack_size, 9)
