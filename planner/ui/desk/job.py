"""The open job: its name, what it shares, and repeating or closing it."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk.jobs import reopened, repeated
from planner.desk.model import Job, Link, Topic
from planner.desk.recorded import ENOUGH_ALONE
from planner.desk.sharing import with_shares
from planner.errors import InputError
from planner.files.cells.typed import typed_count
from planner.project.fields import with_remark
from planner.project.labels import demand_in_words
from planner.storage.daily import read_orders_again
from planner.storage.store import Saved
from planner.ui import inputs, projects, session
from planner.ui.desk.changing import change
from planner.ui.desk.closing import show_close
from planner.ui.desk.company import show_company
from planner.ui.navigation import go_to
from planner.ui.order.fields import job_field
from planner.ui.text import literal


def show_job() -> None:
    browser_tab = session.browser_tab()
    saved, name = browser_tab.saved, browser_tab.own.name
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=300):
            job_field("name")
        with st.popover("Repeat this job", icon=":material/content_copy:"):
            _show_repeat(saved.content if saved else Job(browser_tab.own, Link()))
        projects.offer_download(key="download project")
        with (box := st.popover("Your company", key="company", on_change="rerun")):
            if box.open:
                show_company()
        if saved and saved.content.link.closed:
            if st.button("Make it a new job" if saved.content.link.rescued else "Reopen"):
                change(partial(reopened, job_id=saved.id), f"reopening {name}")
        elif saved and not saved.project.is_quote:
            show_close(saved.id, key="close")
    if saved and not saved.project.made_up and not saved.content.link.closed:
        _show_sharing(saved)


def _show_repeat(job: Job) -> None:
    order = job.project.order
    st.caption("A new job with these parts and settings, and no orders.")
    with st.form(f"repeat {session.address()}", border=False):
        name = st.text_input("Name", with_remark(job.project.name, "repeat"), autocomplete="off")
        due = inputs.unsaved_day("New due date", width="stretch")
        before = f"As before: {demand_in_words(order.demand)}" if order.demand else ""
        quantity = st.text_input("New quantity", placeholder=before, autocomplete="off")
        if not st.form_submit_button("Start the repeat job", type="primary"):
            return
    try:
        units = inputs.read_field("New quantity", typed_count, quantity)
        session.browser_tab().start_job(repeated(job, name, due, units))
    except InputError as error:
        st.error(literal(error))
        return
    go_to("plan" if due else "order")


def _show_sharing(saved: Saved) -> None:
    shares = saved.content.link.shares
    st.caption(
        "Tick what this job should share with your other jobs. A change to a shared setting, on "
        "any page, changes it for all of them."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = {
            topic
            for topic in Topic
            if st.checkbox(
                projects.TOPICS[topic].capitalize(),
                topic in shares,
                key=f"{topic} of {saved.id} {saved.version}",
            )
        }
        if not shares and st.button("Share all"):
            chosen = set(Topic)
    if chosen != shares:
        change(partial(with_shares, job_id=saved.id, topics=chosen), "what the job shares")
    if Topic.HISTORY in shares:
        _show_recorded()


def _show_recorded() -> None:
    browser_tab = session.browser_tab()
    desk = browser_tab.desk
    lines = len(desk.recorded.history.orders) if desk.recorded else 0
    joined = wording.count(lines, "line")
    words = f"Orders recorded in your jobs join the history each morning: {joined} so far."
    if desk.settings.history is None:
        words += f" With no export beside them, they count once {ENOUGH_ALONE} have arrived."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(words, width="content")
        if st.button("Add today's orders now", type="tertiary"):
            with projects.reported():
                read_orders_again(browser_tab.store)
                session.catch_up()
            st.rerun()
