"""The cost surface as figures: contours, 3-D, and a curve for when only the quantity can vary."""

import numpy as np
import plotly.graph_objects as go

from planner import wording
from planner.arrays import Bools, Floats
from planner.report import tables
from planner.ui import charts
from planner.ui.charts import Spec
from planner.ui.text import chart_text
from planner.ui.what_if.terrain import BANDS, Mark, Terrain

# In pixels on a laptop: the figure, its contours, a label, and the radius that the star covers.
_HEIGHT, _FIELD_HEIGHT, _FIELD_WIDTH, _LINE, _STAR_REACH = 576, 375, 600, 19, 14
# From the valley up. They are opaque, so that the marks stand out alike on either theme.
_SHADES = ["#FFFBE3", "#EDF6C9", "#CBE9C3", "#9CD5C3", "#6BBAC8", "#4897C0", "#3772AC", "#2E4F8A"]
_INK = "#222"
_LEGEND = {
    "orientation": "h",
    "x": 0,
    "font": {"size": 12},
    "itemclick": False,
    "itemdoubleclick": False,
}
_HOVER = {"bgcolor": "white", "font": {"color": _INK, "size": 13}}
_FIXED = {"fixedrange": True, "zeroline": False, "automargin": False}
_DEMAND_BARS = 40
# Above this place, a mark's label hangs below it, clear of the colour key.
_NEAR_THE_KEY = 0.93

_Spot = tuple[float, float]


def contours(terrain: Terrain) -> Spec:
    grid, levels = terrain.surface, terrain.levels[1:BANDS]
    field = {
        "type": "contour",
        "x": grid.quantities,
        "y": terrain.places,
        "z": charts.packed(terrain.bands),
        "contours": {"start": 1, "end": BANDS - 1, "size": 1},
        "colorscale": [[step / (BANDS - 1), shade] for step, shade in enumerate(_SHADES)],
        "line": {"width": 0.5, "color": "rgba(0, 0, 0, 0.25)"},
        "colorbar": {
            "title": {"text": _money_title(terrain), "side": "right", "font": {"size": 12}},
            **_ticks({step: f"{level:,.12g}" for step, level in enumerate(levels, start=1)}),
            "orientation": "h",
            "thickness": 8,
            "y": 1.012,
            "xpad": 0,
            "ypad": 0,
            "outlinewidth": 0,
        },
        "hoverinfo": "skip",
    }
    spots = _side_by_side(
        [terrain.spot(mark) for mark in terrain.marks], int(np.ptp(grid.quantities))
    )
    traces, layout = _flat(terrain, grid.ladder.places(grid.tardiness[terrain.cells]), spots)
    _keep_clear(layout["annotations"])
    whole = {"range": [0, 1], "showgrid": False}
    layout["yaxis"] |= _lateness_axis(terrain) | whole
    if terrain.chance_ticks:
        # An axis is drawn only if a trace uses it.
        traces.append({"type": "scatter", "x": [], "y": [], "yaxis": "y3", "showlegend": False})
        layout["yaxis3"] = {
            "overlaying": "y",
            "side": "right",
            "ticklabelstandoff": 4,
            **whole,
            **_FIXED,
        }
        layout["yaxis3"] |= _titled(tables.DAYS_LATE) | _ticks(terrain.day_ticks)
        layout["margin"]["r"] = 56
    key = {"title": {"side": "top"}, "tickfont": {"size": 10}, "tickangle": 0}
    narrow = {"height": 500, "margin": {"l": 54, "r": 12, "t": 70}, "yaxis3": {"visible": False}}
    narrow["annotations"] = [_above(label) for label in layout["annotations"]]
    layout["meta"] = {"narrow": {"layout": narrow, "data": {0: {"colorbar": key}}}}
    return {"data": [field, *traces], "layout": layout}


def curve(terrain: Terrain) -> go.Figure:
    grid = terrain.surface
    line = go.Scatter(x=grid.quantities, y=grid.given_up[0], mode="lines", line_color=charts.BLUE)
    spots: list[_Spot] = [(terrain.spot(mark)[0], terrain.given_up(mark)) for mark in terrain.marks]
    traces, layout = _flat(terrain, grid.given_up[terrain.cells], spots)
    layout["yaxis"] |= {"title": {"text": _money_title(terrain)}, "automargin": True}
    return go.Figure([line.update(hoverinfo="skip", showlegend=False), *traces], layout)


