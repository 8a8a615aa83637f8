"""The morning view: where each live job stands, then one list of what to do."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk.desk import Desk
from planner.desk.looks import LOOKS_KEY, Looks, looks_json, parse_looks, with_looks
from planner.desk.morning import Morning, morning_of
from planner.desk.sharing import with_shares
from planner.report import morning as report
from planner.report import tables
from planner.report.quantity import at_odds_with_the_order
from planner.ui import charts, projects, session
from planner.ui.desk.changing import change
from planner.ui.desk.closing import show_close
from planner.ui.desk.tasks import show_tasks
from planner.ui.downloads import download_button
from planner.ui.results import progress_bar
from planner.ui.text import literal

_JOBS_AT_ONCE = 8
_WIDTHS = (24, 15, 13, 13, 35)


def show_morning() -> None:
    browser_tab = session.browser_tab()
    if browser_tab.failure and not browser_tab.desk.live:
        st.markdown("#### The saved jobs cannot be read.")
        return
    if not browser_tab.desk.live and not browser_tab.snapshot.unreadable:
        st.markdown("#### There is no live job yet.")
        st.markdown(
            "A job is saved as soon as you start or change it. This page then says each "
            "morning what to order and whom to chase, across all of them."
        )
        _show_quotes(browser_tab.desk)
        projects.project_upload()
        return
    with progress_bar("Planning your jobs…") as progress:
        morning = morning_of(browser_tab.desk, browser_tab.snapshot.unreadable, progress)
    tasks, looks = report.tasks_of(morning), _looks(morning)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.markdown(f"#### {literal(report.headline(morning, tasks))}", width="stretch")
        workbook = partial(report.as_workbook, morning, tasks, looks)
        name = f"To do {morning.desk.today}.xlsx"
        download_button("Excel", workbook, name, key="morning workbook")
    with st.container(gap="xsmall", key="rows-of-jobs"):
        labels = ("Job", "Due", tables.ON_TIME, "Can build now", "Next step")
        for column, label in zip(st.columns(_WIDTHS), labels, strict=True):
            column.caption(label)
        # A job in trouble is never on a later page than one that is not.
        jobs = list(morning.jobs)
        if len(jobs) > _JOBS_AT_ONCE:
            jobs.sort(
                key=lambda job_id: (
                    job_id in morning.standings and morning.standings[job_id].look.on_time >= 0.5
                )
            )
        rows = st.container(gap="xsmall")
        for job_id in charts.paged(jobs, "jobs", _JOBS_AT_ONCE):
            with rows:
                _show_job(morning, job_id, tasks, looks)
    show_tasks(morning, tasks)
    _show_quotes(morning.desk)
    _offer_the_desk(morning.desk)


def _show_quotes(desk: Desk) -> None:
    """Links to the open quotes, any of which may have been won."""
    if desk.quotes:
        shown = charts.paged(desk.quotes, "quotes", _JOBS_AT_ONCE)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Quotes waiting for an answer:", width="content")
            for job_id in shown:
                label = f":primary[{literal(desk.name(job_id))}]"
                projects.open_button(job_id, label, "plan", type="tertiary")


def _show_job(morning: Morning, job_id: str, tasks: list[report.Task], looks: Looks) -> None:
    standing, job = morning.standings.get(job_id), morning.desk.jobs.get(job_id)
    name, due, chance, kits, step = st.columns(_WIDTHS, vertical_alignment="center")
    with name:
        page = "order" if not standing else "track" if standing.plan.project.under_way else "plan"
        projects.open_button(
            job_id, f":primary[**{literal(morning.jobs[job_id])}**]", page, type="tertiary"
        )
    if job and job.project.order.due_date:
        due.markdown(wording.day(job.project.order.due_dates[0]))
    if standing is None:
        step.markdown(f":orange[{literal(morning.unplanned[job_id])}]")
        return
    plan, look = standing.plan, standing.look
    late = (plan.latest_release.ship_date(0.5) - plan.latest_release.due).days
    percent = f"**{wording.percent(look.on_time)}**"
    chance.markdown(f":red[{percent}, likely {wording.days(late)} late]" if late else percent)
    kits.markdown(f"{standing.buildable:,} of {plan.quantity:,}")
    with step, st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(literal(report.next_step(job_id, plan, tasks)), width="content")
        over = standing.buildable == plan.quantity or plan.dates.dues[-1] < plan.dates.today
        if over:
            show_close(job_id, key=f"shipped {job_id}")
    if remarks := literal(report.remarks(job_id, standing, looks)):
        st.caption(f":red[{remarks}]" if at_odds_with_the_order(plan) else remarks)


def _looks(morning: Morning) -> Looks:
    """How each job stood when this browser last looked. Today's standing is stored."""
    visitor = session.visitor()
    key = f"{LOOKS_KEY} {visitor.browser}" if visitor.team else LOOKS_KEY
    known = parse_looks(session.recall(key))
    looks = with_looks(known, {job_id: each.look for job_id, each in morning.standings.items()})
    if looks != known:
        session.remember(key, looks_json(looks))
    return looks


def _offer_the_desk(desk: Desk) -> None:
    """Offer to let the jobs that have their own settings share the desk's."""
    jobs = {job_id: desk.jobs[job_id] for job_id in desk.live}
    apart = [
        job_id for job_id, job in jobs.items() if not job.link.shares and not job.project.made_up
    ]
    if not apart:
        return

    def handed_over(desk: Desk) -> Desk:
        for job_id in apart:
            desk = with_shares(desk, job_id)
        return desk

    with st.container(horizontal=True, vertical_alignment="center", border=True):
        names = literal(wording.listed(list(map(desk.name, apart))))
        st.markdown(
            f"These jobs have settings of their own: {names}. Jobs can instead share one history, "
            "calendar, stock list and set of suppliers' terms and costs.",
            width="stretch",
        )
        help_text = (
            "Histories are joined. Where settings differ, the shared ones or the first job's stay."
        )
        if st.button("Share settings", help=help_text):
            change(handed_over, "sharing the settings")
