"""Each part's safety time, and the parts likeliest to hold up the kit."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from planner import wording
from planner.planning import Plan
from planner.planning.lines import Line, Status
from planner.ui import charts
from planner.ui.columns import describe

_CULPRITS = 10

# By name: a figure for each line, and a colour.
_Series = dict[str, tuple[Sequence[float], str]]


def show_safety(plan: Plan) -> None:
    lines = [plan.lines[part] for part in charts.paged(by_risk(plan), "safety")]
    series: _Series = {
        "On top of the quoted lead time": ([line.buffer_days for line in lines], charts.BLUE),
        "On top of the average lead time": ([line.safety_days for line in lines], charts.SKY),
    }
    charts.show(
        _safety_figure(lines, series),
        "safety",
        "The days that each order allows beyond its lead time, the riskiest part first. Parts "
        "that are cheap to hold, or from erratic suppliers, get more.",
    )


def by_risk(plan: Plan) -> list[int]:
    """The rows of the parts still awaited, the likeliest to stop the build first."""
    awaited = [
        part
        for part, line in enumerate(plan.lines)
        if line.critical and line.status is not Status.RECEIVED
    ]
    return sorted(awaited, key=lambda part: (-plan.lines[part].blame, -plan.lines[part].spend))


def _safety_figure(lines: list[Line], series: _Series) -> go.Figure:
    figure = charts.row_figure([line.component.part for line in lines], "Safety time (days)")
    for name, (days, colour) in series.items():
        texts = (
            [describe(line), f"{name}: {wording.days(safety)}"]
            for line, safety in zip(lines, days, strict=True)
        )
        figure.add_bar(
            x=days, orientation="h", name=name, marker_color=colour, **charts.hover(texts)
        )
    return figure


def show_culprits(plan: Plan) -> None:
    lines = sorted((line for line in plan.lines if line.blame > 0), key=lambda line: -line.blame)
    if not lines:
        st.write("None: with these lead times, every part is here by the kit date.")
        return
    named, rest = lines[:_CULPRITS], lines[_CULPRITS:]
    names = [line.component.part for line in named]
    figure = charts.row_figure(names, "Chance that this part stops the build", row_height=24)
    figure.add_bar(
        x=[line.blame for line in named],
        orientation="h",
        marker_color=charts.RED,
        **charts.hover([describe(line), wording.percent(line.blame)] for line in named),
    )
    figure.update_xaxes(tickformat=".3~%")
    late = wording.percent(1 - plan.on_time_probability)
    caption = f"The bars add up to the chance of shipping late, {late}."
    if rest:
        caption = (
            f"The chance of shipping late is {late}: these bars, and "
            f"{wording.percent(sum(line.blame for line in rest))} from "
            f"{wording.count(len(rest), 'other part')}."
        )
    charts.show(figure, "culprits", caption)
