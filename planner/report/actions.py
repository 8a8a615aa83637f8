"""A job's agenda as rows that a buyer can work through."""

from dataclasses import dataclass
from enum import StrEnum

from planner import wording
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut, cancels
from planner.advice.hurrying import Hurry, Hurrying, overdue
from planner.advice.putting_off import Later
from planner.desk.joint import Joint
from planner.planning.lines import Delivery, NewOrder
from planner.planning.plan import Plan
from planner.project.ordering import line_at
from planner.report.explain import on_day


class Verb(StrEnum):
    ORDER = "Order"
    CHASE = "Chase"
    CUT = "Cut"
    CANCEL = "Cancel"
    PUT_OFF = "Put off"


@dataclass(frozen=True)
class Together:
    """What several jobs would each ask of one order, asked once. Each is given with its job."""

    hurries: tuple[tuple[str, Hurry], ...] = ()
    cuts: tuple[tuple[str, Cut], ...] = ()


@dataclass(frozen=True)
class Action:
    """
    Attributes:
        money: What an order costs, or what any other action gains.
        meaning: Says which, after the amount.
    """

    verb: Verb
    supplier: str
    text: str
    money: float
    meaning: str
    subject: NewOrder | Joint | Hurry | Hurrying | Cut | Later | Together


def actions(plan: Plan, agenda: Agenda) -> list[Action]:
    hurried = agenda.hurrying
    found = [_hurry(plan, hurry) for hurry in hurried.orders]
    if len(hurried.orders) > 1 and hurried.together > 1.1 * sum(h.worth for h in hurried.orders):
        text = f"All {len(hurried.orders)} of these orders: the kit waits for the last"
        found.append(Action(Verb.CHASE, "", text, hurried.together, "to gain", hurried))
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
        first = min(order.order_date for order in [*agenda.orders, *plan.orders])
        ordering = f"Nothing to order until {wording.day(first)}."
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


def _parts(plan: Plan, lines: tuple[Delivery, ...] | list[Delivery]) -> str:
    return wording.listed([plan.part_name(line) for line in lines])


def on_order(plan: Plan, position: int) -> str:
    order = plan.project.purchase_orders[position]
    return (
        f"order {order.number}" if order.number else f"the order of {wording.day(order.ordered_on)}"
    )


def order_action(plan: Plan, order: NewOrder) -> Action:
    text = f"{_parts(plan, order.lines)}, {on_day(plan, order)}"
    if order.instead_of:
        text += f" if you chase what is late, else {on_day(plan, order.instead_of)}"
    return Action(Verb.ORDER, order.supplier, text, order.spend, "to spend", order)


def _hurry(plan: Plan, hurry: Hurry) -> Action:
    lines, currency = [line for line, _ in hurry.lines], plan.project.currency
    likely = max(line.likely_arrival or line.deliver_by for line in lines)
    kit, risk = plan.dates.kit, wording.percent(max(line.risk for line in lines))
    needed = f"needed by {wording.day(kit)}" if kit > plan.dates.today else "needed now"
    outlook = (
        f"likely {wording.day(likely)}" if likely > kit else f"a {risk} chance of missing that"
    )
    text = f"{_parts(plan, lines)} on {on_order(plan, hurry.order)}: {needed}, {outlook}"
    line, alone = max(hurry.lines, key=lambda pair: pair[1])
    if len(lines) > 1:
        worth = f"{plan.part_name(line)} alone is worth {wording.money(alone, currency)}"
        text += f". {worth if alone >= 0.05 * hurry.worth > 0 else 'No line helps alone'}"
    supplier = plan.project.purchase_orders[hurry.order].supplier
    if hurry.worth < wording.HALF_A_CENT:
        return Action(Verb.CHASE, supplier, text, hurry.money_at_risk, "at risk", hurry)
    return Action(Verb.CHASE, supplier, text, hurry.worth, "to gain", hurry)


def cut_action(plan: Plan, cut: Cut) -> Action:
    line, order = line_at(plan.project, cut.place), on_order(plan, cut.place.order)
    supplier = plan.project.purchase_orders[cut.place.order].supplier
    if cancels(cut, line) and not line.share_of:
        why = "it has left the bill" if cut.removed else "they are no longer needed"
        text = (
            f"The {wording.plain(line.still_due, grouped=True)} {line.part} due on {order}: {why}"
        )
        return Action(Verb.CANCEL, supplier, text, cut.saving, "saved", cut)
    others = (line.share_of or line.quantity) - line.quantity
    before, after = (wording.plain(n + others, grouped=True) for n in (line.quantity, cut.keep))
    text = f"{line.part} on {order}, from {before} to {after}"
    if cut.kits is not None:
        text += f", as {wording.count(cut.kits, 'kit')} pay best if every cut is agreed"
    return Action(Verb.CUT, supplier, text, cut.saving, "saved", cut)


def _later(plan: Plan, later: Later) -> Action:
    first, parts = later.lines[0], _parts(plan, later.lines)
    day = wording.day(min(later.until))
    if placed := first.supply.placed:
        days = wording.days((later.until[0] - first.deliver_by).days)
        text = f"{parts} on {on_order(plan, placed.place.order)} can come {days} later"
        text += f", {'on' if len(set(later.until)) == 1 else 'the first on'} {day}"
    else:
        text = f"Ordering {parts} can wait until {day}, as the kit will be late anyway"
    return Action(Verb.PUT_OFF, first.supply.supplier, text, later.saving, "saved", later)
