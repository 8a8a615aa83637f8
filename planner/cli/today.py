"""`kit-planner today`: what to order and chase, for job files or for the saved jobs."""

import argparse
from datetime import date
from pathlib import Path

from planner import wording
from planner.cli.importing import left_out, not_shared
from planner.cli.output import remark, write_output
from planner.desk.desk import Desk
from planner.desk.jobs import twin_of, with_job
from planner.desk.looks import LOOKS_KEY, Looks, parse_looks, with_looks
from planner.desk.model import Job, Link, Settings, Topic
from planner.desk.morning import morning_of
from planner.desk.stock_list import counts_of, received_among, with_list
from planner.errors import InputError
from planner.files import read_stock
from planner.limits import MAX_LIVE_JOBS
from planner.report import morning as report
from planner.report.downloads import json_bytes
from planner.report.result import planning_day
from planner.storage.daily import desk_of
from planner.storage.file import read_project
from planner.storage.store import Store, StoreError, database_path

# The name and the fault of each job that could not be read.
Unreadable = dict[str, tuple[str, str]]


def run(options: argparse.Namespace) -> None:
    today = planning_day(options.today, "--today")
    ending = options.output.suffix.lower() if options.output else ".txt"
    if ending not in (".xlsx", ".json", ".txt") or (options.json and ending == ".xlsx"):
        raise InputError("--output must end in .xlsx, .json or .txt, and not in .xlsx with --json.")
    if options.projects:
        desk, unreadable, looks = _from_files(options.projects, today, bool(options.stock))
    else:
        desk, unreadable, looks = _from_store(today)
    if options.stock:
        desk = _with_stock(desk, options.stock)
    morning = morning_of(desk, unreadable)
    tasks = report.tasks_of(morning)
    looks = with_looks(looks, {job_id: each.look for job_id, each in morning.standings.items()})
    if options.json or ending == ".json":
        content = json_bytes(report.as_document(morning, tasks))
    elif ending == ".xlsx":
        content = report.as_workbook(morning, tasks, looks)
    else:
        content = report.as_text(morning, tasks, looks).encode()
    write_output(content, options.output, "--output", [*options.projects, options.stock])
    if unreadable:
        raise InputError(" ".join(f"{name}: {fault}" for name, fault in unreadable.values()))


def _from_files(paths: list[Path], today: date, stock: bool) -> tuple[Desk, Unreadable, Looks]:
    """A desk with a job for each file. With `stock`, the jobs share its stock list."""
    desk, unreadable = Desk(Settings(), {}, today), {}
    link = Link(shares=frozenset([Topic.STOCK] * stock))
    for job_id, path in {str(path.resolve()): path for path in paths}.items():
        try:
            project = read_project(path)
        except InputError as error:
            unreadable[str(path)] = path.name, str(error)
            continue
        # Two versions of one job are each planned as they stand.
        apart = twin_of(desk, project) is not None
        desk = with_job(desk, job_id, Job(project, link), apart=apart)
        if sum(job.is_live for job in desk.jobs.values()) > MAX_LIVE_JOBS:
            raise InputError(
                f"The files are past the limit of {MAX_LIVE_JOBS} live jobs. Give fewer at a time."
            )
    return desk, unreadable, {}


def _from_store(today: date) -> tuple[Desk, Unreadable, Looks]:
    store = Store(database_path(), "local")
    if not store.path.exists():
        return Desk(Settings(), {}, today), {}, {}
    try:
        snapshot = store.snapshot()
        desk = desk_of(store, snapshot, today, keep=False)
        return desk, dict(snapshot.unreadable), parse_looks(store.recall(LOOKS_KEY))
    except StoreError as error:
        raise InputError(f"The saved jobs cannot be read: {error}.") from None


def _with_stock(desk: Desk, path: str) -> Desk:
    found = read_stock(path, desk.today)
    counts = counts_of(desk, found)
    warnings = [*found.warnings, *left_out(found.left_out)]
    if both := received_among(desk, counts):
        warnings.append(
            f"Jobs have received {wording.listed(both)}. The stock is taken to be further pieces."
        )
    warnings += not_shared(desk, Topic.STOCK)
    remark(*(f"Warning: {warning}" for warning in warnings))
    picked = [job_id for job_id in desk.live if desk.jobs[job_id].link.picked]
    return with_list(desk, counts, has_receipts=False, picked=picked)
