"""Entering an order line that the plan did not propose."""

from functools import partial

import streamlit as st

from planner.errors import InputError
from planner.files.cells.typed import typed_count, typed_money
from planner.planning import Plan
from planner.planning.placing import with_plan_noted
from planner.project import Project
from planner.project.ordering import (
    with_new_line,
)
from planner.ui import inputs, session
from planner.ui.picking import pick_part


def show_new_line(plan: Plan) -> None:
    project = plan.project
    part = pick_part(plan, range(len(plan.lines)), session.job_key("part ordered by hand"))
    line = plan.lines[part]
    # Once the line is added, the fields are empty and a second click finds no such button.
    key = session.job_key(f"line {sum(len(each.lines) for each in project.purchase_orders)}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        order = {
            "number": st.text_input(
                "Number of the order",
                key=session.job_key("number by hand"),
                help="If you have this order already, the line is added to it.",
            ),
            "supplier": st.text_input(
                "Supplier", line.component.supplier, key=f"{key} from {part}"
            ),
            "ordered_on": inputs.past_day("Placed on", key=session.job_key("placed by hand")),
        }
        pieces = st.text_input("Pieces", key=f"{key} pieces")
        price = st.text_input("Unit price", placeholder="As listed", key=f"{key} price")
        promise = inputs.unsaved_day("Promised for", key=f"{key} promise")
        adding = st.button("Add this line", key=f"{key} add")

    def add(project: Project) -> Project:
        if not (quantity := inputs.read_field("Pieces", typed_count, pieces)):
            raise InputError("enter how many pieces were ordered.")
        cost = inputs.read_field(
            "Unit price", partial(typed_money, currency=project.currency), price
        )
        terms = {"quantity": quantity, "unit_cost": cost, "promised_on": promise}
        fields = {**line.component.reference, **terms}
        return with_plan_noted(with_new_line(project, order, fields), plan)

    if adding:
        inputs.save_and_rerun(add, "the new order line")
