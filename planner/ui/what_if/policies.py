"""The plan against other ways of ordering, in money."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.policies import MOST_FOR_PARAMETRIC, alternatives
from planner.planning import Plan
from planner.report import tables
from planner.ui.columns import show_table
from planner.ui.results import derived
from planner.ui.text import literal

_DIFFERENCE = "Against this plan"


def show_policies(plan: Plan) -> None:
    answer = st.container()
    with st.spinner("Pricing the other ways…"):
        others = derived(alternatives, plan)
    currency = plan.project.currency
    quotes, best_buffer = (plan.expected_profit - others[row].schedule.profit for row in (1, 2))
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
            tables.QUANTITY: other.schedule.quantity,
            tables.ON_TIME: wording.percent(other.schedule.on_time_chance),
            tables.PROFIT: other.schedule.profit,
            _DIFFERENCE: other.schedule.profit - plan.expected_profit,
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
        * f" Their parametric method is left out above {MOST_FOR_PARAMETRIC} orders."
    )
