"""A forecast drawn over its data, and promises drawn against outcomes."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go
from scipy import stats

from planner.arrays import Floats
from planner.forecast.backtest import FORECAST, Calibration
from planner.forecast.baselines import QUOTE
from planner.forecast.deliveries import Deliveries
from planner.forecast.pmf import quantile
from planner.ui.charts import BLUE, GREY, ORANGE, RED, mark_x, new_figure

_MOST_BARS = 50
# Room above the tallest bar for the quote's label.
_HEADROOM = 1.15
_ODDS = {1: "All", 0.1: "1 in 10", 0.01: "1 in 100", 0.001: "1 in 1,000"}


def lead_times(pmf: Floats, quote: int | None, past: Deliveries | None, whose: str) -> go.Figure:
    """Bars of the completed deliveries, under the forecast."""
    days = np.empty(0, dtype=np.int64) if past is None else past.days[~past.is_open]
    marks = [quantile(pmf, 0.01), quantile(pmf, 0.97), *([] if quote is None else [quote])]
    if len(days):
        marks += [round(day) for day in np.quantile(days, [0.01, 0.97])]
    first, last = max(min(marks) - 2, 0), max(marks) + 2
    width = 1 + (last - first) // _MOST_BARS
    # One bar ends on the quote, so that none mixes late deliveries with punctual ones.
    first -= (first - 1 - (quote or 0)) % width
    edges = np.arange(first, last + width + 1, width) - 0.5
    middles = edges[:-1] + width / 2
    spans = [
        f"{low + 0.5:.0f}" + f" to {low + width - 0.5:.0f}" * (width > 1) for low in edges[:-1]
    ]
    hover = {"customdata": spans, "hovertemplate": "%{customdata} days: %{y:.1%}"}
    figure = new_figure(
        "Days from order to delivery",
        "Share of orders" + f", by {width} days" * (width > 1),
        height=300,
    )
    shares = np.histogram(days, edges)[0] / max(len(days), 1)
    chances = np.histogram(np.arange(len(pmf)), edges, weights=pmf)[0]
    if len(days):
        figure.add_bar(x=middles, y=shares, name=whose, marker_color=ORANGE, opacity=0.7, **hover)
    figure.add_scatter(
        x=middles,
        y=chances,
        name="Forecast",
        mode="lines",
        line={"color": BLUE, "shape": "hvh"},
        **hover,
    )
    figure.update_layout(bargap=0.1, showlegend=True)
    figure.update_yaxes(tickformat=".1~%", range=[0, _HEADROOM * max(*shares, *chances)])
    return _marking_quote(figure, quote)


def long_waits(pmf: Floats, quote: int | None, past: Deliveries | None, whose: str) -> go.Figure:
    """The share still waiting, on a log scale: Kaplan-Meier's for the data, and the forecast's."""
    rarest = min(_ODDS)
    first = max(min(quantile(pmf, 0.05), len(pmf) if quote is None else quote) - 3, 0)
    last = max(quantile(pmf, 1 - rarest), quote or 0) + 3
    figure = new_figure("Days since the order", "Still not delivered", height=300)

    def add(days: Floats, waiting: Floats, name: str, colour: str) -> None:
        figure.add_scatter(
            x=days,
            y=np.maximum(waiting, rarest / 100),  # A log axis has no place for zero.
            name=name,
            mode="lines",
            line={"color": colour, "shape": "hv"},
            hovertemplate="After %{x} days: %{y:.1%}",
        )

    days = np.arange(first, last + 1.0)
    if past is not None and len(past):
        curve = stats.ecdf(stats.CensoredData.right_censored(past.days, past.is_open)).sf
        seen = days[days <= past.days.max()]
        add(seen, curve.evaluate(seen), whose, ORANGE)
    add(days, 1 - np.interp(days, np.arange(len(pmf)), np.cumsum(pmf)), "Forecast", BLUE)
    figure.update_layout(showlegend=True)
    figure.update_yaxes(
        type="log",
        range=[np.log10(rarest) - 0.1, 0.4],
        tickvals=list(_ODDS),
        ticktext=list(_ODDS.values()),
    )
    return _marking_quote(figure, quote)


def calibration(methods: Mapping[str, Calibration]) -> go.Figure:
    """What each method promised against what happened. The diagonal is a promise kept."""
    figure = new_figure("Forecast chance", "Share that came in time", height=360)
    figure.add_scatter(
        x=[0.45, 1],
        y=[0.45, 1],
        mode="lines",
        line={"color": GREY, "dash": "dot", "width": 1},
        showlegend=False,
        hoverinfo="skip",
    )
    for name, result in methods.items():
        colour, symbol = (RED, "x") if name == QUOTE else (BLUE, "circle")
        figure.add_scatter(
            x=result.promised,
            y=result.held,
            name=name,
            mode="markers" if name == QUOTE else "lines+markers",
            line={"color": colour, "width": 3},
            marker={"symbol": symbol, "size": 10},
            zorder=int(name == FORECAST),
            hovertemplate="Forecast %{x:.1%}, really %{y:.1%}",
        )
    figure.update_layout(xaxis_tickformat=".0%", yaxis_tickformat=".0%")
    return figure


def _marking_quote(figure: go.Figure, quote: int | None) -> go.Figure:
    if quote is not None:
        mark_x(figure, quote, "Quoted", label_side="right")
    return figure
