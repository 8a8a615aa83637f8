"""A job's agenda as rows that a buyer can work through."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from planner import wording
from planner.advice.advice import Advice, outcome, worth
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut, FewerKits
from planner.advice.rescheduling import Hurry, Hurrying, OrderLater, PutOff, agree_by, overdue
from planner.advice.suppliers import ShorterQuotes
from planner.desk.joint import Joint
from planner.desk.together import Together
from planner.planning.lines import Delivery, NewOrder
from planner.planning.plan import Plan
from planner.project.ordering import Place, line_at
from planner.report.explain import on_day

# What an action's money is. Each follows the amount.
TO_SPEND, TO_GAIN, NOT_SPENT = "to spend", "to gain", "not spent"


class Verb(StrEnum):
    ORDER = "Order"
    CHASE = "Chase"
    ASK = "Ask"
    CUT = "Cut"
    CANCEL = "Cancel"
    PUT_OFF = "Put off"


@dataclass(frozen=True)
class Overdue:
    """Lines of one order that are past their promise, though the kit can wait for them."""

    places: tuple[Place, ...]


@dataclass(frozen=True)
class Action:
    """One row of a to-do list.

    Attributes:
        money: What an order costs, what a cut leaves unspent, or what other advice gains.
        meaning: Says which. It is empty if the action has no amount of its own.
    """

    verb: Verb
    supplier: str
    text: str
    money: float
    meaning: str
    subject: NewOrder | Joint | Advice | Overdue | Together


def actions(plan: Plan, agenda: Agenda) -> list[Action]:
    found = chases(plan, agenda.hurrying)
    if together := agenda.hurrying.together:
        text = f"All {len(together.orders)} late orders at once, as the kit waits for the last"
        found.insert(0, _gaining(plan, Verb.CHASE, "", text + _deadline(plan, together), together))
    found += [_quicker(plan, each) for each in agenda.quicker]
    found += [order_action(plan, order) for order in agenda.orders]
    found += [cut_action(plan, cut) for cut in agenda.cuts]
    return found + [_later(plan, later) for later in agenda.later]


def today_in_words(plan: Plan, agenda: Agenda) -> str:
    now = [order for order in agenda.orders if order.order_date == plan.dates.first_order]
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
    late, delay = overdue(plan), (plan.ship_date(0.5) - plan.dates.due).days
    words = [f"{wording.count(len(late), 'line is', 'lines are')} overdue."] if late else []
    if delay:
        words.append(f"The job will probably ship {wording.days(delay)} late.")
    return " ".join([ordering, *(words or ["Nothing is overdue."])])


def on_order(plan: Plan, position: int) -> str:
    order = plan.project.purchase_orders[position]
    return (
        f"order {order.number}" if order.number else f"the order of {wording.day(order.ordered_on)}"
    )


def order_action(plan: Plan, order: NewOrder) -> Action:
    text = f"{_parts(plan, order.lines)}, {on_day(plan, order)}"
    return Action(Verb.ORDER, order.supplier, text, order.spend, TO_SPEND, order)


def chases(plan: Plan, hurrying: Hurrying) -> list[Action]:
    """The orders that may hold up the kit, and then the overdue ones even if they will not."""
    found = []
    for hurry in (*hurrying.paying, *hurrying.others):
        supplier, text = _supplier(plan, hurry.orders[0]), chase_in_words(plan, hurry)
        if hurry in hurrying.paying:
            found.append(_gaining(plan, Verb.CHASE, supplier, text + _deadline(plan, hurry), hurry))
        elif hurrying.together:
            gain = wording.money(worth(plan, hurrying.together), plan.project.currency)
            text += f". With the other late orders, that gains {gain}"
            found.append(Action(Verb.CHASE, supplier, text, 0.0, "", hurry))
    hurried = {hurry.orders[0] for hurry in (*hurrying.paying, *hurrying.others)}
    rest: dict[int, list[Place]] = {}
    for line in overdue(plan):
        rest.setdefault(line.place.order, []).append(line.place)
    return found + [
        Action(Verb.CHASE, _supplier(plan, at), _state(plan, own), 0.0, "", Overdue(tuple(own)))
        for at, own in rest.items()
        if at not in hurried
    ]


def chase_in_words(
    plan: Plan, hurry: Hurry, parts: Sequence[str] = (), days: Sequence[date] = ()
) -> str:
    """`parts` and `days` stand in for the job's own, where other jobs wait for the order too."""
    places, own_days = zip(*hurry.promises, strict=True)
    return f"{_state(plan, places, parts)}. {_asking_for(days or own_days)}"


def _asking_for(days: Sequence[date]) -> str:
    return f"Ask for {'the first by ' * (len(set(days)) > 1)}{wording.day(min(days))}"


