"""The plan in a buyer's words. All of it is plain text, for pages and downloads alike."""

import numpy as np

from planner import wording
from planner.advice.promise import earliest_due_date
from planner.names import name_key
from planner.planning.lines import Delivery, Line, NewOrder, Status
from planner.planning.plan import Plan
from planner.planning.target import at_once
from planner.report.sources import dearer_lines


def headline(plan: Plan) -> str:
    """The plan in one sentence: what to buy, from when, and how likely it ships on time."""
    dates, chance = plan.dates, wording.percent(plan.on_time_probability)
    if not plan.quantity:
        if len(plan.inputs.quantities) == 1:
            return "Buy nothing: the quantity is zero."
        return "Buy nothing: at this price, the job would lose money."
    kits = wording.count(plan.quantity, "kit")
    outlook = f"the chance of shipping by {wording.day(dates.due)} is {chance}."
    if plan.releases[1:]:
        outlook = f"the chance that all {len(plan.releases)} releases ship on time is {chance}."
    if not plan.orders:
        if not plan.complete:
            return f"Everything for {kits} is on order: {outlook}"
        ship = plan.ship_date(0.5)
        when = "in time to ship by" if ship == dates.due else "but too late to ship before"
        return f"Everything for {kits} is here, {when} {wording.day(ship)}."
    first = on_day(plan, plan.orders[0])
    if plan.project.under_way:
        orders = wording.count(len(plan.orders), "more order")
        return f"For {kits}, place {orders}, starting {first}: {outlook}"
    return f"Buy parts for {kits}, starting {first}: {outlook}"


def on_day(plan: Plan, order: NewOrder) -> str:
    today = order.order_date == plan.dates.today
    return "today" if today else f"on {wording.day(order.order_date)}"


def deadline(plan: Plan) -> str:
    """A sentence on the day by which the parts are needed."""
    dates = plan.dates
    due = "that day" if dates.kit == dates.due else f"on {wording.day(dates.due)}"
    if plan.releases[1:] or plan.inputs.stage_of.any():
        which = "the next release " * bool(plan.releases[1:])
        later = " A part for a later stage is needed when that stage begins." * bool(
            plan.inputs.stage_of.any()
        )
        return f"Assembly must begin on {wording.day(dates.kit)}, to ship {which}{due}.{later}"
    return f"Every part is needed by the kit date, {wording.day(dates.kit)}, to ship {due}."


def out_of_reach(plan: Plan) -> str | None:
    """Why the due date cannot be met, if even the suppliers' own word says so."""
    dates, inputs = plan.dates, plan.inputs
    if not plan.quantity or plan.on_time_probability >= 0.5:
        return None
    if (soonest := at_once(plan.schedule)).on_time_chance >= 0.5:
        return None
    boxes, needed = inputs.boxes(plan.quantity), [each for each in plan.deliveries if each.needed]
    certain = (
        boxes.lead_times.arrivals(soonest.planned, boxes.lead_times.shortest) - boxes.need_days
    )
    quotes = inputs.quotes[[each.number for each in needed]]
    own = inputs.box_of[[each.number for each in needed]]
    quoted = (
        boxes.lead_times.select(own).arrivals(soonest.planned[own], quotes) - boxes.need_days[own]
    )
    late: dict[int, tuple[int, str]] = {}
    for each, box, by_quote in zip(needed, own, quoted, strict=True):
        promised = -each.buffer_days if each.supply.placed else by_quote
        delay = max(int(certain[box]), int(promised))
        if delay > late.get(each.supply.part, (0, ""))[0]:
            pinned = ", as pinned" if boxes.pinned[box] else ""
            cause = f"{plan.part_name(each)} ({wording.days(delay)} late{pinned})"
            late[each.supply.part] = delay, cause
    if not late:
        passed = f"Assembly had to start on {wording.day(dates.kit)}, which is past."
        return passed if dates.kit < dates.today else None
    causes = wording.listed([cause for _, cause in sorted(late.values(), key=lambda p: -p[0])])
    state = "has passed" if dates.due < dates.today else "is out of reach"
    how = "With every order placed at once, the" if plan.orders else "The"
    how = "With your pinned dates, the" if boxes.pinned.any() else how
    why = f"Every part is needed by {wording.day(dates.kit)}, and that is too soon for {causes}."
    if plan.releases[1:] or inputs.stage_of.any():
        why = f"It is too soon for {causes}."
    if (latest := plan.latest_release).release != plan.releases[0].release:
        return f"The release of {wording.day(latest.due)} is out of reach. {why}"
    earliest = wording.day(earliest_due_date(plan, 0.95))
    return f"The due date {state}. {why} {how} earliest date with a 95% chance is {earliest}."


def proof(plan: Plan) -> str:
    """Whether this is the best plan, in a few words, and then how far that is proven."""
    gap = wording.money(plan.gap, plan.project.currency)
    if plan.optimum.searched:
        return "Best plan found. Its figures are exact, but a better one may exist."
    scope, caveat = "within your rules", ""
    if not plan.optimum.exhaustive:
        scope += " and with the parts grouped into these orders"
        caveat = " Not every other grouping was tried."
    if plan.target and plan.schedule is not plan.best:
        cost = wording.money(plan.target.cost + plan.gap, plan.project.currency)
        return (
            "Best plan found for the on-time target. A cheaper one may exist, but "
            f"{scope}, none earns more than {cost} above it.{caveat}"
        )
    if plan.gap:
        return f"Best plan found. No other earns more than {gap} above it, {scope}.{caveat}"
    if caveat:
        return f"Best plan found. No other quantity or dates earn more, {scope}.{caveat}"
    if plan.on_time_probability < 0.5:
        return f"It will probably be late, but {scope}, no other plan has a higher expected profit."
    return f"Proven best: {scope}, no other plan has a higher expected profit."


