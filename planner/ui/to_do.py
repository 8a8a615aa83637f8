"""A row of a to-do list, on the Track page and in the morning view."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.advice.hurrying import Hurry
from planner.planning import Plan
from planner.report.actions import Verb
from planner.report.documents import chaser_text
from planner.report.open_orders import placed_items
from planner.ui.results import derived
from planner.ui.sending import show_letter
from planner.ui.text import literal

SEND = "Send or mark as placed"
_COLOURS = {Verb.ORDER: "blue", Verb.HURRY: "red", Verb.PUT_OFF: "gray"}


def row(verb: Verb, words: str, amount: str, meaning: str) -> DeltaGenerator:
    """Says what to do, and gives the place for the step that deals with it. `words` is Markdown."""
    place = st.container(horizontal=True, wrap=False, vertical_alignment="center")
    badge = f":{_COLOURS.get(verb, 'orange')}-badge[{verb}]"
    place.markdown(f"{badge} {words}. **{literal(amount)}** {meaning}.", width="stretch")
    return place


def show_chaser(plan: Plan, hurry: Hurry, key: str) -> None:
    items, placed = derived(placed_items, plan), plan.project.purchase_orders[hurry.order]
    lines = [items[x.source.placed.place] for x, _ in hurry.lines if x.source.placed]
    text = chaser_text(placed, lines, plan.dates.today)
    show_letter("Chaser text", text, f"Chaser {placed.number}", key)
