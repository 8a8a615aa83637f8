"""`kit-planner import`: do for the saved work what an upload on a page does."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import pandas as pd

from planner import wording
from planner.cli.output import print_utf_8, remark, say
from planner.desk.desk import Desk
from planner.desk.erp import Difference, compare, with_differences
from planner.desk.jobs import as_uploaded, twin_of, with_job
from planner.desk.model import Topic
from planner.desk.resplitting import MISSING
from planner.desk.sharing import with_shares
from planner.desk.stock_list import counts_of, maybe_picked, received_among, with_list
from planner.errors import InputError
from planner.files import OrderLines, StockList, read_order_lines, read_stock
from planner.files.history.reader import history_from, open_history
from planner.files.options import Options
from planner.history import History
from planner.names import name_key
from planner.project import Project, StoredHistory
from planner.project.history_merge import merge_histories
from planner.report.downloads import json_bytes
from planner.report.open_orders import difference_in_words
from planner.report.result import planning_day
from planner.storage.daily import desk_of
from planner.storage.file import read_project
from planner.storage.snapshot import Snapshot
from planner.storage.store import ConflictError, Store, StoreError, database_path, new_id

# If a buyer saves while the file is being compared, it is compared again.
_ATTEMPTS = 5
# Parts that leave the stores this close to their job's kit date are taken to be picked for it.
_PICKING = timedelta(days=14)
# The terms of a job that the desk has changed since it was imported, not the file.
_THE_DESKS = {"order_cost", "holding_rate", "ordered_kits", "ordered_demand"}


@dataclass
class Outcome:
    """What an import does: the desk after it, and how many lines it adds, changes or leaves.

    `undecided` has a sentence for each thing that it leaves for the buyer to decide.
    """

    desk: Desk
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    undecided: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def run(options: argparse.Namespace) -> int:
    """Import the file, and give the exit status: 1 if anything is left undecided."""
    today = planning_day(options.today, "--today")
    for flag, kind in (("trust", "orders"), ("receipts", "stock")):
        if getattr(options, flag) and options.kind != kind:
            raise InputError(f"--{flag} is only for importing {kind}.")
    try:
        outcome = _saved(_reader(options, today), options, today)
    except StoreError as error:
        raise InputError(f"Nothing was imported: {error}.") from None
    counts = {name: getattr(outcome, name) for name in ("added", "changed", "unchanged")}
    counts["undecided"] = len(outcome.undecided)
    notes = [f"Undecided: {each}" for each in outcome.undecided] + outcome.warnings
    if options.json:
        print_utf_8(json_bytes(counts | {"warnings": notes}))
    else:
        remark(*notes)
        summary = ", ".join(f"{count:,} {name}" for name, count in counts.items())
        say(f"{options.file.name}: {summary}." + " Nothing was saved." * options.dry_run)
    return int(bool(outcome.undecided))


def _reader(options: argparse.Namespace, today: date) -> Callable[[Desk], Outcome]:
    """Read the file, and give a function that works out its effect on a desk."""
    path: Path = options.file
    match options.kind:
        case "project":
            return partial(_project, read_project(path))
        case "history":
            orders, receipts = open_history(path, None, Options(), None, None, None)
            return partial(_history, history_from(orders, None, receipts, today), path.name)
        case "stock":
            return partial(_stock, read_stock(path, today), options.receipts)
    return partial(_orders, read_order_lines(path, today=today), options.trust)


def _saved(effect: Callable[[Desk], Outcome], options: argparse.Namespace, today: date) -> Outcome:
    """Work out the effect on the saved desk and, unless this is a dry run, save it."""
    store = Store(database_path(), "local")
    if options.dry_run and not store.path.exists():
        return effect(Snapshot().desk(today))
    for _ in range(_ATTEMPTS):
        snapshot = store.snapshot()
        if snapshot.unreadable:
            raise StoreError(next(iter(snapshot.unreadable.values()))[1])
        outcome = effect(desk_of(store, snapshot, today, keep=False))
        writes = snapshot.writes(outcome.desk)
        if options.dry_run or not writes:
            return outcome
        try:
            store.commit(writes, f"the import of {options.file.name}", snapshot)
        except ConflictError:
            continue
        return outcome
    raise StoreError("somebody kept saving changes meanwhile. Try again")


def _project(project: Project, desk: Desk) -> Outcome:
    if twin := twin_of(desk, project) or _same_job(desk, project):
        if _differs(desk, twin, project):
            reason_to_ask = f"{desk.name(twin)} is saved already, and differs from the file."
            return Outcome(desk, undecided=[f"{reason_to_ask} To replace it, delete it first."])
        return Outcome(desk, unchanged=1)
    (job, warnings), job_id = as_uploaded(desk, project), new_id()
    after = with_job(desk, job_id, job, apart=project.made_up)
    if not project.made_up:
        after = with_shares(after, job_id)
        settled = after.settled(job_id)
        topics = {
            "calendar": settled.calendar != project.calendar,
            "costs": settled.order != project.order,
        }
        if overruled := [name for name, differs in topics.items() if differs]:
            warnings.append(
                f"{project.name} takes the {' and '.join(overruled)} that your jobs share, "
                "not those in its file."
            )
    return Outcome(after, added=1, warnings=warnings)


def _same_job(desk: Desk, project: Project) -> str | None:
    """The saved job with this file's name and due date, if the file has no id.

    That way, importing such a file again adds no second job.
    """
    named = (job_id for job_id in desk.live + desk.quotes if desk.name(job_id) == project.name)
    alike = (
        job_id
        for job_id in named
        if desk.jobs[job_id].project.order.due_date == project.order.due_date
    )
    return None if project.id else next(alike, None)


def _differs(desk: Desk, job_id: str, project: Project) -> bool:
    """Whether the file has terms, parts or orders that the saved job does not."""

    def summary(each: Project) -> object:
        parts = [part.model_copy(update={"on_hand": 0}) for part in each.components]
        return each.order.model_dump(exclude=_THE_DESKS), parts

    known = desk.with_orders(job_id)
    ordered = [
        {(x.part_id, order.ordered_on) for order in each.purchase_orders for x in order.lines}
        for each in (known, project)
    ]
    return summary(known) != summary(project) or not ordered[0] >= ordered[1]


def _history(export: History, name: str, desk: Desk) -> Outcome:
    warnings, settings = [*export.warnings, *left_out(export.left_out)], desk.settings
    warnings += not_shared(desk, Topic.HISTORY)
    if settings.history is None:
        after = desk.with_settings(history=StoredHistory(export, name), ignored_rows=())
        return Outcome(after, added=len(export.orders), warnings=warnings)
    merge = merge_histories(settings.history.history, export, settings.ignored_rows, desk.today)
    if merge.history is not settings.history.history:
        stored = StoredHistory(merge.history, name)
        desk = desk.with_settings(history=stored, ignored_rows=merge.ignored_rows)
    changed = merge.closed + merge.cancelled + merge.changed
    return Outcome(desk, merge.added, changed, merge.unchanged, warnings=warnings)


def _stock(found: StockList, receipts: str | None, desk: Desk) -> Outcome:
    counts = counts_of(desk, found)
    warnings = [*found.warnings, *left_out(found.left_out), *not_shared(desk, Topic.STOCK)]
    if not receipts and (both := received_among(desk, counts)):
        question = (
            f"Your jobs have received {wording.listed(both)}. Say whether the list counts those "
            "pieces, with --receipts included or --receipts excluded."
        )
        return Outcome(desk, undecided=[question], warnings=warnings)
    picked = [job_id for job_id, looks_so in maybe_picked(desk, counts).items() if looks_so]
    newly = [job_id for job_id in picked if not desk.jobs[job_id].link.picked]
    if early := [job_id for job_id in newly if desk.kit_dates[job_id] > desk.today + _PICKING]:
        question = (
            f"The parts for {wording.listed(list(map(desk.name, early)))} are gone from the list, "
            "long before they are needed. Upload it on the Stock tab, and say if they were picked."
        )
        return Outcome(desk, undecided=[question], warnings=warnings)
    if newly:
        names = wording.listed(list(map(desk.name, newly)))
        warnings.append(f"The list seems to be from after the picking of {names}, and is taken so.")
    after = with_list(desk, counts, has_receipts=receipts == "included", picked=picked)
    old, new = desk.settings.stock.rows, after.settings.stock.rows
    changed = sum(old[key][1] != new.get(key, ("", 0))[1] for key in old)
    same = sum(old.get(key := name_key(part), ("", None))[1] == new[key][1] for part, _ in counts)
    return Outcome(after, len(new.keys() - old.keys()), changed, same, warnings=warnings)


def _orders(report: OrderLines, trust: bool, desk: Desk) -> Outcome:
    found = compare(desk, report)
    trusted = [each for each in found.differences if trust and _can_be_trusted(each)]
    taken = {x.subject: x for x in found.differences if not x.reason_to_ask or x in trusted}
    outcome = Outcome(with_differences(desk, taken.values()), unchanged=found.unchanged)
    outcome.added = sum(not each.old for each in taken.values())
    outcome.changed = sum(each.lines for each in taken.values() if each.old)
    left = [each for each in found.differences if each.reason_to_ask and each not in trusted]
    outcome.undecided = [
        *found.faults,
        *(
            f"{x.title}: {x.reason_to_ask} ({difference_in_words(desk, x)}?)."
            for x in left
            if not x.optional
        ),
        *(
            f"{each.title} could be for {wording.listed(list(map(desk.name, each.jobs)))}."
            for each in found.questions
        ),
    ]
    outcome.warnings = [*report.warnings, *left_out(report.left_out), *found.notes]
    if unneeded := [each.title for each in left if each.optional]:
        outcome.warnings.append(f"Left out, as no job needs it: {wording.listed(unneeded, 5)}.")
    return outcome


def _can_be_trusted(difference: Difference) -> bool:
    """Whether `--trust` takes a difference that is in question.

    Not even a complete report says what became of a line that is gone long before it is due, or of
    an order that the ERP has not been given yet.
    """
    if difference.reason_to_ask.startswith(MISSING):
        return bool(difference.number) and difference.reason_to_ask == MISSING
    return bool(difference.old)


def left_out(rows: pd.DataFrame) -> list[str]:
    """A warning about the rows that a reader left out, if there are any."""
    if rows.empty:
        return []
    first = rows.iloc[0]
    count = wording.count(len(rows), "row")
    return [f"Left out {count}, starting with row {first['row']}: {first['reason']}"]


def not_shared(desk: Desk, topic: Topic) -> list[str]:
    """A warning about the live jobs that keep their own `topic`, if there are any."""
    apart = [
        desk.name(job_id) for job_id in desk.live if topic not in desk.jobs[job_id].link.shares
    ]
    if not apart:
        return []
    return [f"The {topic} is not shared with {wording.listed(apart)}. See the Jobs page."]
