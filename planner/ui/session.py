"""What one browser tab remembers: who is there, and the project it has open."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any

import streamlit as st

from planner import wording
from planner.desk.sharing import overruled_stock
from planner.examples import example_project
from planner.project import Project
from planner.project.respelling import supplier_changes
from planner.storage.browser_tab import BrowserTab
from planner.storage.store import Store, StoreError, database_path
from planner.ui.internals import after_back_or_forward
from planner.ui.navigation import PAGES
from planner.ui.text import literal
from planner.ui.visitor import Visitor, identify

# The example is not stored until it is changed, so it has no id to put in the address.
_EXAMPLE = "example"
# The session key of why the last click was not saved.
REFUSAL = "refusal"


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


def browser_tab() -> BrowserTab:
    if "browser tab" not in st.session_state:
        st.session_state["browser tab"] = _first_browser_tab()
    opened: BrowserTab = st.session_state["browser tab"]
    return opened


def project() -> Project:
    return browser_tab().project


def job_id() -> str:
    """What calendars know the open project by."""
    saved = browser_tab().saved
    return browser_tab().own.id or (saved.id if saved else "")


def version() -> list[Any]:
    """Names the open job as it is stored. No later state has the same, not even after an undo."""
    saved, settings = browser_tab().saved, browser_tab().snapshot.settings
    named = [address(), saved.version if saved else str(today())]
    return named + ([settings.version] if saved and saved.content.link.shares else [])


def job_key(name: str) -> str:
    """The key for a widget whose entry is not saved yet. It starts afresh in another job."""
    return f"{name} in job {browser_tab().jobs_opened}"


def save(edit: Callable[[Project], Project], change: str, *, clicked: bool = False) -> None:
    """Store an edit at once. `change` completes the words "Undo …": "the new price".

    If another tab was first, what was typed stays on the screen, and what was `clicked` raises.
    """
    was_example, shown = address() == _EXAMPLE, browser_tab().project
    edited = edit(shown)
    if clicked:
        browser_tab().change_job(lambda now: edited if now is shown else edit(now), change)
    else:
        browser_tab().save(edited, change)
    if parts := overruled_stock(shown, edited, browser_tab().project):
        st.toast(
            f"The stock of {literal(wording.listed(parts))} is shared between your jobs, so this "
            "one is planned with its share. See Stock on the Jobs page.",
            duration="long",
        )
    for words in supplier_changes(shown, edited):
        st.toast(literal(words), duration="long")
    if was_example:
        st.session_state["example became"] = address()


def arrive_at(page: str) -> None:
    """Note which page is shown. A newly opened one first fetches what other tabs have saved."""
    if st.session_state.get("page shown") != page:
        forget(REFUSAL)
        catch_up()
    st.session_state["page shown"] = page
    browser_tab().keep_to_the_date()


def catch_up() -> None:
    """Take over what other tabs have saved, and say so."""
    in_view = st.session_state.get("page shown") == PAGES["projects"][0]
    if news := browser_tab().refresh(of_all_jobs=in_view):
        st.toast(
            f"This was changed in another tab or browser: {literal(wording.listed(news))}. "
            "You now see those changes.",
            duration="long",
        )


def forget(key: str) -> None:
    """Drop something that only this tab holds, such as a file under review."""
    st.session_state.pop(key, None)


def recall(key: str) -> str | None:
    """Read a preference that outlives the tab. It is None if the store fails."""
    with suppress(StoreError):
        return browser_tab().store.recall(key)
    return None


def recall_mapping(key: str) -> dict[str, Any]:
    with suppress(StoreError):
        return browser_tab().store.recall_mapping(key)
    return {}


def remember(key: str, value: str) -> None:
    with suppress(StoreError):
        browser_tab().store.remember(key, value)


def address() -> str:
    """What names the open project in the page's address."""
    saved = browser_tab().saved
    return saved.id if saved else _EXAMPLE


def bookmark() -> None:
    """Name the open project in the address and for this browser, so that both lead back to it."""
    state, name = st.session_state, address()
    if st.query_params.get("project") != name:
        st.query_params["project"] = name
    if state.get("bookmarked") != name:
        if name != _EXAMPLE:
            remember(_last_project_key(), name)
        state["bookmarked"] = name


def follow_history() -> None:
    """After the browser's Back or Forward, open the project in the address."""
    asked, opened = st.query_params.get("project"), browser_tab()
    moved = after_back_or_forward()
    # Work that could not be saved stays on the screen.
    if moved and asked and asked != address() and not (opened.conflict or opened.failure):
        if asked == _EXAMPLE:
            asked = st.session_state.get("example became", asked)
        _open(opened, asked)


def open_a_job() -> None:
    """Open the live job that needs its parts first, if only the example is open."""
    if (opened := browser_tab()).saved is None:
        _open(opened, opened.desk.live[0])


def start_afresh() -> None:
    """Forget what this tab has open, because the database has been replaced."""
    del st.session_state["browser tab"]
    st.query_params.pop("project", None)


def _first_browser_tab() -> BrowserTab:
    """The project in the address, else this browser's last one, else the example."""
    opened = BrowserTab(Store(database_path(), visitor().owner), example_project(today()), today)
    if asked := st.query_params.get("project"):
        if asked != _EXAMPLE:
            _open(opened, asked)
        return opened
    try:
        if last := opened.store.recall(_last_project_key()):
            opened.open(last)
    except StoreError as error:
        opened.failure = str(error)
    return opened


def _open(opened: BrowserTab, asked: str) -> None:
    try:
        if asked == _EXAMPLE:
            opened.start(example_project(today()), keep=False)
        elif not opened.open(asked):
            st.toast("That job is not here: it was deleted, or is another browser's.")
    except StoreError as error:
        opened.failure = str(error)


def _last_project_key() -> str:
    return f"last project of {visitor().browser}"
