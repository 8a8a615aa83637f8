"""What could come later, and what that saves in holding it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from planner.advice.variations import trifle
from planner.optimize.schedule import best_timing
from planner.optimize.window import Window
from planner.planning.lines import Delivery
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule, schedule_on
from planner.planning.solver_input import SolverInput
from planner.planning.target import reaches
from planner.project import Project
from planner.project.edit import with_components
from planner.project.ordering import line_at, with_lines

# A smaller move is not worth a supplier's goodwill.
_FEWEST_DAYS = 5
# Each is priced as a job of its own. The next are listed once these are agreed.
_MOST_PUT_OFF = 20


@dataclass(frozen=True)
class Later:
    """The lines of one order can come later: each with a new promise, or a new order date."""

    lines: tuple[Delivery, ...]
    until: tuple[date, ...]
    saving: float

    @property
    def placed(self) -> bool:
        return self.lines[0].supply.placed is not None


def to_put_off(plan: Plan, schedule: Schedule) -> list[Later]:
    """The most money first. No order is promised or quoted past the kit's likely day.

    Args:
        schedule: The one that holds if hurrying works, so that nothing waits for a hurried part.
    """
    found = []
    for later in sorted(_moves(plan, schedule), key=lambda each: -each.saving)[:_MOST_PUT_OFF]:
        agreed = _once_agreed(plan, later)
        saving = agreed.profit - plan.expected_profit
        if saving >= trifle(plan) and reaches(agreed.on_time_chance, _sure_enough(plan)):
            found.append(replace(later, saving=saving))
    return sorted(found, key=lambda later: -later.saving)


def _moves(plan: Plan, schedule: Schedule) -> Iterator[Later]:
    """Their savings are estimates, since a new promise does not only shift a forecast."""
    problem, now = schedule.problem, schedule.timing
    late = problem.lead_times.late_chances(now.planned)
    delay = int(np.argmax(late <= 0.5))
    orders: dict[int, list[Delivery]] = {}
    for each in plan.deliveries:
        if each.needed and (each.supply.awaited or not each.supply.placed):
            box = plan.inputs.box_of[each.number]
            orders.setdefault(schedule.model.order_of[box], []).append(each)
    lowest = now.planned.copy()
    for order, lines in orders.items():
        if lines[0].supply.placed:
            hurried = any(schedule.inputs.supplies[x.number] is not x.supply for x in lines)
            # Other jobs may need a shared line on its day.
            places = [x.supply.placed.place for x in lines if x.supply.placed]
            shared = any(line_at(plan.project, place).share_of for place in places)
            if (
                not (hurried or shared)
                and min(line.deliver_by for line in lines) > plan.dates.today
            ):
                lowest[order] -= max(min(line.buffer_days for line in lines) + delay, 0)
        elif not any(line.supply.pinned for line in lines):
            lowest[order] = problem.window.lowest[order] - delay
    if (now.planned - lowest).max() < _FEWEST_DAYS:
        return
    freed = replace(problem, window=Window(lowest, now.planned))
    moves = now.planned - best_timing(freed, now.planned, prove=False).planned

    for order in np.flatnonzero(moves >= _FEWEST_DAYS).tolist():
        planned, lines = now.planned.copy(), orders[order]
        planned[order] -= moves[order]
        if not lines[0].supply.placed:
            planned[order] = replace(problem.window, lowest=lowest).round_up(planned)[order]
        saving = now.cost - problem.price(planned).cost
        keeps_target = reaches(problem.lead_times.on_time_chance(planned), _sure_enough(plan))
        before = plan.schedule.planned[plan.inputs.box_of[lines[0].number]]
        if saving >= trifle(plan) and keeps_target and planned[order] < before:
            days = timedelta(days=int(before - planned[order]))
            now_on = (x.deliver_by if x.supply.placed else x.order_date for x in lines)
            until = tuple(plan.dates.working_day_until(day + days) for day in now_on)
            yield Later(tuple(lines), until, saving)


def _once_agreed(plan: Plan, later: Later) -> Schedule:
    """The plan with this one change, and all its other dates as they are."""
    inputs = SolverInput.of(with_later(plan.project, later), plan.dates.today)
    window = inputs.boxes(plan.quantity).window
    planned = window.lowest.copy()
    planned[inputs.box_of[inputs.new]] = plan.schedule.planned[plan.inputs.box_of[plan.inputs.new]]
    return schedule_on(inputs, plan.quantity, window.clip(planned))


def _sure_enough(plan: Plan) -> float:
    return min(plan.target.wanted, plan.on_time_probability) if plan.target else 0.0


def with_later(project: Project, later: Later) -> Project:
    """The project with the promises moved, or with the order's date pinned."""
    moves = [(line.supply, day) for line, day in zip(later.lines, later.until, strict=True)]
    if not later.placed:
        return with_components(project, {s.part: {"pinned_date": day} for s, day in moves})
    promises = {s.placed.place: {"latest_promise": day} for s, day in moves if s.placed}
    return with_lines(project, promises)
