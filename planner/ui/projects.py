"""Starting, opening, saving and deleting projects."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any

import streamlit as st

from planner import wording
from planner.desk.jobs import downloaded
from planner.desk.model import Entry, Link, Topic
from planner.errors import InputError
from planner.examples import example_project
from planner.project.edit import changed
from planner.storage.daily import RECORDED_KEY
from planner.storage.file import parse_project, project_json
from planner.storage.store import Listing, StoreError
from planner.ui import charts, downloads, session
from planner.ui.defaults import new_project
from planner.ui.navigation import go_to
from planner.ui.text import file_name, literal

_LISTED_AT_ONCE = 20
_WARNINGS = "warnings about the upload"
TOPICS = {
    Topic.HISTORY: "history",
    Topic.CALENDAR: "calendar",
    Topic.SUPPLIERS: "suppliers' terms",
    Topic.COSTS: "order and holding costs",
    Topic.STOCK: "stock",
}


def sidebar() -> None:
    workspace = session.workspace()
    saved = workspace.saved
    st.markdown(f"**{literal(workspace.own.name)}**")
    if workspace.conflict or workspace.failure:
        st.caption(":red[:material/error: Not saved]")
    elif saved:
        st.caption(":material/check: Saved" + ", and closed" * saved.content.link.closed)
    if saved and saved.content.link.shares and len(workspace.office.live) > 1:
        shared = [words for topic, words in TOPICS.items() if topic in saved.content.link.shares]
        st.caption(f"Shares its {wording.listed(shared, len(shared))} with your other jobs.")
    if (last := workspace.undoable) and not workspace.conflict and not workspace.failure:
        where = " on the desk" if last is workspace.books.desk else ""
        label = f"Undo {literal(last.last_change)}{where}"
        st.button(label, key="undo", icon=":material/undo:", on_click=_undo, wrap=True)
    if workspace.own.made_up:
        subject = "This project began as the example, whose" if saved else "The example's"
        st.caption(f"{subject} parts, suppliers and deliveries are made up.")
        new_project_button("Start my own project")
    if saved is None:
        _offer_latest()


def _offer_latest() -> None:
    with suppress(StoreError):
        kept = [entry for entry in session.workspace().store.listings() if not entry.deleted]
        if kept:
            label = f"Continue {literal(kept[0].name)}"
            st.button(label, key="continue", on_click=_open, args=(kept[0].id,), wrap=True)


def saving_trouble() -> None:
    workspace = session.workspace()
    # The container is drawn either way, so that what follows keeps its place and its state.
    with st.container():
        if workspace.conflict and workspace.saved:
            st.error(
                "This project or its desk was changed or deleted in another tab or browser, so "
                "what you see here is **not saved**. Nothing has been overwritten."
            )
            with st.container(horizontal=True):
                st.button("Keep mine as a copy", type="primary", on_click=_keep_copy)
                st.button("Drop mine, show theirs", on_click=_open, args=(workspace.saved.id,))
        elif workspace.failure:
            st.error(
                f"Your work is **not being saved**: {literal(workspace.failure)}. "
                "Download the project to keep it."
            )
            with st.container(horizontal=True):
                offer_download(key="rescue")
                retry = (workspace.project, "the last changes")
                st.button("Try again", on_click=workspace.save, args=retry)
        elif workspace.saved and workspace.saved.content.link.rescued:
            st.info(
                "This is a **copy**, to look at. It orders nothing and holds no stock, so make "
                "your changes in the job that it came from."
            )
        if warnings := workspace.drafts.get(_WARNINGS):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.warning(literal(" ".join(warnings[:3])))
                st.button(
                    "Got it", key="warned", on_click=workspace.drafts.pop, args=(_WARNINGS, "")
                )
        if remedy := st.session_state.get(session.REFUSAL):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.error(f"Not saved: {literal(remedy)}")
                st.button("Got it", on_click=session.forget, args=(session.REFUSAL,))


def new_project_button(label: str) -> None:
    if st.button(label, type="primary", icon=":material/add:"):
        workspace = session.workspace()
        project = new_project(session.today(), st.context.timezone, st.context.locale)
        if workspace.saved and not workspace.own.made_up:
            project = changed(project, currency=workspace.own.currency)
        with reported():
            workspace.start_job(Entry(project, Link()), join=True)
            go_to("order")


def open_button(project_id: str, label: str, page: str, **options: Any) -> None:
    if st.button(label, key=f"open {project_id}", on_click=_open, args=(project_id,), **options):
        go_to(page)


def offer_download(key: str) -> None:
    workspace = session.workspace()
    project = changed(session.project(), id=session.job_id())
    if workspace.saved and not (workspace.conflict or workspace.failure):
        project = downloaded(workspace.office, workspace.saved.id)
    downloads.download_button(
        "Download project",
        lambda: project_json(project),
        file_name(project.name, ".json"),
        key=key,
        help="One file with every input, the delivery history included.",
    )


def _example_button() -> None:
    if st.button("Open the made-up example"):
        _show_example()
        go_to("plan")


def project_upload() -> None:
    uploads = st.session_state.get("projects uploaded", 0)
    file = st.file_uploader("Open a downloaded project", "json", key=f"project file {uploads}")
    if file is None:
        return
    try:
        warnings = session.workspace().upload(parse_project(file.getvalue()))
    except InputError as error:
        st.error(literal(error))
        return
    st.session_state["projects uploaded"] = uploads + 1
    session.workspace().drafts[_WARNINGS] = warnings
    go_to("plan")


def project_list() -> None:
    try:
        listings = session.workspace().store.listings()
    except StoreError as error:
        st.error(f"The saved projects cannot be listed: {literal(error)}")
        return
    kept = [entry for entry in listings if not entry.deleted]
    st.subheader("Saved projects")
    visitor = session.visitor()
    if visitor.team:
        st.caption("Everybody who can reach this server shares these, and their desk.")
    elif visitor.hosted:
        st.caption(
            "Only this browser can see these. Clearing its cookies loses the way back to them, "
            "so download the ones you want to keep."
        )
    if not kept:
        st.caption("Nothing is saved yet. A project is saved as soon as you start or change it.")
    kept.sort(key=lambda entry: entry.closed)
    for entry in charts.paged(kept, "projects", _LISTED_AT_ONCE):
        with _row(entry):
            open_button(entry.id, "Open", "plan")
            st.button(
                "Delete", key=f"delete {entry.id}", on_click=_set_deleted, args=(entry.id, True)
            )
    _example_button()
    if deleted := [entry for entry in listings if entry.deleted]:
        st.subheader("Deleted")
        for entry in charts.paged(deleted, "deleted", _LISTED_AT_ONCE):
            with _row(entry):
                st.button(
                    "Restore",
                    key=f"restore {entry.id}",
                    on_click=_set_deleted,
                    args=(entry.id, False),
                )
        with st.popover("Erase for good"):
            st.write(f"This erases {wording.count(len(deleted), 'deleted project')}. No undo.")
            st.button("Erase", on_click=_empty_bin)


def _row(entry: Listing) -> st.delta_generator.DeltaGenerator:
    saved = session.workspace().saved
    row = st.container(horizontal=True, border=True, vertical_alignment="center")
    badge = " :blue-badge[open now]" if saved and saved.id == entry.id else ""
    badge += " :gray-badge[closed]" * entry.closed
    row.markdown(f"**{literal(entry.name)}**{badge}", width="stretch")
    row.caption(f"changed {_ago(entry.saved_at)}", width="content")
    return row


def _ago(moment: datetime) -> str:
    minutes = int((datetime.now(UTC) - moment).total_seconds() // 60)
    for length, unit in ((24 * 60, "day"), (60, "hour"), (1, "minute")):
        if minutes >= length:
            return f"{wording.count(minutes // length, unit)} ago"
    return "just now"


def _open(project_id: str) -> None:
    with reported():
        if not session.workspace().open(project_id):
            st.toast("That project has been deleted. You can restore it on the Projects page.")


def _set_deleted(project_id: str, deleted: bool) -> None:
    workspace = session.workspace()
    with reported():
        workspace.store.set_deleted(project_id, deleted)
        if deleted and workspace.saved and workspace.saved.id == project_id:
            _show_example()
        workspace.refresh()


def _undo() -> None:
    with reported():
        session.workspace().undo()


def _keep_copy() -> None:
    with reported():
        session.workspace().start_copy()


def _empty_bin() -> None:
    with reported():
        session.workspace().store.empty_bin(RECORDED_KEY)


def _show_example() -> None:
    session.workspace().start(example_project(session.today()), keep=False)


@contextmanager
def reported() -> Iterator[None]:
    try:
        yield
    except (InputError, StoreError) as error:
        st.toast(f"That did not work: {literal(error)}", duration="long")
