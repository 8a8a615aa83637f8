"""Sending an order to its supplier, and marking it as placed."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

import streamlit as st

from planner import wording
from planner.errors import InputError
from planner.planning import Plan
from planner.planning.lines import NewOrder
from planner.planning.placing import as_purchase_order, with_placed
from planner.project import PurchaseOrder
from planner.report import documents, tables
from planner.report.documents import Item
from planner.report.explain import why_apart
from planner.report.sources import about_order
from planner.ui import inputs, session
from planner.ui.columns import show_table
from planner.ui.downloads import download_button
from planner.ui.text import file_name, literal


def order_key(plan: Plan, order: NewOrder) -> str:
    """Names an order's widgets. A top-up of the same part starts with empty ones."""
    first = order.lines[0]
    line = plan.lines[first.supply.part]
    place = line.deliveries.index(first) if first in line.deliveries else f"for {first.release}"
    return f"order {line.component.id} {place} of {len(line.deliveries)}"


def show_new_order(plan: Plan, order: NewOrder, key: str, save: inputs.Save) -> None:
    """Show an order's lines, its documents, and the button that marks it as placed."""
    if order.of_the_customer:
        _show_request(plan, order, key, save)
        return
    table = tables.order_table(plan, order)
    table = table if table["Spares"].any() else table.drop(columns="Spares")
    show_table(table, plan.project.currency)
    if note := about_order(plan, order):
        st.markdown(f"**{literal(note)}.**")
    elif why := why_apart(plan, order):
        st.caption(literal(why))

    def as_sent(day: date, number: str) -> tuple[PurchaseOrder, Sequence[Item]]:
        sent = as_purchase_order(plan, order, day, number)
        return sent, documents.own_items(plan.project.parts(), sent)

    if placed := show_placing(plan.project.currency, key, as_sent):
        save(partial(with_placed, plan=plan, orders=[placed]), f"placing {placed.title}")


def _show_request(plan: Plan, order: NewOrder, key: str, save: inputs.Save) -> None:
    """Show a request for parts that the customer supplies. It is then tracked like an order."""
    table = tables.order_table(plan, order)[["Part", "Quantity", "Ask for delivery by"]]
    show_table(table, plan.project.currency)
    asked = as_purchase_order(plan, order, plan.dates.today)
    text = documents.request_text(documents.own_items(plan.project.parts(), asked))
    with st.container(horizontal=True):
        show_letter("E-mail text", text, "Request for parts", f"{key} text")
        if st.button("Mark as asked", key=f"{key} place", type="primary"):
            save(partial(with_placed, plan=plan, orders=[asked]), "asking the customer")


def show_placing(
    currency: str,
    key: str,
    as_sent: Callable[[date, str], tuple[PurchaseOrder, Sequence[Item]]],
) -> PurchaseOrder | None:
    """Asks for the day and the number. Gives the order when it is marked as placed."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.text_input("Order number", key=f"{key} number", width=150, autocomplete="off")
        ahead = "The delivery dates stay as shown, unless you placed it over a week ago."
        day = inputs.past_day("Placed on", key=f"{key} day", help=ahead)
    try:
        placed, items = as_sent(day, number)
    except InputError as error:
        st.error(literal(inputs.remedy_of(error)))
        return None
    with st.container(horizontal=True):
        show_documents(placed, items, currency, key)
        return placed if st.button("Mark as placed", key=f"{key} place", type="primary") else None


def show_documents(order: PurchaseOrder, items: Sequence[Item], currency: str, key: str) -> None:
    if not any(item.quantity for item in items):
        return
    name = f"Order {order.number or order.ordered_on} {wording.supplier(order.supplier)}"
    workbook = partial(
        documents.order_workbook, company=session.browser_tab().desk.settings.company
    )
    for label, build, ending, use in (
        ("Purchase order", workbook, ".xlsx", "An Excel workbook, to print or attach."),
        ("Cart file", documents.order_csv, ".csv", "A CSV for a distributor or an ERP."),
    ):
        content = partial(build, order, items, currency)
        download_button(label, content, file_name(name, ending), key=f"{key} {label}", help=use)
    show_letter("E-mail text", documents.order_text(order, items, currency), name, f"{key} text")


def show_letter(label: str, text: str, name: str, key: str) -> None:
    with st.popover(label, icon=":material/mail:"):
        st.code(text, language=None, wrap_lines=True)
        download_button("Download", lambda: text, file_name(name, ".txt"), key=key)
