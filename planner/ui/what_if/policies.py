"""The plan against other ways of ordering, in money."""

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.policies import MOST_FOR_PARAMETRIC, alternatives
from planner.planning import Plan
from planner.report import tables
from planner.ui.columns import show_table
from planner.ui.results import derived

_DIFFERENCE = "Difference from the best"


def show_policies(plan: Plan) -> None:
    with st.spinner("Pricing the other ways…"):
        others = derived(alternatives, plan)
    currency = plan.project.currency
    table = pd.DataFrame(
        {
            "Way of ordering": other.name,
            tables.QUANTITY: other.schedule.quantity,
            tables.ON_TIME: wording.percent(other.schedule.on_time_chance),
            tables.DAYS_LATE: round(other.schedule.timing.tardiness, 2),
            tables.PROFIT: other.schedule.profit,
            _DIFFERENCE: other.schedule.profit - plan.expected_profit,
            "Name in the paper": other.method,
        }
        for other in others
    )
    show_table(table, currency, amounts=(tables.PROFIT, _DIFFERENCE))
    skipped = all(other.method != "parametric" for other in others)
    st.caption(
        "Each way keeps to your calendar and buying rules. Those with a name in the last column "
        "are from Song, Yano and Lerssrisuriya (2000). That paper calls the surface above C(y, t), "
        "where y is the quantity and t the expected days late."
        + skipped
        * f" Their parametric method is left out above {MOST_FOR_PARAMETRIC} orders."
    )
