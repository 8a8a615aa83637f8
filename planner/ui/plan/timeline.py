"""When each part is ordered and when it should arrive."""

from collections.abc import Sequence
from datetime import date

import plotly.graph_objects as go

from planner import wording
from planner.planning import Plan
from planner.planning.lines import Delivery
from planner.ui import charts
from planner.ui.columns import describe


def show_timeline(plan: Plan) -> None:
    lines = sorted(
        (each for each in plan.deliveries if each.needed), key=lambda each: each.order_date
    )
    charts.show(
        timeline(plan, charts.paged(lines, "timeline")),
        "timeline",
        "Each bar starts on its order date. 19 deliveries in 20 come before the orange part ends. "
        "Assembly starts on the kit date, or when the last part is here.",
    )


def timeline(plan: Plan, lines: Sequence[Delivery]) -> go.Figure:
    figure = charts.row_figure([plan.part_name(line) for line in lines], "")
    ordered: list[date | None] = [line.order_date for line in lines]
    likely = [line.likely_arrival for line in lines]
    bad_case = [line.bad_case_arrival for line in lines]
    for name, starts, ends, colour in [
        ("From order to likely arrival", ordered, likely, charts.BLUE),
        ("Could be as late as this", likely, bad_case, charts.ORANGE),
    ]:
        figure.add_scatter(
            x=[day for pair in zip(starts, ends, strict=True) for day in (*pair, None)],
            y=[place for row in range(len(lines)) for place in (row, row, None)],
            mode="lines",
            line={"color": colour, "width": 11},
            name=name,
            hoverinfo="skip",
        )
    hover = charts.hover(_story(plan, line) for line in lines)
    rows = list(range(len(lines)))
    for name, days, marker in [
        ("Order", ordered, {"symbol": "line-ns", "line": {"color": charts.BLUE, "width": 2}}),
        ("Ask for delivery by", [line.deliver_by for line in lines], _QUOTE_MARKER),
    ]:
        figure.add_scatter(
            x=days,
            y=rows,
            mode="markers",
            marker={"size": 9, **marker},
            name=name,
            showlegend=name != "Order",
            **hover,
        )
    dates = plan.dates
    figure.update_xaxes(type="date", tickformat=charts.DAY_TICKS)
    figure.update_yaxes(range=[len(lines) - 0.4, -1.4])  # Room for the two labels.
    overdue = dates.kit < dates.today
    charts.mark_x(figure, dates.today, "Today", label_side="right" if overdue else "left")
    for release in plan.releases[1:12]:
        charts.mark_x(figure, release.kit, "")
    charts.mark_x(figure, dates.kit, "Kit date", label_side="left" if overdue else "right")
    return figure


_QUOTE_MARKER = {"symbol": "diamond", "color": "white", "line": {"color": "black", "width": 1}}


def _story(plan: Plan, line: Delivery) -> list[str]:
    days = {
        "Ordered" if line.supply.placed else "Order by": line.order_date,
        "Ask for delivery by": line.deliver_by,
        "Needed by": line.needed_by,
        "Likely arrival": line.likely_arrival,
        "Bad case": line.bad_case_arrival,
    }
    part = f"{describe(plan.lines[line.supply.part])}: {wording.count(line.pieces, 'piece')}"
    return [part, *(f"{name}: {wording.day(day)}" for name, day in days.items() if day)]
