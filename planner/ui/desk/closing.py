"""Closing a job, and asking what becomes of the orders that are still open for it."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk.jobs import OpenOrders, closed, due_for, still_due
from planner.ui import session
from planner.ui.desk.changing import change
from planner.ui.text import literal

_LABEL = "Close as shipped"
_HELP = "The pieces that it used leave with it. Its spares are free for other jobs."
_ANSWERS = {
    "They have come": OpenOrders.RECEIVED,
    "Keep them on order, for other jobs": OpenOrders.KEPT,
    "They are cancelled": OpenOrders.CANCELLED,
}


def show_close(job_id: str, key: str) -> None:
    desk = session.browser_tab().desk
    words = f"closing {desk.name(job_id)}"
    if not (due := still_due(desk, job_id)):
        if st.button(_LABEL, key=key, help=_HELP):
            change(partial(closed, job_id=job_id), words)
        return
    with st.popover(_LABEL, help=_HELP):
        lines = [
            f"{wording.plain(due_for(x), grouped=True)} {x.line.part} on {x.order.title}"
            for x in due
        ]
        st.markdown(
            literal(f"Still due for this job: {wording.listed(lines, 5)}. What about them?")
        )
        for label, rest in _ANSWERS.items():
            if st.button(label, key=f"{key} {rest}", width="stretch"):
                change(partial(closed, job_id=job_id, rest=rest), words)
