"""The open-order report, in which a receipt, a new promise or a cancellation is one entry."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner import wording
from planner.desk.book import BookLine, BookOrder
from planner.desk.desk import Desk
from planner.desk.orders import FAR_MORE, LineChanges, with_book_lines
from planner.errors import InputError
from planner.files.cells.typed import as_typed, typed_count, typed_money
from planner.files.export import workbook_bytes
from planner.project.ordering import totalling
from planner.report.documents import own_items
from planner.report.open_orders import COLUMNS, Listed, book_lines, open_orders_table
from planner.ui import inputs, session
from planner.ui.columns import AS_IS, date_column, show_table
from planner.ui.desk.changing import change
from planner.ui.downloads import download_button
from planner.ui.orders.one_order import show_order
from planner.ui.picking import pick
from planner.ui.table_editor import Edits, table_editor
from planner.ui.text import file_name, literal

_TYPED = ("Ordered", "Received", "Rejected", "Unit price")
_EDITABLE = (*_TYPED, "Latest promise", "Closed", "Note")
_DATES = ("First promise", "Latest promise", "Ordered on", "Last receipt")
_HELP = {
    "Received": "All the pieces that have come so far, good or not. Type the new total.",
    "Rejected": "To correct a rejection, type the new total.",
    "Latest promise": "Enter the supplier's new date. The first promise is kept.",
    "Closed": "Tick it if the rest is cancelled. Only what was accepted is paid for.",
    "For": "Who gets the pieces, if they are not all this job's.",
}
# The key among the drafts of a receipt that waits for the buyer to confirm it.
_DOUBTED = "doubted receipt"


def show_job_orders() -> None:
    """The whole of each order that serves the open job."""
    browser_tab, job_id = session.browser_tab(), session.address()
    if browser_tab.saved and not (browser_tab.saved.content.link.rescued or browser_tab.conflict):
        _show_orders("Orders placed", lambda desk: desk.orders_of(job_id), job_id)
        return
    project = browser_tab.project
    parts, orders = project.parts(), project.purchase_orders
    lines = [Listed(order, item) for order in orders for item in own_items(parts, order)]
    st.subheader("Orders placed")
    dates = {name: date_column() for name in _DATES}
    show_table(open_orders_table(lines, session.today()), project.currency, column_config=dates)


def show_open_orders() -> None:
    """Show the open orders of all jobs.

    Closed jobs count too. An order that is completed here stays until the next visit.
    """
    desk, state = session.browser_tab().desk, st.session_state
    shown: set[str] = state.setdefault("open orders shown", set())
    if session.job_key("orders in view") not in state:
        shown.clear()
    shown |= {each.order.id for each in desk.allotment.lines.values() if each.line.still_due}

    def listed(desk: Desk) -> list[BookOrder]:
        orders = (each.order for each in desk.allotment.lines.values())
        return list({order.id: order for order in orders if order.id in shown}.values())

    if listed(desk):
        _show_orders("Open orders", listed, "")


def _show_orders(title: str, listed: Callable[[Desk], list[BookOrder]], job_id: str) -> None:
    desk = session.browser_tab().desk
    orders = listed(desk)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(title)
        names = {
            each.id: f"{each.number or wording.day(each.ordered_on)} · "
            + wording.supplier(each.supplier)
            for each in orders
        }
        key = session.job_key("orders in view")
        chosen = pick(
            "Show",
            names,
            index=None,
            placeholder="Choose an order to act on",
            label_visibility="collapsed",
            key=key,
            width=280,
        )
        day = inputs.past_day("Day of new receipts", key="receipt day")
        download_button(
            "Excel",
            lambda: workbook_bytes(
                {title: open_orders_table(book_lines(desk, orders, job_id), desk.today)}, {}
            ),
            file_name(f"{desk.name(job_id)} orders" if job_id else title, ".xlsx"),
            key="download orders",
        )
    with st.container():
        if chosen:
            show_order(desk, desk.book.orders[chosen], job_id, day)
        _confirm_receipt(desk, job_id)

    def read(desk: Desk) -> list[Listed]:
        return book_lines(desk, (x for x in listed(desk) if chosen in (None, x.id)), job_id)

    table_editor(
        f"orders {chosen}",
        read,
        _tabulate,
        partial(_with_edits, job_id, day),
        "the change to the orders",
        of_desk=True,
        disabled=[name for name in COLUMNS if name not in _EDITABLE],
        column_config=_columns(),
    )
    st.caption(
        "Under Received, type the total that has come so far. Under Latest promise, type the "
        "supplier's new date. To reject or return pieces, choose their order above."
    )


def _columns() -> dict[str, Any]:
    config = {name: date_column(help=_HELP.get(name)) for name in _DATES}
    for name in _TYPED:
        config[name] = st.column_config.TextColumn(help=_HELP.get(name), alignment="right")
    config["Still due"] = st.column_config.NumberColumn(format=AS_IS)
    config["Days overdue"] = st.column_config.NumberColumn(format="%d")
    config["For"] = st.column_config.TextColumn(help=_HELP["For"])
    return config | {"Closed": st.column_config.CheckboxColumn("Cancel rest", help=_HELP["Closed"])}


def _tabulate(lines: list[Listed]) -> pd.DataFrame:
    table = open_orders_table(lines, session.today())
    table = table.assign(**{name: table[name].map(as_typed) for name in _TYPED if name in table})
    table = table.assign(Closed=table["Closed"] != "")
    return table.astype({**dict.fromkeys(_DATES, "datetime64[s]"), "Days overdue": "float64"})


def _with_edits(job_id: str, day: date, desk: Desk, drawn: list[Listed], edits: Edits) -> Desk:
    """Save every cell that is valid, and name each one that is not."""
    session.browser_tab().drafts.pop(_DOUBTED, None)
    for row, cells in edits.edited.items():
        line_id = drawn[row].item.line.id
        if (order := desk.book.order_of.get(line_id)) is None:
            raise InputError(f"{drawn[row].order.title} has been deleted.")
        for name, cell in cells.items():
            line = desk.book.line(line_id)
            try:
                fields = _fields(line, name, cell, day, order.currency)
                after = with_book_lines(desk, {line_id: fields}, job_id)
                _check_receipt(line, after.book.line(line_id), {line_id: fields})
                desk = after
            except InputError as error:
                place = [each.id for each in order.lines].index(line_id)
                remedy, title = inputs.remedy_of(error), order.line_title(place)
                edits.problems.append(remedy if title in remedy else f"{title}: {name} {remedy}")
    return desk


def _fields(line: BookLine, name: str, cell: Any, day: date, currency: str) -> dict[str, Any]:
    match name:
        case "Ordered":
            if (pieces := typed_count(cell)) is None:
                raise InputError("needs a number. To cancel the line, tick Cancel rest.")
            return {"quantity": pieces}
        case "Received" | "Rejected":
            if (total := typed_count(cell) or 0) < 0:
                raise InputError("must be 0 or more.")
            field = "receipts" if name == "Received" else "rejections"
            return {field: totalling(getattr(line, field), total, day)}
        case "Unit price":
            return {"unit_cost": typed_money(cell, currency)}
        case "Latest promise":
            # The editor gives a date as text, with a time of day after it.
            return {"latest_promise": cell and cell[:10]}
        case "Closed":
            return {"closed": bool(cell)}
    return {"note": cell or ""}


def _check_receipt(old: BookLine, new: BookLine, changes: LineChanges) -> None:
    if new.received > old.received and new.accepted > FAR_MORE * new.quantity:
        came, ordered = (wording.plain(n, grouped=True) for n in (new.received, new.quantity))
        session.browser_tab().drafts[_DOUBTED] = old, f"{came} {new.part}", ordered, changes
        raise InputError(f"is far more than the {ordered} ordered. Confirm it, or type it again.")


def _confirm_receipt(desk: Desk, job_id: str) -> None:
    if not (doubted := session.browser_tab().drafts.get(_DOUBTED)):
        return
    line, came, ordered, changes = doubted
    if line.id in desk.book.order_of and desk.book.line(line.id) == line:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal(f"Have {came} really come, against {ordered} ordered?"), width=520)
            if st.button("Yes, record them"):
                change(partial(with_book_lines, changes=changes, job_id=job_id), "the receipt")
