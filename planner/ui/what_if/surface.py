"""The cost surface over quantity y and expected days late t, as contours or in 3-D."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from planner import wording
from planner.advice.outlook import surface
from planner.arrays import Floats
from planner.optimize.surface import Surface
from planner.planning import Plan
from planner.report import tables
from planner.ui import charts
from planner.ui.results import derived
from planner.ui.text import chart_text

_HEIGHT = 420
_MARKER = {"color": charts.RED, "line": {"color": "white", "width": 2}}


def show_surface(plan: Plan) -> None:
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.subheader("Cost surface")
    grid = derived(surface, plan)
    excess = grid.costs + plan.best.profit
    title = chart_text(f"Profit given up ({plan.project.currency})")
    if 1 in excess.shape:
        _show_section(plan, grid, excess, title)
        return
    view = heading.segmented_control(
        "View",
        ["Contours", "3-D"],
        default="Contours",
        required=True,
        key="surface view",
        label_visibility="collapsed",
        persist_state="session",
    )
    draw = _contours if view == "Contours" else _three_d
    steps = "" if plan.job.lots.proportional.all() else " Packs and minimum orders make steps."
    charts.show(
        draw(plan, grid, excess, title),
        f"surface {view}",
        "The dot is the most profitable plan, at the bottom of the valley. Away from it you buy "
        "too many or too few, or order too early or too late. "
        f"Days and money are on stretched scales.{steps}",
    )


def _contours(plan: Plan, grid: Surface, excess: Floats, title: str) -> go.Figure:
    figure = charts.new_figure(tables.QUANTITY, tables.DAYS_LATE, _HEIGHT)
    figure.add_contour(
        **_field(plan, grid, excess),
        colorbar={
            "title": {"text": title, "side": "right"},
            "thickness": 10,
            "xpad": 0,
            **_money_ticks(excess),
        },
        ncontours=16,
        line={"width": 0.5, "color": "rgba(255, 255, 255, 0.4)"},
    )
    figure.add_scatter(**_optimum(plan, grid), marker={"size": 13, **_MARKER}, cliponaxis=False)
    places = _places(grid, grid.tardiness)
    figure.update_layout(
        xaxis={"range": grid.quantities[[0, -1]], **_whole_ticks(grid)},
        yaxis={"range": places[[0, -1]], **_day_ticks(grid)},
        showlegend=False,
        margin={"t": 10, "r": 90},
    )
    return figure


def _three_d(plan: Plan, grid: Surface, excess: Floats, title: str) -> go.Figure:
    figure = charts.new_figure(height=_HEIGHT)
    figure.add_surface(**_field(plan, grid, excess), showscale=False, opacity=0.9)
    figure.add_scatter3d(**_optimum(plan, grid), z=[0], marker={"size": 7, **_MARKER})
    figure.update_layout(
        scene={
            "xaxis": {"title": {"text": tables.QUANTITY}, **_whole_ticks(grid)},
            "yaxis": {"title": {"text": tables.DAYS_LATE}, **_day_ticks(grid)},
            # A 3-D title shows entities as they are written.
            "zaxis": {"title": {"text": title.replace("&#36;", "$")}, **_money_ticks(excess)},
            "aspectratio": {"x": 1, "y": 1, "z": 0.5},
            "camera": {"eye": {"x": 0.75, "y": -1.6, "z": 1.45}, "center": {"x": -0.08, "z": -0.2}},
            "uirevision": "keep the camera",
        },
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        showlegend=False,
    )
    return figure


def _show_section(plan: Plan, grid: Surface, excess: Floats, title: str) -> None:
    """When only one of the two can vary, the surface is a curve."""
    if excess.size == 1:
        st.write("Neither the quantity nor the order dates can vary, so there is nothing to draw.")
        return
    if len(grid.tardiness) == 1:
        name, along, best = tables.QUANTITY, grid.quantities.astype(float), float(plan.quantity)
        caption = "Other order dates would not change the lateness, so only the quantity varies."
    else:
        name, along, best = tables.DAYS_LATE, grid.tardiness, plan.best.timing.tardiness
        caption = "The quantity is fixed, so only the order dates vary."
    figure = charts.new_figure(name, title, _HEIGHT)
    figure.add_scatter(x=along, y=excess.ravel(), mode="lines", line_color=charts.BLUE, name="")
    figure.add_scatter(x=[best], y=[0], mode="markers", marker={"size": 13, **_MARKER}, name="Best")
    figure.update_layout(showlegend=False)
    charts.show(figure, "surface section", f"{caption} The dot is the most profitable plan.")


def _field(plan: Plan, grid: Surface, excess: Floats) -> dict[str, object]:
    # Plain texts, because Plotly reads a 3-D surface's `customdata` transposed.
    currency = chart_text(plan.project.currency)
    texts = [
        [
            f"{kits:,} kits, {days:.3g} days late<br>{wording.money(amount, currency)} given up"
            for kits, amount in zip(grid.quantities.tolist(), amounts, strict=True)
        ]
        for days, amounts in zip(grid.tardiness.tolist(), excess.tolist(), strict=True)
    ]
    return {
        "x": grid.quantities,
        "y": _places(grid, grid.tardiness),
        "z": _heights(excess, excess),
        "colorscale": "Viridis",
        "hovertext": np.array(texts),
        "hoverinfo": "text",
    }


def _optimum(plan: Plan, grid: Surface) -> dict[str, object]:
    tardiness = plan.best.timing.tardiness
    return {
        "x": [plan.quantity],
        "y": _places(grid, np.array([tardiness])),
        "mode": "markers",
        **charts.hover([[f"Best: {plan.quantity:,} kits, {tardiness:.3g} days late on average"]]),
    }


def _heights(excess: Floats, amounts: Floats) -> Floats:
    """A scale that flattens above the gentler direction's rise, so that both directions show.

    With a fixed demand, one kit too few can cost more than any order dates do.
    """
    row, column = np.unravel_index(excess.argmin(), excess.shape)
    gentler = min(excess[row].max(), excess[:, column].max())
    knee = max(gentler / 2, excess.max() / 1000) or 1.0
    return np.asarray(np.log1p(amounts.clip(0) / knee))


def _money_ticks(excess: Floats) -> dict[str, object]:
    """Round sums, spread along the stretched scale."""
    amounts = np.append(0, np.geomspace(1e-4, 1, 200)) * excess.max()
    heights = _heights(excess, amounts)
    wanted = np.interp(np.linspace(0, 0.92 * heights[-1], 5), heights, amounts)
    ticks = np.unique([float(f"{amount:.1g}") for amount in wanted])
    return {"tickvals": _heights(excess, ticks), "ticktext": [f"{tick:,.12g}" for tick in ticks]}


def _places(grid: Surface, days: Floats) -> Floats:
    return np.asarray(np.log10(days + grid.offset))


def _day_ticks(grid: Surface) -> dict[str, object]:
    """Round numbers of days, spread along the stretched axis."""
    days = grid.tardiness
    wanted = np.geomspace(days[0] + grid.offset, days[-1] + grid.offset, 7) - grid.offset
    digits = 1 if days[-1] > 10 * days[0] else 3
    ticks = np.unique([float(f"{max(day, 0):.{digits}g}") if day > 1e-9 else 0 for day in wanted])
    labels = [np.format_float_positional(tick, trim="-") for tick in ticks]
    return {"tickvals": _places(grid, ticks), "ticktext": labels}


def _whole_ticks(grid: Surface) -> dict[str, object]:
    narrow = grid.quantities[-1] - grid.quantities[0] < 8
    return {"tickformat": ",d", "dtick": 1 if narrow else None}
