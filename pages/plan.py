"""Plan: how many to buy, when to order each part, and how safe that is."""

import streamlit as st

from planner import wording
from planner.planning import explain, tables
from planner.planning.policies import gain_over_quotes
from planner.ui import figures, results, shell
from planner.ui.plan import overrides, profit, safety, schedule, timeline
from planner.ui.text import literal

shell.enter()
st.header("Plan")
plan = results.current_plan()

figures.alarm(plan)
st.markdown(f"#### {literal(explain.headline(plan))}")
if plan.quantity:
    gain = wording.money(results.derived(gain_over_quotes, plan), plan.project.currency)
    figures.show_metrics(plan, [*figures.main_metrics(plan), figures.Metric(tables.GAIN, gain)])
st.caption(literal(f"{explain.deadline(plan)} {explain.proof(plan)}"))
with st.container():
    figures.warnings(plan)
    figures.assumptions(plan)

with (
    wishes := st.expander(
        "Set an on-time target, or fix the quantity", key="wishes", on_change="rerun"
    )
):
    if wishes.open:
        overrides.show_overrides(plan)
if not plan.quantity:
    st.stop()

with st.container(horizontal=True, vertical_alignment="bottom"):
    st.subheader("Schedule")
    schedule.show_downloads(plan)
schedule.show_schedule(plan)

if any(line.order_date for line in plan.lines):
    st.subheader("Timeline")
    timeline.show_timeline(plan)

left, right = st.columns(2, gap="large")
with left:
    st.subheader("Safety time")
    safety.show_safety(plan)
with right:
    st.subheader("Likeliest to make the kit late")
    safety.show_culprits(plan)
    st.subheader(tables.PROFIT)
    profit.show_breakdown(plan)

with (
    risk := st.expander(
        "What more safety costs, and how profit may vary", key="risk", on_change="rerun"
    )
):
    if risk.open:
        left, right = st.columns(2, gap="large")
        with left:
            profit.show_safety_price(plan)
        with right:
            profit.show_profit_spread(plan)
