"""The job's orders as calendar events."""

from collections import Counter
from datetime import date, datetime

from planner import wording
from planner.files.export import Reminder, calendar_bytes
from planner.names import name_key
from planner.planning.plan import Plan
from planner.report.sources import reserve_with_its_cost

# A part, its pieces, and the day for which they are promised or asked.
_Line = tuple[str, float, date | None]


def as_calendar(
    plan: Plan, job_id: str, now: datetime, sent: dict[str, str] | None = None
) -> bytes:
    """The plan as an iCalendar file, with an event for each order.

    `sent` has the day of each event downloaded before. It is brought up to date, and those that are
    no longer needed are cancelled.
    """
    sent, reminders = {} if sent is None else sent, _reminders(plan, job_id)
    sent |= {each.identity: each.day.isoformat() for each in reminders}
    title, current = f"No longer needed: {plan.project.name}", {each.identity for each in reminders}
    for identity in sorted(sent.keys() - current):
        reminders.append(Reminder(identity, date.fromisoformat(sent[identity]), title, "", True))
    return calendar_bytes(reminders, now)


def _reminders(plan: Plan, job_id: str) -> list[Reminder]:
    """An event for each order, placed or not. With none, the due date stands in.

    An event is a supplier's first, second or later order for this job. So it outlives a change of
    its date or its lines, being placed, and the job being renamed.
    """
    project, reminders, counts = plan.project, [], Counter[str]()

    def remind(verb: str, supplier: str, number: str, day: date, lines: list[_Line]) -> None:
        counts[key := name_key(supplier)] += 1
        source = (f" from {supplier}" if supplier else "") + (f" ({number})" if number else "")
        details = [
            f"{part}: {wording.count(pieces, 'piece')}"
            + (f", delivery by {wording.day(promise)}" if promise else "")
            for part, pieces, promise in lines
        ]
        reminders.append(
            Reminder(
                identity=repr((job_id, key, counts[key])),
                day=day,
                title=f"{verb} {wording.listed([part for part, _, _ in lines])}{source}",
                details="\n".join([project.name, *details]),
                cancelled=not any(pieces for _, pieces, _ in lines),
            )
        )

    for placed in sorted(project.purchase_orders, key=lambda order: order.ordered_on):
        lines = [
            (line.part, line.received + line.still_due, line.latest_promise or line.promised_on)
            for line in placed.lines
        ]
        remind("Ordered", placed.supplier, placed.number, placed.ordered_on, lines)
    for order in plan.to_send:
        lines = [(plan.part_name(line), line.pieces, line.deliver_by) for line in order.lines]
        remind(
            "Ask for" if order.of_the_customer else "Order",
            order.supplier,
            "",
            order.order_date,
            lines,
        )
    for reserve in (each for each in plan.reserves if each.chance < 1):
        line = reserve.line
        identity = repr((job_id, "fallback", line.supply.terms.id, line.release))
        details = f"{project.name}\n{reserve_with_its_cost(plan, reserve)}"
        reminders.append(
            Reminder(identity, line.order_date, f"Has {plan.part_name(line)} come?", details)
        )
    for release in (
        each for each in plan.releases if each.firm_on and each.firm_on >= plan.dates.today
    ):
        title = f"Confirm the quantity due on {wording.day(release.due)}"
        reminders.append(
            Reminder(
                repr((job_id, "firm", release.due)),
                release.firm_on or release.due,
                title,
                project.name,
            )
        )
    due = Reminder(repr(job_id), plan.dates.due, f"Due: {project.name}", "Nothing is to order.")
    return reminders or [due]
