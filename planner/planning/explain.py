"""The plan in a buyer's words. All of it is plain text, for pages and downloads alike."""

from planner import wording
from planner.planning.lines import Line, Status
from planner.planning.plan import Plan
from planner.planning.promise import earliest_due_date


def headline(plan: Plan) -> str:
    dates, chance = plan.model.dates, wording.percent(plan.on_time_probability)
    if not plan.quantity:
        if len(plan.model.quantities) == 1:
            return "Buy nothing: the quantity is zero."
        return "Buy nothing: at this price, the order would lose money."
    kits = wording.count(plan.quantity, "kit")
    outlook = f"the chance of shipping by {wording.day(dates.due)} is {chance}."
    open_dates = [line.order_date for line in plan.lines if line.to_place and line.order_date]
    if not open_dates:
        return f"There is nothing left to order for {kits}: {outlook}"
    first = "today" if min(open_dates) == dates.today else f"on {wording.day(min(open_dates))}"
    if plan.project.under_way:
        return f"Keep buying for {kits}, with the next order {first}: {outlook}"
    return f"Buy parts for {kits}, starting {first}: {outlook}"


def deadline(plan: Plan) -> str:
    dates = plan.model.dates
    due = "that day" if dates.kit == dates.due else f"on {wording.day(dates.due)}"
    return f"Every part is needed by the kit date, {wording.day(dates.kit)}, to ship {due}."


def out_of_reach(plan: Plan) -> str | None:
    """Why the due date cannot be met, if even the suppliers' own word says so."""
    dates, model = plan.model.dates, plan.model
    shipments = model.shipments(plan.quantity)
    room = shipments.window.highest
    if not plan.quantity or model.on_time_chance(plan.quantity, room) >= 0.5:
        return None
    late = []
    for line in filter(lambda line: line.order_date, plan.lines):
        promised = -dates.days_before_kit(line.deliver_by or dates.kit)
        certain = shipments.lead_times.shortest[line.shipment] - room[line.shipment]
        if line.status is Status.TO_ORDER:
            promised = line.quote - room[line.shipment]
        delay = max(certain, 0 if line.component.received_on else promised)
        if delay > 0:
            pinned = ", as pinned" if line.status is Status.PINNED else ""
            late.append((delay, f"{line.component.part} ({wording.days(delay)} late{pinned})"))
    if not late:
        passed = f"Assembly had to start on {wording.day(dates.kit)}, which is past."
        return passed if dates.kit < dates.today else None
    causes = wording.listed([cause for _, cause in sorted(late, key=lambda pair: -pair[0])])
    state = "has passed" if dates.due < dates.today else "is out of reach"
    return (
        f"The due date {state}. Every part is needed by {wording.day(dates.kit)}, and that is too "
        f"soon for {causes}. With every open order placed at once, the earliest date with a 95% "
        f"chance is {wording.day(earliest_due_date(plan, 0.95))}."
    )


def proof(plan: Plan) -> str:
    """How sure it is that no better plan exists."""
    gap = wording.money(plan.gap, plan.project.currency)
    if plan.target and plan.solution is not plan.optimum:
        cost = wording.money(plan.target.cost + plan.gap, plan.project.currency)
        return (
            "This plan keeps lateness down at the least cost, but is not proven the cheapest for "
            f"the on-time target. Within your rules, no plan earns more than {cost} above it."
        )
    if plan.gap:
        return f"Within your rules, no other plan can earn more than {gap} above this one."
    return "Proven best: within your rules, no other plan has a higher expected profit."


def reasons(plan: Plan) -> list[str]:
    """For each line: the quote, the supplier's record, the buffer, and why."""
    currency = plan.project.currency
    problem = plan.model.timing_problem(plan.quantity)
    shipments, planned = plan.model.shipments(plan.quantity), plan.solution.timing.planned
    on_a_day_off = (planned == shipments.window.lowest) & (planned > shipments.quotes)
    delay_cost = wording.money(problem.day_cost, currency)
    sizes = [0] * len(problem.holding)
    for line in plan.lines:
        sizes[line.shipment] += bool(line.order_date)

    def reason(line: Line) -> str:
        if line.status is Status.NOT_BOUGHT:
            return "Nothing is bought."
        if line.status is Status.IN_STOCK:
            return "The stock on hand covers it."
        if line.component.received_on:
            return f"Received on {wording.day(line.component.received_on)}."
        source = (
            "Not quoted, but likely to take" if line.component.quoted_days is None else "Quoted at"
        )
        quote = f"{source} {wording.days(line.quote)} ({line.forecast.record})"
        if sizes[line.shipment] > 1:
            quote += f", and ships with {wording.count(sizes[line.shipment] - 1, 'other part')}"
        risk = f"Its chance of missing the kit date is {wording.percent(line.risk)}."
        if line.status is Status.ORDERED:
            return f"{quote}; it is on order. {risk}"
        if line.status is Status.PINNED:
            why = "as you pinned its date"
        elif line.order_date == plan.model.dates.first_order:
            why = "as it cannot be ordered any sooner"
        elif not line.risk and line.buffer_days <= 0:
            why = "as it is not expected to take longer"
        elif on_a_day_off[line.shipment]:
            why = "as the quote alone would put its order on a day off"
        elif planned[line.shipment] > plan.optimum.timing.planned[line.shipment]:
            why = "to meet your on-time target"
        else:
            holding = wording.money(problem.holding[line.shipment], currency)
            why = f"as a day early costs {holding} and a day's delay to the kit {delay_cost}"
        return f"{quote}; {_buffer(line.buffer_days)}, {why}. {risk}"

    return [reason(line) for line in plan.lines]


def _buffer(days: int) -> str:
    if not days:
        return "it gets no safety days"
    if days < 0:
        return f"it gets {wording.days(-days)} less than that"
    return f"it gets {wording.count(days, 'safety day')} on top"
