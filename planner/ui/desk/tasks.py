"""The list across all jobs. Each row has the one step that deals with it."""

from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.agenda import COMING_DAYS
from planner.desk.desk import Desk
from planner.desk.joint import Joint, as_one_order, shares_as_placed, with_joint
from planner.desk.morning import Morning
from planner.desk.orders import with_book_lines
from planner.desk.sharing import with_edit
from planner.project import PurchaseOrder
from planner.project.ordering import line_at
from planner.report.actions import Together
from planner.report.documents import Item
from planner.report.morning import Task, job_names
from planner.ui import charts, to_do
from planner.ui.columns import show_table
from planner.ui.desk.changing import change
from planner.ui.inputs import Edit
from planner.ui.sending import order_key, show_placing
from planner.ui.text import literal

_AT_ONCE = 10


def show_tasks(morning: Morning, tasks: list[Task]) -> None:
    for now, title in ((True, "To do today"), (False, f"To order within {COMING_DAYS} days")):
        # Drawn either way, so that an open order keeps its place as others come and go.
        with st.container():
            if own := [task for task in tasks if task.now == now]:
                st.subheader(title)
                for task in charts.paged(own, title, _AT_ONCE):
                    _show_task(morning, task)


def _show_task(morning: Morning, task: Task) -> None:
    job_id, jobs = task.jobs[0], literal(job_names(morning, task))
    plan = morning.standings[job_id].plan

    def save(edit: Edit, words: str) -> None:
        change(lambda desk: with_edit(desk, job_id, edit(desk.project(job_id))), words)

    whose = f"**{literal(wording.supplier(task.supplier))}**, for {jobs}: "
    with to_do.row(task, whose, task.currency):
        if isinstance(joint := task.subject, Joint):
            key = " ".join(f"{m.job_id} {order_key(m.plan, m.order)}" for m in joint.members)
            to_do.send_button(key, partial(_show_joint, morning, joint, key))
        elif isinstance(task.subject, Together):
            _show_together(morning, task.subject)
        else:
            to_do.show_step(plan, task, job_id, save)


def _show_together(morning: Morning, asked: Together) -> None:
    plans = {job_id: standing.plan for job_id, standing in morning.standings.items()}
    if asked.hurries:
        job_id, first = asked.hurries[0]
        hurries = [(plans[job_id], hurry) for job_id, hurry in asked.hurries]
        to_do.show_chaser(hurries, f"{job_id} chase {first.order}")
    elif st.button("Supplier agreed", key=f"{asked.cuts[0][0]} cut {asked.cuts[0][1].place}"):
        lines = [(job_id, line_at(plans[job_id].project, x.place), x) for job_id, x in asked.cuts]

        def cut(desk: Desk) -> Desk:
            for job_id, line, each in lines:
                quantity = desk.book.line(line.id).quantity - (line.quantity - each.keep)
                desk = with_book_lines(desk, {line.id: {"quantity": quantity}}, job_id)
            return desk

        change(cut, "the cut")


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
    effects = {
        "saves {} of order costs": joint.ordering,
        "saves {} on minimums, packs and prices": joint.buying - joint.fewer_kits,
        "adds {} in prices": joint.fewer_kits - joint.buying,
        "adds {} of holding": joint.holding,
    }
    said = [
        words.format(wording.money(x, currency))
        for words, x in effects.items()
        if x >= wording.HALF_A_CENT
    ]
    st.caption(
        literal(f"Ordering together {wording.listed(said)}. To order for one job alone, open it.")
    )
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
