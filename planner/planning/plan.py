"""A job's plan. The pages and the command line all get theirs from `make_plan`."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from planner import wording
from planner.planning.choosing import best_choice, has_choices, more_urgent, sourced_for
from planner.planning.dates import Dates
from planner.planning.grouping import Optimum
from planner.planning.lines import Delivery, Line, NewOrder, Reserve
from planner.planning.money import fallback_orders, takings
from planner.planning.reading import deliveries_of, lines_of, orders_of, reserves_of
from planner.planning.releases import ReleasePlan, releases_of
from planner.planning.schedule import Schedule
from planner.planning.solver_input import SolverInput
from planner.planning.target import Target, meet_target, reaches
from planner.project import Component, Project
from planner.project.ordering import Place

# To meet a target, sources and lots are chosen again as if lateness cost so many times as much.
_URGENCIES = (10.0, 1e3, 1e6)


@dataclass(frozen=True, eq=False)
class Plan:
    """What to order for one job, and what will come of it.

    Attributes:
        schedule: What the plan recommends.
        optimum: The most profitable schedule. It is the same, unless an on-time target costs extra.
    """

    project: Project
    schedule: Schedule
    optimum: Optimum
    target: Target | None = None

    @property
    def inputs(self) -> SolverInput:
        return self.schedule.inputs

    @property
    def dates(self) -> Dates:
        return self.inputs.dates

    @property
    def quantity(self) -> int:
        """The kits to buy."""
        return self.schedule.quantity

    @property
    def expected_profit(self) -> float:
        return self.schedule.profit

    @property
    def expected_days_late(self) -> float:
        return self.schedule.timing.tardiness

    @property
    def on_time_probability(self) -> float:
        return self.schedule.on_time_chance

    @property
    def best(self) -> Schedule:
        """The most profitable schedule, whatever the on-time target."""
        return self.optimum.schedule

    @property
    def gap(self) -> float:
        """The most money that a plan so grouped could earn beyond the optimum. Zero if proven."""
        gap = self.optimum.gap
        return gap if gap > max(wording.HALF_A_CENT, 1e-12 * abs(self.best.profit)) else 0.0

    @cached_property
    def breakdown(self) -> dict[str, float]:
        """What comes in and, negative, what goes out. The lines add up to the expected profit."""
        quantity = np.array([self.quantity])
        taken, purchase = takings(self.inputs, quantity), self.inputs.purchase(self.quantity)
        unbought = float((purchase.spend - purchase.paid).sum())
        fallbacks = fallback_orders(self.inputs, quantity)[2].sum() if self.inputs.fallbacks else 0
        lines = {
            "Sales": taken["Sales"][0],
            "Salvage": taken["Salvage"][0] - self.inputs.recovered * unbought,
            "Parts bought": -purchase.paid.sum() - self.inputs.spent,
            "Fallback orders": -fallbacks,
            "Stock used": -purchase.stock_value.sum(),
            "Placing orders": -self.schedule.model.ordering_costs(quantity)[0],
            "Assembly": taken["Assembly"][0],
            "Holding": -self.schedule.timing.holding_cost,
            "Late penalties": -self.schedule.timing.late_cost,
            "Shortage penalties": taken["Shortage penalties"][0],
        }
        return {name: float(amount) + 0.0 for name, amount in lines.items()}

    @cached_property
    def deliveries(self) -> list[Delivery]:
        """Every receipt, open line and needed new line."""
        return deliveries_of(self.schedule)

    @cached_property
    def reserves(self) -> list[Reserve]:
        """The fallbacks. Those that are certain are among the `orders` too."""
        return reserves_of(self.schedule, self.deliveries)

    @cached_property
    def lines(self) -> list[Line]:
        """A line for each part, in the job's order."""
        certain = [each.line for each in self.reserves if each.chance == 1]
        return lines_of(self.project, self.schedule, [*self.deliveries, *certain])

    @cached_property
    def to_send(self) -> list[NewOrder]:
        """The orders still to place and the requests to the customer, the next one first."""
        certain = [each.order for each in self.reserves if each.chance == 1]
        found = [*orders_of(self.schedule, self.deliveries), *certain]
        return sorted(found, key=lambda order: (order.order_date, -order.spend))

    @cached_property
    def orders(self) -> list[NewOrder]:
        """The purchase orders still to place, the next one first."""
        return [order for order in self.to_send if not order.of_the_customer]

    @cached_property
    def releases(self) -> list[ReleasePlan]:
        return releases_of(self.schedule)

    @property
    def complete(self) -> bool:
        """Whether all that the kits need is here today."""
        needed = (each.supply.placed for each in self.deliveries if each.needed)
        return all(came and came.received and came.start <= self.dates.today for came in needed)

    @cached_property
    def awaited(self) -> dict[Place, list[Delivery]]:
        """The deliveries that are on order and have not come, by the place of their order line."""
        found: dict[Place, list[Delivery]] = {}
        for each in (each for each in self.deliveries if each.supply.awaited):
            found.setdefault(each.place, []).append(each)
        return found

    def part_of(self, delivery: Delivery) -> Component:
        """The delivery's part, with the terms of the source that it comes from."""
        return delivery.supply.terms

    def part_name(self, delivery: Delivery) -> str:
        return self.part_of(delivery).part

    @property
    def latest_release(self) -> ReleasePlan:
        """The release that is likely to ship the most days late, or else the next."""
        return max(self.releases, key=lambda each: each.ship_date(0.5) - each.due)

    @cached_property
    def buildable(self) -> int:
        """The kits that the receipts and the stock make today."""
        here = self.inputs.lots.on_hand.copy()
        for each in self.inputs.queue.supplies:
            if each.placed and each.placed.received and each.placed.start <= self.dates.today:
                here[each.part] += each.placed.pieces
        return min(int(self.inputs.lots.kits_in(here).min()), self.quantity)

    def ship_date(self, confidence: float) -> date:
        """The day by which the next release ships, with this chance."""
        return self.releases[0].ship_date(confidence)


