"""The list of a file's rows that were left out or merged."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.files.export import csv_bytes
from planner.files.report import row_report
from planner.ui.columns import table_height
from planner.ui.downloads import download_button
from planner.ui.text import literal

_MOST_REASONS = 3
_ROWS_IN_VIEW = 5


def show_row_report(left_out: pd.DataFrame, merged: pd.DataFrame, key: str) -> None:
    """The counts and the commonest reasons, with every row behind a switch and as a download."""
    if left_out.empty and merged.empty:
        return
    facts = []
    if len(left_out):
        reasons = left_out["reason"].value_counts()
        commonest = dict(reasons.head(_MOST_REASONS))
        if len(reasons) > _MOST_REASONS:
            commonest["Other reasons"] = reasons.iloc[_MOST_REASONS:].sum()
        facts.append(f"**{wording.count(len(left_out), 'row')} left out.**")
        facts += [f"{literal(why)} ({rows:,})." for why, rows in commonest.items()]
    if len(merged):
        facts.append(f"**{wording.count(len(merged), 'row')} merged** with an earlier row.")
    st.markdown(" ".join(facts))
    with st.container(horizontal=True, vertical_alignment="center"):
        listed = st.toggle("List these rows", key=f"{key} list rows")
        offer_row_report(left_out, merged, key)
    if listed:
        columns = {
            "Row": st.column_config.NumberColumn(format="%d", width="small"),
            "Outcome": st.column_config.TextColumn(width="small"),
            "Reason": st.column_config.TextColumn(width="large"),
        }
        report = row_report(left_out, merged)
        height = table_height(min(len(report), _ROWS_IN_VIEW))
        st.dataframe(report, column_config=columns, hide_index=True, height=height)


def offer_row_report(left_out: pd.DataFrame, merged: pd.DataFrame, key: str) -> None:
    download_button(
        "Download the list",
        lambda: csv_bytes(row_report(left_out, merged)),
        "Rows left out or merged.csv",
        key=f"{key} download rows",
        type="tertiary",
        help="Every row that was left out or merged, with the reason.",
    )
