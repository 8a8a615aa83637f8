"""Track: where the kit stands today, and what to do about it."""

import streamlit as st

from planner import wording
from planner.forecast.scorecard import BAD_CASE
from planner.planning import explain, tables
from planner.ui import figures, results, shell
from planner.ui.text import literal
from planner.ui.track import agenda, recording

shell.enter()
st.header("Track")
plan = results.current_plan()
if not plan.quantity and not plan.project.under_way:
    st.info(f"There is nothing to track. {explain.headline(plan)}")
    st.stop()

with st.container():
    figures.alarm(plan)
    st.markdown(f"#### {literal(agenda.today_in_words(plan))}")
    outlook = [
        figures.Metric(tables.ON_TIME, wording.percent(plan.on_time_probability)),
        figures.Metric(tables.LIKELY_SHIP, wording.day(plan.ship_date(0.5))),
        figures.Metric(tables.BAD_CASE_SHIP, wording.day(plan.ship_date(BAD_CASE))),
    ]
    figures.show_metrics(plan, outlook)
    st.caption(explain.deadline(plan))
    figures.warnings(plan)
    agenda.show_orders_due(plan)
    agenda.show_overdue(plan)
    agenda.show_chases(plan)
    agenda.show_waiting(plan)

st.subheader("Record orders and deliveries")
by_part, by_supplier, from_export = st.tabs(["Part by part", "A whole supplier", "From an export"])
with by_part:
    recording.show_by_part()
with by_supplier:
    recording.show_by_supplier(plan)
with from_export:
    recording.show_from_export(plan)
