"""Today's list for one job: what to order, hurry, cut and put off."""

from dataclasses import dataclass
from datetime import timedelta

from planner.advice.cutting import Cut, to_cut
from planner.advice.hurrying import Hurrying, hurrying
from planner.advice.putting_off import Later, to_put_off
from planner.advice.variations import Progress, unwatched
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan

COMING_DAYS = 7


@dataclass(frozen=True)
class Agenda:
    orders: list[NewOrder]
    hurrying: Hurrying
    cuts: list[Cut]
    later: list[Later]


def to_order(plan: Plan, within_days: int = 0) -> list[NewOrder]:
    """The orders due on the next working day, or that many days after it. The soonest first."""
    last = plan.dates.first_order + timedelta(days=within_days)
    return [order for order in plan.orders if order.order_date <= last]


def agenda(plan: Plan, progress: Progress = unwatched) -> Agenda:
    hurried = hurrying(plan, progress)
    cuts = to_cut(plan)
    return Agenda(to_order(plan, COMING_DAYS), hurried, cuts, to_put_off(plan, hurried.schedule))
