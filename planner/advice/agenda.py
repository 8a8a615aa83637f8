"""Today's list for one job: what to order, hurry, cut and put off."""

from dataclasses import dataclass
from datetime import timedelta

from planner.advice.cutting import Cut, to_cut
from planner.advice.hurrying import Hurrying, hurrying
from planner.advice.putting_off import Later, to_put_off
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan
from planner.progress import Progress, unwatched

COMING_DAYS = 7


@dataclass(frozen=True)
class Agenda:
    orders: list[NewOrder]
    hurrying: Hurrying
    cuts: list[Cut]
    later: list[Later]


def is_due(plan: Plan, order: NewOrder, within_days: int = COMING_DAYS) -> bool:
    """On the next working day, or that many days after it."""
    return order.order_date <= plan.dates.first_order + timedelta(days=within_days)


def to_order(plan: Plan, hurried: Hurrying) -> list[NewOrder]:
    """The coming week's orders."""
    return [order for order in hurried.orders_to_place(plan) if is_due(plan, order)]


def agenda(plan: Plan, progress: Progress = unwatched) -> Agenda:
    """It also has the orders beyond that week which hurrying would bring forward."""
    hurried = hurrying(plan, progress)
    orders = list(dict.fromkeys([*to_order(plan, hurried), *hurried.sooner]))
    return Agenda(orders, hurried, to_cut(plan), to_put_off(plan, hurried.schedule))
