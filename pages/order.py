"""Order and parts: everything that the plan is made from, but for the history."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.errors import InputError
from planner.planning import missing_inputs
from planner.ui import figures, results, session, shell
from planner.ui.desk import stock
from planner.ui.order import calendar, contract, demand, fields, parts, suppliers
from planner.ui.text import literal

shell.enter()
project = session.project()

st.header("Order and parts")
status = st.container()

fields.show_terms()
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
    fields.show_fields("order_cost", "assembly_cost", "salvage", "holding_rate")
    fields.show_fields("min_quantity", "shortage_cost", "demand_spread", "lead_time_spread")
with days:
    calendar.show_calendar()
with terms:
    suppliers.show_terms()
with listed:
    parts.show_parts()
    stock.show_share()

# Planned last, so that the fields answer at once however large the project is.
with status:
    if missing := missing_inputs(project):
        results.show_missing(missing)
    else:
        try:
            with st.spinner("Planning…"):
                figures.verdict(results.plan_of(project))
        except InputError as error:
            st.error(literal(error))
    contract.offer_missing_stages()
