"""A plan's headline figures and warnings, shown the same way on every page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import streamlit as st

from planner import wording
from planner.forecast import overconfidence
from planner.forecast.pmf import quantile
from planner.planning import Plan
from planner.report import tables
from planner.report.explain import headline
from planner.report.notice import Notice, Weight
from planner.report.notices import assumed_parts, notices
from planner.ui import inputs
from planner.ui.results import derived
from planner.ui.text import literal

# These do not rest on any lead time.
_FACTS = (tables.QUANTITY, tables.KIT_DATE)
_MEANINGS = {
    tables.QUANTITY: "A kit is all the parts for one finished unit. If the quantity may change, "
    "the plan weighs a lost sale against a kit left over. The range below holds 9 times in 10.",
    tables.ON_TIME: "The chance that every part is here when assembly needs it, for every release.",
    tables.PROFIT: "Sales less parts, assembly, ordering, holding and lateness, on average over "
    "all the ways that quantity and deliveries can turn out.",
    tables.GAIN: "How much more this plan earns than the same orders would if you added your usual "
    "buffer to every quoted lead time.",
    tables.GAIN_OVER_BEST: "How much more this plan earns than the same orders would if you "
    "added one buffer to every quoted lead time, even the best one. To compare with your own "
    "buffer, enter it under Options.",
    tables.KIT_DATE: "When every part must be here: the due date less the assembly time.",
    tables.LIKELY_SHIP: "The job ships by then at least half of the time.",
    tables.BAD_CASE_SHIP: "19 times in 20, the job ships by then.",
}


@dataclass(frozen=True)
class Metric:
    """One headline figure, and perhaps its change from another plan.

    `good` is positive for a change that is welcome, and negative for one that is not.
    """

    name: str
    value: str
    change: str | None = None
    good: float = 0
    remark: str | None = None


def main_metrics(plan: Plan, baseline: Plan | None = None) -> list[Metric]:
    """Quantity, on-time chance and profit."""
    currency = plan.project.currency
    quantity = Metric(tables.QUANTITY, f"{plan.quantity:,}")
    chance = Metric(tables.ON_TIME, wording.percent(plan.on_time_probability))
    profit = Metric(tables.PROFIT, wording.money(plan.expected_profit, currency))
    if baseline is None:
        every = f"for all {len(plan.releases)} releases" if plan.releases[1:] else None
        return [replace(quantity, remark=_wanted(plan)), replace(chance, remark=every), profit]
    surer = plan.on_time_probability - baseline.on_time_probability
    gain = plan.expected_profit - baseline.expected_profit
    return [
        replace(quantity, change=wording.signed(plan.quantity - baseline.quantity)),
        replace(chance, change=wording.points(surer), good=surer),
        replace(profit, change=wording.money(gain, currency, signed=True), good=gain),
    ]


def _wanted(plan: Plan) -> str:
    """The customer's quantity, to set beside the kits that are bought."""
    low, high = (quantile(plan.inputs.demand.pmf, share) for share in (0.05, 0.95))
    return f"customer takes {low:,}" + f" to {high:,}" * (high > low)


def show_metrics(plan: Plan, metrics: Sequence[Metric]) -> None:
    assumed = bool(derived(assumed_parts, plan))
    widths = [max(len(each.name) + 4, 1.6 * len(each.value) + 3, 22) for each in metrics]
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
            delta_description=remark if assumed and metric.name not in _FACTS else metric.remark,
            help=_MEANINGS[metric.name],
            border=True,
            height="stretch",
        )


def verdict(plan: Plan) -> None:
    """The decision and its worst news, in one box."""
    worst = next(iter(derived(notices, plan)), Notice(""))
    if worst.weight is Weight.ALARM:
        show_weightiest([worst])
    elif worst.weight >= Weight.NEWS:
        text = f"{headline(plan)} {worst.text}"
        show_weightiest([replace(worst, text=text, weight=Weight.TROUBLE)])
    else:
        good = plan.quantity and plan.on_time_probability >= 0.5
        (st.success if good else st.warning)(literal(headline(plan)))


def show_notices(plan: Plan) -> None:
    with st.spinner("Checking the plan and its forecast…"):
        found = list(derived(notices, plan))
        if caution := overconfidence(plan.project):
            found.append(Notice(f"Read the on-time chance with care. {caution}", Weight.CAUTION))
    show_weightiest(found)


def show_weightiest(given: Sequence[Notice]) -> None:
    """Show the notice that matters most, with the others behind a button beside it."""
    found = sorted(given, key=lambda notice: -notice.weight)
    # Drawn either way, so that what follows keeps its place and its state.
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        if found:
            show = {Weight.ALARM: st.error, Weight.TROUBLE: st.warning}.get(
                found[0].weight, st.info
            )
            show(literal(found[0].text))
            if (remedy := found[0].remedy) and st.button(remedy.label):
                inputs.save_and_rerun(remedy.edit, remedy.change)
        if found[1:]:
            with st.popover(wording.count(len(found) - 1, "more note")):
                st.markdown("\n".join(f"- {literal(each.text)}" for each in found[1:]))
