"""A plan's headline figures and warnings, shown the same way on every page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import streamlit as st

from planner import wording
from planner.forecast import overconfidence
from planner.planning import Plan, tables
from planner.planning.explain import headline, out_of_reach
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


@dataclass(frozen=True)
class Metric:
    """`good` is positive for a change that is welcome, and negative for one that is not."""

    name: str
    value: str
    change: str | None = None
    good: float = 0


def main_metrics(plan: Plan, baseline: Plan | None = None) -> list[Metric]:
    """Quantity, on-time chance and profit."""
    currency = plan.project.currency
    quantity = Metric(tables.QUANTITY, f"{plan.quantity:,}")
    chance = Metric(tables.ON_TIME, wording.percent(plan.on_time_probability))
    profit = Metric(tables.PROFIT, wording.money(plan.expected_profit, currency))
    if baseline is None:
        return [quantity, chance, profit]
    surer = plan.on_time_probability - baseline.on_time_probability
    gain = plan.expected_profit - baseline.expected_profit
    return [
        replace(quantity, change=wording.signed(plan.quantity - baseline.quantity)),
        replace(chance, change=wording.points(surer), good=surer),
        replace(profit, change=wording.money(gain, currency, signed=True), good=gain),
    ]


def show_metrics(plan: Plan, metrics: Sequence[Metric]) -> None:
    assumed = bool(derived(assumed_parts, plan))
    widths = [max(len(each.name) + 4, 2 * len(each.value) + 3, 19) for each in metrics]
    for metric, column in zip(metrics, st.columns(widths), strict=True):
        change, good = metric.change, metric.good
        if change and not re.search("[1-9]", change):
            change, good = "no change", 0
        remark = "assumed" if change else "on assumed lead times"
        column.metric(
            metric.name,
            literal(metric.value),
            change and literal(change),
            delta_color="green" if good > 0 else "red" if good < 0 else "gray",
            delta_arrow="off",
            delta_description=remark if assumed and metric.name != tables.QUANTITY else None,
            help=_MEANINGS[metric.name],
            border=True,
            height="stretch",
        )


def alarm(plan: Plan) -> None:
    if text := derived(out_of_reach, plan):
        st.error(literal(text), icon=":material/event_busy:")


def verdict(plan: Plan) -> None:
    """The decision and its worst news, in one box."""
    trouble = [notice.text for notice in derived(notices, plan) if notice.urgent]
    if text := derived(out_of_reach, plan):
        st.error(literal(text))
    else:
        good = plan.quantity and plan.on_time_probability >= 0.5 and not trouble
        (st.success if good else st.warning)(literal(" ".join([headline(plan), *trouble[:1]])))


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
