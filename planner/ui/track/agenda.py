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
from planner.report.actions import Action, actions
from planner.ui import charts, inputs, to_do
from planner.ui.sending import order_key, place, show_new_order
from planner.ui.text import literal

_AT_ONCE = 4


def show_agenda(plan: Plan, todo: Agenda) -> None:
    for number, action in charts.paged(list(enumerate(actions(plan, todo))), "agenda", _AT_ONCE):
        amount = wording.money(action.money, plan.project.currency)
        supplier = f"**{literal(action.supplier)}**: " if action.supplier else ""
        with to_do.row(action.verb, supplier + literal(action.text), amount, action.meaning):
            _show_step(plan, action, f"step {number}")


def _show_step(plan: Plan, action: Action, key: str) -> None:
    match action.subject:
        case NewOrder() as order:
            with st.popover(to_do.SEND):
                key = f"{key} {order_key(plan, order)}"
                show_new_order(plan, order, key, partial(place, plan))
        case Hurry() as hurry:
            to_do.show_chaser(plan, hurry, key)
        case Cut() as cut:
            if st.button("Supplier agreed", key=key):
                inputs.save_and_rerun(partial(with_cut, cut=cut), "the cut")
        case Later() as later:
            if st.button("Supplier agreed" if later.placed else "Pin that date", key=key):
                inputs.save_and_rerun(partial(with_later, later=later), "putting an order off")
