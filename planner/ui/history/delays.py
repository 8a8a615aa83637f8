"""Long delays: flagged here, and dropped from the forecast only by the buyer."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from planner import wording
from planner.forecast.long_delays import LONG_ANYWAY
from planner.project import Project
from planner.project.edit import changed
from planner.ui import session
from planner.ui.columns import date_column

# Nobody reviews more by hand, and a longer table slows every draw of the page.
MOST_LISTED = 1_000


def show_delays(project: Project, lines: pd.DataFrame) -> None:
    dropped = set(project.ignored_rows)
    rule = (
        f"more than {LONG_ANYWAY} days late, or over three weeks late and twice as long as expected"
    )
    if lines.empty:
        st.markdown(f"No order was {rule}.")
    else:
        st.markdown(
            f"**{wording.count(len(lines), 'order line')} flagged** as {rule}. Real delays are "
            "what safety time is for, so they all count until you drop them. Drop a line only if "
            "it is a mistake or cannot happen again."
        )
        _show_list(project, lines.head(MOST_LISTED), dropped)
    if len(lines) > MOST_LISTED:
        st.caption(f"The {MOST_LISTED:,} longest are listed.")
    with st.container(horizontal=True):
        if still_open := set(lines["row"][lines["is_open"]]) - dropped:
            st.button(
                f"Drop the {wording.count(len(still_open), 'line')} still open",
                key="drop open",
                on_click=_ignore,
                args=(dropped | still_open,),
            )
        if dropped:
            st.button(
                f"Bring back the {wording.count(len(dropped), 'dropped line')}",
                key="restore dropped",
                on_click=_ignore,
                args=((),),
            )


def _show_list(project: Project, lines: pd.DataFrame, dropped: set[int]) -> None:
    column = st.column_config
    columns = {
        "drop": column.CheckboxColumn("Drop"),
        "row": column.NumberColumn(
            "Row", help="Its row in your first file. Later files carry on from there."
        ),
        "supplier": column.TextColumn("Supplier", width="medium"),
        "part": column.TextColumn("Part", width="medium"),
        "ordered": date_column("Ordered"),
        "quoted_days": column.NumberColumn("Quoted lead time (days)", format="%d"),
        "days_late": column.NumberColumn("Days late", format="%d"),
        "status": column.TextColumn("Status"),
    }
    seed = lines.assign(
        drop=lines["row"].isin(dropped),
        status=lines["is_open"].map({True: "Still open", False: "Delivered"}),
    )
    with st.form("long delays", border=False):
        edited = st.data_editor(
            seed[list(columns)],
            column_config=columns,
            disabled=list(columns)[1:],
            hide_index=True,
            placeholder="–",
            key=f"long delays {hash((project.history, project.ignored_rows))}",
        )
        if st.form_submit_button("Update the forecast", type="primary", key="save dropped"):
            _ignore((dropped - set(lines["row"])) | set(edited["row"][edited["drop"]]))
            st.rerun()


def _ignore(rows: Iterable[int]) -> None:
    dropped = sorted(rows)
    session.save(lambda x: changed(x, ignored_rows=dropped), "the change to the long delays")
