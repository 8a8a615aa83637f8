"""What is done to a whole order: sending, chasing, receiving, rejecting and changing it."""

from datetime import date
from functools import partial

import streamlit as st

from planner import wording
from planner.desk.book import BookOrder
from planner.desk.desk import Desk
from planner.desk.orders import LineChanges, all_received, rejection, with_book_lines, with_heading
from planner.errors import InputError
from planner.files.cells.typed import typed_count
from planner.report.documents import chaser_text
from planner.report.open_orders import book_items, jobs_served
from planner.ui import inputs
from planner.ui.desk.changing import change
from planner.ui.picking import pick
from planner.ui.sending import show_documents, show_letter
from planner.ui.text import literal

_UNUSABLE = "Pieces that cannot be used"
_REPLACED, _CREDITED = "Will be replaced", "Are credited"


def show_order(desk: Desk, order: BookOrder, job_id: str, receipt_day: date) -> None:
    items, key = book_items(desk, order), f"placed {order.id}"
    due = [item for item in items if item.line.still_due]

    def save(lines: LineChanges, what: str) -> None:
        change(partial(with_book_lines, changes=lines, job_id=job_id), f"{what} {order.title}")

    if (served := jobs_served(desk, order)) and served != [job_id]:
        names = wording.listed(list(map(desk.name, served)), len(served))
        st.markdown(literal(f"This order serves {names}. What you do here holds for all of it."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        received = st.button("All has come", type="primary", disabled=not due, key=f"{key} came")
        cancelled = st.button("Cancel the rest", disabled=not due, key=f"{key} cancel")
        if any(line.accepted for line in order.lines):
            # Once a rejection is recorded, the form closes and starts afresh.
            form = f"reject {order.id} {sum(line.rejected for line in order.lines)}"
            with st.popover("Reject or return", key=f"{form} box"):
                _show_rejection(order, job_id, receipt_day, form)
        if due:
            late = [item for item in due if item.promise < desk.today] or due
            text = chaser_text(order, late, desk.today)
            show_letter("Reminder e-mail", text, f"Reminder {order.number}", f"{key} chaser")
        show_documents(order, items, order.currency, key)
        with (box := st.popover("Change or new date", key=f"{key} change", on_change="rerun")):
            # A field in a closed popover misses its value, and would then save a blank or old one.
            if box.open:
                _show_changes(order, key)
            help_text = "For one that was never placed."
            deleted = st.button("Delete this order", help=help_text, key=f"{key} delete")
    if received:
        save(all_received(order.lines, receipt_day), "receiving")
    if cancelled:
        save({item.line.id: {"closed": True} for item in due}, "cancelling")
    if deleted:
        save({line.id: None for line in order.lines}, "deleting")


def _show_changes(order: BookOrder, key: str) -> None:
    inputs.bound(
        st.text_input,
        "Order number",
        order.number,
        lambda desk, number: with_heading(desk, order.id, number=number),
        key=f"{key} number",
        of_desk=True,
    )
    inputs.day(
        "Ordered on",
        order.ordered_on,
        lambda desk, day: with_heading(desk, order.id, ordered_on=day),
        key=f"{key} day",
        of_desk=True,
    )
    inputs.day(
        "A new promise for all that is due",
        None,
        lambda desk, day: with_book_lines(
            desk, {line.id: {"latest_promise": day} for line in order.lines if line.still_due}
        ),
        key=f"{key} promise",
        of_desk=True,
    )


def _show_rejection(order: BookOrder, job_id: str, day: date, key: str) -> None:
    lines = {line.id: line for line in order.lines if line.accepted}
    names = {
        x.id: f"{x.part}: {wording.plain(x.accepted, grouped=True)} here" for x in lines.values()
    }
    with st.form(key, border=False, width=320):
        line = lines[pick("Line", names, key=f"{key} line") or next(iter(lines))]
        typed = st.text_input(_UNUSABLE, key=f"{key} pieces", autocomplete="off")
        outcome = st.radio("They", (_REPLACED, _CREDITED), horizontal=True, key=f"{key} outcome")
        promise = inputs.unsaved_day("If replaced, promised for", key=f"{key} day", width="stretch")
        if not st.form_submit_button("Record it", type="primary"):
            return

    def edit(desk: Desk) -> Desk:
        if not (pieces := inputs.read_field(_UNUSABLE, typed_count, typed)) or pieces < 0:
            raise InputError("type how many pieces cannot be used.")
        if outcome == _REPLACED and promise is None:
            raise InputError("give the day for which the replacement is promised.")
        replaced_by = promise if outcome == _REPLACED else None
        return with_book_lines(desk, rejection(line, pieces, day, replaced_by), job_id)

    change(edit, f"rejecting {line.part}")
