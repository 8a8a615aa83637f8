"""What ordering by the forecast would have cost on the buyer's past orders, against a buffer."""

from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.forecast.backtest import KIT_PARTS
from planner.forecast.deliveries import UNKNOWN
from planner.forecast.model import Fit
from planner.forecast.payoff import SAMPLE_COSTS, KitCosts, Payoff, costs_of, payoff
from planner.project import Project
from planner.ui.order.fields import order_field
from planner.ui.text import literal


def show_replay(project: Project, fit: Fit) -> None:
    if not fit.has_quotes(UNKNOWN):
        st.info("The history has no promised dates, so there is no buffer to compare costs with.")
        return
    kit_costs, usual = costs_of(project), project.order.usual_buffer
    with st.spinner("Replaying your past orders…"):
        result = payoff(fit, kit_costs.stakes, usual)
    if result is None:
        st.info(
            "There are too few past orders to tell what this way of ordering would have saved. "
            "That takes about 100 with a promised date."
        )
        return
    st.markdown(f"##### {literal(_headline(result, usual, project.currency))}")
    costs, job = st.columns([3, 1])
    with costs:
        st.dataframe(_costs(result, usual, project.currency), hide_index=True)
    with job:
        order_field("usual_buffer", placeholder="Not given")
    st.caption(literal(_method(result, kit_costs, project.currency)))


def _headline(result: Payoff, usual: int | None, currency: str) -> str:
    rival = "the best single buffer" if usual is None else "your usual buffer"
    amount = wording.money(abs(result.saving), currency)
    gap = f"{amount} {'less' if result.saving >= 0 else 'more'} per job than {rival}"
    return {
        "wins": f"On your past orders, ordering this way would have cost {gap}.",
        "loses": f"On your past orders, ordering this way did not pay: it cost {gap}.",
        "unclear": f"Too close to call: ordering this way would have cost {gap}, give or take "
        f"{wording.money(result.margin, currency)}.",
    }[result.verdict]


def _costs(result: Payoff, usual: int | None, currency: str) -> pd.DataFrame:
    least, most = min(result.buffers), max(result.buffers)
    days = f"{least} to " * (least < most) + wording.days(most)
    flat = f"{'The best buffer so far' if usual is None else 'Your usual buffer'}: {days}"
    return pd.DataFrame(
        {
            "Way of ordering": name,
            "Holding": wording.money(outcome.holding, currency),
            "Late penalties": wording.money(outcome.lateness, currency),
            "Cost per job": wording.money(outcome.total, currency),
            "Jobs on time": f"{outcome.on_time:.0%}",
        }
        for name, outcome in (("Kit Planner", result.forecast), (flat, result.flat))
    )


def _method(result: Payoff, kit_costs: KitCosts, currency: str) -> str:
    money = partial(wording.money, currency=currency)
    whose = "a sample job" if kit_costs is SAMPLE_COSTS else "this job"
    return (
        f"These are test jobs, each made of {KIT_PARTS} of your {result.orders:,} past orders. "
        f"They were planned from what was known before, and costed on the days that the parts "
        f"really came, so the saving differs from the gain on the Plan page. Each has the costs of "
        f"{whose}: {money(kit_costs.parts_cost)} of parts held at "
        f"{100 * kit_costs.holding_rate:g}% a year, and {money(kit_costs.penalty)} for each day "
        f"late. Luck could move the difference by {money(result.margin)} either way."
    )
