"""The plan against other ways of ordering, in money."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.planning import Plan, tables
from planner.planning.policies import MOST_FOR_PARAMETRIC, alternatives
from planner.ui import inputs
from planner.ui.columns import show_table
from planner.ui.results import derived
from planner.ui.text import literal

_DIFFERENCE = "Against this plan"


def show_policies(plan: Plan) -> None:
    answer = st.container()
    buffer = inputs.unsaved_days(
        "Your usual buffer (days)", 7, 0, 365, width=220, key="usual buffer"
    )
    if buffer is None:
        return
    with st.spinner("Pricing the other ways…"):
        others = derived(alternatives, plan, buffer)
    currency = plan.project.currency
    quotes, best_buffer = (plan.expected_profit - others[row].expected_profit for row in (1, 3))
    answer.markdown(
        literal(
            f"Against ordering on the quotes, this plan earns "
            f"{wording.money(quotes, currency, signed=True)}. Against the best single buffer for "
            f"all parts, it earns {wording.money(best_buffer, currency, signed=True)}."
        )
    )
    table = pd.DataFrame(
        {
            "Way of ordering": other.name,
            tables.QUANTITY: other.quantity,
            tables.ON_TIME: wording.percent(other.on_time_probability),
            tables.PROFIT: other.expected_profit,
            _DIFFERENCE: other.expected_profit - plan.expected_profit,
            "Name in the paper": other.method,
        }
        for other in others
    )
    show_table(table, currency, amounts=(tables.PROFIT, _DIFFERENCE))
    skipped = all(other.method != "parametric" for other in others)
    st.caption(
        "The named methods are from Song, Yano and Lerssrisuriya (2000). All keep to your calendar "
        "and buying rules; none aims for an on-time target."
        + skipped
        * f" Their parametric method is left out above {MOST_FOR_PARAMETRIC} shipments."
    )
