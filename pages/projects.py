"""Jobs: what to do today across all jobs, their stock and open orders, and keeping them."""

import streamlit as st

import planner.ui.preload  # noqa: F401
from planner.ui import backup, projects, shell
from planner.ui.desk import job, morning, stock
from planner.ui.orders import importing, table

shell.enter()

with st.container(horizontal=True, vertical_alignment="center"):
    st.header("Jobs", width="stretch")
    projects.new_project_button("New job")
with st.container():
    backup.show_restored()
today, on_hand, orders, manage = st.tabs(
    ["Today", "Stock", "Open orders", "Manage"], key="desk tab", on_change="rerun"
)
if today.open:
    with today:
        morning.show_morning()
if on_hand.open:
    with on_hand:
        stock.show_stock()
if orders.open:
    with orders:
        importing.show_import()
        table.show_open_orders()
if manage.open:
    with manage:
        job.show_job()
        projects.project_list()
        projects.project_upload()
        backup.show_backup()
