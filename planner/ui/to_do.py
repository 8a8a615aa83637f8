"""A row of a to-do list, on the Track page and in the morning view."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner import wording
from planner.advice.cutting import Cut, with_cut
from planner.advice.hurrying import Hurry
from planner.advice.putting_off import Later, with_later
from planner.planning import Plan
from planner.planning.lines import NewOrder
from planner.project.ordering import line_at
from planner.report.actions import Action, Verb
from planner.report.documents import chaser_text
from planner.report.open_orders import book_items, days_overdue
from planner.ui import session
from planner.ui.inputs import Save
from planner.ui.sending import order_key, show_letter, show_new_order
from planner.ui.text import literal

_COLOURS = {Verb.ORDER: "blue", Verb.CHASE: "red", Verb.PUT_OFF: "gray"}
# In pixels. A popover chooses its side as it opens, before its order is drawn.
_ORDER_WIDTH, _ORDER_HEIGHT = 650, 320


def row(action: Action, whose: str, currency: str) -> DeltaGenerator:
    """Says what to do, after the Markdown of `whose`, and gives the place for its step."""
    place = st.container(horizontal=True, wrap=False, vertical_alignment="center")
    badge = f":{_COLOURS.get(action.verb, 'orange')}-badge[{action.verb}]"
    amount = literal(wording.money(action.money, currency))
    place.markdown(
        f"{badge} {whose}{literal(action.text)}. **{amount}** {action.meaning}.", width="stretch"
    )
    return place


def show_step(plan: Plan, action: Action, key: str, save: Save) -> None:
    """The one step that deals with the action. `key` starts its widgets' keys."""
    match action.subject:
        case NewOrder() as order:
            key = f"{key} {order_key(plan, order)}"
            send_button(key, partial(show_new_order, plan, order, key, save))
        case Hurry() as hurry:
            show_chaser([(plan, hurry)], f"{key} chase {hurry.order}")
        case Cut() as cut:
            if st.button("Supplier agreed", key=f"{key} cut {cut.place}"):
                save(partial(with_cut, cut=cut), "the cut")
        case Later() as later:
            label = "Supplier agreed" if later.placed else "Pin that date"
            if st.button(label, key=f"{key} later {later.lines[0].number}"):
                save(partial(with_later, later=later), "putting an order off")


def send_button(key: str, show_order: Callable[[], None]) -> None:
    card = st.popover("Send or mark as placed", key=key, on_change="rerun")
    with card, st.container(width=_ORDER_WIDTH):
        if card.open:
            show_order()
        else:
            st.space(_ORDER_HEIGHT)


def show_chaser(hurries: Sequence[tuple[Plan, Hurry]], key: str) -> None:
    """One letter for the whole lines that these plans wait for, and all else that is overdue."""
    desk = session.browser_tab().desk
    awaited = {
        line_at(plan.project, line.supply.placed.place).id
        for plan, hurry in hurries
        for line, _ in hurry.lines
        if line.supply.placed
    }
    if order := desk.book.order_of.get(min(awaited)):
        items = book_items(desk, order)
        lines = [x for x in items if x.line.id in awaited or days_overdue(x, desk.today)]
        text = chaser_text(order, lines, desk.today)
        show_letter("Chaser text", text, f"Chaser {order.number}", key)
