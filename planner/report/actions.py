"""A job's agenda as rows that a buyer can work through."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from planner import wording
from planner.advice.advice import Advice, outcome, worth
from planner.advice.agenda import Agenda, is_due
from planner.advice.cutting import Cut, FewerKits
from planner.advice.promise import DueDate
from planner.advice.recovery import Both, ShipInParts, WayOut, is_likely_late
from planner.advice.rescheduling import Hurry, Hurrying, OrderLater, PutOff, agree_by, overdue
from planner.advice.suppliers import ShorterQuotes
from planner.desk.borrowing import Swap
from planner.desk.desk import Desk
from planner.desk.joint import Joint
from planner.desk.together import Together
from planner.planning.lines import Delivery, NewOrder
from planner.planning.plan import Plan
from planner.planning.releases import ReleasePlan
from planner.project.ordering import Place, line_at
from planner.report.contract import shipments_in_words, to_confirm
from planner.report.explain import on_day
from planner.report.sources import about_order, reserve_in_words

# What an action's money is. Each follows the amount.
TO_SPEND, TO_GAIN, NOT_SPENT = "to spend", "to gain", "not spent"
IF_AGREED, IF_NEEDED = "not spent if the supplier agrees", "to spend then"
CUSTOMER = "The customer"


class Verb(StrEnum):
    ORDER = "Order"
    CHASE = "Chase"
    ASK = "Ask"
    CONFIRM = "Confirm"
    DECIDE = "Decide"
    REPLACE = "Replace"
    BORROW = "Borrow"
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
    subject: NewOrder | Joint | Advice | Overdue | Together | ReleasePlan | Swap


def actions(plan: Plan, agenda: Agenda, others: Sequence[Action] = ()) -> list[Action]:
    """The ways out of a delay come first, ranked by what they gain. `others` are more of those."""
    found = [*chases(plan, agenda.hurrying), *others]
    if together := agenda.hurrying.together:
        text = f"All {len(together.orders)} late orders at once, as the kit waits for the last"
        found.append(_gaining(plan, Verb.CHASE, "", text + _deadline(plan, together), together))
    found += [_quicker(plan, each) for each in agenda.quicker]
    found += [_way_out(plan, each) for each in agenda.ways_out]
    found.sort(key=lambda action: -action.money)
    found += [*confirmations(plan), *(order_action(plan, order) for order in agenda.orders)]
    found += [action for _, action in decisions(plan)]
    found += [cut_action(plan, cut) for cut in agenda.cuts]
    return found + [_later(plan, later) for later in agenda.later]


def confirmations(plan: Plan) -> list[Action]:
    """Each release whose quantity should be final by now."""
    found = []
    for release in to_confirm(plan):
        assert release.firm_on
        waiting = any(x.waits and x.release == release.release for x in plan.deliveries)
        text = (
            f"The quantity due on {wording.day(release.due)} is final on "
            f"{wording.day(release.firm_on)}. Ask for it{', as orders wait for it' * waiting}"
        )
        found.append(Action(Verb.CONFIRM, CUSTOMER, text, 0.0, "", release))
    return found


def decisions(plan: Plan) -> list[tuple[date, Action]]:
    """The fallbacks of the coming week that may not be needed, each with its day."""
    return [
        (
            x.order.order_date,
            Action(
                Verb.DECIDE,
                x.order.supplier,
                reserve_in_words(plan, x),
                x.order.spend,
                IF_NEEDED,
                x.order,
            ),
        )
        for x in plan.reserves
        if x.chance < 1 and is_due(plan, x.order)
    ]


def today_in_words(plan: Plan) -> str:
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
    words = [f"{wording.count(len(late), 'line is', 'lines are')} overdue."] if late else []
    if apart := shipments_in_words(latest):
        words.append(apart)
    elif delay:
        what = f"release of {wording.day(latest.due)}" if plan.releases[1:] else "job"
        words.append(f"The {what} will probably ship {wording.days(delay)} late.")
    return " ".join([ordering, *(words or ["Nothing is overdue."])])


def on_order(plan: Plan, position: int) -> str:
    order = plan.project.purchase_orders[position]
    return (
        f"order {order.number}" if order.number else f"the order of {wording.day(order.ordered_on)}"
    )


def order_action(plan: Plan, order: NewOrder) -> Action:
    text = f"{_parts(plan, order.lines)}, {on_day(plan, order)}"
    if order.of_the_customer:
        day = wording.day(min(line.deliver_by for line in order.lines))
        return Action(Verb.ASK, order.supplier, f"{text}, to be here by {day}", 0.0, "", order)
    if note := about_order(plan, order):
        text += f". {note}"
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
    meaning = NOT_SPENT if cut.assured else IF_AGREED
    if cut.cancels(line) and not line.share_of:
        why = "stock covers them" if cut.from_stock else "they are no longer needed"
        text += f": {'it has left the bill' if cut.removed else why}"
        return Action(Verb.CANCEL, supplier, text, cut.cash, meaning, cut)
    if cut.from_stock:
        text += ", as stock covers the rest"
    if cut.cash < (line.quantity - cut.keep) * _awaited(plan, [cut.place])[0].unit_cost - 0.01:
        text += (
            f". It loses a price break: each then costs {wording.price(cut.unit_cost, currency)}"
        )
    return Action(Verb.CUT, supplier, text, cut.cash, meaning, cut)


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
    return Action(
        Verb.CUT,
        wording.listed(suppliers),
        text,
        fewer.cash,
        NOT_SPENT if all(cut.assured for cut in cuts) else IF_AGREED,
        fewer,
    )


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
    if verb is not Verb.PUT_OFF and is_likely_late(plan) and not isinstance(advice, DueDate):
        ships = wording.day(outcome(plan, advice).ship_date)
        what = "The last units" if isinstance(advice, ShipInParts) else "It"
        text += f". {what} would then ship about {ships}"
    return Action(verb, supplier, text, worth(plan, advice), TO_GAIN, advice)


def _way_out(plan: Plan, way: WayOut) -> Action:
    match way:
        case DueDate():
            later = ", and the later releases by as many days" * bool(plan.releases[1:])
            text = f"Move the due date to {wording.day(way.due)}{later}"
            text += ". You can keep that 19 times in 20"
            return _gaining(plan, Verb.ASK, CUSTOMER, text, way)
        case ShipInParts():
            return _gaining(plan, Verb.ASK, CUSTOMER, "Take units as they are ready", way)
        case Both():
            orders = wording.count(len(way.first.orders), "late order")
            text = f"Chase {orders} and get {quicker_in_words(plan, way.second)}"
            text += ", as neither does much alone"
            return _gaining(plan, Verb.CHASE, "", text, way)
    parts = [plan.lines[each.part] for each in way.sources]
    day = plan.dates.first_order + timedelta(min(each.quoted_days for each in way.sources))
    text = (
        f"Find {wording.listed([x.component.part for x in parts])} elsewhere by {wording.day(day)}"
    )
    if len(parts) == 1:
        pieces = sum(x.pieces for x in parts[0].deliveries if x.supply.awaited and x.risk >= 0.5)
        most = way.sources[0].unit_cost + worth(plan, way) / pieces
        text += f". That is worth up to {wording.price(most, plan.project.currency)} a piece"
    return _gaining(plan, Verb.REPLACE, "", text, way)


def swap_action(desk: Desk, swap: Swap, gain: float) -> Action:
    lenders = wording.listed(list(dict.fromkeys(desk.name(x.lender) for x in swap.exchanges)))
    pieces = [f"{wording.plain(x.pieces, grouped=True)} {x.part}" for x in swap.exchanges]
    release = desk.plan(swap.job_id).latest_release.release
    after = swap.edit(desk).plan(swap.job_id)
    ships = next((x for x in after.releases if x.release == release), after.latest_release)
    text = (
        f"Take the {wording.listed(pieces)} that have come for {lenders}, which gets your "
        f"late ones instead. It would then ship about {wording.day(ships.ship_date(0.5))}"
    )
    return Action(Verb.BORROW, "", text, gain, f"{TO_GAIN} over all jobs", swap)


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
