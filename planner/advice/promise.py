"""Which due date can be promised."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from planner.advice.variations import retimed
from planner.planning.plan import Plan
from planner.planning.target import at_once, meet_target
from planner.progress import Progress, unwatched

LEVELS = (0.8, 0.95, 0.99)
_CURVE_POINTS = 14


@dataclass(frozen=True)
class DueDate:
    """
    Attributes:
        on_time_probability, expected_profit: Of the plan for this date, at the present quantity.
        reachable: The on-time chance if every open order were placed at once.
    """

    due: date
    on_time_probability: float
    expected_profit: float
    reachable: float


def earliest_due_date(plan: Plan, level: float) -> date:
    """The first date, from today, on which the order can ship with this chance."""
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
    return dates.earliest_due(dates.date_at(-first - int(np.argmax(complete >= level - 1e-12))))


def promises(plan: Plan) -> dict[float, DueDate]:
    """For each level, its earliest date and the plan that keeps that promise."""
    return {level: _due_on(plan, earliest_due_date(plan, level), level) for level in LEVELS}


def due_date_curve(plan: Plan, progress: Progress = unwatched) -> list[DueDate]:
    """The most profitable plan for due dates from hardly possible to safe, the present one too."""
    dates = plan.dates
    first = earliest_due_date(plan, 0.05)
    days = (earliest_due_date(plan, 0.999) - first).days + 7
    offsets = np.linspace(0, days, _CURVE_POINTS).round()
    wanted = {dates.working_day_from(first + timedelta(days=offset)) for offset in offsets}
    curve: list[DueDate] = []
    for due in sorted(wanted | {dates.due}):
        progress(len(curve) / (len(wanted) + 1))
        curve.append(_due_on(plan, due))
    return curve


def _due_on(plan: Plan, due: date, level: float | None = None) -> DueDate:
    schedule = retimed(plan, replace(plan.inputs, dates=replace(plan.dates, due=due)))
    if level is not None:
        schedule, _ = meet_target(schedule, level)
    return DueDate(due, schedule.on_time_chance, schedule.profit, at_once(schedule).on_time_chance)
