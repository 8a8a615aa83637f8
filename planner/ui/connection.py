"""Keeping the browser and the server in step. `page.js` is the browser's half."""

from importlib.resources import files

import streamlit as st

_SCRIPT = files("planner.ui").joinpath("page.js").read_text(encoding="utf-8")


def keep_in_step() -> None:
    """Draw the hidden button with which the page asks for a run, and the proof that it had one."""
    state = st.session_state
    with st.container(key="unseen"):
        state["caught up"] = state.get("caught up", 0) + st.button("Catch up", key="catch-up")
        st.html(f'<span data-caught-up="{state["caught up"]}"></span>')
        st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
