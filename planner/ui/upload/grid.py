"""The user's own sheet, marked with how each column and row was read."""

import re
from collections import defaultdict
from datetime import date
from importlib.resources import files
from typing import Any, Protocol

import numpy as np
import pandas as pd
import streamlit as st

from planner import wording
from planner.arrays import Bools, Ints
from planner.files.columns.reading import Reading
from planner.files.history.joined import IN_RECEIPTS
from planner.files.tables.table import Table, column_letter
from planner.ui.charts import paged
from planner.ui.upload.draft import Draft
from planner.ui.upload.row_report import offer_row_report

_SCRIPT, _STYLE = (
    files("planner.ui.upload").joinpath(name).read_text(encoding="utf-8")
    for name in ("grid.js", "grid.css")
)
# Only a page of rows goes to the browser, so a long file is as quick to show as a short one.
_MOST_ROWS, _MOST_CELLS = 100, 12_000
_LONGEST_CELL = 200
_READ, _MERGED, _LEFT_OUT = "Read", "Merged", "Left out"


class Outcome(Protocol):
    """What every reader's result says about a file's rows."""

    @property
    def left_out(self) -> pd.DataFrame: ...
    @property
    def merged(self) -> pd.DataFrame: ...
    @property
    def warnings(self) -> list[str]: ...


