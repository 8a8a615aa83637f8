"""Where lead times come from: the uploaded file or, until there is one, the assumption."""

from functools import partial
from typing import Any

import streamlit as st

from planner import wording
from planner.project import Project, StoredHistory
from planner.project.edit import changed, with_components, with_supplier
from planner.project.lead_time import FamilyLeadTime
from planner.ui import inputs, session
from planner.ui.history.suppliers import CHOSEN
from planner.ui.text import literal
from planner.ui.upload import show_row_report, upload_history


def ask_for_history() -> None:
    st.markdown("#### There is no history yet, so the plan rests on an assumption.")
    st.markdown(
        "Upload an export of past purchase orders to learn how each supplier really delivers. "
        "It needs the order and receipt dates, and does best with the supplier and promised date. "
        "Leave the open orders in."
    )
    _upload()


def show_assumption(project: Project) -> None:
    st.subheader("Assumed until then")
    st.caption("For every supplier. Figures that rest on this are marked as assumed.")
    on_time, delay, _ = st.columns(3)
    with on_time:
        inputs.percentage(
            "Deliveries that arrive on time (%)",
            project.assumption.on_time_share,
            partial(_assuming, "on_time_share"),
            key="assumed on time",
        )
    with delay:
        inputs.percentage(
            "Average delay when late (% of the quote)",
            project.assumption.typical_delay,
            partial(_assuming, "typical_delay"),
            key="assumed delay",
            help="At 25%, a late order on a 40-day quote is 10 days late on average.",
        )


def show_file(stored: StoredHistory) -> None:
    history = stored.history
    facts = [wording.count(len(history.orders), "order line")]
    if len(history.left_out):
        facts.append(f"{wording.count(len(history.left_out), 'row')} left out")
    if history.as_of:
        facts.append(f"as of {wording.day(history.as_of)}")
    title = (
        f"**Upload another history, or remove it.** In use: {literal(stored.file_name or 'a file')}"
    )
    with st.expander(f"{title} ({', '.join(facts)})", icon=":material/upload_file:"):
        show_row_report(history.left_out, history.merged, "history rows")
        if st.button(
            "Remove the history",
            key="remove history",
            icon=":material/delete:",
            help="Named distributions that were fitted to it go too. Undo brings it all back.",
        ):
            inputs.save_and_rerun(_without_history, "removing the history")
        _upload()


def _upload() -> None:
    if uploaded := upload_history("history upload"):
        file_name, history = uploaded
        stored = StoredHistory(history, file_name)
        session.save(changed(session.project(), history=stored, ignored_rows=()), "the upload")
        st.session_state.pop(CHOSEN, None)
        st.rerun()


def _assuming(field: str, project: Project, share: Any) -> Project:
    return changed(project, assumption=changed(project.assumption, **{field: share}))


def _without_history(project: Project) -> Project:
    """Named distributions go with it: with nothing to fit, they would stop the plan."""
    for supplier in project.suppliers:
        if isinstance(supplier.lead_time, FamilyLeadTime):
            project = with_supplier(project, supplier.name, lead_time=None)
    fitted_parts = {
        index: {"lead_time": None}
        for index, component in enumerate(project.components)
        if isinstance(component.lead_time, FamilyLeadTime)
    }
    return changed(with_components(project, fitted_parts), history=None, ignored_rows=())
