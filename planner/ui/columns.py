"""How the plan's tables look on screen."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from planner.planning.lines import Line
from planner.report import tables

_HELP = {
    tables.OVER_QUOTE: "Days added to the quoted lead time. Type this into your ERP as the part's "
    "safety lead time, in calendar days.",
    "Ask for delivery by": "The order date plus the quoted lead time. Put this date on the order: "
    "a later one uses up the safety days.",
    "Spares": "Pieces beyond the need, from minimum orders, packs and price breaks.",
}
SAFETY_DAYS = "Safety days"
DAY_FORMAT = "ddd D MMM YYYY"
# Streamlit's own "plain" shows 2000 as 1999.9999999999998.
AS_IS = "%.12g"
_ROW_PIXELS = 35
_MOST_ROWS = 26
# Half a row shows that there are more.
_ROWS_WHEN_SCROLLED = 13.5


def date_column(label: str | None = None, **options: Any) -> Any:
    return st.column_config.DateColumn(label, format=DAY_FORMAT, **options)


def _money_column(name: str, currency: str, *, cents: bool) -> Any:
    label = f"{name} ({currency})" if currency else name
    return st.column_config.NumberColumn(label, format="%,.2f" if cents else "%,.0f")


def _in_full(prices: "pd.Series[float]") -> str:
    """The format with the fewest decimals, from two to six, that cuts none of the prices."""
    known = prices.dropna().astype(float)
    decimals = next((n for n in range(2, 6) if (known.round(n) == known.round(6)).all()), 6)
    return f"%,.{decimals}f"


def table_height(rows: float) -> int:
    """A table's height in pixels. A long one scrolls within a laptop's screen."""
    return int(_ROW_PIXELS * (1 + (rows if rows <= _MOST_ROWS else _ROWS_WHEN_SCROLLED))) + 3


def show_table(table: pd.DataFrame, currency: str, amounts: Sequence[str] = (), **more: Any) -> Any:
    """Draw a table that cannot be edited.

    The schedule's columns are formatted by name. `amounts` names expected sums of money.
    """
    config = {
        name: _money_column(name, currency, cents=True) for name in ("Spend", "Cost of spares")
    }
    for name in amounts:
        cents = table[name].abs().max() < 10
        config[name] = _money_column(name, currency, cents=cents)
        table = table.assign(**{name: table[name].round(2 if cents else 0) + 0.0})
    for name in ("Order by", "Ask for delivery by"):
        config[name] = date_column(help=_HELP.get(name))
    if "Unit price" in table:
        config["Unit price"] = st.column_config.NumberColumn(format=_in_full(table["Unit price"]))
    for name in ("Quantity", "Spares", tables.OVER_QUOTE):
        label = SAFETY_DAYS if name == tables.OVER_QUOTE else name
        config[name] = st.column_config.NumberColumn(
            label, format="localized", help=_HELP.get(name)
        )
    if tables.RISK in table:
        table = table.assign(**{tables.RISK: 100 * table[tables.RISK].astype(float)})
        config[tables.RISK] = st.column_config.NumberColumn(format="%.1f%%")
    config |= more.pop("column_config", {})
    more.setdefault("height", table_height(len(table)))
    return st.dataframe(table, column_config=config, hide_index=True, placeholder="", **more)


def describe(line: Line) -> str:
    """A part's name, with whatever else helps to tell it apart."""
    part = line.component
    return " · ".join(filter(None, [part.part, part.description[:60], part.supplier]))
