"""Today's list: what to order, what is overdue, what to chase and what can wait."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial

import numpy as np

from planner.optimize.schedule import best_timing
from planner.planning.arrivals import shifted
from planner.planning.lines import Line, Status
from planner.planning.plan import Plan
from planner.planning.variations import Progress, gain, unwatched, with_lead_times

# Each costs a solve, and nobody chases more in a day.
MOST_CHASED = 20


def to_order(plan: Plan, within_days: int = 0) -> list[Line]:
    """The orders due on the next working day, or that many days after it. The soonest first."""
    last = plan.model.dates.first_order + timedelta(days=within_days)
    due = [line for line in plan.lines if line.to_place and (line.order_date or last) <= last]
    return sorted(due, key=lambda line: (line.order_date, -line.money_at_risk))


def overdue(plan: Plan) -> list[Line]:
    """Orders that have missed their promise, the most money at risk first."""
    today = plan.model.dates.today
    late = [
        line
        for line in plan.lines
        if line.status is Status.ORDERED and (line.deliver_by or today) < today
    ]
    return sorted(late, key=lambda line: -line.money_at_risk)


@dataclass(frozen=True)
class Chase:
    """A shipment under way. `worth` is the most to pay for getting it sooner."""

    lines: tuple[Line, ...]
    money_at_risk: float
    worth: float


def to_chase(plan: Plan, days_sooner: int, progress: Progress = unwatched) -> list[Chase]:
    """The shipments with the most money at risk. Getting one sooner also holds it for longer."""
    shipments: dict[int, list[int]] = {}
    for index, line in enumerate(plan.lines):
        if line.status is Status.ORDERED and line.money_at_risk > 0:
            shipments.setdefault(line.shipment, []).append(index)

    def at_risk(parts: list[int]) -> float:
        return sum(plan.lines[part].money_at_risk for part in parts)

    riskiest = sorted(shipments.values(), key=at_risk, reverse=True)[:MOST_CHASED]
    chases: list[Chase] = []
    for parts in riskiest:
        progress(len(chases) / len(riskiest))
        sooner = with_lead_times(plan.model, parts, partial(shifted, days=-days_sooner))
        lines = tuple(plan.lines[part] for part in parts)
        chases.append(Chase(lines, at_risk(parts), max(gain(plan, sooner), 0.0)))
    return chases


@dataclass(frozen=True)
class Waiting:
    """Orders that can be placed later than planned, and what that saves in all."""

    until: list[tuple[Line, date]]
    saving: float


def can_wait(plan: Plan) -> Waiting:
    """If the kit will probably be late, no other order need be quoted to arrive before it does."""
    delay = plan.days_late(0.5)
    if not delay:
        return Waiting([], 0.0)
    model, shipments = plan.model, plan.model.shipments(plan.quantity)
    problem, window = model.timing_problem(plan.quantity), shipments.window
    unbounded = replace(window, lowest=np.minimum(window.lowest, model.dates.open_days[0]))
    latest = unbounded.round_up(shipments.quotes * model.order.respect_quotes - delay)
    now = plan.solution.timing
    relaxed = replace(window, lowest=np.where(shipments.free, latest, window.lowest))
    # Only putting off is on offer, so that the saving belongs to the orders that are listed.
    relaxed = replace(relaxed, highest=now.planned)
    timing = best_timing(replace(problem, window=relaxed), now.planned)
    until = [
        (line, model.dates.date_at(timing.planned[line.shipment]))
        for line in plan.lines
        if line.to_place and timing.planned[line.shipment] < now.planned[line.shipment]
    ]
    return Waiting(sorted(until, key=lambda pair: pair[1]), now.cost - timing.cost)
