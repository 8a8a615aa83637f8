"""The schedule on screen, each line's reason, and the downloads."""

from functools import partial

import streamlit as st

from planner.planning import Plan, downloads, tables
from planner.planning.lines import Status
from planner.project import Project
from planner.project.edit import with_components
from planner.ui import inputs
from planner.ui.columns import describe, show_table
from planner.ui.downloads import download_button
from planner.ui.results import derived
from planner.ui.text import file_name, literal

_DOWNLOADS = {"Excel": ".xlsx", "CSV": ".csv", "Calendar": ".ics"}
_SHOWN = (*tables.ORDER_COLUMNS, tables.OVER_QUOTE, "Spares", "Cost of spares")
_IF_ANY = ("Supplier", "Spares", "Cost of spares")


def show_downloads(plan: Plan) -> None:
    for label, ending in _DOWNLOADS.items():
        download_button(
            label,
            partial(downloads.BY_ENDING[ending], plan),
            file_name(f"{plan.project.name} plan", ending),
            key=f"download {label}",
        )


def show_schedule(plan: Plan) -> None:
    """Clicking a row explains it. The columns that would not fit are in the downloads."""
    table = derived(tables.schedule_table, plan)
    shown = [name for name in _SHOWN if name not in _IF_ANY or table[name].any()]
    if (table["Status"] != Status.TO_ORDER).any():
        shown.append("Status")

    def explain_clicked() -> None:
        for row, _ in st.session_state["schedule"].selection.cells:
            st.session_state["explained part"] = int(table.index[row])
            # The same words stand below the table, which may be off the screen.
            part, why = table.iloc[row][["Part", "Why"]]
            st.toast(f"**{literal(part)}**: {literal(why)}", duration="long")

    show_table(
        table[shown],
        plan.project.currency,
        key="schedule",
        on_select=explain_clicked,
        selection_mode="single-cell",
    )
    choice, pin = st.columns([2, 1])
    part = choice.selectbox(
        "Why this date? Click a row, or choose a part",
        table.index.tolist(),
        format_func=lambda index: describe(plan.lines[index]),
        key="explained part",
    )
    line = plan.lines[part]
    if line.to_place:
        with pin:
            inputs.day(
                "Pin its order date",
                line.component.pinned_date,
                partial(_pinned, part),
                key=f"pin {part}",
                help="The other dates are then planned around it. Clear the date to unpin it.",
            )
    st.markdown(literal(table.loc[part, "Why"]))


def _pinned(part: int, project: Project, day: object) -> Project:
    return with_components(project, {part: {"pinned_date": day}})
