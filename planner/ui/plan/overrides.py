"""Where the buyer overrules the optimum."""

import streamlit as st

from planner import wording
from planner.advice.policies import gain_from_ignoring_quotes
from planner.planning import Plan
from planner.project.edit import without_pins
from planner.report.explain import proof
from planner.ui import inputs
from planner.ui.order.fields import order_field
from planner.ui.results import derived
from planner.ui.text import literal


def show_overrides(plan: Plan) -> None:
    target, quantity, buffer, quotes = st.columns([3, 3, 3, 4])
    with target:
        order_field("on_time_target", placeholder="The most profitable")
    with quantity:
        order_field("build_quantity", placeholder="The most profitable")
    with buffer:
        order_field("usual_buffer", placeholder="None")
    with quotes:
        order_field("respect_quotes")
        with st.spinner("Planning without it…"):
            gain = derived(gain_from_ignoring_quotes, plan)
        amount = wording.money(gain, plan.project.currency)
        verb = "would save" if plan.project.order.respect_quotes else "saves"
        saving = amount if gain >= wording.HALF_A_CENT else "nothing here"
        st.caption(literal(f"Switching this off {verb} {saving}."))
    pins = sum(part.pinned_date is not None for part in plan.project.components)
    if pins and st.button(f"Unpin {wording.count(pins, 'order date')}"):
        inputs.save_and_rerun(without_pins, "unpinning")
    st.caption(literal(proof(plan)))
