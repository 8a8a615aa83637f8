"""Marking orders as placed or received: one by one, by supplier, or from an export."""

import math
from datetime import date, timedelta
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.history import History
from planner.names import name_key
from planner.planning import Plan, tracking
from planner.planning.lines import Status
from planner.project import Project
from planner.project.edit import FieldError, changed
from planner.project.fields import FIRST_DAY
from planner.ui import inputs, session
from planner.ui.columns import date_column
from planner.ui.results import plan_of
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import literal
from planner.ui.upload import upload_history

_LABELS = {
    "ordered_on": "Ordered on",
    "ordered_quantity": "Quantity",
    "promised_on": "New promise",
    "received_on": "Received on",
}
# How far back to look for this job's orders in an export, until the buyer says otherwise.
_RECENT = timedelta(days=30)


def show_by_part() -> None:
    table_editor(
        "tracking",
        lambda project: project,
        _tabulate,
        _with_edits,
        "the change to the orders",
        disabled=["Part", "Supplier", "Order by"],
        column_config={"Order by": date_column(), **_event_columns()},
    )
    st.caption("Double-click a cell to enter a date. Clear the dates to take an order back.")


def _event_columns() -> dict[str, Any]:
    today = session.today()
    return {
        "ordered_on": date_column(_LABELS["ordered_on"], max_value=today),
        "ordered_quantity": st.column_config.NumberColumn(
            _LABELS["ordered_quantity"],
            format="localized",
            help="The planned quantity. Change it if you ordered another.",
        ),
        "promised_on": date_column(_LABELS["promised_on"]),
        "received_on": date_column(_LABELS["received_on"], max_value=today),
    }


def _tabulate(project: Project) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Part": line.component.part,
            "Supplier": line.component.supplier,
            "Order by": line.order_date if line.to_place else None,
            **{name: getattr(line.component, name) for name in _LABELS},
            "ordered_quantity": line.buy_quantity,
        }
        for line in plan_of(project).lines
    )
    dates = ["Order by", "ordered_on", "promised_on", "received_on"]
    return table.astype(dict.fromkeys(dates, "datetime64[s]"))


def _with_edits(_project: Project, drawn: Project, edits: Edits) -> Project:
    """A row that is refused stays as it was last saved."""
    changes: dict[int, dict[str, Any]] = {}
    for row, cells in edits.edited.items():
        part = drawn.components[row]
        # The editor gives a date as text, with a time of day after it.
        fields = {
            name: cell[:10] if isinstance(cell, str) else cell for name, cell in cells.items()
        }
        try:
            edited = changed(part, **fields)
            if edited.promised_on and not (edited.ordered_on or part.ordered_on):
                raise InputError("enter the day it was ordered before a new promise")
            changes[row] = fields
        except FieldError as error:
            label = f"“{_LABELS[str(error.path[0])]}” " if error.path else ""
            edits.problems.append(f"{part.part}: {label}{error.remedy}.")
        except InputError as error:
            edits.problems.append(f"{part.part}: {error}.")
    return tracking.record(plan_of(drawn), changes)


def show_by_supplier(plan: Plan) -> None:
    names = {name_key(line.component.supplier): line.component.supplier for line in plan.lines}
    today = plan.model.dates.today
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Supplier", list(names), format_func=lambda key: names[key] or "(no supplier)"
        )
        day = st.date_input("On", today, FIRST_DAY, today, format="YYYY-MM-DD", width=160)
        lines = {
            index: line
            for index, line in enumerate(plan.lines)
            if name_key(line.component.supplier) == chosen
        }
        unplaced = [index for index, line in lines.items() if line.to_place]
        awaited = [index for index, line in lines.items() if line.status is Status.ORDERED]
        ordered = st.button(f"Mark {len(unplaced)} as ordered", disabled=not unplaced)
        received = st.button(f"Mark {len(awaited)} as received", disabled=not awaited)
    if ordered:
        inputs.save_and_rerun(
            lambda _: tracking.mark_ordered(plan, unplaced, day), "marking as ordered"
        )
    if received:
        inputs.save_and_rerun(
            lambda _: tracking.mark_received(plan, awaited, day), "marking as received"
        )


def show_from_export(plan: Plan) -> None:
    state = st.session_state
    if "tracking export" not in state:
        st.caption(
            "Upload a fresh list of purchase orders. You see what it changes before it does."
        )
        if uploaded := upload_history("tracking upload"):
            state["tracking export"] = uploaded[1]
            st.rerun()
        return
    today = plan.model.dates.today
    since = st.date_input(
        "Orders for this job were placed on or after",
        today - _RECENT,
        FIRST_DAY,
        today,
        format="YYYY-MM-DD",
        width=320,
    )
    changes = _chosen_changes(plan, state["tracking export"], since)
    with st.container(horizontal=True):
        label = f"Update {wording.count(len(changes), 'part')}"
        update = st.button(label, type="primary", disabled=not changes)
        st.button("Discard this file", on_click=lambda: state.__delitem__("tracking export"))
    if update:

        def apply(_project: Project) -> Project:
            project = tracking.record(plan, changes)
            del state["tracking export"]
            return project

        inputs.save_and_rerun(apply, "the update from the export")


def _chosen_changes(plan: Plan, export: History, since: date) -> tracking.Changes:
    changes = tracking.changes_in_export(plan, export, since)
    if not changes:
        st.info("The file has nothing new on these parts. Check the date above, and their names.")
        return {}
    needed = plan.quantity * plan.model.lots.need - plan.model.lots.on_hand
    short = [
        index
        for index, fields in changes.items()
        if fields.get("ordered_quantity", math.inf) < needed[index] - 1e-6
    ]
    if short:
        names = wording.listed([plan.project.components[index].part for index in short])
        st.warning(
            f"The lines for {literal(names)} are for fewer pieces than the kits need. They may be "
            "another job's, so they are not ticked."
        )
    table = pd.DataFrame(
        {
            "Use": index not in short,
            "Part": plan.project.components[index].part,
            "Planned": plan.lines[index].buy_quantity,
            **fields,
        }
        for index, fields in changes.items()
    )
    table = table[[name for name in ("Use", "Part", "Planned", *_LABELS) if name in table]]
    chosen = st.data_editor(
        table,
        disabled=list(table.columns[1:]),
        column_config=_event_columns(),
        hide_index=True,
        placeholder="",
    )
    return {index: changes[index] for index, use in zip(changes, chosen["Use"], strict=True) if use}
