"""What is done to a whole order, and entering one that the plan did not propose."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from planner.errors import InputError
from planner.files.cells.typed import typed_count, typed_money
from planner.planning import Plan
from planner.planning.placing import with_plan_noted
from planner.project import Project
from planner.project.ordering import (
    Place,
    totalling,
    with_lines,
    with_new_line,
    with_purchase_order,
)
from planner.report.documents import Item, chaser_text
from planner.ui import inputs, session
from planner.ui.picking import pick_part
from planner.ui.sending import show_documents, show_letter


def show_order(
    project: Project, position: int, items: Mapping[Place, Item], receipt_day: date
) -> None:
    order, today = project.purchase_orders[position], session.today()
    due = {at: item for at, item in items.items() if item.line.still_due}
    key = f"placed {position}"

    def change(lines: Mapping[Place, Mapping[str, Any] | None], what: str) -> None:
        inputs.save_and_rerun(partial(with_lines, changes=lines), f"{what} {order.title}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        received = st.button("All has come", type="primary", disabled=not due)
        cancelled = st.button("Cancel the rest", disabled=not due)
        if due:
            late = [item for item in due.values() if item.promise < today] or list(due.values())
            text = chaser_text(order, late, today)
            show_letter("Chaser text", text, f"Chaser {order.number}", f"{key} chaser")
        show_documents(order, list(items.values()), project.currency, key)
        with st.popover("Change"):
            inputs.bound(
                st.text_input,
                "Order number",
                order.number,
                lambda project, number: with_purchase_order(project, position, number=number),
                key=f"{key} number",
            )
            inputs.day(
                "Ordered on",
                order.ordered_on,
                lambda project, day: with_purchase_order(project, position, ordered_on=day),
                key=f"{key} day",
            )
            inputs.day(
                "A new promise for all that is due",
                None,
                lambda project, day: with_lines(
                    project, {at: {"latest_promise": day} for at in due}
                ),
                key=f"{key} promise",
            )
            deleted = st.button("Delete this order", help="For one that was never placed.")
    if received:
        whole = {
            at: {
                "receipts": totalling(
                    item.line.receipts, item.line.quantity + item.line.rejected, receipt_day
                )
            }
            for at, item in due.items()
        }
        change(whole, "receiving")
    if cancelled:
        change({at: {"closed": True} for at in due}, "cancelling")
    if deleted:
        change(dict.fromkeys(items), "deleting")


def show_new_line(plan: Plan) -> None:
    project = plan.project
    part = pick_part(plan, range(len(plan.lines)), session.job_key("part ordered by hand"))
    line = plan.lines[part]
    # Once the line is added, the fields are empty and a second click finds no such button.
    key = session.job_key(f"line {sum(len(each.lines) for each in project.purchase_orders)}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        order = {
            "number": st.text_input(
                "Its order number",
                key=session.job_key("number by hand"),
                help="A known one gets one more line.",
            ),
            "supplier": st.text_input("From", line.component.supplier, key=f"{key} from {part}"),
            "ordered_on": inputs.past_day("Placed", key=session.job_key("placed by hand")),
        }
        pieces = st.text_input("Pieces", key=f"{key} pieces")
        price = st.text_input("Price of one", placeholder="As listed", key=f"{key} price")
        promise = inputs.unsaved_day("Promised for", key=f"{key} promise")
        adding = st.button("Add this line", key=f"{key} add")

    def add(project: Project) -> Project:
        if not (quantity := typed_count(pieces)):
            raise InputError("enter how many pieces were ordered.")
        cost = typed_money(price, project.currency)
        terms = {"quantity": quantity, "unit_cost": cost, "promised_on": promise}
        fields = {**line.component.reference, **terms}
        return with_plan_noted(with_new_line(project, order, fields), plan)

    if adding:
        inputs.save_and_rerun(add, "the new order line")
