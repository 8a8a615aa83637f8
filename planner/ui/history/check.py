"""The backtest: what the forecast would have promised, against what happened."""

import numpy as np
import pandas as pd
import streamlit as st

from planner import wording
from planner.forecast import DelayCorrelation
from planner.forecast.backtest import FORECAST, KIT_PARTS, Backtest, Calibration, backtest
from planner.forecast.baselines import QUOTE
from planner.forecast.deliveries import UNKNOWN
from planner.forecast.model import Fit
from planner.forecast.verdict import HEADLINE, KIT_HEADLINE, said_and_held
from planner.ui import charts
from planner.ui.history import figures


def show_backtest(fit: Fit | None) -> None:
    result = backtest(fit) if fit else None
    if fit is None or result is None:
        st.info(
            "The history is too short to check. That takes about 50 completed orders, placed on "
            "different days. Until then, treat the on-time chance as a rough guide."
        )
        return
    st.markdown(_method(result))
    singly, in_kits = st.columns(2)
    with singly:
        _show_calibration(
            "Single orders",
            {name: method.orders for name, method in result.methods.items()},
            HEADLINE,
            "On the dotted line, a stated chance came true. Below it, the method was too hopeful.",
        )
    with in_kits:
        _show_calibration(
            "Whole kits",
            {name: method.kits for name, method in result.methods.items()},
            KIT_HEADLINE,
            f"Each test kit is {KIT_PARTS} orders from one period, and is on time only if all of "
            "them are. Treat this chart as rough: a few delays move it a long way.",
        )
    with st.expander("Compare with textbook methods"):
        _show_scores(result)
    with st.expander("What the forecast learned from this history"):
        st.markdown(_learned(fit))


def show_correlation(correlation: DelayCorrelation) -> None:
    source = (
        f"Going by your {wording.count(correlation.orders, 'order')} of several lines,"
        if correlation.orders
        else "We assume that"
    )
    st.caption(
        f"{source} the lines of one order are late or on time together in "
        f"{correlation.share:.0%} of cases. Otherwise each line is late by itself."
    )


def _show_calibration(
    title: str, methods: dict[str, Calibration], level: int, caption: str
) -> None:
    st.markdown(f"**{title}:** {said_and_held(methods[FORECAST], level)}.")
    if QUOTE in methods and not np.isnan(held := methods[QUOTE].held[level]):
        st.caption(f"Going by the quoted lead times, only {wording.percent(held)} were on time.")
    if not np.isnan(methods[FORECAST].held).all():
        shown = {name: methods[name] for name in (FORECAST, QUOTE) if name in methods}
        charts.show(figures.calibration(shown), f"calibration of {title}", caption)


def _method(result: Backtest) -> str:
    orders = wording.count(result.orders, "order")
    text = (
        f"We went back to earlier dates, learned only from what was known on each, and "
        f"forecast the {orders} placed after them."
        if result.by_date
        else f"The history has no dates, so we hid {orders} at random and forecast them from the "
        "others. This cannot show changes over time."
    )
    if result.sampled:
        text += " The history is long, so this uses a sample of it."
    return f"{text} Lead times that you entered yourself are not tested."


def _show_scores(result: Backtest) -> None:
    def kept(promised: float, held: float) -> str | None:
        return None if np.isnan(held) else f"{wording.percent(promised)} → {wording.percent(held)}"

    st.dataframe(
        pd.DataFrame(
            {
                "Method": name,
                "19 in 20: said → held": kept(
                    method.orders.promised[HEADLINE], method.orders.held[HEADLINE]
                ),
                "99 in 100: said → held": kept(method.orders.promised[-1], method.orders.held[-1]),
                "Kits: said → held": kept(
                    method.kits.promised[KIT_HEADLINE], method.kits.held[KIT_HEADLINE]
                ),
                "score": method.score,
            }
            for name, method in result.methods.items()
        ),
        column_config={
            "score": st.column_config.NumberColumn(
                "Error (lower is better)",
                format="%.2f days",
                help="Counts days of needless padding as well as days late: the mean pinball loss "
                "at the 90, 95 and 99% points.",
            )
        },
        hide_index=True,
        placeholder="–",
    )


def _learned(fit: Fit) -> str:
    has_quotes = fit.has_quotes(UNKNOWN)
    settings = (fit.with_quotes if has_quotes else fit.without_quotes).settings
    findings = [
        "A supplier's own record makes half of its forecast once it has "
        f"{wording.count(round(settings.supplier_weight), 'delivery', 'deliveries')}, "
        f"and a part's once it has {settings.part_weight:.0f}.",
        f"An order counts half as much after {12 / settings.fading:.0f} months."
        if settings.fades
        else "Old orders count about as much as recent ones.",
    ]
    if has_quotes:
        bins = fit.with_quotes.bins
        growth = bins.stretch(140) / bins.stretch(14)
        findings.append(
            f"Delays on a 20-week lead time are {growth:.1f} times those on a 2-week one."
        )
    for pull, length, fate in (
        (settings.short_pull, "short", "missed"),
        (settings.long_pull, "long", "beaten"),
    ):
        if pull:
            findings.append(
                f"A quoted lead time that is {length} for its supplier tends to be {fate}, so the "
                "forecast leans towards that supplier's usual time."
            )
    return "\n".join(f"- {finding}" for finding in findings)
