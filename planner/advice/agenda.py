"""Today's list for one job, and every piece of advice that it is offered."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta

from planner.advice.adopting import unpinning
from planner.advice.advice import Advice
from planner.advice.cutting import Cut, FewerKits, to_cut
from planner.advice.promise import other_due_dates, promises
from planner.advice.quantity import shipping_short
from planner.advice.recovery import WayOut, ways_out
from planner.advice.rescheduling import Hurrying, OrderLater, PutOff, hurrying, to_put_off
from planner.advice.suppliers import ShorterQuotes, guarantees, shorter_quotes
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan
from planner.progress import Progress, unwatched

COMING_DAYS = 7


@dataclass(frozen=True)
class Agenda:
    """What there is to do for one job today.

    That is what to order in the coming week; what to hurry, cut, get a shorter lead time for and
    put off; and the other ways out of a delay.
    """

    orders: list[NewOrder]
    hurrying: Hurrying
    cuts: list[Cut | FewerKits]
    quicker: list[ShorterQuotes] = field(default_factory=list)
    later: list[PutOff | OrderLater] = field(default_factory=list)
    ways_out: list[WayOut] = field(default_factory=list)


def is_due(plan: Plan, order: NewOrder, within_days: int = COMING_DAYS) -> bool:
    """Whether an order is to be placed within so many days of the next working day."""
    return order.order_date <= plan.dates.first_order + timedelta(days=within_days)


def urgent(plan: Plan, progress: Progress = unwatched) -> Agenda:
    """What the morning's list has of a job: the orders, the hurrying and the cuts."""
    orders = [order for order in plan.to_send if is_due(plan, order)]
    return Agenda(orders, hurrying(plan, progress), to_cut(plan))


def agenda(plan: Plan, progress: Progress = unwatched) -> Agenda:
    """The whole list for a job: what is `urgent`, and the advice that can wait."""
    now, quicker = urgent(plan, progress), shorter_quotes(plan)
    others = ways_out(plan)
    return Agenda(now.orders, now.hurrying, now.cuts, quicker, to_put_off(plan), others)


def all_advice(plan: Plan) -> Iterator[Advice]:
    """All that any page offers unasked, with what is recommended first.

    A test follows each piece and checks its figure, so a new kind belongs here.
    """
    todo = agenda(plan)
    yield from (*todo.hurrying.paying, *filter(None, [todo.hurrying.together]))
    yield from (*todo.cuts, *todo.quicker, *todo.later)
    for find in (unpinning, shipping_short, guarantees):
        yield from find(plan)
    yield from sorted(todo.ways_out, key=lambda each: not each.recommended)
    for find_dates in (promises, other_due_dates):
        yield from find_dates(plan)
