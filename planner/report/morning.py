"""The morning's list across all jobs: in words, as tables and as downloads."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from planner import wording
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut
from planner.advice.hurrying import Hurry, Hurrying, overdue
from planner.desk.joint import Joint
from planner.desk.looks import Looks
from planner.desk.morning import Morning, Standing
from planner.files.export import workbook_bytes
from planner.names import name_key
from planner.planning import Plan
from planner.planning.lines import Delivery, NewOrder
from planner.report import tables
from planner.report.actions import Verb, actions, on_order
from planner.report.explain import on_day
from planner.report.moves import movement
from planner.report.result import plan_document
from planner.report.stock import stock_table

CHASE = "Chase"


@dataclass(frozen=True)
class Task:
    """An `Action` of one job, or a joint order of several.

    Attributes:
        now: It is for the next working day. The others are the orders of the coming week.
    """

    verb: str
    supplier: str
    jobs: tuple[str, ...]
    text: str
    money: float
    meaning: str
    currency: str
    day: date
    now: bool
    subject: NewOrder | Joint | Hurry | Cut

    @property
    def amount(self) -> str:
        return wording.money(self.money, self.currency)


def tasks_of(morning: Morning) -> list[Task]:
    """Today's, then the coming week's. Each by supplier, and the most money first."""
    joined = {member.order for joint in morning.joint for member in joint.members}
    tasks = [_joint(joint) for joint in morning.joint]
    for job, standing in morning.standings.items():
        tasks += [
            x for x in _own_tasks(job, standing) if x.verb != Verb.ORDER or x.subject not in joined
        ]
    totals: dict[tuple[bool, str], float] = {}
    for task in tasks:
        totals[_group(task)] = totals.get(_group(task), 0) + task.money
    return sorted(tasks, key=lambda x: (not x.now, -totals[_group(x)], _group(x), -x.money))


def headline(morning: Morning, tasks: list[Task]) -> str:
    if not morning.standings:
        return "No job can be planned yet." if morning.jobs else "There is no live job."
    verbs = [task.verb for task in tasks if task.now]
    counts = {
        "place": verbs.count(Verb.ORDER),
        "chase": verbs.count(CHASE),
        "cut or cancel": verbs.count(Verb.CUT) + verbs.count(Verb.CANCEL),
    }
    deeds = [f"{verb} {wording.count(n, 'order')}" for verb, n in counts.items() if n]
    first = min((task.day for task in tasks if task.now), default=morning.office.today)
    when = "Today" if first == morning.office.today else f"On {wording.day(first)}"
    words = f"{when}, {wording.listed(deeds)}." if deeds else "Nothing to order or chase today."
    plans = [standing.plan for standing in morning.standings.values()]
    if late := [plan.project.name for plan in plans if plan.ship_date(0.5) > plan.dates.due]:
        words += f" {wording.listed(late, 2)} will probably ship late."
    return words


def next_step(job: str, plan: Plan, tasks: list[Task]) -> str:
    own = [task for task in tasks if job in task.jobs]
    if now := sorted((task for task in own if task.now), key=lambda task: -task.money):
        more = f", and {len(now) - 1} more below" if len(now) > 1 else ""
        verb = {Verb.ORDER: "Order from", CHASE: "Chase"}.get(now[0].verb, f"{now[0].verb} at")
        return f"{verb} {wording.supplier(now[0].supplier)}{more}"
    dated = [(task.day, task.supplier) for task in own]
    if dated := dated + [(order.order_date, order.supplier) for order in plan.orders[:1]]:
        return f"Order from {wording.supplier(min(dated)[1])} on {wording.day(min(dated)[0])}"
    if awaited := [each for each in plan.deliveries if each.needed and each.source.awaited]:
        last = wording.day(max(each.deliver_by for each in awaited))
        return f"Wait for {wording.count(len(awaited), 'line')}, promised by {last}"
    return "The kit is complete" if plan.quantity else "Nothing is to be built"


def jobs_table(morning: Morning, tasks: list[Task], looks: Looks) -> pd.DataFrame:
    rows = []
    for job, name in morning.jobs.items():
        row: dict[str, Any] = {"Job": name}
        if entry := morning.office.entries.get(job):
            row["Due"] = entry.project.order.due_date
        if standing := morning.standings.get(job):
            row[tables.ON_TIME] = standing.look.on_time
            row[tables.LIKELY_SHIP] = standing.look.ships
            row["Kits"], row["Can build now"] = standing.plan.quantity, standing.buildable
            row["Moved"] = movement(looks[job][0], standing.look) if job in looks else ""
        row["Next step"] = (
            next_step(job, standing.plan, tasks) if standing else morning.unplanned[job]
        )
        rows.append(row)
    columns = ["Job", "Due", tables.ON_TIME, tables.LIKELY_SHIP, "Kits", "Can build now"]
    return pd.DataFrame(rows, columns=[*columns, "Next step", "Moved"], dtype=object)


def tasks_table(morning: Morning, tasks: list[Task]) -> pd.DataFrame:
    rows = [
        (
            x.day,
            x.supplier,
            str(x.verb),
            job_names(morning, x),
            x.text,
            x.money,
            x.currency,
            x.meaning,
        )
        for x in tasks
    ]
    columns = ["When", "Supplier", "Do", "Job", "What", "Amount", "Currency", "The amount is"]
    return pd.DataFrame(rows, columns=columns)


def job_names(morning: Morning, task: Task) -> str:
    return wording.listed(list(map(morning.office.name, task.jobs)), len(task.jobs))


def as_workbook(morning: Morning, tasks: list[Task], looks: Looks) -> bytes:
    sheets = {"To do": tasks_table(morning, tasks), "Jobs": jobs_table(morning, tasks, looks)}
    if morning.office.pools:
        sheets["Stock"] = stock_table(morning.office)
    return workbook_bytes(sheets, {"Amount": "#,##0.00", tables.ON_TIME: "0.0%"})


def as_text(morning: Morning, tasks: list[Task], looks: Looks) -> str:
    lines = [f"{wording.day(morning.office.today)}. {headline(morning, tasks)}", ""]
    for name, due, chance, _, kits, buildable, step, moved in jobs_table(
        morning, tasks, looks
    ).itertuples(index=False):
        if pd.isna(chance):
            lines.append(f"{name}: {step}")
            continue
        lines.append(
            f"{name}: due {wording.day(due)}, {wording.percent(chance)} on time, {buildable:,} of "
            f"{kits:,} kits here. {step}. {moved}".strip()
        )
    for position, task in enumerate(tasks):
        if not position or _group(task) != _group(tasks[position - 1]):
            lines += ["", f"{wording.supplier(task.supplier)}{'' if task.now else ', coming up'}"]
        job = job_names(morning, task)
        lines.append(f"  {task.verb} for {job}: {task.text}. {task.amount} {task.meaning}.")
    return "\n".join(lines) + "\n"


def as_document(morning: Morning, tasks: list[Task]) -> dict[str, Any]:
    """The jobs come in the order in which the office was given them."""
    office, jobs = morning.office, []
    for job in dict.fromkeys([*office.entries, *morning.unplanned]):
        if standing := morning.standings.get(job):
            facts = {"buildable": standing.buildable, **plan_document(standing.plan)}
            jobs.append({"name": office.name(job), **facts})
        elif job in morning.unplanned:
            jobs.append({"name": morning.jobs[job], "error": morning.unplanned[job]})
    todo = [
        {
            "action": task.verb.lower(),
            "supplier": task.supplier,
            "jobs": list(map(office.name, task.jobs)),
            "date": task.day,
            "amount": task.money,
            "text": task.text,
        }
        for task in tasks
    ]
    return {"jobs": jobs, "actions": todo}


def _group(task: Task) -> tuple[bool, str]:
    return task.now, name_key(task.supplier)


def _own_tasks(job: str, standing: Standing) -> list[Task]:
    plan, agenda, tasks = standing.plan, standing.agenda, []
    currency, first = plan.project.currency, plan.dates.first_order
    for each in actions(
        plan, Agenda(agenda.orders, Hurrying([], 0, plan.best, []), agenda.cuts, [])
    ):
        assert isinstance(each.subject, NewOrder | Cut)
        day = each.subject.order_date if isinstance(each.subject, NewOrder) else first
        words = each.verb, each.supplier, (job,), each.text, each.money, each.meaning
        tasks.append(Task(*words, currency, day, day <= first, each.subject))
    chased: dict[int, dict[Delivery, float]] = {
        h.order: dict(h.lines) for h in agenda.hurrying.orders
    }
    for line in overdue(plan):
        assert line.source.placed
        chased.setdefault(line.source.placed.place.order, {})[line] = 0.0
    for position, lines in chased.items():
        hurry, order = (
            Hurry(position, 0.0, tuple(lines.items())),
            plan.project.purchase_orders[position],
        )
        parts = wording.listed(list(dict.fromkeys(map(plan.part_name, lines))))
        text = f"{parts} on {on_order(plan, position)}, {_outlook(plan, list(lines))}"
        chase = CHASE, order.supplier, (job,), text, hurry.money_at_risk, "at risk"
        tasks.append(Task(*chase, currency, first, True, hurry))
    return tasks


def _outlook(plan: Plan, lines: list[Delivery]) -> str:
    today, kit, promise = plan.dates.today, plan.dates.kit, min(line.deliver_by for line in lines)
    late = (today - promise).days
    words = f"{wording.days(late)} overdue" if late > 0 else f"promised for {wording.day(promise)}"
    return f"{words} and needed {f'by {wording.day(kit)}' if kit > today else 'now'}"


def _joint(joint: Joint) -> Task:
    plan, first = joint.members[0].plan, joint.first
    currency, day = plan.project.currency, first.order_date
    parts = wording.listed(list(dict.fromkeys(line.part.part for line in joint.lines)))
    saving = wording.money(joint.saving, currency)
    text = (
        f"{parts}, {on_day(plan, first)}. One order instead of {len(joint.members)} saves {saving}"
    )
    jobs = tuple(member.job for member in joint.members)
    now = day <= plan.dates.first_order
    return Task(
        Verb.ORDER, first.supplier, jobs, text, joint.spend, "to spend", currency, day, now, joint
    )
