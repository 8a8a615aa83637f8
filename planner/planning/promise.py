"""Which due date can be promised."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.target import meet_target, reaches
from planner.planning.variations import Progress, retimed, unwatched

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
    dates, shipments = plan.model.dates, plan.model.shipments(plan.quantity)
    awaited = np.unique(plan.model.shipment_of[plan.model.bought(plan.quantity)])
    # Counted from today, an order's start no longer depends on the due date.
    head_starts = shipments.window.highest[awaited] - dates.days_before_kit(dates.today)
    lead_times = shipments.lead_times.select(awaited)
    days = bisect_left(
        range(lead_times.greatest_delay(head_starts)),
        True,
        key=lambda wait: reaches(lead_times.on_time_chance(head_starts + wait), level),
    )
    return dates.earliest_due(dates.today + timedelta(days=days))


def promises(plan: Plan) -> dict[float, DueDate]:
    """For each level, its earliest date and the plan that keeps that promise."""
    return {level: _due_on(plan, earliest_due_date(plan, level), level) for level in LEVELS}


def due_date_curve(plan: Plan, progress: Progress = unwatched) -> list[DueDate]:
    """The most profitable plan for due dates from hardly possible to safe, the present one too."""
    dates = plan.model.dates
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
    model: OrderModel = replace(plan.model, dates=replace(plan.model.dates, due=due))
    solution = retimed(plan, model)
    if level is not None:
        solution, _ = meet_target(model, solution, level)
    return DueDate(
        due,
        model.on_time_chance(plan.quantity, solution.timing.planned),
        -solution.cost,
        model.on_time_chance(plan.quantity, model.shipments(plan.quantity).window.highest),
    )
