"""Keeping the browser and the server in step. `internals/page.js` is the browser's half.

A tab outlives its session when the server restarts or the laptop sleeps. It then sends all its
widgets' values to a new session, which has no callbacks yet. So each run leaves a receipt in a
hidden field, from which a new session can tell what the old one never heard of.
"""

import json
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

import streamlit as st

from planner.ui import session
from planner.ui.internals import PAGE_SCRIPT, widget_values

_RECEIPT = "receipt"


@dataclass
class Inherited:
    """What a tab brought from its last session. A new tab brings nothing.

    Attributes:
        widgets: The keys of the widgets that it held.
        tables: By key, what that session noted with `acknowledge`.
        address: Its project, if it showed that as it is stored. What differs is then an edit.
    """

    widgets: set[str] = field(default_factory=set)
    tables: dict[str, Any] = field(default_factory=dict)
    address: str | None = None

    @property
    def current(self) -> bool:
        return self.address == session.address()


def keep_in_step() -> None:
    """Draw the hidden fields and the script that keep the tab and the server in step.

    Call this before any widget of the project's is drawn.
    """
    state = st.session_state
    version = session.version()
    if "inherited" not in state:
        state["inherited"] = _inherit(version)
    state[_RECEIPT] = json.dumps([version, state.get("acknowledged", {})])
    with st.container(key="unseen"):
        st.text_input("Receipt", key=_RECEIPT)
        # The page clicks this to ask for a run, and watches the count to know that it had one.
        asked = st.button("Catch up", key="catch-up", on_click=session.catch_up)
        state["caught up"] = state.get("caught up", 0) + asked
        st.html(f'<span data-caught-up="{state["caught up"]}"></span>')
        st.html(f"<script>{PAGE_SCRIPT}</script>", unsafe_allow_javascript=True)
        _run_on_reconnecting()
        follow_others()


def follow_others() -> None:
    """If another tab has saved something, have the page fetch it once the user's hands are still.

    A run that the user set off never fetches it: their click was meant for what they saw.
    """
    if session.browser_tab().is_behind():
        draw_again()


def inherited() -> Inherited:
    found: Inherited = st.session_state.get("inherited", Inherited())
    return found


def acknowledge(table: str, heard: Any) -> None:
    """Put on the receipt which of a table's edits have been dealt with."""
    st.session_state.setdefault("acknowledged", {})[table] = heard


def draw_again() -> None:
    """Have the page ask for another run after this one, which may hold more edits to save."""
    st.html("<span data-out-of-date></span>")


@st.fragment(run_every=timedelta(days=7))
def _run_on_reconnecting() -> None:
    """Does nothing, on a timer.

    A tab that reconnects asks for a run only if its page has a fragment on a timer.
    """


def _inherit(version: list[Any]) -> Inherited:
    widgets = dict(widget_values())
    try:
        shown, tables = json.loads(widgets[_RECEIPT])
    except (KeyError, ValueError):
        return Inherited()
    if shown == version:
        return Inherited(set(widgets), tables, session.address())
    st.toast(
        "The connection was lost, and you now see the job as it is saved. Check your last entry.",
        duration="infinite",
    )
    return Inherited()
