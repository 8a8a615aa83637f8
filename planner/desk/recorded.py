"""The orders recorded in jobs, as a delivery history."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import lru_cache

import pandas as pd

from planner.desk.model import Desk, Entry, Topic
from planner.errors import InputError
from planner.history import ORDER_COLUMNS, History
from planner.names import name_key
from planner.project import Project, StoredHistory
from planner.project.history_merge import merge_histories
from planner.project.ordering import order_lines

# With no export to join, fewer deliveries than this would be a worse guide than the assumption.
ENOUGH_ALONE = 20
_COLUMNS = [name for name in ORDER_COLUMNS if name != "row"]


def recorded_orders(desk: Desk, entries: Iterable[Entry], today: date) -> StoredHistory | None:
    """Open lines count too, as far as they have waited. Two jobs' shares of a line count as one."""
    names = {name_key(each.name): each.history_name for each in desk.suppliers}
    jobs = [entry.project for entry in entries if Topic.HISTORY in entry.link.shares]
    lines = pd.DataFrame(
        [line for job in jobs for line in _lines(job, names, today)], columns=_COLUMNS
    )
    if lines.empty:
        return None
    same = ["ordered", "supplier", "order_number", "part", "quoted_days"]
    joined = {"days": "max", "is_open": "max", "quantity": "sum", "latest_quoted_days": "max"}
    lines = lines.groupby(same, dropna=False, as_index=False).agg(joined)
    lines = lines.assign(row=lines.index + 2)[list(ORDER_COLUMNS)].astype(ORDER_COLUMNS)
    return StoredHistory(History(lines), "the orders recorded in your jobs")


@lru_cache(maxsize=4)
def with_recorded(
    uploaded: StoredHistory | None, recorded: StoredHistory | None
) -> StoredHistory | None:
    """Each line once. The export's date, warnings and row report still speak of the export."""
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


def _lines(project: Project, names: dict[str, str], today: date) -> Iterator[tuple[object, ...]]:
    for _, order, line, row in order_lines(project):
        start, is_open = order.ordered_on, line.still_due > 0
        if start > today or not line.quantity or (line.closed and line.received < line.quantity):
            continue
        end = today if is_open else max((each.on for each in line.receipts), default=today)
        listed = None if row is None else project.components[row].quoted_days
        quote = listed if line.quoted_days is None else line.quoted_days
        first = (line.promised_on - start).days if line.promised_on else quote
        latest = (line.latest_promise - start).days if line.latest_promise else first
        supplier = names.get(name_key(order.supplier)) or order.supplier
        days = first, (end - start).days
        yield supplier, line.part, start, *days, is_open, order.number, line.quantity, latest
