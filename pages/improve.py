"""Improve: what a steadier supplier, another source, a later date or a firm order is worth."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.project.edit import without_fixed_quantity, without_pins
from planner.report.notices import assumed_parts
from planner.ui import results, shell
from planner.ui.improve import customer, suppliers

shell.enter()
st.header("Improve")
plan = results.current_plan()

# Each is asked of the job without those of the buyer's own choices that would hide its answer.
unpinned = without_pins(plan.project)
questions = {
    "Steadier suppliers": (suppliers.show_suppliers, unpinned),
    "Another source": (suppliers.show_other_source, plan.project),
    "What date can I promise?": (customer.show_due_dates, unpinned),
    "A firm quantity": (customer.show_firm_quantity, without_fixed_quantity(unpinned)),
}
tabs = st.tabs(list(questions), key="question", on_change="rerun")
for tab, (show, project) in zip(tabs, questions.values(), strict=True):
    if tab.open:
        with tab:
            with st.spinner("Planning…"):
                asked = results.plan_of(project)
            show(asked)
            if project != plan.project:
                freed = (
                    "order dates that you pinned" if project == unpinned else "quantity and dates"
                )
                st.caption(f"For these figures, the {freed} are chosen afresh.")
if assumed_parts(plan):
    st.caption("These figures rest on assumed lead times. The Supplier history page says why.")
