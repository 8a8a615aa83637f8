"""Updating the orders from the ERP's open-order report."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.planning import Plan
from planner.planning.placing import with_plan_noted
from planner.project import Project
from planner.project.order_import import missing_from, news_in, with_news
from planner.report.open_orders import news_in_words
from planner.ui import inputs
from planner.ui.text import literal
from planner.ui.upload import upload_order_lines

_PENDING = "open orders under review"


def show_import(plan: Plan) -> None:
    state, project = st.session_state, plan.project
    if _PENDING not in state:
        st.caption("Upload your ERP's list of open orders. You see what it changes before it does.")
        if uploaded := upload_order_lines("open orders upload"):
            state[_PENDING] = uploaded[1]
            st.rerun()
        return
    to_order = {index: line.to_order for index, line in enumerate(plan.lines)}
    news = news_in(project, state[_PENDING], plan.dates.today, to_order)
    if news:
        table = pd.DataFrame(
            {
                "Use": each.likely,
                "Order": each.number,
                "Supplier": each.supplier,
                "Part": each.line["part"],
                "What is new": news_in_words(project, each),
            }
            for each in news
        )
        ticks = st.data_editor(table, disabled=list(table.columns[1:]), hide_index=True)["Use"]
        news = [each for each, use in zip(news, ticks, strict=True) if use]
    else:
        st.info("The file has nothing new on this job's orders or parts.")
    if missing := missing_from(project, state[_PENDING]):
        lines = [project.purchase_orders[at.order].line_title(at.line) for at in missing]
        st.warning(
            f"Open here, but not in the file: {literal(wording.listed(lines, 5))}. If that has "
            "come or was cancelled, record it in the table above."
        )
    with st.container(horizontal=True):
        label = f"Update {wording.count(len(news), 'line')}"
        update = st.button(label, type="primary", disabled=not news)
        st.button("Discard this file", on_click=lambda: state.__delitem__(_PENDING))

    def apply(_project: Project) -> Project:
        updated = with_news(project, news)
        del state[_PENDING]
        return updated if all(each.place for each in news) else with_plan_noted(updated, plan)

    if update:
        inputs.save_and_rerun(apply, "the update from the open orders")
