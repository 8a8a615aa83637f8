"""Where lead times come from: the uploaded file or, until there is one, the assumption."""

from functools import partial
from typing import Any

import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.project import Project, StoredHistory
from planner.project.edit import changed, with_components, with_supplier
from planner.project.history_merge import Merge, merge_histories
from planner.project.lead_time import FamilyLeadTime
from planner.ui import inputs, session
from planner.ui.history.suppliers import CHOSEN
from planner.ui.text import literal
from planner.ui.upload import show_row_report, upload_history

_ADD, _REPLACE = "Add to the history", "Replace the history"
# The key among the drafts of what the last upload did.
_REPORT = "history upload report"


def ask_for_history() -> None:
    st.markdown("#### There is no history yet, so the plan rests on an assumption.")
    st.markdown(
        "Upload an export of past purchase orders to learn how each supplier really delivers. "
        "It needs the order and receipt dates, and does best with the supplier and promised date. "
        "Leave the open orders in."
    )
    _upload(adding=False)


def show_assumption(project: Project) -> None:
    st.subheader("What is assumed where there is no record")
    st.caption("Figures that rest on this are marked as assumed.")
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
            "Average delay when late (% of the lead time)",
            project.assumption.typical_delay,
            partial(_assuming, "typical_delay"),
            key="assumed delay",
            help="At 25%, a late order quoted at 40 days is 10 days late on average.",
        )


def show_file(project: Project, stored: StoredHistory) -> None:
    with st.container():  # Always there, so that the expander keeps its place and state.
        if report := session.browser_tab().drafts.pop(_REPORT, None):
            st.success(literal(report), icon=":material/check:")
    history = stored.history
    facts = wording.count(len(history.orders), "order line")
    if history.as_of:
        facts += f" to {wording.day(history.as_of)}"
    facts += f". Last file: {literal(stored.file_name or 'unnamed')}"
    if len(history.left_out):
        facts += f" ({wording.count(len(history.left_out), 'row')} left out)"
    title = f"**Upload more history, or replace it.** In use: {facts}"
    with st.expander(title, icon=":material/upload_file:"):
        action = st.radio(
            "A new file should",
            (_ADD, _REPLACE),
            # Real orders do not belong among the example's made-up ones.
            index=int(project.made_up),
            horizontal=True,
            help="Adding counts each order line once. It closes the open lines that have arrived, "
            "and keeps their first promises and the lines that you dropped.",
        )
        _upload(adding=action == _ADD)
        show_row_report(history.left_out, history.merged, "history rows")
        if st.button(
            "Remove the history",
            key="remove history",
            icon=":material/delete:",
            help="Named distributions that were fitted to it go too. Undo brings it all back.",
        ):
            inputs.save_and_rerun(_without_history, "removing the history")


def _upload(adding: bool) -> None:
    if not (uploaded := upload_history(session.job_key("history upload"))):
        return
    file_name, history = uploaded
    project, ignored_rows, report = session.project(), tuple[int, ...](), ""
    old = project.history.history if project.history else None
    if old and adding:
        try:
            merge = merge_histories(old, history, project.ignored_rows, session.today())
        except InputError as error:
            st.error(literal(error))
            return
        history, ignored_rows = merge.history, merge.ignored_rows
        report = _merge_report(merge)
    elif old:
        was, now = (wording.count(len(each.orders), "order line") for each in (old, history))
        report = f"Replaced {was} with {now}. Undo brings the old history back."
    edited = project
    if history is not old:
        stored = StoredHistory(history, file_name)
        edited = changed(project, history=stored, ignored_rows=ignored_rows)

    def tell() -> None:
        session.browser_tab().drafts[_REPORT] = report
        session.forget(CHOSEN)

    inputs.save_and_rerun(lambda _: edited, "the upload", tell)


def _merge_report(merge: Merge) -> str:
    def lines(count: int, kind: str = "order") -> str:
        return wording.count(count, f"{kind} line")

    deeds = [
        f"{verb} {lines(count, kind)}"
        for verb, count, kind in (
            ("added", merge.added, "new"),
            ("closed", merge.closed, "open"),
            ("removed", merge.cancelled, "cancelled"),
            ("updated", merge.changed, "known"),
        )
        if count
    ]
    if not deeds:
        return f"Nothing changed: the history already had that file's {lines(merge.unchanged)}."
    notes = [
        note.format(lines(count, kind))
        for note, count, kind in (
            ("There was no news on {}.", merge.unchanged, "known"),
            (
                "Kept the first promise on {}, which the file has moved.",
                merge.promises_kept,
                "known",
            ),
            ("The file does not say what became of {}.", merge.unseen_open, "open"),
        )
        if count
    ]
    total = f"The history now has {lines(len(merge.history.orders))}."
    return " ".join([f"{wording.listed(deeds).capitalize()}.", *notes, total])


def _assuming(field: str, project: Project, share: Any) -> Project:
    return changed(project, assumption=changed(project.assumption, **{field: share}))


def _without_history(project: Project) -> Project:
    """The job with no history.

    Named distributions go with it: with nothing to fit, they would stop the plan.
    """
    for supplier in project.suppliers:
        if isinstance(supplier.lead_time, FamilyLeadTime):
            project = with_supplier(project, supplier.name, lead_time=None)
    fitted_parts = {
        index: {"lead_time": None}
        for index, component in enumerate(project.components)
        if isinstance(component.lead_time, FamilyLeadTime)
    }
    return changed(with_components(project, fitted_parts), history=None, ignored_rows=())
