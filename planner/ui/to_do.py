"""The rows of a to-do list, on the Track page and in the morning view."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner import wording
from planner.advice.advice import Advice
from planner.advice.cutting import FewerKits
from planner.advice.promise import DueDate
from planner.advice.recovery import Replacements
from planner.advice.rescheduling import Hurry, OrderLater
from planner.desk.borrowing import Swap
from planner.errors import InputError
from planner.files.cells.typed import typed_count
from planner.planning import Plan
from planner.planning.lines import NewOrder
from planner.planning.releases import ReleasePlan
from planner.project import Project
from planner.project.ordering import line_at
from planner.project.schedule import with_confirmed
from planner.report.action import CUSTOMER, Action, Overdue, Verb
from planner.report.contract import note_to_customer
from planner.report.cuts import cut_in_words
from planner.report.documents import chaser_text
from planner.report.open_orders import book_items, days_overdue
from planner.ui import session
from planner.ui.desk.changing import change
from planner.ui.inputs import Save, read_field
from planner.ui.navigation import link_to
from planner.ui.sending import order_key, show_letter, show_new_order
from planner.ui.text import literal

AGREED = "Mark as agreed"
# These complete the words "Undo …".
CHANGES = {
    Verb.CHASE: "the new promise",
    Verb.ASK: "the shorter lead time",
    Verb.CUT: "the cut",
    Verb.CANCEL: "the cut",
    Verb.PUT_OFF: "putting an order off",
}
_COLOURS = {Verb.ORDER: "blue", Verb.CHASE: "red", Verb.ASK: "red", Verb.PUT_OFF: "gray"}
_HEADINGS, _WIDTHS = ("Who", "What", "When", "Money"), (20, 38, 14, 11, 17)
# So many rows of a list are drawn on one page.
AT_ONCE = 25
# In pixels. A popover chooses its side as it opens, before its order is drawn.
_ORDER_WIDTH, _ORDER_HEIGHT = 650, 320


def show_headings(key: str) -> DeltaGenerator:
    """Start a to-do list, and give the place for its rows."""
    rows = st.container(key=f"rows-to-do-{key}", gap="xxsmall")
    for column, label in zip(rows.columns(_WIDTHS), _HEADINGS, strict=False):
        column.caption(label)
    return rows


def row(action: Action, jobs: str, currency: str) -> DeltaGenerator:
    """Draw an action's row, and give the place for its buttons. `jobs` says whom it is for."""
    who, what, when, money, buttons = st.columns(_WIDTHS)
    badge = f":{_COLOURS.get(action.verb, 'orange')}-badge[{action.verb}]"
    who.markdown(_cell(f"{badge} {_bold(action.supplier)}", jobs))
    what.markdown(_cell(literal(action.what), "".join(f"{each}. " for each in action.why)))
    if action.when:
        when.markdown(f"{_small(action.when.words.capitalize())}  \n{wording.day(action.when.day)}")
    else:
        when.markdown("Now")
    if action.meaning:
        money.markdown(_cell(_bold(wording.money(action.money, currency)), action.meaning))
    return buttons.container(horizontal=True, gap="xsmall")


def _bold(text: str) -> str:
    return f"**{literal(text)}**" if text else ""


def _cell(markdown: str, remark: str) -> str:
    """Markdown with a remark in small print below it."""
    return f"{markdown}  \n{_small(remark)}" if remark else markdown


def _small(text: str) -> str:
    return f":small[:gray[{literal(text.strip())}]]"


def show_step(plan: Plan, action: Action, key: str, save: Save) -> None:
    """The buttons that deal with the action. `key` starts their keys."""
    subject, project = action.subject, plan.project
    match subject:
        case NewOrder():
            key = f"{key} {order_key(plan, subject)}"
            send_button(key, partial(show_new_order, plan, subject, key, save))
        case Hurry(orders=[order]):
            wanted = {line_at(project, place).id: day for place, day in subject.promises}
            show_chaser(next(iter(wanted)), wanted, f"{key} chase {order}")
        case Overdue(places=[place, *_]):
            show_chaser(line_at(project, place).id, {}, f"{key} chase {place.order}")
        case ReleasePlan():
            _confirm(subject, f"{key} confirm {subject.due}", save)
        case DueDate():
            show_letter(
                "E-mail text",
                note_to_customer(plan, subject),
                "Delay",
                f"{key} note",
            )
        case Replacements():
            link_to("improve", "Try a source")
            return
        case Swap():
            if st.button("Swap them", key=f"{key} swap"):
                change(subject.edit, "the swap")
        case FewerKits(cuts=cuts) if len(cuts) > 1:
            with st.popover("The cuts"):
                st.markdown("\n".join(f"- {literal(cut_in_words(plan, x))}" for x in cuts))
    if isinstance(subject, Advice):
        label = "Pin that date" if isinstance(subject, OrderLater) else AGREED
        if st.button(label, key=f"{key} {hash(subject)} {action.verb}"):
            save(
                subject.edit,
                "the customer's answer" if action.supplier == CUSTOMER else CHANGES[action.verb],
            )


def _confirm(release: ReleasePlan, key: str, save: Save) -> None:
    typed = st.text_input(
        "Units", key=key, placeholder="Units", width=90, label_visibility="collapsed"
    )

    def confirmed(project: Project) -> Project:
        if (units := read_field("Units", typed_count, typed)) is None or units % 1:
            raise InputError("type the whole number of units that the customer has confirmed.")
        return with_confirmed(project, release.release, int(units))

    if st.button("Confirmed", key=f"{key} done"):
        save(confirmed, "the confirmed quantity")


def send_button(key: str, show_order: Callable[[], None]) -> None:
    card = st.popover("Open the order", key=key, on_change="rerun")
    with card, st.container(width=_ORDER_WIDTH):
        if card.open:
            show_order()
        else:
            st.space(_ORDER_HEIGHT)


def show_chaser(line_id: str, wanted: Mapping[str, date], key: str) -> None:
    """A reminder to the supplier of this line's order. It asks for the `wanted` dates, by line."""
    desk = session.browser_tab().desk
    if order := desk.book.order_of.get(line_id):
        items = book_items(desk, order)
        lines = [x for x in items if x.line.id in wanted or days_overdue(x, desk.today)]
        text = chaser_text(order, lines, desk.today, wanted)
        show_letter("E-mail text", text, f"Reminder {order.number}", key)
