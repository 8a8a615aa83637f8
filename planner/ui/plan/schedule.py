"""The schedule on screen: the orders to place, each part's reason, and the downloads."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial

import pandas as pd
import streamlit as st

from planner import wording
from planner.advice import shelf
from planner.planning import Plan
from planner.planning.lines import NewOrder, Status
from planner.planning.offers import SHIPPING_DAYS
from planner.project import Project
from planner.project.edit import with_components
from planner.report import downloads, tables
from planner.report.calendar import as_calendar
from planner.report.explain import reasons
from planner.report.sources import reserve_with_its_cost
from planner.storage.store import StoreError
from planner.ui import inputs, session
from planner.ui.columns import show_table, table_height
from planner.ui.downloads import download_button
from planner.ui.navigation import link_to
from planner.ui.picking import pick_part
from planner.ui.results import derived
from planner.ui.sending import order_key, show_new_order
from planner.ui.text import file_name, literal
from planner.ui.to_do import send_button

# Half a row shows that there are more.
_ORDERS_IN_VIEW = 10.5


def show_downloads(plan: Plan) -> None:
    job_id, store = session.job_id(), session.browser_tab().store

    def calendar() -> bytes:
        key, sent = f"calendar events of {job_id}", {}
        with suppress(StoreError):
            sent = store.recall_mapping(key)
        content = as_calendar(plan, job_id, datetime.now(UTC), sent)
        with suppress(StoreError):
            store.remember(key, json.dumps(sent))
        return content

    with st.popover("Download", icon=":material/download:"):
        for label, ending, build in (
            ("Excel", ".xlsx", partial(downloads.as_workbook, plan)),
            ("CSV", ".csv", partial(downloads.as_csv, plan)),
            ("Calendar", ".ics", calendar),
        ):
            name = file_name(f"{plan.project.name} plan", ending)
            download_button(label, build, name, key=f"download {label}", width="stretch")


def show_orders(plan: Plan) -> None:
    """The orders to place in a list, and beside it the chosen one: at first, the next."""
    _offer_shipping_time(plan)
    if plan.to_send:
        listed, opened = st.container(key="orders-to-place").columns([42, 58])
        with listed:
            order = _chosen_order(plan)
        with opened:
            st.markdown(f"**{literal(tables.order_title(plan, order))}**")
            show_new_order(
                plan, order, session.job_key(order_key(plan, order)), inputs.save_and_rerun
            )
    for reserve in (each for each in plan.reserves if each.chance < 1):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            words = literal(reserve_with_its_cost(plan, reserve))
            st.markdown(f":orange-badge[Fallback] {words}", width="stretch")
            key = session.job_key(order_key(plan, reserve.order))
            send_button(
                key, partial(show_new_order, plan, reserve.order, key, inputs.save_and_rerun)
            )
    statuses = [line.status for line in plan.lines]
    if stocked := statuses.count(Status.IN_STOCK):
        st.caption(f"Stock covers {wording.count(stocked, 'part')}.")
    if placed := len(plan.project.purchase_orders):
        link_to("track", f"Track the {wording.count(placed, 'order')} that you have placed")


def _chosen_order(plan: Plan) -> NewOrder:
    table = pd.DataFrame(
        {
            "Order by": each.order_date,
            "Supplier": wording.supplier(each.supplier),
            "Spend": each.spend,
        }
        for each in plan.to_send
    )
    # The choice is a row's number, so it must not outlive this list.
    key = session.job_key(f"orders {hash(tuple(order_key(plan, x) for x in plan.to_send))}")

    def choose_whole_row() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            st.session_state[key] = {"selection": {"rows": [row], "cells": []}}

    event = show_table(
        table,
        plan.project.currency,
        amounts=["Spend"],
        column_config={"Supplier": st.column_config.TextColumn(width=140)},
        height=table_height(min(len(table), _ORDERS_IN_VIEW)),
        key=key,
        on_select=choose_whole_row,
        selection_mode=["single-row-required", "single-cell"],
    )
    chosen: int = event["selection"]["rows"][0]
    return plan.to_send[chosen]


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
        if st.button(f"Use {wording.days(SHIPPING_DAYS)} of shipping instead"):
            edit = partial(shelf.with_shipping_time, parts=parts)
            inputs.save_and_rerun(edit, "the shipping times")


def show_reason(plan: Plan) -> None:
    choice, pin = st.columns([2, 1])
    with choice:
        part = pick_part(plan, tables.parts_by_order(plan), "explained part")
    line = plan.lines[part]
    if line.to_place:
        with pin:
            inputs.day(
                "Pin its order date",
                line.component.pinned_date,
                partial(_pinned, part),
                key=f"pin {line.component.id}",
                help="The other dates are then planned around it. Clear the date to unpin it.",
            )
    st.markdown(literal(derived(reasons, plan)[part]))


def _pinned(part: int, project: Project, day: object) -> Project:
    return with_components(project, {part: {"pinned_date": day}})
