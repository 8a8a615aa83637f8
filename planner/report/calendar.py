"""The job's orders as calendar events."""

from collections import Counter
from datetime import date, datetime

from planner import wording
from planner.files.export import Reminder, calendar_bytes
from planner.names import name_key
from planner.planning.placing import as_purchase_order
from planner.planning.plan import Plan


def as_calendar(
    plan: Plan, job_id: str, now: datetime, sent: dict[str, str] | None = None
) -> bytes:
    """`sent` has the day of each event downloaded before. It is brought up to date, and those that
    are no longer needed are cancelled."""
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
    project = plan.project
    orders = [
        (True, order) for order in sorted(project.purchase_orders, key=lambda o: o.ordered_on)
    ]
    orders += [(False, as_purchase_order(plan, order, order.order_date)) for order in plan.orders]
    reminders, counts = [], Counter[str]()
    for placed, order in orders:
        counts[name_key(order.supplier)] += 1
        parts = wording.listed([line.part for line in order.lines])
        source = f" from {order.supplier}" if order.supplier else ""
        number = f" ({order.number})" if order.number else ""
        details = [
            f"{line.part}: {wording.count(line.quantity, 'piece')}"
            + (f", delivery by {wording.day(day)}" if day else "")
            for line in order.lines
            for day in [line.latest_promise or line.promised_on]
        ]
        reminders.append(
            Reminder(
                identity=repr((job_id, name_key(order.supplier), counts[name_key(order.supplier)])),
                day=order.ordered_on,
                title=f"{'Ordered' if placed else 'Order'} {parts}{source}{number}",
                details="\n".join([project.name, *details]),
                cancelled=not any(line.received or line.still_due for line in order.lines),
            )
        )
    due = Reminder(repr(job_id), plan.dates.due, f"Due: {project.name}", "Nothing is to order.")
    return reminders or [due]
