"""What to ask of the customer: a due date that can be kept, and a firm quantity."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from planner import wording
from planner.advice.improve import value_of_fixed_quantity
from planner.advice.promise import DueDate, due_date_curve, promises
from planner.planning import Plan
from planner.report import tables
from planner.ui import charts
from planner.ui.columns import date_column, show_table
from planner.ui.results import derived
from planner.ui.text import chart_text, literal

_DATE = "Earliest due date"


def show_due_dates(plan: Plan) -> None:
    currency = plan.project.currency
    with st.spinner("Finding the dates…"):
        earliest = derived(promises, plan)
    st.markdown(f"#### You can promise {wording.day(earliest[0.95].due)} with a 95% chance.")
    table = pd.DataFrame(
        {tables.ON_TIME: f"{level:.0%}", _DATE: each.due, tables.PROFIT: each.expected_profit}
        for level, each in earliest.items()
    )
    show_table(table, currency, amounts=[tables.PROFIT], column_config={_DATE: date_column()})
    st.caption("To plan for one of these, enter its due date and set its chance as your target.")
    curve = derived(due_date_curve, plan, progress="Planning again for each date…")
    chances, profits = st.columns(2)
    with chances:
        _show_chances(plan, curve)
    with profits:
        figure = charts.new_figure("Due date", chart_text(f"{tables.PROFIT} ({currency})"))
        texts = (
            [wording.day(each.due), wording.money(each.expected_profit, currency)] for each in curve
        )
        figure.add_scatter(
            x=[each.due for each in curve],
            y=[each.expected_profit for each in curve],
            mode="lines+markers",
            line_color=charts.BLUE,
            **charts.hover(texts),
        )
        _mark_due_date(figure, plan)
        charts.show(figure, "profit by date", "The most profitable dates, for the same quantity.")


def _show_chances(plan: Plan, curve: list[DueDate]) -> None:
    figure = charts.new_figure("Due date", tables.ON_TIME)
    for name, chances, colour in [
        ("Ordering everything now", [each.reachable for each in curve], charts.ORANGE),
        ("Most profitable dates", [each.on_time_probability for each in curve], charts.BLUE),
    ]:
        days = [each.due for each in curve]
        texts = zip(map(wording.day, days), map(wording.percent, chances), strict=True)
        figure.add_scatter(
            x=days,
            y=chances,
            name=name,
            mode="lines+markers",
            line_color=colour,
            **charts.hover(texts),
        )
    figure.update_yaxes(tickformat=".0%", range=[0, 1.12])
    _mark_due_date(figure, plan)
    charts.show(figure, "chance by date", "No plan can do better than the orange line.")


def _mark_due_date(figure: go.Figure, plan: Plan) -> None:
    figure.update_xaxes(tickformat=charts.DAY_TICKS)
    charts.mark_x(figure, plan.dates.due, "Your due date", label_side="right")


def show_firm_quantity(plan: Plan) -> None:
    if len(plan.inputs.quantities) == 1:
        st.markdown("#### The quantity is firm already.")
        return
    with st.spinner("Planning again for each quantity…"):
        value = derived(value_of_fixed_quantity, plan)
    currency = plan.project.currency
    if value < wording.HALF_A_CENT:
        st.markdown("#### A firm quantity would add nothing to this order.")
        return
    amount = wording.money(value, currency)
    st.markdown(f"#### Having the customer fix the quantity now is worth {literal(amount)}.")
    st.markdown(
        literal(
            f"That is {wording.price(value / plan.inputs.demand.mean, currency)} a unit: the "
            "largest discount that it pays to offer for a firm order. You would buy just what is "
            "needed, with no units left over and no sales lost."
        )
    )
