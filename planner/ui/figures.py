"""A plan's headline figures and warnings, shown the same way on every page."""

import re

import streamlit as st

from planner import wording
from planner.forecast import overconfidence
from planner.planning import Plan, tables
from planner.planning.explain import out_of_reach
from planner.planning.notices import assumed_parts, notices
from planner.ui.results import derived
from planner.ui.text import literal

_MEANINGS = {
    tables.QUANTITY: "A kit is all the parts for one finished unit.",
    tables.ON_TIME: "The chance that every part is here by the kit date, when assembly must start.",
    tables.PROFIT: "The average over all the ways that demand and deliveries can turn out.",
    tables.GAIN: "Against buying the same quantity and trusting each supplier's quote to the day.",
    tables.DAYS_LATE: "The average delay, counting an order that ships on time as none.",
    tables.LIKELY_SHIP: "At least an even chance of shipping by then.",
    tables.BAD_CASE_SHIP: "19 times in 20, the order ships by then.",
}


def metric(plan: Plan, name: str, value: str, change: str | None = None, good: int = 0) -> None:
    """`good` is positive for a change that is welcome, and negative for one that is not."""
    if change and not re.search("[1-9]", change):
        change, good = "no change", 0
    assumed = name != tables.QUANTITY and derived(assumed_parts, plan)
    st.metric(
        name,
        literal(value),
        change and literal(change),
        delta_color="green" if good > 0 else "red" if good < 0 else "gray",
        delta_arrow="off",
        delta_description="on assumed lead times" if assumed else None,
        help=_MEANINGS.get(name),
        border=True,
        height="stretch",
    )


def main_metrics(plan: Plan, baseline: Plan | None = None) -> None:
    """Quantity, on-time chance and profit, each in the current container."""
    currency = plan.project.currency
    quantity, chance = plan.quantity, plan.on_time_probability
    figures = {
        tables.QUANTITY: f"{quantity:,}",
        tables.ON_TIME: wording.percent(chance),
        tables.PROFIT: wording.money(plan.expected_profit, currency),
    }
    changes: dict[str, tuple[str, int]] = {}
    if baseline:
        surer = round(1000 * (chance - baseline.on_time_probability))
        gain = plan.expected_profit - baseline.expected_profit
        changes = {
            tables.QUANTITY: (wording.signed(quantity - baseline.quantity), 0),
            tables.ON_TIME: (wording.points(chance - baseline.on_time_probability), surer),
            tables.PROFIT: (wording.money(gain, currency, signed=True), round(100 * gain)),
        }
    for name, value in figures.items():
        metric(plan, name, value, *changes.get(name, (None, 0)))


def alarm(plan: Plan) -> None:
    if text := derived(out_of_reach, plan):
        st.error(literal(text), icon=":material/event_busy:")


def warnings(plan: Plan) -> None:
    for notice in derived(notices, plan):
        if notice.urgent:
            st.warning(literal(notice.text), icon=":material/warning:")


def assumptions(plan: Plan) -> None:
    with st.spinner("Checking the forecast against your history…"):
        caution = overconfidence(plan.project)
    if caution:
        st.warning(f"Read the on-time chance with care. {literal(caution)}")
    if texts := [notice.text for notice in derived(notices, plan) if not notice.urgent]:
        st.info("\n\n".join(map(literal, texts)), icon=":material/info:")
