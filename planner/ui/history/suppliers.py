"""The scorecard: this order's suppliers, then the others that the history knows."""

from collections import Counter

import pandas as pd
import streamlit as st

from planner import wording
from planner.forecast.components import beyond_the_history, fitted, forecaster_of
from planner.forecast.scorecard import scorecard
from planner.names import name_key
from planner.project import Project
from planner.ui.columns import table_height

# The session key of the supplier whose forecast is shown.
CHOSEN = "history supplier"

NO_HISTORY, ASSUMED, OVERRULED = "No history", "Assumed", "Overruled"

# Half a row shows that there are more.
_ROWS_SHOWN = 8.5


def supplier_table(project: Project) -> pd.DataFrame:
    """A row a supplier, with its `scorecard` figures if there is a history.

    Columns: `supplier`; `history_name`, which differs after a confirmed match; `parts` on this
    order; whether the history has it `on_record`; and a `note` if that is not its forecast.
    """
    fit, forecaster = fitted(project), forecaster_of(project)
    settings = project.supplier_settings()
    parts = Counter(name_key(component.supplier) for component in project.components)
    names = {name_key(part.supplier): part.supplier for part in reversed(project.components)}
    matched = {key: forecaster.name_in_history(settings[key]) for key in names if key in settings}
    codes = fit.names.suppliers if fit else {}
    if fit:
        taken = names.keys() | map(name_key, matched.values())
        names |= {key: fit.names.spellings[code] for key, code in codes.items() if key not in taken}
    code_of = [codes.get(name_key(matched[key]) if key in matched else key, -1) for key in names]
    table = pd.DataFrame(
        {
            "supplier": pd.array(list(names.values()), dtype="str"),
            "history_name": pd.array([matched.get(*item) for item in names.items()], dtype="str"),
            "parts": [parts[key] for key in names],
            "code": code_of,
        }
    )
    table["on_record"] = (table["code"] >= 0) & (table["history_name"] != "")
    assumed = {name_key(part.supplier) for part in beyond_the_history(project)}
    notes = dict.fromkeys(assumed, ASSUMED)
    notes |= {key: OVERRULED for key, supplier in settings.items() if supplier.lead_time}
    table["note"] = [
        notes.get(key, "" if own else NO_HISTORY)
        for key, own in zip(names, table["on_record"], strict=True)
    ]
    if not fit:
        return table.sort_values(["parts", "supplier"], ascending=[False, True], ignore_index=True)
    table = table.join(scorecard(fit).drop(columns="supplier"), on="code")
    on_order = table["parts"] > 0
    table = table.fillna({"deliveries": 0, "open_orders": 0}).assign(
        own_share=table["own_share"].where(table["on_record"], 0),
        # If the history knows none of this order's suppliers, their empty rows would hide it.
        leading=on_order & bool(table["on_record"][on_order].any()),
    )
    by = ["leading", "deliveries", "parts"]
    return table.sort_values(by, ascending=False, ignore_index=True)


def show_scorecard(table: pd.DataFrame) -> None:
    number = st.column_config.NumberColumn
    columns = {
        "supplier": st.column_config.TextColumn("Supplier", width=200),
        "parts": number("Parts", help="Its parts in this job."),
        "deliveries": number("Deliveries", format="localized"),
        "open_orders": number("Open orders", format="localized"),
    }
    if table["typical_quote"].notna().any():
        columns |= {
            "on_time_share": number(
                "On time",
                format="%d%%",
                help="Delivered by the first promised day. An overdue open order counts as late.",
            ),
            "typical_slip": number(
                "Typical delay (days)",
                format="%d",
                help="Half of its deliveries were later than this. A minus means early.",
            ),
            "bad_case_slip": number(
                "Bad-case delay (days)",
                format="%d",
                help="At most 1 in 20 of its past orders was later than this.",
            ),
            "next_on_time": number(
                "Next on time",
                format="%d%%",
                help="The chance that its next order keeps its usual lead time. It counts recent "
                "orders most, and leans on all suppliers where its own are few.",
            ),
        }
    else:
        columns |= {
            "typical_days": number(
                "Typical time (days)", format="%d", help="Half of its orders took longer."
            ),
            "bad_case_days": number(
                "Bad-case time (days)",
                format="%d",
                help="At most 1 in 20 of its past orders took longer.",
            ),
        }
    columns |= {
        "own_share": number(
            "Own data",
            format="%d%%",
            help="How much of its forecast is its own record. The rest comes from all your "
            "suppliers together, above all for the rarest delays.",
        ),
    }
    if (table["note"] != "").any():
        columns["note"] = st.column_config.TextColumn("Note")
    if not table["parts"].any():
        del columns["parts"]
    shown = table.assign(
        supplier=table["supplier"].map(wording.supplier),
        on_time_share=_whole_percent(table["on_time_share"]),
        next_on_time=_whole_percent(table["next_on_time"]),
        own_share=_whole_percent(table["own_share"]),
        typical_slip=table["typical_slip"].round() + 0,  # Adding 0 turns −0 into 0.
        typical_days=table["typical_days"].round(),
    )

    def choose() -> None:
        for row, _ in st.session_state["scorecard"]["selection"]["cells"]:
            st.session_state[CHOSEN] = table["supplier"].iloc[row]

    st.dataframe(
        shown[list(columns)],
        column_config=columns,
        hide_index=True,
        placeholder="–",
        height=table_height(min(len(shown), _ROWS_SHOWN)),
        key="scorecard",
        on_select=choose,
        selection_mode="single-cell",
    )
    st.caption(
        "Click a supplier to see its forecast below. A delay is counted from the first promised "
        "day, and only 1 past order in 20 was worse than the bad case. “Next on time” is the "
        "forecast, and “Own data” is how much of it comes from that supplier's deliveries and not "
        "from all suppliers'. Lines that shipped together count once."
    )


def _whole_percent(shares: "pd.Series[float]") -> "pd.Series[float]":
    """Shares as whole percentages, never rounded up to 100."""
    return (100 * shares).round().clip(upper=99).mask(shares == 1, 100)
