"""What each supplier's unreliability costs, and what another source would change."""

import streamlit as st

from planner import wording
from planner.advice.improve import other_source, supplier_values
from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_money
from planner.limits import MAX_QUOTED_DAYS
from planner.planning import Plan
from planner.planning.lines import Status
from planner.project.fields import MAX_MONEY
from planner.ui import charts, figures, inputs, session
from planner.ui.picking import pick_part
from planner.ui.results import derived
from planner.ui.text import chart_text, literal


def show_suppliers(plan: Plan) -> None:
    currency = plan.project.currency
    values = derived(supplier_values, plan, progress="Planning again for each supplier…")
    if not values or values[0].if_gone < wording.HALF_A_CENT:
        st.markdown("#### No supplier's lateness costs anything on this order.")
        return
    worst = values[0]
    cost, halved = (wording.money(gain, currency) for gain in (worst.if_gone, worst.if_halved))
    answer = f"{wording.supplier(worst.supplier)}: missed quotes cost {cost} on this order. "
    if halved == cost:
        answer += "Delays half as long would do it no harm."
    else:
        answer += f"Halving the delays would gain {halved}."
    st.markdown(f"#### {literal(answer)}")
    shown = charts.paged(values, "suppliers", at_once=12)
    names = [wording.supplier(value.supplier) for value in shown]
    figure = charts.row_figure(names, chart_text(f"Gain in expected profit ({currency})"), 34)
    for label, gains, colour in [
        ("If it kept its quotes", [value.if_gone for value in shown], charts.BLUE),
        ("If its delays were halved", [value.if_halved for value in shown], charts.SKY),
    ]:
        amounts = [wording.money(gain, currency) for gain in gains]
        texts = (
            [name, f"{wording.count(value.parts, 'part')}, {wording.money(value.spend, currency)}"]
            for name, value in zip(names, shown, strict=True)
        )
        figure.add_bar(
            x=gains,
            orientation="h",
            name=label,
            marker_color=colour,
            text=[chart_text(amount) for amount in amounts],
            textposition="outside",
            cliponaxis=False,
            **charts.hover(texts),
        )
    charts.show(
        figure,
        "suppliers",
        "The supplier is never later than it quoted, or half as late; the dates are then planned "
        "again for the same quantity. This is the most that a guarantee from it is worth.",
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
            "Its quote (days)", line.quote, 0, MAX_QUOTED_DAYS, key=f"{key} quote"
        )
        typed = st.text_input(
            "Its unit cost", as_typed(line.component.unit_cost), key=f"{key} cost"
        )
    if not supplier or quote is None:
        answer.markdown("#### Choose a part and another supplier to see what switching is worth.")
        return
    try:
        with st.spinner("Planning with the other source…"):
            other = derived(other_source, plan, part, supplier, quote, _cost(typed, currency))
    except InputError as error:
        answer.error(literal(error))
        return
    gain = other.plan.expected_profit - plan.expected_profit
    amount = wording.money(abs(gain), currency)
    verdict = f"Switching {line.component.part} {'gains' if gain >= 0 else 'loses'} {amount}."
    if other.break_even is not None:
        verdict += f" It breaks even at {wording.price(other.break_even, currency)} a piece."
    elif gain < 0:
        verdict += " It would not pay even if the part were free."
    answer.markdown(f"#### {literal(verdict)}")
    figures.show_metrics(other.plan, figures.main_metrics(other.plan, plan))
    st.caption(
        literal(f"This source's lead time: {other.plan.lines[part].forecast.record}. ")
        + (not line.to_place)
        * "What is still due is cancelled, if its supplier lets you for free. "
        + "The minimum order and pack size are kept, and any price breaks are dropped."
        + bool(line.component.on_hand) * " The stock counts at its old cost until you switch."
    )
    if st.button("Switch to this source"):
        inputs.save_and_rerun(lambda _: other.plan.project, "the new source")


def _cost(typed: str, currency: str) -> float:
    try:
        cost = typed_money(typed, currency)
    except InputError as error:
        raise InputError(f"Its unit cost {error}") from None
    if cost is None or not 0 <= cost <= MAX_MONEY:
        raise InputError("Enter its unit cost: 0 or more.")
    return cost
