"""What to ask of the customer: a due date that can be kept, and a firm quantity."""

from datetime import date, timedelta

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from planner import wording
from planner.advice.adopting import pinned_parts
from planner.advice.advice import outcome
from planner.advice.promise import best_chances, other_due_dates, promises
from planner.advice.quantity import value_of_firm_quantity
from planner.planning import Plan
from planner.project.edit import without_fixed_quantity
from planner.report import tables
from planner.report.contract import later_moves
from planner.ui import charts, inputs
from planner.ui.results import derived
from planner.ui.text import chart_text, literal


def show_due_dates(plan: Plan) -> None:
    currency, offers = plan.project.currency, derived(promises, plan)
    st.markdown(f"#### You can promise {wording.day(offers[1].due)} with a 95% chance.")
    st.caption(
        "These are the earliest dates for each chance. They take ordering sooner than your plan "
        "does. Choosing one changes the due date and sets that chance as your on-time target."
    )
    for offer, column in zip(offers, st.columns(len(offers), border=True), strict=True):
        with column, st.spinner("Planning for this date…"):
            after = outcome(plan, offer)
        column.markdown(
            f"**{wording.day(offer.due)}**  \n{wording.percent(after.on_time_chance)} on time, "
            + literal(f"with {wording.money(after.expected_profit, currency)} of expected profit")
        )
        if moves := later_moves(plan, offer):
            column.caption(moves)
        if column.button("Plan for this date", key=f"promise {offer.target}"):
            inputs.save_and_rerun(offer.edit, "the new due date")
    if pinned_parts(plan):
        st.caption("For another due date, the order dates that you pinned are chosen afresh.")
    others = derived(other_due_dates, plan, progress="Planning again for each date…")
    curve = {plan.dates.due: (plan.on_time_probability, plan.expected_profit)}
    for each in others:
        curve[each.due] = outcome(plan, each).on_time_chance, outcome(plan, each).expected_profit
    days = sorted(curve)
    chances, profits = st.columns(2)
    with chances:
        _show_chances(plan, {day: curve[day][0] for day in days})
    with profits:
        figure = charts.new_figure("Due date", chart_text(f"{tables.PROFIT} ({currency})"))
        figure.add_scatter(
            x=days,
            y=[curve[day][1] for day in days],
            mode="lines+markers",
            line_color=charts.BLUE,
            **charts.hover([wording.day(x), wording.money(curve[x][1], currency)] for x in days),
        )
        _mark_due_date(figure, plan)
        charts.show(
            figure,
            "profit by date",
            "Each point is the most profitable plan for that date. It may be less sure than the "
            "promises above, and so earn more.",
        )


def _show_chances(plan: Plan, planned: dict[date, float]) -> None:
    figure = charts.new_figure("Due date", tables.ON_TIME)
    for name, chances, mode, colour in [
        ("Ordering everything today", best_chances(plan, max(planned)), "lines", charts.ORANGE),
        ("The most profitable plan", planned, "markers", charts.BLUE),
    ]:
        texts = ([wording.day(day), wording.percent(chance)] for day, chance in chances.items())
        figure.add_scatter(
            x=list(chances),
            y=list(chances.values()),
            name=name,
            mode=mode,
            marker={"color": colour, "size": 9},
            **charts.hover(texts),
        )
    week = timedelta(weeks=1)
    figure.update_xaxes(range=[min(planned) - week, max(planned) + 3 * week])
    figure.update_yaxes(tickformat=".0%", range=[0, 1.12])
    _mark_due_date(figure, plan)
    charts.show(
        figure, "chance by date", "The orange line is the best chance that any order dates give."
    )


def _mark_due_date(figure: go.Figure, plan: Plan) -> None:
    figure.update_xaxes(tickformat=charts.DAY_TICKS)
    charts.mark_x(figure, plan.dates.due, "Your due date", label_side="right")


def show_firm_quantity(plan: Plan) -> None:
    if np.count_nonzero(plan.inputs.demand.pmf) == 1:
        st.markdown("#### The quantity is firm already.")
        return
    if plan.project.order.build_quantity is not None:
        st.markdown("#### You have fixed the quantity, so knowing the customer's changes nothing.")
        if st.button("Let the plan choose the quantity"):
            inputs.save_and_rerun(without_fixed_quantity, "freeing the quantity")
        return
    value = derived(value_of_firm_quantity, plan, progress="Planning again for each quantity…")
    currency = plan.project.currency
    if value < wording.HALF_A_CENT:
        st.markdown("#### A firm quantity would add nothing to this order.")
        return
    amount = wording.money(value, currency)
    st.markdown(f"#### Having the customer fix the quantity now is worth {literal(amount)}.")
    st.markdown(
        literal(
            f"That is {wording.price(value / plan.inputs.demand.mean, currency)} a unit: the "
            "largest discount that it pays to offer for a firm order. You would then buy no kits "
            "too many or too few. The figure is an average over the quantities that might be fixed."
        )
    )
