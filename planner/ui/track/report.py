"""The open-order report, in which a receipt, a new promise or a cancellation is one entry."""

from datetime import date
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_count, typed_money
from planner.files.export import workbook_bytes
from planner.project import Project
from planner.project.ordering import Place, line_at, totalling, with_lines
from planner.report.documents import Item
from planner.report.open_orders import COLUMNS, open_orders_table, placed_items, recorded_items
from planner.ui import inputs, session
from planner.ui.columns import AS_IS, date_column
from planner.ui.downloads import download_button
from planner.ui.picking import pick
from planner.ui.results import derived, plan_of
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import file_name
from planner.ui.track.one_order import show_order

_TYPED = ("Ordered", "Received", "Unit price")
_EDITABLE = (*_TYPED, "Latest promise", "Closed", "Note")
_DATES = ("First promise", "Latest promise", "Ordered on", "Last receipt")
_HELP = {
    "Received": "All the pieces that have come so far. Type the new total.",
    "Latest promise": "Enter the supplier's new date. The first promise is kept.",
    "Closed": "Tick it if the rest is cancelled. Only what came is paid for.",
}


def show_report(project: Project) -> None:
    orders, today, items = project.purchase_orders, session.today(), _items(project, None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Orders placed")
        chosen = pick(
            "Show",
            {
                at: f"{each.number or wording.day(each.ordered_on)} · "
                + wording.supplier(each.supplier)
                for at, each in enumerate(orders)
            },
            index=None,
            placeholder="All, or choose one to act on",
            label_visibility="collapsed",
            key=session.job_key(f"order shown of {len(orders)}"),
            width=280,
        )
        day = inputs.past_day("Date receipts as", key="receipt day")
        download_button(
            "Excel",
            lambda: workbook_bytes({"Orders placed": open_orders_table(project, items, today)}, {}),
            file_name(f"{project.name} orders", ".xlsx"),
            key="download orders",
        )
    with st.container():
        if chosen is not None:
            show_order(project, chosen, _items(project, chosen), day)
    table_editor(
        f"orders {chosen}",
        lambda project: project,
        partial(_tabulate, chosen),
        partial(_with_edits, chosen, day),
        "the change to the orders",
        disabled=[name for name in COLUMNS if name not in _EDITABLE],
        column_config=_columns(),
    )
    st.caption(
        "Type the total that has come under Received, a new date under Latest promise, or tick "
        "Closed to cancel the rest."
    )


def _columns() -> dict[str, Any]:
    config = {name: date_column(help=_HELP.get(name)) for name in _DATES}
    for name in _TYPED:
        config[name] = st.column_config.TextColumn(help=_HELP.get(name), alignment="right")
    config["Still due"] = st.column_config.NumberColumn(format=AS_IS)
    config["Days overdue"] = st.column_config.NumberColumn(format="%d")
    return config | {"Closed": st.column_config.CheckboxColumn(help=_HELP["Closed"])}


def _items(project: Project, chosen: int | None) -> dict[Place, Item]:
    """Deliveries go on while a job cannot be planned, so this needs no plan."""
    try:
        items = derived(placed_items, plan_of(project))
    except InputError:
        items = recorded_items(project)
    return {place: item for place, item in items.items() if chosen in (None, place.order)}


def _tabulate(chosen: int | None, project: Project) -> pd.DataFrame:
    table = open_orders_table(project, _items(project, chosen), session.today())
    table = table.assign(**{name: table[name].map(as_typed) for name in _TYPED})
    table = table.assign(Closed=table["Closed"] != "")
    return table.astype({**dict.fromkeys(_DATES, "datetime64[s]"), "Days overdue": "float64"})


def _with_edits(
    chosen: int | None, day: date, project: Project, drawn: Project, edits: Edits
) -> Project:
    """Save every cell that is valid, and name each one that is not."""
    places = list(_items(drawn, chosen))
    for row, cells in edits.edited.items():
        place = places[row]
        for name, cell in cells.items():
            try:
                project = with_lines(project, {place: _fields(project, place, name, cell, day)})
            except InputError as error:
                remedy, title = (
                    inputs.remedy_of(error),
                    project.purchase_orders[place.order].line_title(place.line),
                )
                edits.problems.append(remedy if title in remedy else f"{title}: {name} {remedy}")
    return project


def _fields(project: Project, place: Place, name: str, cell: Any, day: date) -> dict[str, Any]:
    match name:
        case "Ordered":
            if (pieces := typed_count(cell)) is None:
                raise InputError("needs a number. To cancel the line, tick Closed.")
            return {"quantity": pieces}
        case "Received":
            if (total := typed_count(cell) or 0) < 0:
                raise InputError("must be 0 or more.")
            return {"receipts": totalling(line_at(project, place).receipts, total, day)}
        case "Unit price":
            return {"unit_cost": typed_money(cell, project.currency)}
        case "Latest promise":
            # The editor gives a date as text, with a time of day after it.
            return {"latest_promise": cell and cell[:10]}
        case "Closed":
            return {"closed": bool(cell)}
    return {"note": cell or ""}
