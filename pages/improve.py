"""Improve: what a steadier supplier, another source, a later date or a firm order is worth."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.report.notice import Weight
from planner.report.notices import assumed_parts, cost_of_pins
from planner.ui import figures, results, shell
from planner.ui.improve import customer, suppliers

shell.enter()
st.header("Improve")
plan = results.current_plan()

figures.show_weightiest([x for x in results.derived(cost_of_pins, plan) if x.weight >= Weight.NEWS])

questions = {
    "Steadier suppliers": suppliers.show_suppliers,
    "Another source": suppliers.show_other_source,
    "What date can I promise?": customer.show_due_dates,
    "A firm quantity": customer.show_firm_quantity,
}
tabs = st.tabs(list(questions), key="question", on_change="rerun")
for tab, show in zip(tabs, questions.values(), strict=True):
    if tab.open:
        with tab:
            show(plan)
if assumed_parts(plan):
    st.caption("These figures rest on assumed lead times. The Supplier history page says why.")
