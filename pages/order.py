"""Order and parts: everything that the plan is made from, but for the history."""

import streamlit as st

from planner.errors import InputError
from planner.planning import missing_inputs
from planner.ui import figures, results, session, shell
from planner.ui.navigation import link_to
from planner.ui.order import calendar, demand, fields, parts, suppliers
from planner.ui.text import literal

shell.enter()
project = session.project()

st.header("Order and parts")
status = st.container()

st.subheader("The customer's order")
fields.show_terms()
demand.show_demand()
with st.expander(f"**Other costs**: {literal(fields.costs_in_words())}", key="costs"):
    fields.show_fields("order_cost", "assembly_cost", "salvage", "holding_rate")
with st.expander(f"**Calendar**: {literal(calendar.calendar_in_words())}", key="calendar"):
    calendar.show_calendar()
with st.expander("**Contract minimum, shortage penalty and spread**"):
    fields.show_fields("min_quantity", "shortage_cost", "demand_spread", "lead_time_spread")

st.subheader("Parts")
parts.show_parts()
suppliers.show_terms()

# Planned last, so that the fields answer at once however large the project is.
with status:
    if missing := missing_inputs(project):
        results.show_missing(missing)
    else:
        try:
            figures.verdict(results.plan_of(project))
        except InputError as error:
            st.error(literal(error))
if not missing:
    with st.container(horizontal=True):
        link_to("plan", "See the plan")
        if not project.history:
            link_to("history", "Add your suppliers' delivery history")
