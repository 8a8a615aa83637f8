"""Saving a change to the desk or to any job, and saying which jobs it moved."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from planner.desk.office import Office
from planner.report.moves import jobs_moved
from planner.ui import inputs, session
from planner.ui.results import progress_bar
from planner.ui.text import literal

_MOVES_SHOWN = 4


def change(edit: Callable[[Office], Office], words: str, *, forget: str = "") -> None:
    """For a button: save the edit and draw the page again, or show why it is refused.

    `words` complete "Undo …". `forget` is a key of the session that the edit has dealt with.
    """
    then = partial(session.forget, forget) if forget else tuple
    inputs.on_click(lambda: session.workspace().change(edit, words), then)


def show_moves() -> None:
    """After a change to the desk. A buyer with one job sees what it did on the page itself."""
    workspace = session.workspace()
    before, after = workspace.before, workspace.office
    if before is None or len(before.live) < 2:
        return
    if workspace.moved is None:
        with progress_bar("Planning your other jobs…") as progress:
            workspace.moved = jobs_moved(before, after, progress)
    moved = [literal(words) for words in workspace.moved]
    st.caption(
        "  \n".join(["**That moved:**", *moved[:_MOVES_SHOWN]]) if moved else "That moved no job."
    )
    if rest := moved[_MOVES_SHOWN:]:
        with st.popover(f"And {len(rest)} more", type="tertiary"):
            st.markdown("  \n".join(rest))
