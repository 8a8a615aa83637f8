"""Which due date can be promised."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import ClassVar

import numpy as np

from planner.advice.adopting import unpinned
from planner.advice.advice import Advice, most_priced, outcome
from planner.advice.sourcing import Sourcing, complete_by, first_day, ship_date
from planner.arrays import Floats
from planner.planning.plan import Plan
from planner.planning.target import reaches
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.edit import with_next_due_date, with_order, without_pins

LEVELS = (0.8, 0.95, 0.99)


@dataclass(frozen=True)
class DueDate(Advice):
    """The customer agrees to another due date. With a `target`, the plan keeps it that surely.

    It is that of the next release, and the others move with it. Pinned dates are dropped.
    """

    recommended: ClassVar[bool] = False

    due: date
    target: float | None = None

    def edit(self, project: Project) -> Project:
        target = self.target or project.order.on_time_target
        return with_order(
            with_next_due_date(without_pins(project), self.due), on_time_target=target
        )


def earliest_due_date(plan: Plan, level: float) -> date:
    """The first date, from today, on which the order can ship with this chance."""
    return ship_date(plan.inputs, first_day(_complete_by(plan, level), level))


def best_chances(plan: Plan, last: date) -> dict[date, float]:
    """The chance of keeping each due date up to `last`, if every order were placed at once."""
    complete = _complete_by(unpinned(plan), LEVELS[1])
    days = range(max((last - plan.dates.first_order).days + 1, 1))
    chances = {ship_date(plan.inputs, day): min(day, len(complete) - 1) for day in days}
    return {due: float(complete[day]) for due, day in chances.items() if due <= last}


def promises(plan: Plan) -> list[DueDate]:
    """The earliest date for each of the levels."""
    free, found = unpinned(plan), []
    with_its_sources = complete_by(free.inputs, free.quantity)
    for level in LEVELS:
        offer = DueDate(earliest_due_date(free, level), level)
        usual = DueDate(ship_date(free.inputs, first_day(with_its_sources, level)), level)
        # Quicker sources are counted on only if the plan for that date then keeps it.
        kept = offer == usual or reaches(outcome(plan, offer).on_time_chance, level)
        found.append(offer if kept else usual)
    return found


def other_due_dates(plan: Plan, progress: Progress = unwatched) -> list[DueDate]:
    """Dates from hardly possible to safe, each of them planned for."""
    free = unpinned(plan)
    first, last = earliest_due_date(free, 0.05), earliest_due_date(free, 0.99)
    offsets = np.linspace(0, (last - first).days + 7, most_priced(plan) + 1).round()
    days = {plan.dates.working_day_from(first + timedelta(days=offset)) for offset in offsets}
    found = [DueDate(due) for due in sorted(days - {plan.dates.due})]
    for done, each in enumerate(found):
        progress(done / len(found))
        outcome(plan, each)
    return found


def _complete_by(plan: Plan, level: float) -> Floats:
    """The chance for each day, with the plan's sources or with the quickest at this level."""
    own = complete_by(plan.inputs, plan.quantity)
    if plan.inputs.offers.allowed.sum() == len(plan.lines):
        return own
    sourcing = Sourcing.of(plan.inputs, plan.quantity)
    other = sourcing.complete_by(sourcing.quickest(level))
    days = np.arange(max(len(own), len(other)))
    return np.maximum(own.take(days, mode="clip"), other.take(days, mode="clip"))
