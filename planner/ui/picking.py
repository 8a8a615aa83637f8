"""Choosing a record from a list, by a name that need not be unique."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from planner.planning import Plan
from planner.ui.columns import describe

T = TypeVar("T")


def pick(label: str, names: Mapping[T, str], *, key: str, **options: Any) -> T | None:
    """Draw a list of names, and give the key of the one that is chosen.

    The browser answers with a name alone, and that may be one which has just been changed. So
    namesakes are numbered, and earlier names still count.
    """
    state, shown = st.session_state, _told_apart(names)
    earlier, last = state.get(f"{key} names", ({}, {}))
    before = state.get(key)
    before = before if before in shown else earlier.get(before)
    # Assigning tells the browser the new name. Done on every run, it would undo a quick choice.
    if before in shown and (state[key] != before or last.get(before) != shown[before]):
        state[key] = before
    state[f"{key} names"] = earlier | {name: option for option, name in shown.items()}, shown
    chosen: T | None = st.selectbox(
        label, list(shown), format_func=shown.__getitem__, key=key, **options
    )
    return chosen


def pick_part(plan: Plan, parts: Sequence[int], key: str) -> int:
    """Draw a list of the parts in these rows, and give the row of the one that is chosen."""
    lines = {plan.lines[part].component.id: plan.lines[part] for part in parts}
    chosen = pick("Part", {each: describe(line) for each, line in lines.items()}, key=key)
    return parts[0] if chosen is None else plan.project.rows()[chosen]


def _told_apart(names: Mapping[T, str]) -> dict[T, str]:
    taken, count, shown = set(names.values()), Counter[str](), {}
    for option, name in names.items():
        count[name] += 1
        while count[name] > 1 and f"{name} ({count[name]})" in taken:
            count[name] += 1
        shown[option] = f"{name} ({count[name]})" if count[name] > 1 else name
    return shown
