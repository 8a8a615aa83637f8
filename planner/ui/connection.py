"""Keeping the browser and the server in step. `page.js` is the browser's half.

A tab outlives its session when the server restarts or the laptop sleeps. It then sends all its
widgets' values to a new session, which has no callbacks yet. So each run leaves a receipt in a
hidden field, from which a new session can tell what the old one never heard of.
"""

import json
from dataclasses import dataclass, field
from datetime import timedelta
from importlib.resources import files
from typing import Any

import streamlit as st

from planner.ui import session

_SCRIPT = files("planner.ui").joinpath("page.js").read_text(encoding="utf-8")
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
    """Call this before any widget of the project's is drawn."""
    state = st.session_state
    saved, desk = session.workspace().saved, session.workspace().books.desk
    version = [session.address(), saved.version if saved else str(session.today())]
    version += [desk.version] if saved and saved.content.link.shares else []
    if "inherited" not in state:
        state["inherited"] = _inherit(version)
    state[_RECEIPT] = json.dumps([version, state.get("acknowledged", {})])
    with st.container(key="unseen"):
        st.text_input("Receipt", key=_RECEIPT)
        # The page clicks this to ask for a run, and watches the count to know that it had one.
        state["caught up"] = state.get("caught up", 0) + st.button("Catch up", key="catch-up")
        st.html(f'<span data-caught-up="{state["caught up"]}"></span>')
        st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
        _run_on_reconnecting()


def inherited() -> Inherited:
    found: Inherited = st.session_state.get("inherited", Inherited())
    return found


def acknowledge(table: str, heard: Any) -> None:
    """Put on the receipt which of a table's edits have been dealt with."""
    st.session_state.setdefault("acknowledged", {})[table] = heard


def draw_again() -> None:
    """Have the page ask for another run after this one, which may hold more edits to save."""
    st.html("<span data-out-of-date></span>")


def widget_values() -> list[tuple[str, str]]:
    """Each widget's key, with its value if the browser sent that as text.

    Streamlit has no public way to ask about a widget that has not been drawn yet. If a release
    moves what is used here, a tab starts afresh after a lost session, and all else works.
    """
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx
        from streamlit.runtime.state.common import user_key_from_element_id

        context = get_script_run_ctx()
        values = context.session_state._state._new_widget_state.states if context else {}
    except (ImportError, AttributeError):
        return []
    return [
        (key, getattr(getattr(value, "value", None), "string_value", ""))
        for name, value in list(values.items())
        if (key := user_key_from_element_id(name))
    ]


@st.fragment(run_every=timedelta(days=7))
def _run_on_reconnecting() -> None:
    """A tab that reconnects asks for a run only if its page has a fragment on a timer."""


def _inherit(version: list[Any]) -> Inherited:
    widgets = dict(widget_values())
    try:
        shown, tables = json.loads(widgets[_RECEIPT])
    except (KeyError, ValueError):
        return Inherited()
    if shown == version:
        return Inherited(set(widgets), tables, session.address())
    st.toast(
        "The connection was lost, and you now see the project as it is saved. "
        "Check your last entry.",
        duration="infinite",
    )
    return Inherited()
