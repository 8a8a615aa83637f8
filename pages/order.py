"""Order and parts: everything that the plan is made from, but for the history."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.errors import InputError
from planner.planning import missing_inputs
from planner.ui import figures, results, session, shell
from planner.ui.desk import stock
from planner.ui.navigation import link_to
from planner.ui.order import calendar, contract, demand, fields, parts, suppliers
from planner.ui.quote.terms import show_switch
from planner.ui.text import literal

shell.enter()
project = session.project()

with st.container(horizontal=True, vertical_alignment="bottom"):
    st.header("Order and parts", width="stretch")
    with st.container(width=300):
        fields.job_field("name")
    with st.container(width="content"):
        show_switch()

fields.show_terms()
with st.container():
    if not project.is_quote:
        demand.show_demand()
st.caption(literal(f"Costs: {fields.costs_in_words()}. Calendar: {calendar.calendar_in_words()}."))

contract.ask_about_lateness()

listed, agreed, costs, days, terms, chances = st.tabs(
    ["Parts", "Contract", "Costs", "Calendar", "Suppliers", "Quantity"]
)
with agreed:
    contract.show_contract()
with chances:
    demand.show_chances()
with costs:
    assembly = [] if project.is_quote else ["assembly_cost"]  # A quote has it at the top.
    fields.show_fields("order_cost", *assembly, "salvage", "holding_rate", "currency")
    fields.show_fields("min_quantity", "shortage_cost", "demand_spread", "lead_time_spread")
with days:
    calendar.show_calendar()
with terms:
    suppliers.show_terms()
with listed:
    parts.show_parts()
    stock.show_share()

# Planned last, so that the fields answer at once however large the job is.
with st.container(key="status", gap="xsmall"):
    parts.show_gaps(project.components)
    if project.is_quote:
        link_to("plan", "A quote needs only its parts. Its prices and dates are on the Plan page")
    elif missing := missing_inputs(project):
        results.show_missing(missing)
    else:
        try:
            with st.spinner("Planning…"):
                figures.verdict(results.plan_of(project))
        except InputError as error:
            st.error(literal(error))
    contract.offer_missing_stages()
