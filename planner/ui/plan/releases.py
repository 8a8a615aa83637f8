"""Each release's chance, and a picture of the releases against their orders."""

from collections import defaultdict
from datetime import date

import numpy as np
import streamlit as st

from planner import wording
from planner.planning import Plan
from planner.report.contract import UNCONFIRMED, releases_table
from planner.ui import charts
from planner.ui.columns import date_column, show_table
from planner.ui.text import chart_text

_LARGEST_DOT, _SMALLEST_DOT = 26, 7


def show_releases(plan: Plan) -> None:
    table = releases_table(plan)
    config = {name: date_column() for name in table if isinstance(table[name].iloc[0], date)}
    amounts = [UNCONFIRMED] * (UNCONFIRMED in table)
    show_table(table, plan.project.currency, amounts, column_config=config)


def show_orders_by_release(plan: Plan) -> None:
    """A chart with a row for each release, and a dot for each day's orders for it."""
    batches = plan.schedule.model.batches(plan.quantity)
    ordered = {each.number: each for each in plan.deliveries}
    values = batches.values(np.array([plan.quantity]))[0]
    rows = {each.release: row for row, each in enumerate(plan.releases)}
    dots: dict[tuple[bool, int, date], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for number, batch, value in zip(batches.supply, batches.batch, values, strict=True):
        line = ordered[number]
        key = bool(line.supply.placed), rows[batches.release[batch]], line.order_date
        dots[key][wording.supplier(line.supply.supplier)] += value
    largest = max((sum(each.values()) for each in dots.values()), default=0) or 1

    names = [wording.day(x.due) for x in plan.releases]
    figure, currency = charts.row_figure(names, "", row_height=34), plan.project.currency
    for placed, name, colour in [(True, "Ordered", charts.GREY), (False, "To order", charts.BLUE)]:
        own = {key: each for key, each in dots.items() if key[0] == placed}
        sizes = [_LARGEST_DOT * (sum(each.values()) / largest) ** 0.5 for each in own.values()]
        figure.add_scatter(
            x=[day for _, _, day in own],
            y=[row for _, row, _ in own],
            mode="markers",
            name=name,
            marker={
                "color": colour,
                "size": [max(x, _SMALLEST_DOT) for x in sizes],
                "opacity": 0.7,
            },
            **charts.hover(
                [
                    wording.day(day),
                    *(f"{who}: {wording.money(x, currency)}" for who, x in each.items()),
                ]
                for (_, _, day), each in own.items()
            ),
        )
    marks = [("Due", [x.due for x in plan.releases], "star", charts.RED)]
    marks += [
        (
            "Quantity final",
            list(filter(None, (x.firm_on for x in plan.releases))),
            "diamond",
            charts.ORANGE,
        )
    ]
    for name, days, symbol, colour in (mark for mark in marks if mark[1]):
        figure.add_scatter(
            x=days,
            y=list(rows.values()),
            mode="markers",
            name=chart_text(name),
            marker={"symbol": symbol, "color": colour, "size": 13},
            **charts.hover([f"{name}: {wording.day(day)}"] for day in days),
        )
    figure.update_xaxes(type="date", tickformat=charts.DAY_TICKS)
    figure.update_yaxes(range=[len(names) - 0.4, -1.1])
    charts.mark_x(figure, plan.dates.today, "Today")
    st.subheader("Orders for each release")
    charts.show(
        figure,
        "releases",
        "Each row is a release, by its due date. A dot is one day's orders for it, and "
        "its size is their value. Dots above each other are orders that serve several releases.",
    )
