"""Rows that ask a supplier for another date: sooner, or later."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from planner import wording
from planner.advice.advice import worth
from planner.advice.rescheduling import Hurry, Hurrying, OrderLater, PutOff, agree_by, overdue
from planner.planning.plan import Plan
from planner.project.ordering import Place
from planner.report.action import (
    Action,
    Overdue,
    Verb,
    When,
    awaited_lines,
    gaining,
    on_order,
    parts_in_words,
    supplier_of,
)


def chases(plan: Plan, hurrying: Hurrying) -> list[Action]:
    """The orders that may hold up the kit, and then the overdue ones even if they will not."""
    found = []
    for hurry in (*hurrying.paying, *hurrying.others):
        action = chase(plan, hurry)
        if hurry in hurrying.paying:
            found.append(gaining(plan, action.explained(deadline_in_words(plan, hurry))))
        elif hurrying.together:
            gain = wording.money(worth(plan, hurrying.together), plan.project.currency)
            found.append(action.explained(f"With the other late orders, that gains {gain}"))
    hurried = {hurry.orders[0] for hurry in (*hurrying.paying, *hurrying.others)}
    rest: dict[int, list[Place]] = {}
    for line in overdue(plan):
        rest.setdefault(line.place.order, []).append(line.place)
    late = [Overdue(tuple(own)) for at, own in rest.items() if at not in hurried]
    return found + [_about_lines(plan, each.places, each) for each in late]


def chase(plan: Plan, hurry: Hurry, parts: Sequence[str] = (), days: Sequence[date] = ()) -> Action:
    """The row that asks a supplier for an earlier date on one order.

    `parts` and `days` stand in for the job's own, where other jobs wait for the order too.
    """
    places, own_days = zip(*hurry.promises, strict=True)
    action = replace(_about_lines(plan, places, hurry, parts), when=_asking_for(days or own_days))
    return action.explained("The e-mail has each line's date" * (len(set(days or own_days)) > 1))


def later_action(plan: Plan, later: PutOff | OrderLater) -> Action:
    """The row that puts off an order or a delivery, because the kit will be late anyway."""
    if isinstance(later, OrderLater):
        parts = [plan.lines[row].component for row in later.parts]
        supplier, what = parts[0].supplier, wording.listed([part.part for part in parts])
        when, why = When("order on", later.day), "It can wait, as the kit will be late anyway"
    else:
        lines = awaited_lines(plan, (place for place, _ in later.promises))
        supplier = supplier_of(plan, later.orders[0])
        what = f"{parts_in_words(plan, lines)} on {on_order(plan, later.orders[0])}"
        when, why = _asking_for([x for _, x in later.promises]), "It would only wait in stock"
    action = Action(verb=Verb.PUT_OFF, supplier=supplier, what=what, when=when, subject=later)
    return gaining(plan, action.explained(why))


def _asking_for(days: Sequence[date]) -> When:
    return When("earliest to ask for" if len(set(days)) > 1 else "ask for", min(days))


def _about_lines(
    plan: Plan, places: Sequence[Place], subject: Hurry | Overdue, parts: Sequence[str] = ()
) -> Action:
    """A chase of these lines of one order. It says how the one with the most at risk stands."""
    lines, today = awaited_lines(plan, places), plan.dates.today
    worst = min(lines, key=lambda line: (-line.money_at_risk, line.deliver_by))
    late, promise = (today - worst.deliver_by).days, wording.day(worst.deliver_by)
    differ = any(line.deliver_by != worst.deliver_by for line in lines)
    why = f"{plan.part_name(worst)} is " if differ else "They are " if lines[1:] else "It is "
    why += f"{wording.days(late)} overdue" if late > 0 else f"promised for {promise}"
    if worst.needed:
        by = f"by {wording.day(worst.needed_by)}" if worst.needed_by > today else "now"
        why += f" and needed {by}"
    if late <= 0 and worst.deliver_by <= worst.needed_by:
        why += f", with a {wording.percent(worst.risk)} chance of missing that"
    names = wording.listed(list(dict.fromkeys(parts))) or parts_in_words(plan, lines)
    return Action(
        verb=Verb.CHASE,
        supplier=supplier_of(plan, places[0].order),
        what=f"{names} on {on_order(plan, places[0].order)}",
        when=When("was due", worst.deliver_by),
        why=(why,),
        subject=subject,
    )


def deadline_in_words(plan: Plan, hurry: Hurry) -> str:
    """By when the supplier must agree, if other orders depend on it. Otherwise empty."""
    if not (sooner := agree_by(plan, hurry)):
        return ""
    day, parts = sooner
    when = "today" if day == plan.dates.today else f"by {wording.day(day)}"
    return f"Get an answer {when}, as {wording.listed(parts, 2)} must then be ordered sooner"
