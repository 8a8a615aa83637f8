"""The order book as a delivery history."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import lru_cache

import pandas as pd

from planner.desk.book import Book, BookOrder
from planner.desk.model import Job, Settings, Topic
from planner.errors import InputError
from planner.history import ORDER_COLUMNS, History
from planner.names import name_key
from planner.project import StoredHistory
from planner.project.history_merge import merge_histories

# With no export to join, fewer deliveries than this would be a worse guide than the assumption.
ENOUGH_ALONE = 20
_COLUMNS = [name for name in ORDER_COLUMNS if name != "row"]


def recorded_orders(
    settings: Settings, book: Book, jobs: Mapping[str, Job], today: date
) -> StoredHistory | None:
    """The order lines of the jobs that share the history, as a history. None if it is empty.

    Open lines count as far as they have waited.
    """
    names = {name_key(each.name): each.history_name for each in settings.suppliers}
    sharing = {job_id for job_id, job in jobs.items() if Topic.HISTORY in job.link.shares}
    orders = [order for order in book.orders.values() if not sharing.isdisjoint(order.jobs)]
    lines = pd.DataFrame(
        [x for each in orders for x in _lines(each, names, today)], columns=_COLUMNS
    )
    if lines.empty:
        return None
    lines = lines.assign(row=lines.index + 2)[list(ORDER_COLUMNS)].astype(ORDER_COLUMNS)
    return StoredHistory(History(lines), "the orders recorded in your jobs")


@lru_cache(maxsize=4)
def with_recorded(
    uploaded: StoredHistory | None, recorded: StoredHistory | None
) -> StoredHistory | None:
    """The uploaded history with the recorded orders added, each line once.

    Its date, warnings and row report still speak of the upload.
    """
    if recorded is None:
        return uploaded
    if uploaded is None:
        return recorded if (~recorded.history.orders["is_open"]).sum() >= ENOUGH_ALONE else None
    try:
        merged = merge_histories(uploaded.history, recorded.history).history
    except InputError:  # The history is full.
        return uploaded
    if merged is uploaded.history:
        return uploaded
    return StoredHistory(replace(uploaded.history, orders=merged.orders), uploaded.file_name)


def _lines(order: BookOrder, names: dict[str, str], today: date) -> Iterator[tuple[object, ...]]:
    start, supplier = order.ordered_on, names.get(name_key(order.supplier)) or order.supplier
    for line in order.lines:
        if start > today or not line.quantity or (line.closed and line.accepted < line.quantity):
            continue
        is_open = line.still_due > 0
        end = today if is_open else max((each.on for each in line.receipts), default=today)
        first = (line.promised_on - start).days if line.promised_on else line.quoted_days
        latest = (line.latest_promise - start).days if line.latest_promise else first
        days = first, (end - start).days, is_open
        yield supplier, line.part, start, *days, order.number, line.quantity, latest, line.line
