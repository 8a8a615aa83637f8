"""Ways out for a job that is likely to be late, beyond chasing its orders."""

from dataclasses import dataclass
from functools import reduce
from typing import ClassVar

from planner.advice.advice import Advice, most_priced, pays, trifle, worth
from planner.advice.promise import SURE, DueDate, earliest_due_date, moved_to
from planner.advice.rescheduling import Hurry, hurrying_for_the_due_date
from planner.advice.suppliers import NewSource, ShorterQuotes, quotes_that_would_fit
from planner.planning.offers import SHIPPING_DAYS
from planner.planning.plan import Plan
from planner.project import Project
from planner.project.edit import with_order

# Stands in for a supplier that the buyer has yet to find.
SOMEBODY = "A second source"


@dataclass(frozen=True)
class ShipInParts(Advice):
    """The customer accepts finished units as they are ready."""

    def edit(self, project: Project) -> Project:
        return with_order(project, partial_shipments=True)


@dataclass(frozen=True)
class Replacements(Advice):
    """The parts that hold up the kit get a second source, at their own price and in time.

    It says what finding one is worth. There is no such supplier yet, so it has no button.
    """

    recommended: ClassVar[bool] = False

    sources: tuple[NewSource, ...]

    def edit(self, project: Project) -> Project:
        return reduce(lambda done, each: each.edit(done), self.sources, project)


@dataclass(frozen=True)
class Both(Advice):
    """Chasing and shorter lead times together. Each gains little alone if the other is late."""

    recommended: ClassVar[bool] = False

    first: Hurry
    second: ShorterQuotes

    def edit(self, project: Project) -> Project:
        return self.second.edit(self.first.edit(project))


WayOut = ShipInParts | Replacements | Both | DueDate


def is_likely_late(plan: Plan) -> bool:
    """Whether any release is more likely late than not."""
    return bool(plan.quantity) and any(each.on_time_probability < 0.5 for each in plan.releases)


def ways_out(plan: Plan) -> list[WayOut]:
    """The ways out that pay, if the job is likely to be late.

    Chasing and shorter lead times are offered on their own elsewhere, and only combined here.
    """
    if not is_likely_late(plan) or plan.complete:
        return []
    found: list[WayOut] = [*_replacements(plan)]
    some_here = plan.inputs.queue.supplies or plan.inputs.lots.on_hand.any()
    if some_here and not plan.project.order.partial_shipments:
        found.append(ShipInParts())
    if (due := earliest_due_date(plan, SURE)) > plan.dates.due:
        found.append(moved_to(plan, due))
    found = [each for each in found if pays(plan, each)]
    for first, second in (
        (hurrying_for_the_due_date(plan), each) for each in quotes_that_would_fit(plan)
    ):
        alone = sum(max(worth(plan, each), 0) for each in (first, second) if each)
        if first and worth(plan, Both(first, second)) >= 1.1 * alone + trifle(plan):
            found.append(Both(first, second))
    return found


def _replacements(plan: Plan) -> list[Replacements]:
    """The better of two: replacing the worst open line, or all that are likely to be late.

    Late lines can hide each other, so that replacing one gains nothing.
    """
    sources: dict[int, NewSource] = {}
    for line in sorted(plan.deliveries, key=lambda each: -each.money_at_risk):
        part = plan.project.components[line.supply.part]
        if (
            line.supply.awaited
            and line.risk >= 0.5
            and not (part.other_sources or part.customer_supplied)
        ):
            days = max((line.needed_by - plan.dates.first_order).days, SHIPPING_DAYS)
            sources.setdefault(
                line.supply.part, NewSource(line.supply.part, SOMEBODY, days, line.unit_cost)
            )
    blocking = tuple(sources.values())[: 2 * most_priced(plan)]
    tried = [Replacements(each) for each in dict.fromkeys([blocking[:1], blocking]) if each]
    return sorted(tried, key=lambda each: -worth(plan, each))[:1]
