"""Which guess matters most: what a wrong penalty, cost or spread would cost the buyer."""

import streamlit as st

from planner import wording
from planner.advice.advice import trifle
from planner.advice.sensitivity import Guess, Mistake, guesses, harmless_penalties
from planner.planning import Plan
from planner.ui.results import derived
from planner.ui.text import literal


def show_guesses(plan: Plan) -> None:
    currency = plan.project.currency
    found = derived(guesses, plan, progress="Planning with other values…")
    st.markdown(literal(_verdict(found, trifle(plan), currency)))
    with st.spinner("Trying other penalties…"):
        st.markdown(literal(_penalty_range(plan)))
    if not found or found[0].worst < wording.HALF_A_CENT:
        return
    rows = [["Your guess", "If it is really lower", "If it is really higher"], ["-"] * 3]
    rows += [[x.name, _cell(x.lower, currency), _cell(x.higher, currency)] for x in found]
    st.markdown("\n".join("|".join(["", *row, ""]) for row in rows))
    st.caption(
        "Each amount is the profit that you would miss by keeping the best plan, against planning "
        "with the true value. One value changes at a time."
    )


def _verdict(found: list[Guess], small: float, currency: str) -> str:
    amount = wording.money(small, currency)
    names = [f"the {each.name.lower()}" for each in found if each.worst < small]
    harmless = wording.listed(names, most=len(found))
    if not found or found[0].worst < small:
        return f"No guess matters much: none of these mistakes would cost more than {amount}."
    return (
        f"The {found[0].name.lower()} matters most: getting it wrong could cost "
        f"{wording.money(found[0].worst, currency)}."
        + bool(harmless)
        * f" A rough guess will do for {harmless}."
    )


def _penalty_range(plan: Plan) -> str:
    currency, loss = plan.project.currency, float(f"{trifle(plan):.1g}")
    low, high = (wording.price(x, currency) for x in derived(harmless_penalties, plan, loss))
    amount = wording.money(loss, currency)
    if low == high:
        return f"With a late penalty even a little off {low}, planning again gains over {amount}."
    return (
        f"This plan holds for late penalties from {low} to {high}. In that range, planning again "
        f"would gain {amount} at most."
    )


def _cell(mistake: Mistake | None, currency: str) -> str:
    """In Markdown: what the mistake costs, and below that the plan for the true value."""
    if mistake is None:
        return ""
    cost, chance = wording.money(mistake.cost, currency), wording.percent(mistake.on_time_chance)
    better = f"Best then: {wording.count(mistake.quantity, 'kit')}, {chance} on time"
    return f"If {literal(mistake.truth)}: **{literal(cost)}** missed. :small[:gray[{better}]]"
