"""Where the profit comes from, how widely it may vary, and what more safety would cost."""

import numpy as np
import pandas as pd
import streamlit as st

from planner import wording
from planner.advice.outlook import PROFIT_DRAWS, safety_prices, simulated_profits
from planner.planning import Plan
from planner.report import tables
from planner.ui import charts
from planner.ui.results import derived
from planner.ui.text import chart_text, literal


def show_breakdown(plan: Plan) -> None:
    currency = plan.project.currency
    lines = {
        name: amount
        for name, amount in plan.breakdown.items()
        if abs(amount) >= wording.HALF_A_CENT
    }
    lines[tables.PROFIT] = plan.expected_profit
    amounts = [wording.money(amount, currency) for amount in lines.values()]
    st.dataframe(
        pd.DataFrame({"Item": list(lines), "On average": amounts}),
        hide_index=True,
        height="content",
        column_config={"On average": st.column_config.TextColumn(alignment="right")},
    )
    if spares := sum(line.spares_cost for line in plan.lines):
        st.caption(literal(f"Parts bought includes {wording.money(spares, currency)} of spares."))


def show_safety_price(plan: Plan) -> None:
    currency = plan.project.currency
    with st.spinner("Pricing other dates…"):
        points = derived(safety_prices, plan)
    if points[-1][0] - points[0][0] < 1e-6:
        st.write("No other order dates would change the on-time chance.")
        return
    figure = charts.new_figure(tables.ON_TIME, chart_text(f"Profit given up ({currency})"))
    own = [(plan.on_time_probability, plan.best.profit - plan.expected_profit)]
    for name, shown, style in [
        ("Other dates", points, {"mode": "lines+markers", "marker": {"color": charts.BLUE}}),
        ("This plan", own, {"mode": "markers", "marker": {"color": charts.RED, "size": 13}}),
    ]:
        texts = ([wording.percent(chance), wording.money(cost, currency)] for chance, cost in shown)
        chances, costs = zip(*shown, strict=True)
        figure.add_scatter(x=chances, y=costs, name=name, **style, **charts.hover(texts))
    figure.update_xaxes(tickformat=".4~%")
    charts.show(
        figure,
        "safety price",
        "To the right, you pay to hold parts for longer. To the left, you pay for being late.",
    )


def show_profit_spread(plan: Plan) -> None:
    currency = plan.project.currency
    profits = derived(simulated_profits, plan, 0)
    low, high = np.quantile(profits, [0.05, 0.95])
    floor = np.quantile(profits, 0.002)
    if profits.max() - floor < 0.01:
        st.write("Next to nothing is uncertain, so the profit hardly varies.")
        return
    counts, edges = np.histogram(profits.clip(floor), bins=40)
    shares, middles = counts / len(profits), (edges[:-1] + edges[1:]) / 2
    figure = charts.new_figure(chart_text(f"Profit ({currency})"), "Share of outcomes")
    texts = (
        [f"About {wording.money(profit, currency)}", wording.percent(share)]
        for profit, share in zip(middles, shares, strict=True)
    )
    figure.add_bar(x=middles, y=shares, marker_color=charts.BLUE, **charts.hover(texts))
    figure.update_layout(bargap=0.05, yaxis_tickformat=".0%")
    charts.mark_x(figure, plan.expected_profit, tables.PROFIT)
    losing = float(np.mean(profits < 0))
    charts.show(
        figure,
        "profit spread",
        literal(
            f"In {PROFIT_DRAWS:,} simulated outcomes, 9 in 10 lie between "
            f"{wording.money(low, currency)} and {wording.money(high, currency)}, and "
            f"{wording.percent(losing) if losing else 'none'} lose money."
        ),
    )
