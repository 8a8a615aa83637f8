"""Which due date can be promised."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import ClassVar

import numpy as np

from planner.advice.adopting import unpinned
from planner.advice.advice import Advice, most_priced, outcome
from planner.arrays import Floats
from planner.planning.plan import Plan
from planner.planning.target import at_once
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.edit import with_order, without_pins

LEVELS = (0.8, 0.95, 0.99)


@dataclass(frozen=True)
class DueDate(Advice):
    """The customer agrees to another due date. With a `target`, the plan keeps it that surely.

    Dates that were pinned for the old due date are dropped.
    """

    recommended: ClassVar[bool] = False

    due: date
    target: float | None = None

    def edit(self, project: Project) -> Project:
        target = self.target or project.order.on_time_target
        return with_order(without_pins(project), due_date=self.due, on_time_target=target)


def earliest_due_date(plan: Plan, level: float) -> date:
    """The first date, from today, on which the order can ship with this chance."""
    first, complete = _complete_by(plan)
    days = int(np.argmax(complete >= level - 1e-12))
    return plan.dates.earliest_due(first + timedelta(days=days))


def best_chances(plan: Plan, last: date) -> dict[date, float]:
    """The chance of keeping each due date up to `last`, if every order were placed at once."""
    first, complete = _complete_by(unpinned(plan))
    days = range(max((last - first).days + 1, 1))
    chances = {
        plan.dates.earliest_due(first + timedelta(days=day)): min(day, len(complete) - 1)
        for day in days
    }
    return {due: float(complete[day]) for due, day in chances.items() if due <= last}


def promises(plan: Plan) -> list[DueDate]:
    """The earliest date for each of the levels."""
    plan = unpinned(plan)
    return [DueDate(earliest_due_date(plan, level), level) for level in LEVELS]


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


def _complete_by(plan: Plan) -> tuple[date, Floats]:
    """The first day on which the kit can be complete, and the chance for each day from then."""
    dates, soonest = plan.dates, at_once(plan.schedule)
    awaited = np.unique(soonest.model.order_of[plan.inputs.boxes(plan.quantity).needed])
    lead_times = soonest.problem.lead_times.select(awaited)
    planned = soonest.timing.planned[awaited]
    today = -dates.days_before_kit(dates.today)
    first, last = (
        int(lead_times.arrivals(planned, days).max(initial=today))
        for days in (lead_times.shortest, lead_times.longest)
    )
    complete = (1 - lead_times.tails(planned, last - first + 1, first)).prod(axis=0)
    return dates.date_at(-first), complete
