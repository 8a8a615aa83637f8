"""Plan: how many to buy, when to order each part, and how safe that is."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner import wording
from planner.advice.policies import gain_over_buffer
from planner.report import explain, tables
from planner.report.quote import against_the_quote
from planner.ui import figures, results, session, shell
from planner.ui.plan import overrides, profit, releases, safety, schedule, timeline
from planner.ui.quote.page import show_quote
from planner.ui.text import literal

shell.enter()
is_quote = session.project().is_quote
st.header("Plan a quote" if is_quote else "Plan")
if is_quote:
    show_quote()
    st.stop()
plan = results.current_plan()

st.markdown(f"#### {literal(explain.headline(plan))}")
if plan.quantity:
    last = figures.Metric(tables.LIKELY_SHIP, wording.day(plan.ship_date(0.5)))
    if plan.orders:
        gain = results.derived(gain_over_buffer, plan)
        amount = wording.money(gain.amount, plan.project.currency)
        buffer = f"of {wording.days(gain.days)} on every lead time"
        last = figures.Metric(tables.gain_name(gain), amount, remark=buffer)
    figures.show_metrics(plan, [*figures.main_metrics(plan), last])
figures.show_notices(plan)
with st.container():
    if comparison := against_the_quote(plan):
        st.markdown(literal(comparison))
    if plan.quantity and (plan.releases[1:] or plan.dates.firm_days):
        releases.show_releases(plan)

with st.container(horizontal=True, vertical_alignment="bottom"):
    st.subheader("Orders to place" if plan.to_send else "Nothing to order")
    options = st.toggle(
        "Options", key="options", help="Set an on-time target, a fixed quantity or your buffer."
    )
    schedule.show_downloads(plan)
with st.container():
    if options:
        overrides.show_overrides(plan)
if not plan.quantity:
    st.stop()
schedule.show_orders(plan)
with (why := st.expander("Why these dates?", key="why", on_change="rerun")):
    if why.open:
        schedule.show_reason(plan)
        safety.show_safety(plan)

if plan.releases[1:]:
    releases.show_orders_by_release(plan)
if any(delivery.needed for delivery in plan.deliveries):
    st.subheader("Timeline")
    st.caption(explain.deadline(plan))
    timeline.show_timeline(plan)

left, right = st.columns(2, gap="large")
with left:
    st.subheader("Likeliest to make the kit late")
    safety.show_culprits(plan)
with right:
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
