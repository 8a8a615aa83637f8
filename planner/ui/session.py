"""What one browser tab remembers: who is there, and the project it has open."""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

import streamlit as st

from planner.examples import example_project
from planner.project import Project
from planner.project.store import Store, StoreError, database_path
from planner.project.workspace import Workspace
from planner.ui.visitor import Visitor, identify


def today() -> date:
    """The date where the browser is, which need not be where the server is."""
    minutes_behind = st.context.timezone_offset
    if minutes_behind is None:
        return date.today()
    return (datetime.now(UTC) - timedelta(minutes=minutes_behind)).date()


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = identify()
    known: Visitor = st.session_state["visitor"]
    return known


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = _first_workspace()
    opened: Workspace = st.session_state["workspace"]
    return opened


def project() -> Project:
    return workspace().project


def save(project: Project, change: str) -> None:
    """Store the project at once. `change` completes the words "Undo …": "the new price"."""
    workspace().save(project, change)


def recall(key: str) -> str | None:
    """A preference that outlives the tab. Losing one is harmless, so failures are not raised."""
    with suppress(StoreError):
        return workspace().store.recall(key)
    return None


def remember(key: str, value: str) -> None:
    with suppress(StoreError):
        workspace().store.remember(key, value)


def bookmark() -> None:
    """Name the open project in the address and for this browser, so that both lead back to it."""
    saved = workspace().saved
    if saved is None:
        st.query_params.pop("project", None)
        return
    if st.query_params.get("project") != saved.id:
        st.query_params["project"] = saved.id
    if st.session_state.get("bookmarked") != saved.id:
        remember(_last_project_key(), saved.id)
        st.session_state["bookmarked"] = saved.id


def _first_workspace() -> Workspace:
    """The project in the address, else this browser's last one, else the example."""
    opened = Workspace(Store(database_path(), visitor().owner), example_project(today()))
    try:
        if asked := st.query_params.get("project"):
            if not opened.open(asked):
                st.toast("That project is not here: it was deleted, or is another browser's.")
        elif last := opened.store.recall(_last_project_key()):
            opened.open(last)
    except StoreError as error:
        opened.failure = str(error)
    return opened


def _last_project_key() -> str:
    return f"last project of {visitor().browser}"