def show_grid(
    draft: Draft[Any], outcome: Outcome | None, figures: pd.DataFrame | None = None
) -> None:
    """Draw a page of the sheet, with `figures` that say what each row was read as, by number."""
    reading = draft.reading
    table = reading.table if reading else draft.table
    if table is None:
        return
    outcome = outcome or reading
    left_out, merged = (outcome.left_out, outcome.merged) if outcome else (table.skipped[:0],) * 2
    own = left_out[~left_out["reason"].astype("str").str.startswith(IN_RECEIPTS)]
    numbers = table.grid.rows
    in_header = (table.header[0] <= numbers) & (numbers <= table.header[1])
    marks = {_LEFT_OUT: np.isin(numbers, own["row"]), _MERGED: np.isin(numbers, merged["row"])}
    marks["With a warning"] = np.isin(numbers, _warned(reading))
    with st.container(horizontal=True, vertical_alignment="center"):
        source = ", with the columns that you chose last time" if draft.recalled else ""
        st.markdown(f"**Your file, as it was read**{source}", width="content")
        shown = _filter(draft, marks, ~in_header)
        if len(left_out) or len(merged):
            offer_row_report(left_out, merged, draft.key)
        if draft.choices.columns or draft.choices.rows:
            icon = ":material/restart_alt:"
            key = f"{draft.key} afresh"
            st.button(
                "Undo my choices", key=key, type="tertiary", icon=icon, on_click=draft.start_afresh
            )
    sheet = st.container()
    at_once = min(_MOST_ROWS, max(5, _MOST_CELLS // len(table.sheet_cells)))
    page = paged(range(len(shown)), f"{draft.key} grid", at_once)
    positions = shown[page[0] : page[-1] + 1] if page else shown
    figures = pd.DataFrame() if figures is None else figures
    data = {
        # A choice that the reader cannot follow changes nothing else, and must be drawn undone.
        "changes": draft.changes,
        "fields": [[field.name, field.label] for field in draft.layout.fields],
        "columns": _columns(table, reading),
        "figures": list(figures.columns),
        "rows": _rows(draft, table, positions, {_LEFT_OUT: own, _MERGED: merged}, figures),
    }
    key = f"{draft.key} grid".replace("__", "_")

    def changed() -> None:
        change = st.session_state[key]["change"] or {}
        if "row" in change:
            row, used = change["row"], change["value"] == _READ
            # Changing it back leaves the row to the reader, which may merge it.
            draft.choose_row(row, None if draft.choices.rows.get(row, used) != used else used)
        elif "column" in change:
            draft.choose_column(table.headings[change["column"]], change["value"] or None)

    draw = st.components.v2.component(
        "grid", html='<div class="sheet"></div>', js=_SCRIPT, css=_STYLE, isolate_styles=False
    )
    with sheet:
        draw(key=key, data=data, on_change_change=changed)


def _warned(reading: Reading | None) -> Ints:
    """The numbers of the rows that some warning is about."""
    if reading is None:
        return np.empty(0, np.int64)
    rows = [reading.remarks[text] for text in reading.warnings if text in reading.remarks]
    return reading.table.rows.take(np.concatenate([np.empty(0, np.int64), *rows]))


def _filter(draft: Draft[Any], marks: dict[str, Bools], every: Bools) -> Ints:
    """Draw the choice of which rows to show, and give those rows' positions."""
    kinds = {"All rows": every} | {name: rows for name, rows in marks.items() if rows.any()}
    labels = {f"{name} ({rows.sum():,})": name for name, rows in kinds.items()}
    if len(labels) == 1:
        return np.flatnonzero(every)
    # A changed count makes a new widget, which starts on the same kind of row.
    before = next((label for label, name in labels.items() if name == draft.rows_shown), None)
    chosen = st.pills(
        "Rows to show",
        list(labels),
        default=before or next(iter(labels)),
        required=True,
        key=f"{draft.key} rows shown {list(labels)}",
        label_visibility="collapsed",
        wrap=True,
    )
    draft.rows_shown = labels.get(chosen or "", "")
    return np.flatnonzero(kinds.get(draft.rows_shown, every))


def _columns(table: Table, reading: Reading | None) -> list[dict[str, Any]]:
    """What grid.js needs for each column that is not empty."""
    fields, unread = {}, set()
    if reading:
        fields = reading.consulted | {
            name: field for field, name in reversed(reading.match.items())
        }
        unread = set(reading.unread)
    return [
        {
            "position": position,
            "letter": column_letter(position) if position < len(table.grid.columns) else "",
            "heading": " · ".join(
                filter(None, [table.groups.get(name), name.partition(" (column ")[0]])
            ),
            "field": fields.get(name, ""),
            "doubtful": name in unread,
        }
        for position, name in enumerate(table.headings)
        if table.sheet_cells[position].filled.any()
    ]


def _rows(
    draft: Draft[Any],
    table: Table,
    positions: Ints,
    reports: dict[str, pd.DataFrame],
    figures: pd.DataFrame,
) -> list[dict[str, Any]]:
    """What grid.js needs for each row at the `positions`."""
    numbers, reading = table.grid.rows[positions], draft.reading
    outcomes, notes = {}, defaultdict(list)
    for name, report in reports.items():
        for row, reason in report[report["row"].isin(numbers)][["row", "reason"]].to_numpy():
            outcomes[row] = name
            notes[row].append(reason)
    warnings = defaultdict(list)
    for text, rows in reading.remarks.items() if reading else ():
        for row in np.intersect1d(numbers, table.rows[rows]).tolist():
            if reading and text in reading.warnings:
                warnings[row].append(text)
            elif row not in outcomes:
                notes[row].append(text)
    own = figures[figures.index.isin(numbers)]
    values = {row: list(map(_text, cells)) for row, *cells in own.itertuples()}
    cells = [c.distinct.take(c.codes[positions]).to_pylist() for c in table.sheet_cells]
    return [
        {
            "number": row,
            "outcome": outcomes.get(row, _READ),
            "note": ". ".join(notes[row]),
            "warning": "\n".join(warnings[row]),
            "fixed": bool(row < table.header[0]),
            "figures": values.get(row, [""] * len(figures.columns)),
            "cells": [_cell(cell, table.sheet_cells[0].typed) for cell in texts],
        }
        for row, *texts in zip(numbers.tolist(), *cells, strict=True)
    ]


def _cell(text: str, typed: frozenset[str]) -> str:
    """A cell as it is shown. A workbook stores 4/3 with more digits than a spreadsheet shows."""
    if text in typed and re.fullmatch(r"\d+\.\d{9,}", text):
        return f"{float(text):.9g}"
    return wording.cut_short(text, _LONGEST_CELL)


def _text(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "Yes" if value else ""
    if isinstance(value, date):
        return wording.day(value).partition(" ")[2]
    return value if isinstance(value, str) else wording.plain(value, grouped=True)
