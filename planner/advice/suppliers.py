"""What a supplier that keeps its word, a shorter lead time or another source would be worth."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar

from scipy.optimize import brentq

from planner import wording
from planner.advice.advice import Advice, most_priced, pays, worth
from planner.advice.shelf import SHIPPING_DAYS
from planner.errors import InputError
from planner.names import name_key
from planner.planning.lines import Delivery
from planner.planning.plan import Plan
from planner.progress import Progress, unwatched
from planner.project import Component, Project
from planner.project.edit import changed, with_components
from planner.project.lead_time import Estimate, FixedLeadTime
from planner.project.ordering import Place, with_lines, with_parts


@dataclass(frozen=True)
class Guarantee(Advice):
    """A supplier delivers this job's parts on the day that it has quoted or promised.

    Attributes:
        quotes: The row of each of its parts, with the days that it then takes.
    """

    supplier: str
    quotes: tuple[tuple[int, int], ...]

    def edit(self, project: Project) -> Project:
        def sure(row: int, days: int) -> FixedLeadTime:
            return FixedLeadTime(days=days if project.components[row].quoted_days is None else None)

        return with_components(project, {x[0]: {"lead_time": sure(*x)} for x in self.quotes})


def unsure_suppliers(plan: Plan) -> list[Guarantee]:
    """Each supplier that may yet be late. Those whose delays seem to cost most come first."""
    lines: dict[str, list[Delivery]] = defaultdict(list)
    for each in plan.deliveries:
        supply = each.supply
        to_come = each.needed and (supply.awaited or not supply.placed)
        if to_come and len(supply.forecast.pmf) > supply.quote + 1:
            lines[name_key(supply.supplier)].append(each)

    def cost(own: list[Delivery]) -> float:
        held = sum(x.spend * max(x.buffer_days, 0) for x in own if not x.supply.placed)
        return plan.inputs.daily_rate * held + sum(x.money_at_risk for x in own)

    return [
        Guarantee(
            own[0].supply.supplier, tuple({x.supply.part: x.supply.quote for x in own}.items())
        )
        for own in sorted(lines.values(), key=cost, reverse=True)
    ]


def guarantees(
    plan: Plan, most: int | None = None, progress: Progress = unwatched
) -> list[Guarantee]:
    """Those that gain, the best first, of the `most` likeliest."""
    tried = unsure_suppliers(plan)[: most or 2 * most_priced(plan)]
    gains = {}
    for done, each in enumerate(tried):
        progress(done / len(tried))
        gains[each] = worth(plan, each)
    return sorted((x for x in tried if gains[x] >= wording.HALF_A_CENT), key=lambda x: -gains[x])


@dataclass(frozen=True)
class ShorterQuotes(Advice):
    """Parts that are still to order, and would come too late, are quoted at fewer days.

    Attributes:
        quotes: The row of each part, with its new quoted lead time.
    """

    quotes: tuple[tuple[int, int], ...]

    def edit(self, project: Project) -> Project:
        parts = list(project.components)
        for row, days in self.quotes:
            parts[row] = changed(parts[row], quoted_days=days, lead_time=_if_it_follows(parts[row]))
        return with_parts(project, parts)


def shorter_quotes(plan: Plan) -> list[ShorterQuotes]:
    """For all the parts whose quote does not fit, at once: the kit waits for the last of them."""
    quotes: dict[int, int] = {}
    for line in (line for order in plan.orders for line in order.lines):
        days = max((line.needed_by - plan.dates.first_order).days, SHIPPING_DAYS)
        if line.buffer_days < 0 and days < line.supply.quote:
            quotes.setdefault(line.supply.part, days)
    advice = ShorterQuotes(tuple(quotes.items()))
    return [advice] if quotes and pays(plan, advice) else []


def _if_it_follows(part: Component) -> object:
    """The buyer's estimate, unless it counts from the order and so would ignore a new quote."""
    own = part.lead_time
    fixed_days = isinstance(own, Estimate) and not own.from_quote and own != FixedLeadTime()
    return None if fixed_days else own


@dataclass(frozen=True)
class OtherSource(Advice):
    """A part is bought from another supplier. It keeps its minimum order and its pack size.

    Attributes:
        part: Its row.
        cancelled: Its open lines, which are cancelled free of charge.
    """

    recommended: ClassVar[bool] = False

    part: int
    supplier: str
    quoted_days: int
    unit_cost: float
    cancelled: tuple[Place, ...] = ()

    def edit(self, project: Project) -> Project:
        parts = list(project.components)
        part = parts[self.part]
        terms: dict[str, Any] = {"quoted_days": self.quoted_days, "unit_cost": self.unit_cost}
        if part.on_hand and self.unit_cost != part.cost_of_stock:
            terms["stock_cost"] = part.cost_of_stock
        if name_key(self.supplier) != part.source_id:
            terms |= {"supplier": self.supplier, "supplier_part": "", "supplier_stock": None}
            terms |= {"lead_time": None, "price_breaks": (), "shipment": ""}
        parts[self.part] = changed(part, **terms)
        return with_parts(with_lines(project, {x: {"closed": True} for x in self.cancelled}), parts)


def other_source(plan: Plan, part: int, supplier: str, days: int, unit_cost: float) -> OtherSource:
    """If all of the part is on order, what is still due is cancelled."""
    line = plan.lines[part]
    due = tuple(each.place for each in line.deliveries if each.supply.awaited)
    if not (line.to_place or due):
        raise InputError("Nothing is left to order of that part, or to wait for. Choose another.")
    return OtherSource(part, supplier, days, unit_cost, () if line.to_place else due)


def break_even(plan: Plan, source: OtherSource) -> float | None:
    """The unit cost at which the switch neither gains nor loses.

    None if it loses even when the part is free, or if the cost makes no difference.
    """

    @cache
    def advantage(cost: float) -> float:
        return worth(plan, replace(source, unit_cost=cost))

    # Dearer than this, one part would swallow the whole selling price.
    order, part, cost = plan.project.order, plan.project.components[source.part], source.unit_cost
    ceiling = min((order.price or 0) / part.per_unit, 1e12)
    low, high = (cost, max(ceiling, cost)) if advantage(cost) >= 0 else (0.0, cost)
    if not advantage(low) >= 0 > advantage(high):
        return None
    return float(brentq(advantage, low, high, xtol=1e-6, rtol=1e-5))
