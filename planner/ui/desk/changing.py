"""Saving a change to the desk or to any job, and saying which jobs it moved."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from planner.desk.desk import Desk
from planner.report.moves import jobs_moved
from planner.ui import inputs, session
from planner.ui.results import progress_bar
from planner.ui.text import literal

_MOVES_SHOWN = 4


def change(edit: Callable[[Desk], Desk], words: str, *, forget: str = "") -> None:
    """For a button: save the edit and draw the page again, or show why it is refused.

    `words` complete "Undo …". `forget` is a key of the session that the edit has dealt with.
    """
    then = partial(session.forget, forget) if forget else tuple
    inputs.on_click(lambda: session.browser_tab().change(edit, words), then)


def show_moves() -> None:
    """Say which jobs the last change moved. With one job, its own page shows that."""
    browser_tab = session.browser_tab()
    before, after = browser_tab.before, browser_tab.desk
    if before is None or len(before.live) < 2:
        return
    if browser_tab.moved is None:
        with progress_bar("Planning your other jobs…") as progress:
            browser_tab.moved = jobs_moved(before, after, progress)
    moved = [literal(words) for words in browser_tab.moved]
    st.caption(
        "  \n".join(["**What this changed:**", *moved[:_MOVES_SHOWN]])
        if moved
        else "This changed no job's plan."
    )
    if rest := moved[_MOVES_SHOWN:]:
        with st.popover(f"And {len(rest)} more", type="tertiary"):
            st.markdown("  \n".join(rest))
