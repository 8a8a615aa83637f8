"""The list across all jobs. Each row has the one step that deals with it."""

from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.agenda import COMING_DAYS
from planner.desk.joint import Joint, as_one_order, joint_worth, shares_as_placed, with_joint
from planner.desk.morning import Morning
from planner.desk.sharing import with_edit
from planner.desk.together import Together
from planner.project import PurchaseOrder
from planner.report.documents import Item
from planner.report.morning import Task, job_names
from planner.ui import charts, to_do
from planner.ui.columns import show_table
from planner.ui.desk.changing import change
from planner.ui.inputs import Edit
from planner.ui.sending import order_key, show_placing
from planner.ui.text import literal


def show_tasks(morning: Morning, tasks: list[Task]) -> None:
    for now, title in ((True, "To do today"), (False, f"To order within {COMING_DAYS} days")):
        # Drawn either way, so that an open order keeps its place as others come and go.
        with st.container():
            if own := [task for task in tasks if task.now == now]:
                st.subheader(title)
                rows = to_do.show_headings("today" if now else "soon")
                for task in charts.paged(own, title, to_do.AT_ONCE):
                    with rows:
                        _show_task(morning, task)


def _show_task(morning: Morning, task: Task) -> None:
    job_id = task.jobs[0]
    plan = morning.standings[job_id].plan

    def save(edit: Edit, words: str) -> None:
        change(lambda desk: with_edit(desk, job_id, edit(desk.project(job_id))), words)

    with to_do.row(task, f"for {job_names(morning, task)}", task.currency):
        if isinstance(joint := task.subject, Joint):
            key = " ".join(f"{m.job_id} {order_key(m.plan, m.order)}" for m in joint.members)
            to_do.send_button(key, partial(_show_joint, morning, joint, key))
        elif isinstance(task.subject, Together):
            _show_together(task, task.subject)
        else:
            to_do.show_step(plan, task, job_id, save)


def _show_together(task: Task, asked: Together) -> None:
    line_id = asked.promises[0][0] if asked.promises else asked.cuts[0][0]
    if asked.promises:
        to_do.show_chaser(line_id, dict(asked.promises), f"chase {line_id}")
    if st.button(to_do.AGREED, key=f"{task.verb} {line_id}"):
        change(asked.edit, to_do.CHANGES[task.verb])


def _show_joint(morning: Morning, joint: Joint, key: str) -> None:
    plan, names = joint.members[0].plan, [member.plan.project.name for member in joint.members]
    currency, today = plan.project.currency, plan.dates.today

    def whole(day: date, number: str) -> tuple[PurchaseOrder, list[Item]]:
        order = as_one_order(joint, shares_as_placed(joint, day, number))
        pairs = zip(order.lines, joint.lines, strict=True)
        return order, [
            Item(x, own.part, own.unit_cost, x.promised_on or day, own.part.supplier_part)
            for x, own in pairs
        ]

    rows = [
        {
            "Part": item.line.part,
            "Quantity": item.quantity,
            "Unit price": item.unit_cost,
            "Ask for delivery by": item.promise,
            "For": "; ".join(
                f"{names[x.member]}: {wording.plain(x.pieces, grouped=True)}" for x in line.shares
            ),
        }
        for item, line in zip(whole(today, "")[1], joint.lines, strict=True)
    ]
    show_table(pd.DataFrame(rows), currency)
    with st.spinner("Planning the jobs with this order…"):
        gain = wording.money(joint_worth(morning.desk, joint), currency, signed=True)
    words = (
        f"Placing it changes the jobs' expected profit by {gain}, after the cost of holding "
        "shared lines early. To order for one job alone, open it."
    )
    st.caption(literal(words))
    for member in joint.members:
        if (alone := morning.standings[member.job_id].plan.quantity) != member.plan.quantity:
            words = (
                f"{member.plan.project.name} then buys for {member.plan.quantity:,} kits and not "
                f"{alone:,}, as it no longer has a minimum of its own to use up."
            )
            st.caption(literal(words))
    if order := show_placing(currency, key, whole):
        shares = shares_as_placed(joint, order.ordered_on, order.number)
        change(partial(with_joint, joint=joint, shares=shares), f"placing {order.title}")
