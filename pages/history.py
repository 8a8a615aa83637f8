"""Supplier history: how suppliers have delivered, what is forecast, and whether that holds."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.forecast import delay_correlation_of
from planner.forecast.components import beyond_the_history, fitted
from planner.forecast.long_delays import flagged
from planner.ui import session, shell
from planner.ui.history import check, delays, detail, matches, replay, source, summary, suppliers

shell.enter()
project = session.project()

st.header("Supplier history")
with st.spinner("Learning from the history…"):
    fit = fitted(project)
    table = suppliers.supplier_table(project)

if project.history is None:
    source.ask_for_history()
    source.show_assumption(project)
    if project.components:
        st.subheader("Each supplier's forecast")
        detail.show_supplier(project, table)
else:
    # One container, so that what follows keeps its place and its state as cautions come and go.
    with st.container():
        summary.show_answer(fit, table)
        summary.show_cautions(project, project.history, table)
        if fit:
            matches.suggest(project, fit, table)
    source.show_file(project, project.history)
    scorecard, trust, long_delays = st.tabs(["Suppliers", "Does the forecast hold?", "Long delays"])
    with scorecard:
        if fit:
            suppliers.show_scorecard(table)
        if not fit or beyond_the_history(project):
            source.show_assumption(project)
        detail.show_supplier(project, table)
    with trust:
        if fit:
            replay.show_replay(project, fit)
        check.show_backtest(fit)
        check.show_correlation(delay_correlation_of(project))
    with long_delays:
        delays.show_delays(project, flagged(project.history))