def make_plan(project: Project, today: date) -> Plan:
    """The best plan for a job as it stands on `today`. If there is none, `InputError` says why."""
    return plan_for(project, SolverInput.of(project, today))


def plan_for(project: Project, inputs: SolverInput) -> Plan:
    """The plan for `inputs`, which may be a variation of the job's own."""
    optimum, wanted = best_choice(inputs), inputs.order.on_time_target
    if wanted is None:
        return Plan(project, optimum.schedule, optimum)
    schedule, target = _for_the_target(inputs, optimum.schedule, wanted)
    if schedule.profit > optimum.schedule.profit:
        optimum = Optimum.unproven(schedule)
    cost = optimum.schedule.profit - schedule.profit
    return Plan(project, schedule, optimum, replace(target, cost=cost))


def _for_the_target(inputs: SolverInput, best: Schedule, wanted: float) -> tuple[Schedule, Target]:
    """The most profitable schedule that reaches the `wanted` on-time chance, or else the nearest.

    Safer dates for `best` may not be enough, or may cost more than a quicker source or an order in
    advance. So other lines are proposed too, and each gets its own cheapest safe dates.
    """
    found = meet_target(best, wanted)
    if reaches(best.on_time_chance, wanted) or not has_choices(inputs):
        return found
    for urgency in _URGENCIES:
        found = max(found, meet_target(more_urgent(inputs, urgency), wanted), key=_rank)
        if found[1].met:
            break
    for other in sourced_for(inputs, best.quantity, wanted):
        found = max(found, meet_target(other, wanted), key=_rank)
    return found


def _rank(found: tuple[Schedule, Target]) -> tuple[float, float]:
    """A sort key: meeting the target counts most, then coming near it, then profit."""
    schedule, target = found
    nearness = 0.0 if target.hopeless else round(target.reached, 2)
    return 2.0 if target.all_but_met else nearness, schedule.profit
