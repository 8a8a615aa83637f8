"""The top of the page: the answer, and what could make it wrong."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.forecast.backtest import FORECAST, backtest
from planner.forecast.components import beyond_the_history
from planner.forecast.long_delays import never_closed
from planner.forecast.model import Fit
from planner.forecast.scorecard import records
from planner.forecast.verdict import HEADLINE, overconfidence, said_and_held, shortfall
from planner.project import Project, StoredHistory
from planner.report.notice import Notice, Weight
from planner.ui.figures import show_weightiest
from planner.ui.history.suppliers import NO_HISTORY
from planner.ui.text import literal

# A shorter record says too little to single a supplier out.
FEWEST_TO_NAME = 10


def show_answer(fit: Fit | None, table: pd.DataFrame) -> None:
    if fit is None:
        st.info("The history has no order lines in use, so lead times are assumed.")
        return
    st.markdown(f"#### {_headline(fit)}")
    with st.spinner("Checking the forecast on your past orders…"):
        result = backtest(fit)
    sentences = [_least_punctual(table)]
    if result is None:
        sentences.append("The history is too short to check the forecast against.")
    elif not shortfall(result):
        held = said_and_held(result.methods[FORECAST].orders, HEADLINE)
        sentences.append(f"We checked the forecast on your past orders: {held}.")
    st.markdown(" ".join(sentences))


def show_cautions(project: Project, stored: StoredHistory, table: pd.DataFrame) -> None:
    # The file's own warnings weigh least: the buyer saw them before accepting it.
    found = [Notice(text) for text in stored.history.warnings]
    if caution := overconfidence(project):
        found.append(Notice(f"{caution} Allow more slack than the plan suggests.", Weight.TROUBLE))
    if stale := never_closed(project):
        found.append(Notice(stale, Weight.TROUBLE))
    if "deliveries" in table:
        if assumed := beyond_the_history(project):
            text = (
                f"{wording.count(len(assumed), 'part')} of this job will stay on the assumption: "
                "the history has no record of their suppliers, and no promised dates to learn from."
            )
            found.append(Notice(text, Weight.CAUTION))
        if len(pooled := table[(table["note"] == NO_HISTORY) & (table["parts"] > 0)]):
            found.append(Notice(_pooled(pooled), Weight.CAUTION))
    show_weightiest(found)


def _pooled(suppliers: pd.DataFrame) -> str:
    named = suppliers["supplier"] != ""
    reasons = []
    if named.any():
        names = wording.listed(suppliers["supplier"][named].tolist())
        reasons.append(f"the history has no record of {names}")
    if unnamed := suppliers["parts"][~named].sum():
        reasons.append(f"no supplier is named for {wording.count(unnamed, 'part')}")
    parts = wording.count(suppliers["parts"].sum(), "part")
    return f"The record of all your suppliers is used for {parts}: {', and '.join(reasons)}."


def _headline(fit: Fit) -> str:
    totals = records(fit)[["deliveries", "open_orders", "overdue", "on_time", "late"]].sum()
    if judged := totals["on_time"] + totals["late"] + totals["overdue"]:
        share = wording.percent(totals["on_time"] / judged)
        return f"Suppliers were on time with {share} of {wording.count(judged, 'order')}."
    if not totals["deliveries"]:
        waiting = wording.count(totals["open_orders"], "open order")
        return f"Nothing has been delivered yet: the history has only {waiting}."
    lines = fit.deliveries.shipments
    usual = wording.days(round(pd.Series(lines.days[~lines.is_open]).median()))
    over = wording.count(totals["deliveries"], "delivery", "deliveries")
    return f"A typical order took {usual}, over {over} with no promised dates to compare."


def _least_punctual(table: pd.DataFrame) -> str:
    rated = table[(table["deliveries"] >= FEWEST_TO_NAME) & table["on_time_share"].notna()]
    on_order = rated[rated["parts"] > 0]
    among = on_order if len(on_order) else rated
    if len(among) < 2 or among["on_time_share"].min() == 1:
        return ""
    worst = among.sort_values("on_time_share").iloc[0]
    which = "in this job" if len(on_order) else f"with {FEWEST_TO_NAME} or more deliveries"
    return (
        f"The least punctual {which} is **{literal(wording.supplier(worst['supplier']))}**, "
        f"on time {worst['on_time_share']:.0%} of the time."
    )