def why_apart(plan: Plan, order: NewOrder) -> str | None:
    """Why these lines are not on another order from the same supplier. None if there is none."""
    key, currency = name_key(order.supplier), plan.project.currency
    releases = {line.release for line in order.lines}
    others = [
        each
        for each in plan.orders
        if each is not order
        and name_key(each.supplier) == key
        and each.lines[0].release in releases
    ]
    if not others or any(line.covers or line.waits for x in (order, *others) for line in x.lines):
        return None
    alone = "This is kept apart from the supplier's other orders"
    if any(line.supply.pinned for line in order.lines):
        return f"{alone}, as you pinned its date."
    nearest = min(others, key=lambda each: abs(each.order_date - order.order_date))
    earlier, later = sorted([order, nearest], key=lambda each: each.order_date)
    if any(line.supply.pinned for line in nearest.lines) and later is nearest:
        return (
            f"{alone}, as the order pinned to {wording.day(later.order_date)} is too late for it."
        )
    days = (later.order_date - earlier.order_date).days
    if not days:
        return f"{alone}, as its box also holds another supplier's parts."
    holding = wording.money(days * later.spend * plan.inputs.daily_rate, currency)
    cost = f", and save only {wording.money(order.cost, currency)}" if order.cost else ""
    other = f"the order of {wording.day(nearest.order_date)}"
    if later is order:
        return (
            f"{alone}. On {other} it would come {wording.days(days)} sooner. That would cost "
            f"{holding} more to hold{cost}."
        )
    return (
        f"{alone}, as it must go {wording.days(days)} before {other}. Joining them "
        f"would cost {holding} more to hold{cost}."
    )


def reasons(plan: Plan) -> list[str]:
    """For each part, sentences on its lead time, its safety days and why it has those."""
    currency, inputs, problem = plan.project.currency, plan.inputs, plan.schedule.problem
    order_of, planned = plan.schedule.model.order_of[inputs.box_of], plan.schedule.timing.planned
    orders = {line: order for order in plan.to_send for line in order.lines}
    leaders = {order: min(order.lines, key=lambda line: line.buffer_days) for order in plan.to_send}
    for_target = np.full(len(inputs.supplies), plan.schedule is not plan.best)
    if plan.best.inputs is inputs:
        for_target = plan.schedule.planned[inputs.box_of] > plan.best.planned[inputs.box_of]

    def why(line: Line, new: Delivery) -> str:
        order, leader = order_of[new.number], leaders[orders[new]]
        if line.status is Status.PINNED:
            return "as you pinned its date"
        if new.covers:
            return "as it stands in for an order that is late"
        if new.supply.order_from and new.supply.order_by:
            return "as a second source is held in reserve"
        if (
            new.waits
            and new.supply.order_from
            and new.order_date <= plan.dates.working_day_from(new.supply.order_from)
        ):
            return "as it waits until the quantity is final"
        if leader.buffer_days < new.buffer_days:
            return f"as it goes on one order with {plan.part_name(leader)}"
        if new.order_date == plan.dates.first_order:
            return "as it cannot be ordered any sooner"
        if not new.risk and new.buffer_days <= 0:
            return "as it is not expected to take longer"
        if planned[order] == problem.window.lowest[order] and new.buffer_days > 0:
            return "as its order would otherwise fall on a day off"
        if for_target[new.number]:
            return "to meet your on-time target"
        holding = wording.money(problem.holding[order], currency)
        delay = wording.money(problem.day_cost, currency)
        return f"as ordering a day sooner costs {holding}, while a day late costs the job {delay}"

    def reason(line: Line) -> str:
        if line.status is Status.NOT_BOUGHT:
            return "Nothing is bought."
        if line.status is Status.IN_STOCK:
            return "The stock on hand covers it."
        if line.status is Status.RECEIVED:
            last = max(each.supply.placed.start for each in line.deliveries if each.supply.placed)
            return f"Received on {wording.day(last)}."
        unquoted = line.component.quoted_days is None
        source = "Not quoted, but likely to take" if unquoted else "Quoted at"
        quote = f"{source} {wording.days(line.quote)} ({line.forecast.record})"
        risk = f"Its chance of coming too late is {wording.percent(line.risk)}."
        if line.status is Status.ORDERED:
            return f"{quote}; it is on order. {risk}"
        new = line.new[0]
        if new.closures:
            quote += ", not counting days on which the supplier is closed"
        ordered = line.buy_quantity - line.to_order
        top_up = f"This tops up the {wording.count(ordered, 'piece')} ordered. " if ordered else ""
        split = f" It is bought in {len(line.new)} lots." * (len(line.new) > 1)
        return f"{top_up}{quote}; {_buffer(new.buffer_days)}, {why(line, new)}. {risk}{split}"

    dearer = dearer_lines(plan)
    return [f"{reason(line)} {dearer.get(row, '')}".strip() for row, line in enumerate(plan.lines)]


def _buffer(days: int) -> str:
    if not days:
        return "it gets no safety days"
    if days < 0:
        return f"it gets {wording.days(-days)} less than that"
    return f"it gets {wording.count(days, 'safety day')} on top"