def three_d(terrain: Terrain) -> go.Figure:
    top = min(np.nanmax(terrain.heights), 2 * terrain.levels[-1])
    cells = terrain.nearest_cells()
    steps = [[(step + end) / BANDS, shade] for step, shade in enumerate(_SHADES) for end in (0, 1)]
    traces: list[Spec] = [
        {
            "type": "surface",
            "x": terrain.surface.quantities,
            "y": terrain.places,
            "z": terrain.heights.clip(max=top).astype(np.float32),
            "surfacecolor": np.nan_to_num(terrain.bands).astype(np.float32),
            "colorscale": steps,
            "cmin": 0,
            "cmax": BANDS,
            "showscale": False,
            "lighting": {"ambient": 0.97, "diffuse": 0.2},
            "contours": {axis: {"highlight": False} for axis in "xyz"},
            # Plotly reads a surface's `customdata` transposed.
            "customdata": cells.T,
            "hovertext": np.array(terrain.cell_texts())[cells],
            "hoverinfo": "text",
        }
    ]
    for number, mark in enumerate(terrain.marks, start=-len(terrain.marks)):
        (kits, place), height = terrain.spot(mark), np.clip(terrain.given_up(mark), 0, top)
        trace: Spec = _mark(terrain, mark) | {"x": [kits], "y": [place], "z": [height + top / 30]}
        # There is no star in 3-D, and an x needs a font that not every machine has.
        symbol = "circle" if mark.symbol in ("star", "x") else mark.symbol
        trace["marker"] |= {"symbol": symbol, "size": 8}
        if mark.symbol == "star":  # Above the marks that crowd around it, and with its name.
            trace |= {"z": [top / 7], "mode": "markers+text", "text": ["★ Best plan"]}
            trace |= {"textfont": {"color": _INK}, "marker": trace["marker"] | {"size": 11}}
        traces.append(trace | {"type": "scatter3d", "showlegend": True, "customdata": [number]})
    axes = {
        "xaxis": _quantity_axis(terrain),
        "yaxis": _lateness_axis(terrain) | {"range": [1, 0]},
        # A 3-D title shows entities as they are written.
        "zaxis": _titled(_money_title(terrain).replace("&#36;", "$")) | {"nticks": 5},
    }
    scene = {
        **{
            name: axis | {"title": {"text": axis["title"]["text"]}, "showspikes": False}
            for name, axis in axes.items()
        },
        "aspectratio": {"x": 1.35, "y": 1.1, "z": 0.6},
        "camera": {"eye": {"x": 0.63, "y": -1.92, "z": 1.28}, "center": {"z": -0.22}},
        "uirevision": "keep the camera",
    }
    layout = {"height": _HEIGHT, "margin": dict.fromkeys("lrtb", 0), "hoverlabel": _HOVER}
    narrow = {"height": 420, "scene": {"camera": {"eye": {"x": 0.75, "y": -2.3, "z": 1.5}}}}
    layout["meta"] = {"narrow": {"layout": narrow}}
    legend = _LEGEND | {"xref": "container", "yref": "container", "y": 0, "yanchor": "bottom"}
    return go.Figure(traces, layout | {"scene": scene, "legend": legend})


def _flat(terrain: Terrain, ups: Floats, spots: list[_Spot]) -> tuple[list[Spec], Spec]:
    """Traces and layout: the plans to click at heights `ups`, the marks, and the demand below."""
    quantities = terrain.surface.quantities
    hidden = _under_the_star(terrain, ups, spots)
    cells = np.flatnonzero(~hidden[: len(ups)])
    # Contours take no click, so points that are not drawn lie over them.
    plans = {
        "type": "scatter",
        "mode": "none",
        "x": quantities[terrain.cells[1][cells]],
        "y": charts.packed(ups[cells]),
        "customdata": cells,
        "showlegend": False,
        "hovertext": np.array(terrain.cell_texts())[cells].tolist(),
        "hoverinfo": "text",
    }
    traces, labels = [_demand(terrain), plans], []
    for number, (mark, (kits, up)) in enumerate(
        zip(terrain.marks, spots, strict=True), -len(spots)
    ):
        trace: Spec = _mark(terrain, mark) | {"cliponaxis": False}
        trace |= {"hoverinfo": "skip"} if hidden[number] else {}
        traces.append(trace | {"x": [kits], "y": [up], "customdata": [number]})
        if mark.label_shift:
            inwards = float(np.interp(kits, quantities[[0, -1]], [1, -1]))
            name = "★ " * (mark.symbol == "star") + trace["name"]
            labels.append(_label(name, (kits, up), mark.label_shift, inwards))
    spikes = {"showspikes": True, "spikethickness": -1, "spikecolor": _INK, "spikedash": "dot"}
    layout: Spec = {
        "height": _HEIGHT,
        "margin": {"l": 66, "r": 20, "t": 54, "b": 110, "pad": 0},
        "xaxis": _quantity_axis(terrain) | spikes | _FIXED,
        "yaxis": {"domain": [0.095, 1], **spikes, **_FIXED},
        "yaxis2": {"domain": [0, 0.075], "range": [0, 1], "showgrid": False, **_FIXED},
        "annotations": labels,
        # Hung from the axis, so that it grows away from it on a narrow screen.
        "legend": _LEGEND | {"y": -0.12, "yanchor": "top"},
        "hoverlabel": _HOVER,
        "hoverdistance": 80,
        "bargap": 0.08,
    }
    layout["xaxis"] |= {"range": quantities[[0, -1]], "anchor": "y2"}
    layout["yaxis2"] |= _ticks({0.5: "Customer<br>may take"})
    layout["xaxis"]["title"]["standoff"] = 22
    return traces, layout


