"""What each supplier's unreliability costs, and what another source would change."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from planner import wording
from planner.advice.advice import most_priced, worth
from planner.advice.suppliers import (
    Guarantee,
    NewSource,
    break_even,
    guarantees,
    unsure_suppliers,
)
from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_money
from planner.limits import MAX_QUOTED_DAYS
from planner.planning import Plan
from planner.planning.lines import Status
from planner.project.fields import MAX_MONEY
from planner.report.sources import use_of_source
from planner.ui import charts, figures, inputs, session
from planner.ui.picking import pick_part
from planner.ui.results import derived, plan_of
from planner.ui.text import chart_text, literal

# The session key of the supplier whose bar was chosen.
_CHOSEN = "guaranteed"


def show_suppliers(plan: Plan) -> None:
    currency, unsure = plan.project.currency, derived(unsure_suppliers, plan)
    answer, chart = st.container(), st.container()
    everyone = len(unsure) <= 2 * most_priced(plan) or st.toggle(
        f"Value all {len(unsure):,} suppliers, and not only the likeliest"
    )
    most = len(unsure) if everyone else None
    values = derived(guarantees, plan, most, progress="Planning again for each supplier…")
    if not values:
        answer.markdown("#### No supplier's lateness costs anything in this job.")
        return
    cost = wording.money(worth(plan, values[0]), currency)
    worst = (
        f"Late deliveries from {wording.supplier(values[0].supplier)} are expected to cost {cost}."
    )
    answer.markdown(f"#### {literal(worst)}")
    with chart:
        _show_values(plan, charts.paged(values, "suppliers", at_once=12))
        by_supplier: dict[str | None, Guarantee] = {each.supplier: each for each in values}
        if chosen := by_supplier.get(st.session_state.get(session.job_key(_CHOSEN))):
            label = f"Plan with a guarantee from {wording.supplier(chosen.supplier)}"
            if st.button(literal(label)):
                inputs.save_and_rerun(chosen.edit, "the guarantee")


def _show_values(plan: Plan, values: Sequence[Guarantee]) -> None:
    currency, gains = plan.project.currency, [worth(plan, each) for each in values]
    names = [wording.supplier(each.supplier) for each in values]
    figure = charts.row_figure(names, chart_text(f"Saved if always on time ({currency})"), 28)
    figure.add_bar(
        x=gains,
        customdata=list(range(len(values))),
        orientation="h",
        marker_color=charts.BLUE,
        text=[chart_text(wording.money(gain, currency)) for gain in gains],
        textposition="outside",
        cliponaxis=False,
        **charts.hover(
            [name, wording.count(len(each.quotes), "part")]
            for name, each in zip(names, values, strict=True)
        ),
    )
    figure.update_xaxes(range=[0, 1.12 * max(gains)])
    key = session.job_key(_CHOSEN)

    def choose(row: int) -> None:
        st.session_state[key] = values[row].supplier

    stops = [charts.Stop(row, 0, -row) for row in range(len(values))]
    # From above the first bar, the first step down chooses it.
    chooser = charts.Chooser(
        "Suppliers. Arrow keys choose one.", stops, charts.Stop(0, 0, 1), choose
    )
    charts.show(
        figure,
        "suppliers",
        "Each bar is what you would save if that supplier always delivered on the day that it "
        "says. That is the most to pay for a guarantee from it. If one has guaranteed its dates, "
        "click its bar.",
        chooser,
    )


def show_other_source(plan: Plan) -> None:
    project, currency = plan.project, plan.project.currency
    parts = [
        index
        for index, line in enumerate(plan.lines)
        if line.to_place or line.status is Status.ORDERED
    ]
    if not parts:
        st.write("Nothing is left to order or to wait for, so there is no source to change.")
        return
    answer = st.container()
    parts.sort(key=lambda index: -plan.lines[index].money_at_risk)
    part = pick_part(plan, parts, "part to source")
    line = plan.lines[part]
    key = session.job_key(f"source of {part} {session.version()}")
    known = {each.supplier for each in project.components}
    if project.history:
        known |= set(project.history.history.orders["supplier"].unique())
    with st.container(horizontal=True):
        supplier = st.selectbox(
            "Other supplier",
            sorted(known - {""}, key=str.casefold),
            index=None,
            accept_new_options=True,
            placeholder="Choose one, or type a new name",
        )
        quote = inputs.unsaved_days(
            "Its quoted lead time (days)", line.quote, 0, MAX_QUOTED_DAYS, key=f"{key} quote"
        )
        typed = st.text_input(
            "Its unit cost", as_typed(line.component.unit_cost), key=f"{key} cost"
        )
    if not supplier or quote is None:
        answer.markdown("#### Choose a part and another supplier to see what it is worth.")
        return
    try:
        with st.spinner("Planning with the other source…"):
            source = NewSource(part, supplier, quote, _cost(typed, currency))
            after, even = plan_of(source.edit(project)), derived(break_even, plan, source)
    except InputError as error:
        answer.error(literal(error))
        return
    gain, name = worth(plan, source), line.component.part
    verdict = f"This source for {name} gains {wording.money(gain, currency)}."
    if abs(gain) < wording.HALF_A_CENT:
        verdict = f"The plan would not use this source for {name}."
    elif gain < 0:
        verdict = f"These terms for {name} lose {wording.money(-gain, currency)}."
    if even is not None:
        verdict += f" It pays at up to {wording.price(even, currency)} a piece."
    else:
        verdict += " It would not pay even if the part were free."
    answer.markdown(f"#### {literal(verdict)}")
    figures.show_metrics(after, figures.main_metrics(after, plan))
    if use := use_of_source(after, part, supplier):
        st.caption(literal(use))
    if st.button("Add this source"):
        inputs.save_and_rerun(source.edit, "the new source")


def _cost(typed: str, currency: str) -> float:
    cost = inputs.read_field("Its unit cost", partial(typed_money, currency=currency), typed)
    if cost is None or not 0 <= cost <= MAX_MONEY:
        raise InputError("Enter its unit cost: 0 or more.")
    return cost
