"""A job's agenda as rows that a buyer can work through."""

from collections.abc import Sequence
from dataclasses import replace

from planner import wording
from planner.advice.agenda import Agenda, is_due
from planner.advice.rescheduling import overdue
from planner.planning.lines import NewOrder
from planner.planning.plan import Plan
from planner.report.action import (
    CUSTOMER,
    IF_NEEDED,
    TO_SPEND,
    Action,
    Verb,
    When,
    gaining,
    parts_in_words,
)
from planner.report.chasing import chases, deadline_in_words, later_action
from planner.report.contract import shipments_in_words, to_confirm
from planner.report.cuts import cut_action
from planner.report.explain import on_day
from planner.report.recovery import quicker_action, way_out_action
from planner.report.sources import about_order


def actions(plan: Plan, agenda: Agenda, others: Sequence[Action] = ()) -> list[Action]:
    """The job's to-do list. The ways out of a delay come first, ranked by what they gain.

    `others` are further ways out, such as borrowing from another job.
    """
    found = [*chases(plan, agenda.hurrying), *others]
    if together := agenda.hurrying.together:
        late = len(together.orders)
        what = f"{'Both' if late == 2 else f'All {late}'} late orders at once"
        action = Action(verb=Verb.CHASE, what=what, subject=together)
        why = "The kit waits for the last of them", deadline_in_words(plan, together)
        found.append(gaining(plan, action.explained(*why)))
    found += [quicker_action(plan, each) for each in agenda.quicker]
    found += [way_out_action(plan, each) for each in agenda.ways_out]
    found.sort(key=lambda action: -action.money)
    found += [*confirmations(plan), *(order_action(plan, order) for order in agenda.orders)]
    found += decisions(plan)
    found += [cut_action(plan, cut) for cut in agenda.cuts]
    return found + [later_action(plan, later) for later in agenda.later]


def confirmations(plan: Plan) -> list[Action]:
    """Each release whose quantity should be final by now."""
    found = []
    for release in to_confirm(plan):
        assert release.firm_on
        waiting = any(x.waits and x.release == release.release for x in plan.deliveries)
        action = Action(
            verb=Verb.CONFIRM,
            supplier=CUSTOMER,
            what=f"The quantity due on {wording.day(release.due)}",
            when=When("final on", release.firm_on),
            subject=release,
        )
        found.append(action.explained(f"Ask for it{', as orders wait for it' * waiting}"))
    return found


def decisions(plan: Plan) -> list[Action]:
    """The fallback orders of the coming week, which are placed only if the first has not come."""
    return [
        replace(
            order_action(plan, x.order),
            verb=Verb.DECIDE,
            when=When("decide on", x.order.order_date),
            meaning=IF_NEEDED,
        )
        for x in plan.reserves
        if x.chance < 1 and is_due(plan, x.order)
    ]


def today_in_words(plan: Plan) -> str:
    """Where the job stands today, with the bad news first."""
    now = [order for order in plan.orders if order.order_date == plan.dates.first_order]
    if not plan.quantity:
        return "No kits are to be built."
    if now:
        ordering = f"Place {wording.count(len(now), 'order')} {on_day(plan, now[0])}."
    elif plan.orders:
        ordering = f"Nothing to order until {wording.day(plan.orders[0].order_date)}."
    elif not plan.complete:
        ordering = "Nothing is left to order."
    else:
        return (
            f"The kit is complete: everything for {wording.count(plan.quantity, 'unit')} is here."
        )
    late, latest = overdue(plan), plan.latest_release
    delay = (latest.ship_date(0.5) - latest.due).days
    words = []
    if apart := shipments_in_words(latest):
        words.append(apart)
    elif delay:
        what = f"release of {wording.day(latest.due)}" if plan.releases[1:] else "job"
        words.append(f"The {what} will probably ship {wording.days(delay)} late.")
    if late:
        words.append(f"{wording.count(len(late), 'order line is', 'order lines are')} overdue.")
    return " ".join([*words, ordering] if words else [ordering, "Nothing is overdue."])


def order_action(plan: Plan, order: NewOrder) -> Action:
    action = Action(
        verb=Verb.ORDER,
        supplier=order.supplier,
        what=parts_in_words(plan, order.lines),
        when=When("order by", order.order_date),
        subject=order,
    )
    if order.of_the_customer:
        day = wording.day(min(line.deliver_by for line in order.lines))
        asking = replace(action, verb=Verb.ASK, when=When("ask on", order.order_date))
        return asking.explained(f"The customer supplies this, to be here by {day}")
    return replace(action, money=order.spend, meaning=TO_SPEND).explained(about_order(plan, order))
