"""Which due date can be promised."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import ClassVar

import numpy as np

from planner.advice.adopting import unpinned
from planner.advice.advice import Advice, most_priced, outcome
from planner.arrays import Floats
from planner.planning.plan import Plan
from planner.planning.releases import releases_of
from planner.planning.schedule import schedule_on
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
    """The first day on which the next release can begin, and the chance for each day from then."""
    dates = plan.dates
    move = dates.earliest_due(dates.today) - dates.due
    dates = replace(dates, dues=tuple(due + move for due in dates.dues))
    # No order waits for a firm day, and no fallback is counted on.
    buying = plan.inputs.new_lines.buying
    inputs = replace(plan.inputs, dates=dates).with_buying(
        replace(buying, waits=buying.waits & False)
    )
    soonest = schedule_on(inputs, plan.quantity, inputs.boxes(plan.quantity).window.highest)
    return dates.kit, 1 - np.append(releases_of(soonest)[0].late_chances, 0)
