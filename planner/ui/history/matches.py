"""Suppliers that the parts list and the history spell differently. Only the buyer joins them."""

from functools import lru_cache, partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.files import near_matches
from planner.forecast.model import FITS_KEPT, Fit
from planner.names import name_key
from planner.project import Project
from planner.project.edit import with_supplier
from planner.ui import inputs
from planner.ui.text import literal

# Further questions wait until these are answered.
MOST_ASKED = 3


def suggest(project: Project, fit: Fit, table: pd.DataFrame) -> None:
    unmatched = table["supplier"][~table["on_record"] & (table["supplier"] != "")]
    # "No" is stored as a supplier whose name in the history is its own.
    declined = {
        name_key(s.name) for s in project.suppliers if name_key(s.history_name) == name_key(s.name)
    }
    pairs = [p for p in _suggestions(fit, tuple(unmatched)) if name_key(p[0]) not in declined]
    for name, match in pairs[:MOST_ASKED]:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"Is **{literal(name)}** in your parts the same as **{literal(match)}** "
                "in the history?",
                width="stretch",
            )
            st.button(
                "Yes, use its record",
                key=f"match {name}",
                type="primary",
                on_click=_answer,
                args=(name, match),
            )
            st.button("No", key=f"no match {name}", on_click=_answer, args=(name, name))
    if len(pairs) > MOST_ASKED:
        st.caption(f"{wording.count(len(pairs) - MOST_ASKED, 'more name')} to check after these.")


def choose(fit: Fit, name: str, match: str | None) -> None:
    """Match a supplier by hand, or take a match back."""
    inputs.bound(
        st.selectbox,
        "Its name in the history",
        match and fit.names.spellings[fit.names.codes(match)[0]],
        lambda project, chosen: with_supplier(project, name, history_name=chosen or ""),
        key=f"history name of {name}",
        options=sorted(filter(None, fit.names.spellings)),
        index=None,
        placeholder="Not in the history",
    )


def _answer(name: str, history_name: str) -> None:
    edit = partial(with_supplier, name=name, history_name=history_name)
    inputs.attempt(edit, f"the answer for {name}")


@lru_cache(maxsize=FITS_KEPT)
def _suggestions(fit: Fit, names: tuple[str, ...]) -> list[tuple[str, str]]:
    return list(near_matches(names, fit.names.spellings).items())
