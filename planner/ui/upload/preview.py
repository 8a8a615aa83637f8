"""The first rows of what was read."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from planner.ui.columns import table_height

_ROWS_IN_VIEW = 5
_MOST_ROWS = 1_000


def show_rows(
    table: pd.DataFrame, columns: Mapping[str, Any], caption: str = "**As read**"
) -> None:
    """A short table that scrolls. `columns` gives the label or format of each one to show."""
    cut = f" (the first {_MOST_ROWS:,})" if len(table) > _MOST_ROWS else ""
    with st.container(gap="xsmall"):
        st.markdown(f"{caption}{cut}")
        st.dataframe(
            table.head(_MOST_ROWS)[list(columns)],
            column_config=dict(columns),
            hide_index=True,
            height=table_height(min(len(table), _ROWS_IN_VIEW)),
            placeholder="",
        )