def _under_the_star(terrain: Terrain, ups: Floats, spots: list[_Spot]) -> Bools:
    """Which cells, and then which marks, the star covers. They must not take its clicks."""
    quantities = terrain.surface.quantities
    kits, heights = np.vstack([np.column_stack([quantities[terrain.cells[1]], ups]), spots]).T
    across = (kits - kits[-1]) / np.ptp(quantities) * _FIELD_WIDTH
    upwards = (heights - heights[-1]) / (np.ptp(heights) or 1) * _FIELD_HEIGHT
    return np.append(np.hypot(across, upwards)[:-1] < _STAR_REACH, False)


def _mark(terrain: Terrain, mark: Mark) -> Spec:
    schedule, given_up = mark.schedule, terrain.given_up(mark)
    amount = chart_text(wording.money(-given_up, terrain.currency, signed=True))
    words = terrain.words(schedule.quantity, schedule.on_time_chance, given_up)
    size, line = {"star": 20, "circle": 14}.get(mark.symbol, 11), {"color": _INK, "width": 1.2}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{mark.name}: {amount}" if given_up else mark.name,
        "showlegend": not mark.label_shift,
        "marker": {"symbol": mark.symbol, "color": mark.colour, "size": size, "line": line},
        "hovertext": [f"<b>{mark.name}</b><br>{words}"],
        "hoverinfo": "text",
    }


def _label(text: str, spot: _Spot, shift: tuple[int, int], inwards: float) -> Spec:
    """A mark's label, on the side that `shift` points to unless the edge is near."""
    side = np.sign(inwards if abs(inwards) > 0.4 else shift[0])
    return {
        "text": text,
        "x": spot[0],
        "y": spot[1],
        "xanchor": "left" if side > 0 else "right",
        "xshift": side * abs(shift[0]),
        "yshift": shift[1],
        "showarrow": False,
        "bgcolor": "rgba(255, 255, 255, 0.8)",
        "font": {"color": _INK, "size": 12},
    }


def _above(label: Spec) -> Spec:
    """A label centred over or under its mark, for a screen with no room beside it."""
    shift = label["yshift"] if abs(label["yshift"]) > _LINE / 2 else _LINE
    return label | {
        "xanchor": "auto",
        "xshift": 0,
        "yshift": shift,
        "font": {"color": _INK, "size": 11},
    }


def _keep_clear(labels: list[Spec]) -> None:
    """Move labels off the colour key and each other. Each gives way to the one above it."""

    def height(label: Spec) -> float:
        return float(label["y"] * _FIELD_HEIGHT + label["yshift"])

    for label in labels:
        if label["y"] > _NEAR_THE_KEY:
            label["yshift"] = -12 - max(label["yshift"], 0)
    room: dict[str, float] = {}
    for label in sorted(labels, key=height, reverse=True):
        label["yshift"] -= max(height(label) - room.get(label["xanchor"], np.inf), 0)
        room[label["xanchor"]] = height(label) - _LINE


def _side_by_side(spots: list[_Spot], span: float) -> list[_Spot]:
    """The marks' spots, with those at the late edge moved apart so that none is hidden."""
    moved: list[_Spot] = []
    for kits, place in spots[::-1]:
        while place <= 0 and any(up <= 0 and abs(kits - x) < 0.024 * span for x, up in moved):
            kits -= 0.025 * span
        moved.append((kits, place))
    return moved[::-1]


def _demand(terrain: Terrain) -> Spec:
    """The chance of each band of quantities, against the likeliest band's."""
    quantities, pmf = terrain.surface.quantities, terrain.surface.best.inputs.demand.pmf
    width = -(-(quantities[-1] - quantities[0] + 1) // _DEMAND_BARS)
    starts = np.arange(quantities[0], quantities[-1] + 1, width)
    below = np.append(0, pmf.cumsum()).take([starts, starts + width], mode="clip")
    chances = below[1] - below[0]
    return {
        "type": "bar",
        "yaxis": "y2",
        "x": starts + (width - 1) / 2,
        "y": chances / (chances.max() or 1),
        "marker": {"color": charts.GREY},
        "showlegend": False,
        **charts.hover(
            [f"{wording.percent(chance)} chance that the customer takes {start:,} or more"]
            for start, chance in zip(starts.tolist(), (1 - below[0]).round(9), strict=True)
        ),
    }


def _money_title(terrain: Terrain) -> str:
    return chart_text(f"Profit given up ({terrain.currency})")


def _lateness_axis(terrain: Terrain) -> Spec:
    if terrain.chance_ticks:
        return _titled(tables.ON_TIME) | _ticks(terrain.chance_ticks)
    return _titled(tables.DAYS_LATE) | _ticks(terrain.day_ticks)


def _quantity_axis(terrain: Terrain) -> Spec:
    narrow = np.ptp(terrain.surface.quantities) < 8
    return _titled(tables.QUANTITY) | {
        "ticks": "",
        "tickformat": ",d",
        "dtick": 1 if narrow else None,
    }


def _titled(text: str) -> Spec:
    return {"title": {"text": text, "standoff": 4}}


def _ticks(labels: dict[float, str]) -> Spec:
    return {"tickvals": list(labels), "ticktext": list(labels.values())}
