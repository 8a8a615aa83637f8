"""What all figures share: the palette, the frame, and how they are shown."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, NamedTuple, TypeVar

import plotly
import plotly.graph_objects as go
import plotly.io
import streamlit as st
from streamlit.components.v1 import declare_component

from planner.arrays import Floats
from planner.ui.internals import component_address
from planner.ui.text import chart_text
from planner.wording import short_names

T = TypeVar("T")
# A trace, a layout or a whole figure, as the plain data that Plotly's script takes.
Spec = dict[str, Any]

DAY_TICKS = "%-d %b<br>%Y"
# In characters, on a wide screen and on a phone.
_LONGEST_LABEL, _LONGEST_ON_A_PHONE = 26, 16
_SCRIPT = files("planner.ui").joinpath("chart.js").read_text(encoding="utf-8")
_PLOTLY_FOLDER = str(files("plotly") / "package_data")

# Okabe and Ito's colours, which stay apart under colour blindness and on either theme.
BLUE = "#0072B2"
SKY = "#56B4E9"
ORANGE = "#E69F00"
RED = "#D55E00"
GREEN = "#009E73"
PINK = "#CC79A7"
GREY = "#8C8C8C"


def new_figure(x_title: str = "", y_title: str = "", height: int = 340) -> go.Figure:
    return go.Figure(layout=_frame(x_title, y_title, height))


def _frame(x_title: str, y_title: str, height: int) -> Spec:
    return {
        "height": height,
        # Wide enough for the usual labels: Plotly draws all again if it must widen one.
        "margin": {"l": 70, "r": 20, "t": 42, "b": 60, "pad": 4},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "xaxis": {"title": {"text": x_title}, "automargin": True},
        "yaxis": {"title": {"text": y_title}, "automargin": True},
    }


class Stop(NamedTuple):
    """A point that can be chosen: the whole number in its `customdata`, and where it lies."""

    number: int
    x: float
    y: float


@dataclass(frozen=True)
class Chooser:
    """Lets a point of a figure be chosen, by a click, a tap or the arrow keys.

    Attributes:
        label: What a screen reader says of the figure.
        stops: Where the arrow keys can go. Home goes to the first.
        start: Where they set out from.
        choose: Is given the number of the point.
    """

    label: str
    stops: list[Stop]
    start: Stop
    choose: Callable[[int], None]


def show(
    figure: go.Figure | Spec, key: str, caption: str = "", chooser: Chooser | None = None
) -> None:
    """Draw a figure, with a line below it on how to read it.

    One that follows a slider comes as a plain `Spec`, which Plotly does not stop to check. On a
    phone, `layout.meta.narrow` is laid over the figure.

    `chart.js` does the drawing. `st.plotly_chart` throws a chart away whenever its figure changes
    and draws the new one twice, which blinks and is slow. Nor does it take a click in 3-D.
    """
    # Declaring a component is what makes Streamlit serve a folder.
    library = declare_component(f"plotly-{plotly.__version__}", path=_PLOTLY_FOLDER)
    draw = st.components.v2.component(
        "chart", html='<div class="chart"></div>', js=_SCRIPT, isolate_styles=False
    )
    data = {
        "figure": plotly.io.to_json(figure, validate=False),
        "height": figure["layout"]["height"],
        "library": component_address(library.name, "plotly.min.js"),
        "walk": chooser and {x: getattr(chooser, x) for x in ("label", "stops", "start")},
    }

    def clicked() -> None:
        if chooser:
            chooser.choose(st.session_state[key]["point"])

    draw(key=key, data=data, on_point_change=clicked)
    if caption:
        st.caption(caption)


def packed(numbers: Floats) -> Spec:
    """The numbers as one of Plotly's typed arrays, which is far quicker than a list."""
    data = b64encode(numbers.astype("<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": data, "shape": ", ".join(map(str, numbers.shape))}


def paged(rows: Sequence[T], key: str, at_once: int = 25) -> Sequence[T]:
    """At most `at_once` of `rows`, with a pager if there are more."""
    pages = -(-len(rows) // at_once)
    if pages < 2:
        return rows
    with st.container(horizontal=True, vertical_alignment="center"):
        page = st.pagination(pages, key=f"{key} page of {pages}", max_visible_pages=5)
        first = (page - 1) * at_once
        shown = rows[first : first + at_once]
        st.caption(f"{first + 1:,} to {first + len(shown):,} of {len(rows):,}")
    return shown


def row_figure(names: Sequence[str], x_title: str, row_height: int = 20) -> go.Figure:
    return go.Figure(layout=row_layout(names, x_title, row_height))


def row_layout(names: Sequence[str], x_title: str, row_height: int = 20) -> Spec:
    """A layout with a row for each name, from the top. Plot against the rows' positions.

    Positions keep two parts of one name apart, and keep a name such as 001 from becoming a number.
    """
    layout = _frame(x_title, "", 110 + row_height * max(len(names), 3))
    wide, narrow = (_labels(names, longest) for longest in (_LONGEST_LABEL, _LONGEST_ON_A_PHONE))
    layout["margin"] |= wide["margin"]
    layout["meta"] = {"narrow": {"layout": narrow}}
    layout["xaxis"]["showgrid"] = True
    layout["yaxis"] |= {
        "tickvals": list(range(len(names))),
        "ticktext": wide["yaxis"]["ticktext"],
        "range": [len(names) - 0.4, -0.6],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }
    return layout


def _labels(names: Sequence[str], longest: int) -> Spec:
    """The rows' labels, and the margin that they need."""
    short = short_names(names, longest)
    return {
        "margin": {"l": 14 + 7 * max(map(len, short), default=0)},
        "yaxis": {"ticktext": [chart_text(name) for name in short]},
    }


def hover(texts: Iterable[Iterable[str]]) -> dict[str, object]:
    """A trace's arguments for showing these lines of text, as typed, at each of its points."""
    return {
        "hovertext": ["<br>".join(map(chart_text, lines)) for lines in texts],
        "hoverinfo": "text",
    }


def mark_x(figure: go.Figure, x: object, label: str, *, label_side: str = "left") -> None:
    """A dotted upright line. Its label starts at the line, or ends there if on the left."""
    line = {"color": GREY, "width": 1.5, "dash": "dot"}
    figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line=line)
    anchor = "right" if label_side == "left" else "left"
    figure.add_annotation(
        x=x, y=1, yref="paper", text=label, showarrow=False, xanchor=anchor, yanchor="top"
    )
