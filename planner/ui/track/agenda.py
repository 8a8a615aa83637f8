"""Today's list on screen. Each row has the one step that deals with it."""

from functools import partial

import streamlit as st

from planner import wording
from planner.advice.agenda import Agenda
from planner.advice.cutting import Cut, with_cut
from planner.advice.hurrying import Hurry
from planner.advice.putting_off import Later, with_later
from planner.planning import Plan
from planner.planning.lines import NewOrder
from planner.report.actions import Action, Verb, actions
from planner.report.documents import chaser_text
from planner.report.open_orders import placed_items
from planner.ui import charts, inputs
from planner.ui.plan.schedule import order_key, place
from planner.ui.results import derived
from planner.ui.sending import show_letter, show_new_order
from planner.ui.text import literal

_AT_ONCE = 4
_COLOURS = {Verb.ORDER: "blue", Verb.HURRY: "red", Verb.PUT_OFF: "gray"}


def show_agenda(plan: Plan, todo: Agenda) -> None:
    for number, action in charts.paged(list(enumerate(actions(plan, todo))), "agenda", _AT_ONCE):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            amount = wording.money(action.money, plan.project.currency)
            supplier = f"**{literal(action.supplier)}**: " if action.supplier else ""
            st.markdown(
                f":{_COLOURS.get(action.verb, 'orange')}-badge[{action.verb}] {supplier}"
                f"{literal(action.text)}. **{literal(amount)}** {action.meaning}.",
                width="stretch",
            )
            _show_step(plan, action, f"step {number}")


def _show_step(plan: Plan, action: Action, key: str) -> None:
    match action.subject:
        case NewOrder() as order:
            with st.popover("Send or mark as placed"):
                key = f"{key} {order_key(plan, order)}"
                show_new_order(plan, order, key, partial(place, plan))
        case Hurry() as hurry:
            show_chaser(plan, hurry, key)
        case Cut() as cut:
            if st.button("Supplier agreed", key=key):
                inputs.save_and_rerun(partial(with_cut, cut=cut), "the cut")
        case Later() as later:
            if st.button("Supplier agreed" if later.placed else "Pin that date", key=key):
                inputs.save_and_rerun(partial(with_later, later=later), "putting an order off")


def show_chaser(plan: Plan, hurry: Hurry, key: str) -> None:
    items, placed = derived(placed_items, plan), plan.project.purchase_orders[hurry.order]
    lines = [items[x.source.placed.place] for x, _ in hurry.lines if x.source.placed]
    text = chaser_text(placed, lines, plan.dates.today)
    show_letter("Chaser text", text, f"Chaser {placed.number}", key)
