"""How the plan's tables look on screen."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from planner.planning import tables
from planner.planning.lines import Line

_HELP = {
    tables.OVER_QUOTE: "Days added to the quoted lead time. Type this into your ERP as the part's "
    "safety lead time, in calendar days.",
    tables.OVER_AVERAGE: "Days between the average arrival and the kit date.",
    "Ask for delivery by": "The order date plus the quote. Asking for later gives the safety away.",
    "Spares": "Pieces beyond the need, from minimum orders, packs and price breaks.",
}
DAY_FORMAT = "ddd D MMM YYYY"
_ROW_PIXELS = 35
_MOST_ROWS = 15


def date_column(label: str | None = None, **options: Any) -> Any:
    return st.column_config.DateColumn(label, format=DAY_FORMAT, **options)


def money_column(name: str, currency: str, **options: Any) -> Any:
    label = f"{name} ({currency})" if currency else name
    return st.column_config.NumberColumn(label, format="%,.2f", **options)


def table_height(rows: int) -> int:
    """Tall enough for the rows and the header, up to what a laptop's screen holds."""
    return _ROW_PIXELS * (min(rows, _MOST_ROWS) + 1) + 3


def show_table(table: pd.DataFrame, currency: str, amounts: Sequence[str] = (), **more: Any) -> Any:
    """The schedule's columns are formatted by name. `amounts` names any other sums of money."""
    config: dict[str, Any] = {
        name: money_column(name, currency) for name in ("Spend", "Cost of spares", *amounts)
    }
    for name in ("Order by", "Ask for delivery by"):
        config[name] = date_column(help=_HELP.get(name))
    for name in ("Quantity", "Spares", tables.OVER_QUOTE, tables.OVER_AVERAGE):
        config[name] = st.column_config.NumberColumn(format="localized", help=_HELP.get(name))
    if tables.RISK in table:
        table = table.assign(**{tables.RISK: 100 * table[tables.RISK].astype(float)})
        config[tables.RISK] = st.column_config.NumberColumn(format="%.1f%%")
    config |= more.pop("column_config", {})
    height = table_height(len(table))
    return st.dataframe(
        table, column_config=config, hide_index=True, height=height, placeholder="", **more
    )


def lines_table(lines: Sequence[Line], names: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame({name: [tables.COLUMNS[name](line) for line in lines] for name in names})


def describe(line: Line) -> str:
    """A part's name, with whatever else helps to tell it apart."""
    part = line.component
    return " · ".join(filter(None, [part.part, part.description[:60], part.supplier]))
