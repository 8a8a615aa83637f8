"""Which guess matters most."""

import streamlit as st

from planner import wording
from planner.advice.advice import trifle
from planner.advice.sensitivity import Guess, Mistake, guesses, harmless_penalties
from planner.planning import Plan
from planner.ui import charts
from planner.ui.results import derived
from planner.ui.text import chart_text, literal


def show_guesses(plan: Plan) -> None:
    currency = plan.project.currency
    found = derived(guesses, plan, progress="Planning with other values…")
    st.markdown(literal(_verdict(found, trifle(plan), currency)))
    with st.spinner("Trying other penalties…"):
        st.markdown(literal(_penalty_range(plan)))
    if not found or found[0].worst < wording.HALF_A_CENT:
        return
    title = chart_text(f"What keeping this plan would cost ({currency})")
    figure = charts.row_figure([guess.name for guess in found], title, row_height=44)
    for name, colour, mistakes in [
        ("If it is really lower", charts.SKY, [guess.lower for guess in found]),
        ("If it is really higher", charts.BLUE, [guess.higher for guess in found]),
    ]:
        figure.add_bar(
            x=[each.cost if each else None for each in mistakes],
            text=[chart_text(_cost(each, currency)) if each else "" for each in mistakes],
            name=name,
            marker_color=colour,
            orientation="h",
            textposition="outside",
            constraintext="none",
            **charts.hover([_better(each)] if each else [] for each in mistakes),
        )
    figure.update_xaxes(range=[0, 1.4 * found[0].worst])
    charts.show(
        figure,
        "guesses",
        "Each bar is what you would lose by keeping the best plan's quantity and dates, against "
        "planning with the true value. One value changes at a time.",
    )


def _verdict(found: list[Guess], small: float, currency: str) -> str:
    amount = wording.money(small, currency)
    names = [f"the {each.name.lower()}" for each in found if each.worst < small]
    harmless = wording.listed(names, most=len(found))
    if not found or found[0].worst < small:
        return f"No guess matters much: none of these mistakes would cost more than {amount}."
    return (
        f"{found[0].name} matters most: getting it wrong could cost "
        f"{wording.money(found[0].worst, currency)}."
        + bool(harmless)
        * f" A rough guess will do for {harmless}."
    )


def _penalty_range(plan: Plan) -> str:
    currency, loss = plan.project.currency, float(f"{trifle(plan):.1g}")
    low, high = (wording.price(x, currency) for x in derived(harmless_penalties, plan, loss))
    amount = wording.money(loss, currency)
    if low == high:
        return f"With a late penalty even a little off {low}, a new plan gains over {amount}."
    return f"This plan holds for late penalties from {low} to {high}: no other gains over {amount}."


def _cost(mistake: Mistake, currency: str) -> str:
    return f"{wording.money(mistake.cost, currency)} if it is {mistake.truth}"


def _better(mistake: Mistake) -> str:
    chance = wording.percent(mistake.on_time_chance)
    return f"You would then buy {wording.count(mistake.quantity, 'kit')}, {chance} on time"
