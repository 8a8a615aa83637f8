"""The days on which the plant or a supplier is closed, entered and listed as spans."""

from collections.abc import Callable, Sequence
from datetime import date

import streamlit as st

from planner import wording
from planner.project import Project
from planner.ui import inputs, session

# The first and the last day.
Span = tuple[date, date]


def show_closures(
    who: str, spans: Sequence[Span], apply: Callable[[Project, list[Span]], Project], key: str
) -> None:
    def save(new: set[Span]) -> None:
        inputs.save_and_rerun(lambda project: apply(project, sorted(new)), "the closure")

    # A new key empties the fields once their closure is listed.
    key = session.job_key(f"{key} {hash(tuple(spans))}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first = inputs.unsaved_day(f"{who} closed from", key=f"{key} from")
        last = inputs.unsaved_day("To (empty for one day)", key=f"{key} to") or first
        adding = st.button("Add closure", key=f"{key} add", disabled=not first)
    if adding and first and last:
        save({*spans, (min(first, last), max(first, last))})
    for place, span in enumerate(spans):
        with st.container(horizontal=True, vertical_alignment="center"):
            days = " to ".join(map(wording.day, sorted(set(span))))
            st.markdown(f"Closed {days}", width="content")
            if st.button("Remove", key=f"{key} remove {place}", type="tertiary"):
                save(set(spans) - {span})
