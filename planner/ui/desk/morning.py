"""The morning view: where each live job stands, then one list of what to do."""

from functools import partial

import streamlit as st

from planner import wording
from planner.desk.looks import LOOKS_KEY, Looks, looks_json, parse_looks, with_looks
from planner.desk.morning import Morning, morning_of
from planner.desk.office import Office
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
    workspace = session.workspace()
    if workspace.failure and not workspace.office.live:
        st.markdown("#### The saved jobs cannot be read.")
        return
    if not workspace.office.live and not workspace.books.unreadable:
        st.markdown("#### There is no live job yet.")
        st.markdown(
            "A project is saved as soon as you start or change it. This page then says each "
            "morning what to order and whom to chase, across all of them."
        )
        projects.project_upload()
        return
    with progress_bar("Planning your jobs…") as progress:
        morning = morning_of(workspace.office, workspace.books.unreadable, progress)
    tasks, looks = report.tasks_of(morning), _looks(morning)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.markdown(f"#### {literal(report.headline(morning, tasks))}", width="stretch")
        workbook = partial(report.as_workbook, morning, tasks, looks)
        name = f"To do {morning.office.today}.xlsx"
        download_button("Excel", workbook, name, key="morning workbook")
    with st.container(gap="xsmall", key="jobs"):
        labels = ("Job", "Due", tables.ON_TIME, "Can build now", "Next step")
        for column, label in zip(st.columns(_WIDTHS), labels, strict=True):
            column.caption(label)
        # A job in trouble is never on a later page than one that is not.
        jobs = list(morning.jobs)
        if len(jobs) > _JOBS_AT_ONCE:
            jobs.sort(
                key=lambda job: (
                    job in morning.standings and morning.standings[job].look.on_time >= 0.5
                )
            )
        rows = st.container(gap="xsmall")
        for job in charts.paged(jobs, "jobs", _JOBS_AT_ONCE):
            with rows:
                _show_job(morning, job, tasks, looks)
    show_tasks(morning, tasks)
    _offer_the_desk(morning.office)


def _show_job(morning: Morning, job: str, tasks: list[report.Task], looks: Looks) -> None:
    standing, entry = morning.standings.get(job), morning.office.entries.get(job)
    name, due, chance, kits, step = st.columns(_WIDTHS, vertical_alignment="center")
    with name:
        page = "order" if not standing else "track" if standing.plan.project.under_way else "plan"
        projects.open_button(
            job, f":primary[**{literal(morning.jobs[job])}**]", page, type="tertiary"
        )
    if entry and entry.project.order.due_date:
        due.markdown(wording.day(entry.project.order.due_date))
    if standing is None:
        step.markdown(f":orange[{literal(morning.unplanned[job])}]")
        return
    plan, look = standing.plan, standing.look
    late = (look.ships - plan.dates.due).days
    percent = f"**{wording.percent(look.on_time)}**"
    chance.markdown(f":red[{percent}, {wording.days(late)} late]" if late else percent)
    kits.markdown(f"{standing.buildable:,} of {plan.quantity:,}")
    with step, st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(literal(report.next_step(job, plan, tasks)), width="content")
        over = standing.buildable == plan.quantity or plan.dates.due < plan.dates.today
        if over:
            show_close(job, key=f"shipped {job}")
    if remarks := literal(report.remarks(job, standing, looks)):
        st.caption(f":red[{remarks}]" if at_odds_with_the_order(plan) else remarks)


def _looks(morning: Morning) -> Looks:
    visitor = session.visitor()
    key = f"{LOOKS_KEY} {visitor.browser}" if visitor.team else LOOKS_KEY
    known = parse_looks(session.recall(key))
    looks = with_looks(known, {job: each.look for job, each in morning.standings.items()})
    if looks != known:
        session.remember(key, looks_json(looks))
    return looks


def _offer_the_desk(office: Office) -> None:
    entries = {job: office.entries[job] for job in office.live}
    apart = [
        job for job, entry in entries.items() if not entry.link.shares and not entry.project.made_up
    ]
    if not apart:
        return

    def handed_over(office: Office) -> Office:
        for job in apart:
            office = with_shares(office, job)
        return office

    with st.container(horizontal=True, vertical_alignment="center", border=True):
        names = literal(wording.listed(list(map(office.name, apart))))
        st.markdown(
            f"Not on the desk yet: {names}. Jobs on the desk share one history, calendar, stock "
            "list and set of suppliers' terms and costs.",
            width="stretch",
        )
        help_text = (
            "Histories are joined. Where settings differ, the desk's or the first job's stand."
        )
        if st.button("Hand to the desk", help=help_text):
            change(handed_over, "handing jobs to the desk")
