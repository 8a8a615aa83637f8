"""Rows that ask a supplier for another date: sooner, or later."""

from collections.abc import Sequence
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
        supplier, text = supplier_of(plan, hurry.orders[0]), chase_in_words(plan, hurry)
        if hurry in hurrying.paying:
            found.append(
                gaining(plan, Verb.CHASE, supplier, text + deadline_in_words(plan, hurry), hurry)
            )
        elif hurrying.together:
            gain = wording.money(worth(plan, hurrying.together), plan.project.currency)
            text += f". With the other late orders, that gains {gain}"
            found.append(Action(Verb.CHASE, supplier, text, 0.0, "", hurry))
    hurried = {hurry.orders[0] for hurry in (*hurrying.paying, *hurrying.others)}
    rest: dict[int, list[Place]] = {}
    for line in overdue(plan):
        rest.setdefault(line.place.order, []).append(line.place)
    return found + [
        Action(Verb.CHASE, supplier_of(plan, at), _state(plan, own), 0.0, "", Overdue(tuple(own)))
        for at, own in rest.items()
        if at not in hurried
    ]


def chase_in_words(
    plan: Plan, hurry: Hurry, parts: Sequence[str] = (), days: Sequence[date] = ()
) -> str:
    """`parts` and `days` stand in for the job's own, where other jobs wait for the order too."""
    places, own_days = zip(*hurry.promises, strict=True)
    return f"{_state(plan, places, parts)}. {asking_for(days or own_days)}"


def later_action(plan: Plan, later: PutOff | OrderLater) -> Action:
    if isinstance(later, OrderLater):
        parts = [plan.lines[row].component for row in later.parts]
        text = (
            f"Ordering {wording.listed([part.part for part in parts])} can wait until "
            f"{wording.day(later.day)}, as the kit will be late anyway"
        )
        return gaining(plan, Verb.PUT_OFF, parts[0].supplier, text, later)
    lines = awaited_lines(plan, (place for place, _ in later.promises))
    text = (
        f"{parts_in_words(plan, lines)} on {on_order(plan, later.orders[0])} would wait in stock. "
        + asking_for([day for _, day in later.promises])
    )
    return gaining(plan, Verb.PUT_OFF, supplier_of(plan, later.orders[0]), text, later)


def asking_for(days: Sequence[date]) -> str:
    return f"Ask for {'the first by ' * (len(set(days)) > 1)}{wording.day(min(days))}"


def _state(plan: Plan, places: Sequence[Place], parts: Sequence[str] = ()) -> str:
    """These lines of one order, and how the one with the most at risk stands."""
    lines, today = awaited_lines(plan, places), plan.dates.today
    worst = min(lines, key=lambda line: (-line.money_at_risk, line.deliver_by))
    late = (today - worst.deliver_by).days
    promise = f"promised for {wording.day(worst.deliver_by)}"
    words = f"{wording.days(late)} overdue" if late > 0 else promise
    if any(line.deliver_by != worst.deliver_by for line in lines):
        words = f"in part {words}"
    if worst.needed:
        words += " and needed " + (
            f"by {wording.day(worst.needed_by)}" if worst.needed_by > today else "now"
        )
    if late <= 0 and worst.deliver_by <= worst.needed_by:
        words += f", with a {wording.percent(worst.risk)} chance of missing that"
    names = wording.listed(list(dict.fromkeys(parts))) or parts_in_words(plan, lines)
    return f"{names} on {on_order(plan, places[0].order)}, {words}"


def deadline_in_words(plan: Plan, hurry: Hurry) -> str:
    if not (sooner := agree_by(plan, hurry)):
        return ""
    day, parts = sooner
    when = "today" if day == plan.dates.today else f"by {wording.day(day)}"
    return f". Settle it {when}, as {wording.listed(parts, 2)} must then be ordered sooner"
