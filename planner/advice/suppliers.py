"""What a supplier that keeps its word, a shorter lead time or another source would be worth."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import ClassVar

from planner import wording
from planner.advice.advice import Advice, most_priced, pays, trifle, worth
from planner.names import name_key
from planner.planning.lines import Delivery
from planner.planning.offers import SHIPPING_DAYS
from planner.planning.plan import Plan
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.edit import changed, with_source
from planner.project.lead_time import FixedLeadTime, follows_the_quote
from planner.project.ordering import with_parts

# Each step toward a break-even price takes a plan.
_MOST_STEPS = 6


@dataclass(frozen=True)
class Guarantee(Advice):
    """A supplier delivers this job's parts on the day that it has quoted or promised.

    Attributes:
        quotes: The row of each of its parts, with the days that it then takes.
    """

    supplier: str
    quotes: tuple[tuple[int, int], ...]

    def edit(self, project: Project) -> Project:
        parts = list(project.components)
        for row, days in self.quotes:
            source = parts[row].bought_from(self.supplier)
            sure = FixedLeadTime(days=days if source.quoted_days is None else None)
            parts[row] = with_source(parts[row], source.supplier, lead_time=sure)
        return changed(project, components=parts)


def unsure_suppliers(plan: Plan) -> list[Guarantee]:
    """A `Guarantee` from each supplier that may yet be late, the dearest-seeming delays first."""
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
    """The guarantees that gain, the best first. Only the `most` promising are priced."""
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
        quotes: The row of each part, with its supplier and its new quoted lead time.
    """

    quotes: tuple[tuple[int, str, int], ...]

    def edit(self, project: Project) -> Project:
        parts = list(project.components)
        for row, supplier, days in self.quotes:
            own = parts[row].bought_from(supplier).lead_time
            lead_time = own if follows_the_quote(own) else None
            parts[row] = with_source(parts[row], supplier, quoted_days=days, lead_time=lead_time)
        return with_parts(project, parts)


def shorter_quotes(plan: Plan) -> list[ShorterQuotes]:
    """The advice to get shorter quoted lead times, if that pays."""
    return [each for each in quotes_that_would_fit(plan) if pays(plan, each)]


def quotes_that_would_fit(plan: Plan) -> list[ShorterQuotes]:
    """The advice to shorten every quoted lead time that does not fit, whether or not it pays.

    It is one piece of advice for all such parts, as the kit waits for the last of them.
    """
    quotes: dict[int, tuple[int, str, int]] = {}
    for line in (line for order in plan.to_send for line in order.lines if not line.covers):
        days = max((line.needed_by - plan.dates.first_order).days, SHIPPING_DAYS)
        if line.buffer_days < 0 and days < line.supply.quote:
            quotes.setdefault(line.supply.part, (line.supply.part, line.supply.supplier, days))
    advice = ShorterQuotes(tuple(quotes.values()))
    return [advice] if quotes else []


@dataclass(frozen=True)
class NewSource(Advice):
    """The part in this row gets another source, or new terms for one that it has.

    The plan then uses it for all of the part, for some, as a fallback or not at all.
    """

    recommended: ClassVar[bool] = False

    part: int
    supplier: str
    quoted_days: int
    unit_cost: float

    def edit(self, project: Project) -> Project:
        parts = list(project.components)
        terms = {"quoted_days": self.quoted_days, "unit_cost": self.unit_cost}
        parts[self.part] = with_source(parts[self.part], self.supplier, **terms)
        return with_parts(project, parts)


def break_even(plan: Plan, source: NewSource) -> float | None:
    """The highest price at which the source gains anything. None if it does not even when free.

    The gain is convex in the price, so secants from below close in on it.
    """

    def gain(price: float) -> float:
        return worth(plan, replace(source, unit_cost=price))

    least, part = trifle(plan) / 50, plan.project.components[source.part]
    low = source.unit_cost if gain(source.unit_cost) > least else 0.0
    if gain(low) <= least:
        return None
    # No price rise costs more than one for every piece that the job could take.
    high = low + gain(low) / (2 * max(plan.inputs.quantities[-1] * part.per_unit, 1))
    for _ in range(_MOST_STEPS):
        if gain(high) <= least or gain(high) >= gain(low):
            break
        low, high = high, high + gain(high) * (high - low) / (gain(low) - gain(high))
    return high