def cut_action(plan: Plan, cut: Cut | FewerKits) -> Action:
    if isinstance(cut, FewerKits):
        return _fewer_kits(plan, cut)
    line, currency = line_at(plan.project, cut.place), plan.project.currency
    supplier, text = _supplier(plan, cut.place.order), cut_in_words(plan, cut)
    if cut.cancels(line) and not line.share_of:
        why = "stock covers them" if cut.from_stock else "they are no longer needed"
        text += f": {'it has left the bill' if cut.removed else why}"
        return Action(Verb.CANCEL, supplier, text, cut.cash, NOT_SPENT, cut)
    if cut.from_stock:
        text += ", as stock covers the rest"
    if cut.cash < (line.quantity - cut.keep) * _awaited(plan, [cut.place])[0].unit_cost - 0.01:
        text += (
            f". It loses a price break: each then costs {wording.price(cut.unit_cost, currency)}"
        )
    return Action(Verb.CUT, supplier, text, cut.cash, NOT_SPENT, cut)


def _fewer_kits(plan: Plan, fewer: FewerKits) -> Action:
    after, cuts = outcome(plan, fewer), fewer.cuts
    suppliers = list(dict.fromkeys(_supplier(plan, cut.place.order) for cut in cuts))
    lines = "; ".join(cut_in_words(plan, cut) for cut in cuts[:3])
    lines += f"; and {len(cuts) - 3} more" * (len(cuts) > 3)
    text = (
        f"{lines}. Building {wording.count(after.quantity, 'kit')} and not {plan.quantity:,} earns "
        f"{wording.money(after.gain, plan.project.currency)} more"
        + ", but only if every cut is agreed"
        * (len(cuts) > 1)
    )
    return Action(Verb.CUT, wording.listed(suppliers), text, fewer.cash, NOT_SPENT, fewer)


def cut_in_words(plan: Plan, cut: Cut) -> str:
    line, order = line_at(plan.project, cut.place), on_order(plan, cut.place.order)
    if cut.cancels(line) and not line.share_of:
        return f"The {wording.plain(line.still_due, grouped=True)} {line.part} due on {order}"
    others = (line.share_of or line.quantity) - line.quantity
    before, after = (wording.plain(n + others, grouped=True) for n in (line.quantity, cut.keep))
    return f"{line.part} on {order}, from {before} to {after}"


def _quicker(plan: Plan, advice: ShorterQuotes) -> Action:
    suppliers = wording.listed(list(dict.fromkeys(supplier for _, supplier, _ in advice.quotes)))
    text = f"{quicker_in_words(plan, advice)}, from this supplier or another"
    return _gaining(plan, Verb.ASK, suppliers, text, advice)


def quicker_in_words(plan: Plan, advice: ShorterQuotes) -> str:
    return wording.listed(
        [
            f"{plan.lines[row].component.part} in {wording.days(days)} (quoted at {quote})"
            for row, _, days in advice.quotes
            for quote in [plan.lines[row].quote]
        ]
    )


def _later(plan: Plan, later: PutOff | OrderLater) -> Action:
    if isinstance(later, OrderLater):
        parts = [plan.lines[row].component for row in later.parts]
        text = (
            f"Ordering {wording.listed([part.part for part in parts])} can wait until "
            f"{wording.day(later.day)}, as the kit will be late anyway"
        )
        return _gaining(plan, Verb.PUT_OFF, parts[0].supplier, text, later)
    lines = _awaited(plan, (place for place, _ in later.promises))
    text = (
        f"{_parts(plan, lines)} on {on_order(plan, later.orders[0])} would wait in stock. "
        + _asking_for([day for _, day in later.promises])
    )
    return _gaining(plan, Verb.PUT_OFF, _supplier(plan, later.orders[0]), text, later)


def _gaining(plan: Plan, verb: Verb, supplier: str, text: str, advice: Advice) -> Action:
    return Action(verb, supplier, text, worth(plan, advice), TO_GAIN, advice)


def _state(plan: Plan, places: Sequence[Place], parts: Sequence[str] = ()) -> str:
    """These lines of one order, and how the one with the most at risk stands."""
    lines, today = _awaited(plan, places), plan.dates.today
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
    names = wording.listed(list(dict.fromkeys(parts))) or _parts(plan, lines)
    return f"{names} on {on_order(plan, places[0].order)}, {words}"


def _deadline(plan: Plan, hurry: Hurry) -> str:
    if not (sooner := agree_by(plan, hurry)):
        return ""
    day, parts = sooner
    when = "today" if day == plan.dates.today else f"by {wording.day(day)}"
    return f". Settle it {when}, as {wording.listed(parts, 2)} must then be ordered sooner"


def _awaited(plan: Plan, places: Iterable[Place]) -> list[Delivery]:
    wanted = set(places)
    return [each for each in plan.deliveries if each.supply.awaited and each.place in wanted]


def _supplier(plan: Plan, order: int) -> str:
    return plan.project.purchase_orders[order].supplier


def _parts(plan: Plan, lines: Sequence[Delivery]) -> str:
    return wording.listed(list(dict.fromkeys(map(plan.part_name, lines))))
