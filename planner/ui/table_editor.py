"""An editable table that is bound to the project, as the widgets in `inputs` are."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from planner.project import Project
from planner.ui import inputs, session
from planner.ui.columns import table_height
from planner.ui.text import literal

T = TypeVar("T")

_MOST_PROBLEMS_SHOWN = 5


@dataclass(frozen=True)
class Edits:
    """All that has been done to the table since it was first drawn. Rows count from that time.

    Attributes:
        problems: For `apply` to add to, about the cells that it leaves out while saving the rest.
    """

    edited: dict[int, dict[str, Any]]
    added: list[dict[str, Any]]
    deleted: set[int]
    problems: list[str] = field(default_factory=list)


@dataclass
class _Seed(Generic[T]):
    """Streamlit reports edits against the table first drawn, and forgets them if that table or
    any of its options changes."""

    version: int
    source: T
    table: pd.DataFrame
    options: dict[str, Any]
    saved: T
    problems: list[str] = field(default_factory=list)


def table_editor(
    key: str,
    read: Callable[[Project], T],
    tabulate: Callable[[T], pd.DataFrame],
    apply: Callable[[Project, T, Edits], Project],
    change: str,
    **options: Any,
) -> None:
    """Edit `tabulate(read(project))`. It starts afresh when that changes by any other means."""
    state = st.session_state
    source = read(session.project())
    last: _Seed[T] | None = state.get(f"{key} seed")
    if last is None or last.saved != source or f"{key} {last.version}" not in state:
        version = last.version + 1 if last else 0
        table = tabulate(source)
        options.setdefault("height", table_height(len(table) + ("num_rows" in options)))
        state[f"{key} seed"] = _Seed(version, source, table, options, source)
    seed: _Seed[T] = state[f"{key} seed"]

    def on_change() -> None:
        done = state[f"{key} {seed.version}"]
        edited = {int(row): cells for row, cells in done["edited_rows"].items()}
        edits = Edits(edited, done["added_rows"], set(done["deleted_rows"]))
        remedy = inputs.attempt(lambda project: apply(project, seed.source, edits), change)
        seed.problems = [*edits.problems, remedy] if remedy else edits.problems
        seed.saved = read(session.project())

    st.data_editor(
        seed.table,
        key=f"{key} {seed.version}",
        on_change=on_change,
        hide_index=True,
        placeholder="",
        **seed.options,
    )
    for problem in seed.problems[:_MOST_PROBLEMS_SHOWN]:
        st.error(f"Not saved: {literal(problem)}")
