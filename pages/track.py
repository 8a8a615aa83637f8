"""Track: where the kit stands today, and what to do about it."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner import wording
from planner.advice.agenda import agenda as todays_list
from planner.forecast.scorecard import BAD_CASE
from planner.planning import missing_inputs
from planner.report import explain, tables
from planner.report.actions import today_in_words
from planner.report.notice import Weight
from planner.report.notices import cost_of_pins
from planner.report.quantity import at_odds_with_the_order
from planner.ui import figures, results, session, shell
from planner.ui.navigation import link_to
from planner.ui.orders import importing, table
from planner.ui.plan import releases
from planner.ui.text import literal
from planner.ui.track import agenda, new_line, shipping

shell.enter()
st.header("Track")
project = session.project()
if project.under_way and (missing := missing_inputs(project)):
    results.show_missing(missing)
    table.show_job_orders()
    st.stop()
plan = results.current_plan()
if not plan.quantity and not plan.project.under_way:
    st.info(f"There is nothing to track. {explain.headline(plan)}")
    st.stop()

with st.container():
    todo = results.derived(todays_list, plan, progress="Valuing each order…")
with st.container():
    st.markdown(f"#### {literal(today_in_words(plan))}")
    due, bad_case = f"due {wording.day(plan.dates.due)}", wording.day(plan.ship_date(BAD_CASE))
    outlook = [
        figures.Metric(tables.ON_TIME, wording.percent(plan.on_time_probability), remark=due),
        figures.Metric(tables.KIT_DATE, wording.day(plan.dates.kit), remark="all parts needed"),
        figures.Metric(tables.LIKELY_SHIP, wording.day(plan.ship_date(0.5))),
        figures.Metric(tables.BAD_CASE_SHIP, bad_case, remark="by then, 19 times in 20"),
    ]
    if plan.releases[1:]:
        releases.show_releases(plan)
    else:
        figures.show_metrics(plan, outlook)
    held_back = [at_odds_with_the_order(plan), *results.derived(cost_of_pins, plan)]
    figures.show_weightiest([x for x in held_back if x and x.weight >= Weight.NEWS])
    agenda.show_agenda(plan, todo)
with st.container():
    shipping.show_shipping(plan)
    shipping.offer_claim(plan)

with st.container():
    if plan.project.under_way:
        table.show_job_orders()
    else:
        link_to("plan", "No order is placed yet. Mark one as placed on the Plan page")
with st.expander("Update from your ERP's open orders", icon=":material/upload:"):
    importing.show_import(with_example=True)
with st.expander("Enter an order by hand", icon=":material/add:"):
    new_line.show_new_line(plan)
