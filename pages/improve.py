"""Improve: what a steadier supplier, another source, a later date or a firm order is worth."""

import streamlit as st

from planner.report.notices import assumed_parts
from planner.ui import results, shell
from planner.ui.improve import customer, suppliers

shell.enter()
st.header("Improve")
plan = results.current_plan()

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
