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
        edited: The cells typed into each row. Added rows follow the last that was drawn.
        earlier: By row and column, what was typed there before, oldest first.
        problems: For `apply` to add to, about the cells that it leaves out while saving the rest.
    """

    edited: dict[int, dict[str, Any]]
    deleted: set[int]
    earlier: dict[tuple[int, str], list[Any]]
    problems: list[str] = field(default_factory=list)


@dataclass
class _Seed(Generic[T]):
    """What a table was drawn from, what has been typed into it since, and what was saved."""

    version: int
    source: T
    table: pd.DataFrame
    options: dict[str, Any]
    saved: T
    added: int = 0
    typed: dict[tuple[int, str], list[Any]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    announced: list[str] = field(default_factory=list)

    def edits(self, reported: dict[str, Any]) -> Edits:
        added = dict(enumerate(reported["added_rows"], start=len(self.table)))
        if len(added) < self.added:  # Deleting an added row renumbers those after it.
            self.typed = {
                cell: old for cell, old in self.typed.items() if cell[0] < len(self.table)
            }
        self.added = len(added)
        edited = {int(row): cells for row, cells in reported["edited_rows"].items()} | added
        for row, cells in edited.items():
            for name, value in cells.items():
                if (values := self.typed.setdefault((row, name), []))[-1:] != [value]:
                    values.append(value)
        earlier = {cell: values[:-1] for cell, values in self.typed.items()}
        return Edits(edited, set(reported["deleted_rows"]), earlier)


def table_editor(
    key: str,
    read: Callable[[Project], T],
    tabulate: Callable[[T], pd.DataFrame],
    apply: Callable[[Project, T, Edits], Project],
    change: str,
    **options: Any,
) -> None:
    """Edit `tabulate(read(project))`. It starts afresh when that changes by any other means.

    Where rows can be added, Streamlit forgets the edits if the table or any option changes, so both
    stay as first drawn. Any other table is drawn anew, with the edits laid over it.
    """
    state = st.session_state
    source, grows = read(session.project()), "num_rows" in options
    last: _Seed[T] | None = state.get(f"{key} seed")
    if last is None or last.saved != source or f"{key} {last.version}" not in state:
        table = tabulate(source)
        options.setdefault("height", table_height(len(table) + grows))
        state[f"{key} seed"] = _Seed(
            last.version + 1 if last else 0, source, table, options, source
        )
    elif not grows:
        last.source, last.table = source, tabulate(source)
    seed: _Seed[T] = state[f"{key} seed"]

    def on_change() -> None:
        edits = seed.edits(state[f"{key} {seed.version}"])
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
    # The foot of a long table is off the screen.
    if news := [problem for problem in seed.problems if problem not in seed.announced]:
        st.toast(f"Not saved: {literal(news[0])}", icon=":material/error:", duration="long")
    seed.announced = seed.problems
