"""What if: move a cost, the demand or the spread, and see the best plan move."""

import streamlit as st

from planner import wording
from planner.advice.what_if import Scenario, with_scenario
from planner.errors import InputError
from planner.report import tables
from planner.ui import figures, inputs, results, shell
from planner.ui.plan.safety import show_safety_change
from planner.ui.text import literal
from planner.ui.what_if import policies, sliders, surface

shell.enter()
heading = st.container(horizontal=True, vertical_alignment="bottom")
heading.header("What if")
baseline = results.current_plan()

controls, answer = st.columns([2, 7], gap="medium")
with controls, st.container(gap="xsmall"):
    scenario = sliders.show_sliders(baseline.project)
moved = scenario != Scenario()
heading.button("Reset", on_click=sliders.reset_sliders, disabled=not moved)
try:
    plan = results.plan_of(with_scenario(baseline.project, scenario))
except InputError as error:
    answer.error(f"These values cannot be planned. {literal(error)}")
    st.stop()
if heading.button("Adopt these values", type="primary", disabled=not moved):
    inputs.save_and_rerun(lambda _: plan.project, "the what-if values")

later = plan.expected_days_late - baseline.expected_days_late
days = wording.days(plan.expected_days_late)
lateness = figures.Metric(tables.DAYS_LATE, days, wording.signed(later, 2), good=-later)
with answer:
    figures.show_metrics(plan, [*figures.main_metrics(plan, baseline), lateness])
if plan.schedule is not plan.best:
    answer.caption(
        "These figures keep to your on-time target. The dot below is the plan without it."
    )
left, right = answer.columns([4, 3])
# The quicker chart first, so that the browser draws it while the surface is computed.
with right:
    st.container(horizontal=True).subheader("Safety time")
    show_safety_change(plan, baseline)
with left:
    surface.show_surface(plan)

with (
    others := st.expander(
        "Compare with other ways of ordering", key="other ways", on_change="rerun"
    )
):
    if others.open:
        policies.show_policies(plan)
