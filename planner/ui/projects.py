"""Starting, opening, saving and deleting jobs."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any

import streamlit as st

from planner import wording
from planner.desk.jobs import downloaded
from planner.desk.model import Job, Link, Topic
from planner.errors import InputError
from planner.examples import example_project
from planner.examples.blanket import BLANKET_NAME, blanket_project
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
    Topic.HISTORY: "supplier history",
    Topic.CALENDAR: "calendar",
    Topic.SUPPLIERS: "suppliers' terms",
    Topic.COSTS: "order and holding costs",
    Topic.STOCK: "stock",
}


def sidebar() -> None:
    browser_tab = session.browser_tab()
    saved = browser_tab.saved
    st.markdown(f"**{literal(browser_tab.own.name)}**")
    if browser_tab.conflict or browser_tab.failure:
        st.caption(":red[:material/error: Not saved]")
    elif saved:
        st.caption(":material/check: Saved" + ", and closed" * saved.content.link.closed)
    if saved and saved.content.link.shares and {*browser_tab.desk.live} - {saved.id}:
        shared = [words for topic, words in TOPICS.items() if topic in saved.content.link.shares]
        st.caption(f"Shares its {wording.listed(shared, len(shared))} with your other jobs.")
    if (last := browser_tab.undoable) and not browser_tab.conflict and not browser_tab.failure:
        where = " for all jobs" if last is browser_tab.snapshot.settings else ""
        label = f"Undo {literal(last.last_change)}{where}"
        st.button(label, key="undo", icon=":material/undo:", on_click=_undo, wrap=True)
    if browser_tab.own.made_up:
        subject = "This job began as the example, whose" if saved else "The example's"
        st.caption(f"{subject} parts, suppliers and deliveries are made up.")
        new_project_button("Start my own job")
        if saved is None and browser_tab.own.name != BLANKET_NAME:
            st.button("See an example with releases", type="tertiary", on_click=_show_blanket)
    if saved is None:
        _offer_latest()


def _offer_latest() -> None:
    with suppress(StoreError):
        kept = [job for job in session.browser_tab().store.listings() if not job.deleted]
        if kept:
            label = f"Continue {literal(kept[0].name)}"
            st.button(label, key="continue", on_click=_open, args=(kept[0].id,), wrap=True)


def saving_trouble() -> None:
    browser_tab = session.browser_tab()
    # The container is drawn either way, so that what follows keeps its place and its state.
    with st.container():
        if browser_tab.conflict and browser_tab.saved:
            st.error(
                "This job or its settings were changed or deleted in another tab or browser, so "
                "what you see here is **not saved**. Nothing has been overwritten."
            )
            with st.container(horizontal=True):
                st.button("Keep mine as a copy", type="primary", on_click=_keep_copy)
                st.button("Drop mine, show theirs", on_click=_open, args=(browser_tab.saved.id,))
        elif browser_tab.failure:
            st.error(
                f"Your work is **not being saved**: {literal(browser_tab.failure)}. "
                "Download the job file to keep it."
            )
            with st.container(horizontal=True):
                offer_download(key="rescue")
                retry = (browser_tab.project, "the last changes")
                st.button("Try again", on_click=browser_tab.save, args=retry)
        elif browser_tab.saved and browser_tab.saved.content.link.rescued:
            st.info(
                "This is a **copy**, to look at. It orders nothing and holds no stock, so make "
                "your changes in the job that it came from."
            )
        if warnings := browser_tab.drafts.get(_WARNINGS):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.warning(literal(" ".join(warnings[:3])))
                st.button(
                    "Got it", key="warned", on_click=browser_tab.drafts.pop, args=(_WARNINGS, "")
                )
        if remedy := st.session_state.get(session.REFUSAL):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.error(f"Not saved: {literal(remedy)}")
                st.button("Got it", on_click=session.forget, args=(session.REFUSAL,))


def new_project_button(label: str) -> None:
    if st.button(label, type="primary", icon=":material/add:"):
        browser_tab = session.browser_tab()
        project = new_project(session.today(), st.context.timezone, st.context.locale)
        if browser_tab.saved and not browser_tab.own.made_up:
            project = changed(project, currency=browser_tab.own.currency)
        with reported():
            browser_tab.start_job(Job(project, Link()), join=True)
            go_to("order")


def open_button(project_id: str, label: str, page: str, **options: Any) -> None:
    if st.button(label, key=f"open {project_id}", on_click=_open, args=(project_id,), **options):
        go_to(page)


def offer_download(key: str) -> None:
    browser_tab = session.browser_tab()
    project = changed(session.project(), id=session.job_id())
    if browser_tab.saved and not (browser_tab.conflict or browser_tab.failure):
        project = downloaded(browser_tab.desk, browser_tab.saved.id)
    downloads.download_button(
        "Download job file",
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
    file = st.file_uploader("Open a job file", "json", key=f"project file {uploads}")
    if file is None:
        return
    try:
        warnings = session.browser_tab().upload(parse_project(file.getvalue()))
    except InputError as error:
        st.error(literal(error))
        return
    st.session_state["projects uploaded"] = uploads + 1
    session.browser_tab().drafts[_WARNINGS] = warnings
    go_to("plan")


def project_list() -> None:
    try:
        listings = session.browser_tab().store.listings()
    except StoreError as error:
        st.error(f"The saved jobs cannot be listed: {literal(error)}")
        return
    kept = [job for job in listings if not job.deleted]
    st.subheader("Saved jobs")
    visitor = session.visitor()
    if visitor.team:
        st.caption("Everybody who can reach this server shares these jobs and their settings.")
    elif visitor.hosted:
        st.caption(
            "Only this browser can see these. Clearing its cookies loses the way back to them, "
            "so download the ones you want to keep."
        )
    if not kept:
        st.caption("Nothing is saved yet. A job is saved as soon as you start or change it.")
    kept.sort(key=lambda job: job.closed)
    for job in charts.paged(kept, "projects", _LISTED_AT_ONCE):
        with _row(job):
            open_button(job.id, "Open", "plan")
            st.button("Delete", key=f"delete {job.id}", on_click=_set_deleted, args=(job.id, True))
    _example_button()
    if deleted := [job for job in listings if job.deleted]:
        st.subheader("Deleted")
        for job in charts.paged(deleted, "deleted", _LISTED_AT_ONCE):
            with _row(job):
                st.button(
                    "Restore",
                    key=f"restore {job.id}",
                    on_click=_set_deleted,
                    args=(job.id, False),
                )
        with st.popover("Erase for good"):
            st.write(
                f"This erases {wording.count(len(deleted), 'deleted job')}. It cannot be undone."
            )
            st.button("Erase", on_click=_empty_bin)


def _row(job: Listing) -> st.delta_generator.DeltaGenerator:
    saved = session.browser_tab().saved
    row = st.container(horizontal=True, border=True, vertical_alignment="center")
    badge = " :blue-badge[current job]" if saved and saved.id == job.id else ""
    badge += " :gray-badge[closed]" * job.closed
    badge += " :gray-badge[quote]" * (job.id in session.browser_tab().desk.quotes)
    row.markdown(f"**{literal(job.name)}**{badge}", width="stretch")
    row.caption(f"changed {_ago(job.saved_at)}", width="content")
    return row


def _ago(moment: datetime) -> str:
    minutes = int((datetime.now(UTC) - moment).total_seconds() // 60)
    for length, unit in ((24 * 60, "day"), (60, "hour"), (1, "minute")):
        if minutes >= length:
            return f"{wording.count(minutes // length, unit)} ago"
    return "just now"


def _open(project_id: str) -> None:
    with reported():
        if not session.browser_tab().open(project_id):
            st.toast("That job has been deleted. You can restore it on the Jobs page.")


def _set_deleted(project_id: str, deleted: bool) -> None:
    browser_tab = session.browser_tab()
    with reported():
        browser_tab.store.set_deleted(project_id, deleted)
        if deleted and browser_tab.saved and browser_tab.saved.id == project_id:
            _show_example()
        browser_tab.refresh()


def _undo() -> None:
    with reported():
        session.browser_tab().undo()


def _keep_copy() -> None:
    with reported():
        session.browser_tab().start_copy()


def _empty_bin() -> None:
    with reported():
        session.browser_tab().store.empty_bin(RECORDED_KEY)


def _show_blanket() -> None:
    session.browser_tab().start(blanket_project(session.today()), keep=False)


def _show_example() -> None:
    session.browser_tab().start(example_project(session.today()), keep=False)


@contextmanager
def reported() -> Iterator[None]:
    try:
        yield
    except (InputError, StoreError) as error:
        st.toast(f"That did not work: {literal(error)}", duration="long")
