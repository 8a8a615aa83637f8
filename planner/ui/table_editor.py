"""An editable table that is bound to the project, as the widgets in `inputs` are."""

import json
import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from planner.ui import connection, inputs, session
from planner.ui.columns import table_height
from planner.ui.internals import widget_values
from planner.ui.table_edits import UNTOUCHED, Edits, Heard, Report, edited_rows
from planner.ui.text import literal

__all__ = ["Edits", "table_editor"]

T = TypeVar("T")

_MOST_PROBLEMS_SHOWN = 5


@dataclass
class _Seed(Generic[T]):
    """What a table was drawn from, what has been typed into it since, and what was saved."""

    widget: str
    job_id: str
    source: T
    table: pd.DataFrame
    options: dict[str, Any]
    saved: T
    added: int = 0
    typed: dict[tuple[int, str], list[Any]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    announced: list[str] = field(default_factory=list)

    def edits(self, reported: Report) -> Edits:
        added = len(reported["added_rows"])
        if added < self.added:  # Deleting an added row renumbers those after it.
            self.typed = {
                cell: old for cell, old in self.typed.items() if cell[0] < len(self.table)
            }
        self.added = added
        edited = edited_rows(reported, len(self.table))
        for row, cells in edited.items():
            for name, value in cells.items():
                if (values := self.typed.setdefault((row, name), []))[-1:] != [value]:
                    values.append(value)
        earlier = {cell: values[:-1] for cell, values in self.typed.items()}
        return Edits(edited, set(reported["deleted_rows"]), earlier)


def table_editor(
    key: str,
    read: Callable[[Any], T],
    tabulate: Callable[[T], pd.DataFrame],
    apply: Callable[[Any, T, Edits], Any],
    change: str,
    *,
    of_desk: bool = False,
    **options: Any,
) -> None:
    """Edit `tabulate(read(project))`. It starts afresh when that changes by any other means.

    Where rows can be added, Streamlit forgets the edits if the table or any option changes, so both
    stay as first drawn. Any other table is drawn anew, with the edits laid over it.

    With `of_desk`, `read` and `apply` are given the desk and not the open job.
    """
    state = st.session_state

    def current() -> T:
        return read(session.browser_tab().desk if of_desk else session.project())

    def save(source: T, edits: Edits | None) -> list[str]:
        if edits is None:
            return ["the connection was lost during the last change. Make it again."]
        attempt = inputs.attempt_on_desk if of_desk else inputs.attempt
        remedy = attempt(lambda old: apply(old, source, edits), change)
        return list(dict.fromkeys(filter(None, [*edits.problems, remedy])))

    problems = None
    if unheard := _unheard(key):
        source = current()
        rows = len(tabulate(source))
        name, report, heard = unheard
        heard = heard or Heard.of(UNTOUCHED, rows)
        problems = save(source, heard.remainder(report, rows))
        connection.inherited().tables[key] = (name, Heard.of(report, heard.drawn))
    source, grows = current(), "num_rows" in options
    last: _Seed[T] | None = state.get(f"{key} seed")
    job_id = session.job_key(key)
    if last is None or (last.job_id, last.saved) != (job_id, source) or last.widget not in state:
        table = tabulate(source)
        options.setdefault("height", table_height(len(table) + grows))
        # Under a key that it knows, the browser would lay its old edits over the new table.
        widget = f"{key} {_session_mark()} {secrets.token_hex(4)}"
        state[f"{key} seed"] = _Seed(widget, job_id, source, table, options, source)
    elif not grows:
        last.source, last.table = source, tabulate(source)
    seed: _Seed[T] = state[f"{key} seed"]
    seed.problems = problems or seed.problems

    def on_change() -> None:
        seed.problems = save(seed.source, seed.edits(state[seed.widget]))
        seed.saved = current()
        if (
            state.get(session.REFUSAL) in seed.problems
        ):  # The edits were of what is now out of date.
            del state[f"{key} seed"]
        connection.acknowledge(key, (seed.widget, Heard.of(state[seed.widget], len(seed.table))))

    st.data_editor(
        seed.table,
        key=seed.widget,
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
    if unheard:
        connection.draw_again()


def _session_mark() -> str:
    return str(st.session_state.setdefault("table mark", secrets.token_hex(4)))


def _unheard(key: str) -> tuple[str, Report, Heard | None] | None:
    """If the last session's table has new edits: its key, its report and what was saved of it."""
    inherited = connection.inherited()
    foreign = re.compile(rf"{re.escape(key)} (?!{_session_mark()})[0-9a-f]{{8}} [0-9a-f]{{8}}")
    for widget, sent in widget_values() if inherited.current else ():
        if sent and foreign.fullmatch(widget):
            report = UNTOUCHED | json.loads(sent)
            noted, brief = inherited.tables.get(key, ("", None))
            heard = Heard(*brief) if noted == widget else None
            if Heard.of(report, heard.drawn) != heard if heard else report != UNTOUCHED:
                return widget, report, heard
    return None
