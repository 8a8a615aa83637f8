"""What a job costs at any quantity, and when it ships if the order comes today."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from math import ceil
from typing import Any, Literal, Self, TypeVar, cast

import numpy as np

from planner.arrays import Ints
from planner.errors import InputError
from planner.names import name_key
from planner.planning.grouping import Optimum, best_schedule
from planner.planning.plan import Plan
from planner.planning.readiness import lacks_cost, lacks_lead_time
from planner.planning.schedule import schedule_on
from planner.planning.solver_input import SolverInput, demand_of
from planner.planning.sourcing import Sourcing, due_on, ship_date
from planner.planning.target import at_once, meet_target, reaches
from planner.progress import Progress, unwatched
from planner.project import Component, CustomerOrder, Project
from planner.project.demand import FixedDemand
from planner.project.lead_time import FixedLeadTime
from planner.project.quote_terms import QuoteTerms

T = TypeVar("T")

# The fields of an order that bear on what it costs to make. The others are the customer's terms.
_OF_THE_PLANT = (
    *("stages", "assembly_days", "assembly_cost", "holding_rate", "order_cost"),
    *("respect_quotes", "lead_time_spread"),
)
# Each week that is priced takes a search of its own, so a long span is priced in longer steps.
_MOST_STEPS = 10


@dataclass(frozen=True)
class CostedLine:
    """Pieces of one part from one source, or from stock.

    Attributes:
        part: The part, with the terms of that source.
        spares: The pieces beyond the need, from minimums, packs and price breaks.
        cancellable: Whether an order for them can ever be cancelled. None if that is unknown.
        assumed: Its lead time rests on no history and no estimate of the buyer's.
    """

    row: int
    part: Component
    pieces: float
    cost: float
    spares: float = 0.0
    from_stock: bool = False
    cancellable: bool | None = True
    assumed: bool = False

    @property
    def spares_cost(self) -> float:
        """The part of its cost that is for spares."""
        return self.cost * self.spares / self.pieces


@dataclass(frozen=True, eq=False)
class Way:
    """One way to make one quantity: a row of the quote. Its costs are for all the units.

    Attributes:
        days: From today to the `ship_date`.
        limiting_part: The part that does most to set that date. Empty if none is waited for.
        choice: Its sources, as `Sourcing` names them.
        planned: For each box, the days from its order to the kit date.
    """

    quantity: int
    name: Literal["cheapest", "quickest"]
    lines: tuple[CostedLine, ...]
    ordering: float
    holding: float
    assembly: float
    ship_date: date
    days: int
    limiting_part: str
    choice: Ints
    planned: Ints

    @property
    def material(self) -> float:
        """The cost of all the pieces, bought or from stock."""
        return sum(line.cost for line in self.lines)

    @property
    def spares_cost(self) -> float:
        return sum(line.spares_cost for line in self.lines)

    @property
    def unit_cost(self) -> float:
        return (self.material + self.ordering + self.holding + self.assembly) / self.quantity

    @property
    def weeks(self) -> int:
        """The weeks to the ship date, rounded up as a lead time is quoted."""
        return max(ceil(self.days / 7), 1)

    def price(self, margin: float) -> float:
        """The price of a unit, of which the share `margin` is profit."""
        return self.unit_cost / (1 - margin)

    def offered_price(self, margin: float) -> float:
        """The price as the customer sees it: in cents, or to four decimals if it is below 1."""
        price = self.price(margin)
        return round(price, 2 if price >= 1 else 4)


def as_costed(project: Project) -> Project:
    """The job cut down to what a quote depends on: one new customer's order, in one delivery.

    A price or lead time that is missing counts as nothing. `report.quote` says so.
    """
    if not project.components:
        raise InputError("A quote needs at least one part.")
    afresh = {"pinned_date": None} | ({} if project.quote.count_stock else {"on_hand": 0.0})
    own = {name: getattr(project.order, name) for name in _OF_THE_PLANT}
    fields = {
        "name": "Quote",
        "order": CustomerOrder(**own, price=0, tardiness_cost=0, demand=FixedDemand(quantity=1)),
        "components": tuple(_filled_in(x).model_copy(update=afresh) for x in project.components),
        "purchase_orders": (),
        "quote": QuoteTerms(quantities=project.quote.quantities, chance=project.quote.chance),
    }
    return project.model_copy(update=fields)


def _filled_in(part: Component) -> Component:
    """The part with a price of zero or a lead time of none, where it lacks one."""
    no_cost, no_days = lacks_cost(part), lacks_lead_time(part)
    if not (no_cost or no_days):
        return part
    source = min(
        part.as_bought(),
        key=lambda x: (
            bool(part.source) and x.source_id != name_key(part.source),
            x.unit_cost is None,
            x.quoted_days is None is x.lead_time,
        ),
    )
    terms: dict[str, object] = {"other_sources": ()}
    terms |= {"unit_cost": 0.0, "price_breaks": ()} if no_cost else {}
    terms |= {"quoted_days": 0, "lead_time": FixedLeadTime()} if no_days else {}
    return source.model_copy(update=terms)


@dataclass(frozen=True, eq=False)
class Costing:
    """Works out a job's ways, and remembers them. They do not depend on the margin."""

    project: Project
    today: date
    _ways: dict[int, list[Way]] = field(default_factory=dict, init=False, repr=False)
    _steps: dict[int, list[Way]] = field(default_factory=dict, init=False, repr=False)
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, project: Project, today: date) -> Self:
        return cls(as_costed(project), today)

    @property
    def chance(self) -> float:
        return self.project.quote.chance

    @cached_property
    def inputs(self) -> SolverInput:
        """The job in numbers, for one unit that is due today."""
        order = self.project.order.model_copy(update={"due_date": self.today})
        return SolverInput.of(self.project.model_copy(update={"order": order}), self.today)

    def sourcing(self, quantity: int) -> Sourcing:
        """The choice of sources for so many units."""
        order = self.inputs.order.model_copy(update={"demand": FixedDemand(quantity=quantity)})
        return Sourcing.of(replace(self.inputs, order=order, demand=demand_of(order)), quantity)

    def ways(self, quantity: int) -> list[Way]:
        """The rows for one quantity: the cheapest way and, if others ship sooner, the quickest."""
        if quantity not in self._ways:
            sourcing = self.sourcing(quantity)
            fewer = [each for each in self.project.quote.quantities if each < quantity]
            above = self.ways(max(fewer)) if fewer else []
            cheapest = self.priced(sourcing, sourcing.cheapest())
            ways = [cheapest := self._or_as_for_fewer(sourcing, cheapest, above[:1], date.max)]
            choice = sourcing.quickest(self.chance)
            due = ship_date(sourcing.inputs, sourcing.day(choice, self.chance))
            if due < cheapest.ship_date:
                other = self.priced(sourcing, self._cheapest_for(sourcing, due, choice))
                other = self._or_as_for_fewer(sourcing, other, above[-1:], other.ship_date)
                dearer = other.unit_cost > cheapest.unit_cost * (1 + 1e-9)
                ways = [cheapest, replace(other, name="quickest")] if dearer else [other]
            self._ways[quantity] = ways
        return self._ways[quantity]

    def derived(self, compute: Callable[["Costing", Way], T], way: Way) -> T:
        """`compute(self, way)`, worked out once."""
        if (compute, way) not in self._derived:
            self._derived[compute, way] = compute(self, way)
        return cast(T, self._derived[compute, way])

    def week_by_week(self, quantity: int, progress: Progress = unwatched) -> list[Way]:
        """The ways from the quickest to the cheapest, each later and cheaper than the last."""
        ways = self.ways(quantity)
        if len(ways) > 1 and quantity not in self._steps:
            (cheapest, quickest), sourcing = ways, self.sourcing(quantity)
            dates, found = sourcing.inputs.dates, [quickest]
            step = ceil((cheapest.weeks - quickest.weeks) / _MOST_STEPS) or 1
            weeks = range(quickest.weeks, cheapest.weeks, step)
            for done, week in enumerate(weeks):
                progress(done / len(weeks))
                due = dates.working_day_until(self.today + timedelta(weeks=week))
                choice = self._cheapest_for(sourcing, due, last := found[-1].choice)
                if not np.array_equal(choice, last):
                    way = self.priced(sourcing, choice)
                    later = found[-1].days < way.days < cheapest.days
                    if later and cheapest.unit_cost < way.unit_cost < found[-1].unit_cost:
                        found.append(way)
            self._steps[quantity] = [*found, cheapest]
        return self._steps.get(quantity, ways)

    def _or_as_for_fewer(self, sourcing: Sourcing, way: Way, fewer: list[Way], by: date) -> Way:
        """`way`, or the sources and dates of a row for `fewer` units, if cheaper and ready `by`.

        Sources and dates are searched, not proven, so a smaller quantity may have had better luck.
        With this, a unit costs more at a larger quantity only through lots, stock or a shelf.
        """
        for row in fewer:
            usable = np.isfinite(sourcing.ways.cost[0, row.choice]).all()
            if usable and way.unit_cost > row.unit_cost:
                other = self.priced(sourcing, row.choice, row.planned)
                if other.ship_date <= by and other.unit_cost < way.unit_cost:
                    way = other
        return way

    def _cheapest_for(self, sourcing: Sourcing, due: date, known: Ints) -> Ints:
        """The cheapest sources that ship by `due` with the quote's chance, as `known` do."""
        dates = due_on(sourcing.inputs, due).dates
        return sourcing.cheapest_by((dates.kit - dates.first_order).days, self.chance, known)

    def priced(self, sourcing: Sourcing, choice: Ints, planned: Ints | None = None) -> Way:
        """The row for these sources: on their first ship date, at the least holding found.

        `planned` has order days to try too, as in `Way`.
        """
        due = ship_date(sourcing.inputs, sourcing.day(choice, self.chance))
        inputs = due_on(sourcing.inputs, due).with_buying(sourcing.buying(choice))
        best = best_schedule(inputs).schedule
        schedule, target = meet_target(best, self.chance)
        schedule = schedule if target.met else at_once(best)
        if planned is not None and len(planned) == len(best.planned):
            window = inputs.boxes(sourcing.quantity).window
            other = schedule_on(inputs, sourcing.quantity, window.round_up(planned))
            if reaches(other.on_time_chance, self.chance) and other.profit > schedule.profit:
                schedule = other
        plan = Plan(self.project, schedule, Optimum(schedule, 0.0, exhaustive=False))
        limiting = sourcing.limiting(choice, self.chance)
        return Way(
            sourcing.quantity,
            "cheapest",
            tuple(sorted(_costed_lines(plan), key=lambda line: line.row)),
            0.0 - plan.breakdown["Placing orders"],
            0.0 - plan.breakdown["Holding"],
            0.0 - plan.breakdown["Assembly"],
            due,
            (due - self.today).days,
            "" if limiting is None else self.project.components[limiting].part,
            choice,
            schedule.planned,
        )


def _costed_lines(plan: Plan) -> list[CostedLine]:
    """The plan's stock and new order lines, as the lines of a costed bill."""
    inputs, parts, lines = plan.inputs, plan.project.components, []
    bought = inputs.purchase(plan.quantity)
    for row, pieces, cost in zip(
        inputs.new_lines.part.tolist(), bought.stock_used[0], bought.stock_value[0], strict=True
    ):
        if pieces:
            lines.append(CostedLine(row, parts[row], float(pieces), float(cost), from_stock=True))
    for each in (each for each in plan.deliveries if each.pieces):
        supply, notice = each.supply, each.supply.cancel_days
        # Notice that is longer than the lead time can never be given.
        cancellable = None if notice is None else notice != "never" and notice <= supply.quote
        lines.append(
            CostedLine(
                supply.part,
                supply.terms,
                each.pieces,
                each.spend,
                each.spares,
                cancellable=supply.terms.customer_supplied or cancellable,
                assumed=supply.forecast.basis == "assumed",
            )
        )
    return lines
