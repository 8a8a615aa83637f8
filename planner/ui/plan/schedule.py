"""The schedule on screen: the orders to place, each part's reason, and the downloads."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from planner import wording
from planner.advice import shelf
from planner.planning import Plan
from planner.planning.lines import NewOrder, Status
from planner.planning.placing import with_placed
from planner.project import Project, PurchaseOrder
from planner.project.edit import with_components
from planner.report import downloads, tables
from planner.report.calendar import as_calendar
from planner.report.explain import reasons
from planner.storage.store import StoreError
from planner.ui import charts, inputs, session
from planner.ui.columns import describe
from planner.ui.downloads import download_button
from planner.ui.navigation import link_to
from planner.ui.results import derived
from planner.ui.sending import show_new_order
from planner.ui.text import file_name, literal

_ORDERS_AT_ONCE = 15


def show_downloads(plan: Plan) -> None:
    job, store = session.job_id(), session.workspace().store

    def calendar() -> bytes:
        key, sent = f"calendar events of {job}", {}
        with suppress(StoreError):
            sent = json.loads(store.recall(key) or "{}")
        content = as_calendar(plan, job, datetime.now(UTC), sent)
        with suppress(StoreError):
            store.remember(key, json.dumps(sent))
        return content

    for label, ending, build in (
        ("Excel", ".xlsx", partial(downloads.as_workbook, plan)),
        ("CSV", ".csv", partial(downloads.as_csv, plan)),
        ("Calendar", ".ics", calendar),
    ):
        name = file_name(f"{plan.project.name} plan", ending)
        download_button(label, build, name, key=f"download {label}")


def show_orders(plan: Plan) -> None:
    """The next one is open. The others are drawn only when they are opened."""
    _offer_shipping_time(plan)
    with st.container(gap="xsmall"):
        for order in charts.paged(plan.orders, "orders", _ORDERS_AT_ONCE):
            key = order_key(plan, order)
            parts = wording.cut_short(wording.listed(list(map(plan.part_name, order.lines))), 50)
            title = f"**{literal(tables.order_title(plan, order))}** · {literal(parts)}"
            first = order is plan.orders[0]
            with (card := st.expander(title, first, key=f"{key} {first}", on_change="rerun")):
                if card.open:
                    show_new_order(plan, order, key, partial(place, plan))
    statuses = [line.status for line in plan.lines]
    if stocked := statuses.count(Status.IN_STOCK):
        st.caption(f"Stock covers {wording.count(stocked, 'part')}.")
    if placed := len(plan.project.purchase_orders):
        link_to("track", f"Track the {wording.count(placed, 'order')} that you have placed")


def order_key(plan: Plan, order: NewOrder) -> str:
    """Names an order's widgets. A top-up of the same part starts with empty ones."""
    return f"order {order.lines[0].number} {len(plan.lines[order.lines[0].number].deliveries)}"


def place(plan: Plan, order: PurchaseOrder) -> None:
    inputs.save_and_rerun(lambda _: with_placed(plan, [order]), f"placing {order.title}")


def _offer_shipping_time(plan: Plan) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        if not (parts := shelf.on_the_shelf(plan)):
            return
        names = wording.listed([plan.lines[part].component.part for part in parts], 2)
        longest = wording.days(max(plan.lines[part].quote for part in parts))
        st.markdown(
            literal(
                f"Your file shows enough of {names} on the distributor's shelf, yet the plan uses "
                f"the factory's lead time, up to {longest}. Stock can be gone by a late order date."
            ),
            width="stretch",
        )
        if st.button(f"Use {wording.days(shelf.SHIPPING_DAYS)} of shipping instead"):
            edit = partial(shelf.with_shipping_time, parts=parts)
            inputs.save_and_rerun(edit, "the shipping times")


def show_reason(plan: Plan) -> None:
    ordering = [line.source.part for order in plan.orders for line in order.lines]
    choice, pin = st.columns([2, 1])
    part = choice.selectbox(
        "Why this date?",
        list(dict.fromkeys([*ordering, *range(len(plan.lines))])),
        format_func=lambda index: describe(plan.lines[index]),
        key="explained part",
    )
    line = plan.lines[part]
    if line.to_place:
        with pin:
            inputs.day(
                "Pin its order date",
                line.component.pinned_date,
                partial(_pinned, part),
                key=f"pin {part}",
                help="The other dates are then planned around it. Clear the date to unpin it.",
            )
    st.markdown(literal(derived(reasons, plan)[part]))


def _pinned(part: int, project: Project, day: object) -> Project:
    return with_components(project, {part: {"pinned_date": day}})
