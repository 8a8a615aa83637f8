"""The desk, its jobs and its orders as they were stored at one moment."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from planner.desk.book import Book, BookOrder
from planner.desk.desk import Desk
from planner.desk.model import Job, Settings
from planner.project import StoredHistory
from planner.storage.revisions import Content, Saved, Version, listed_as, order_record

# A record as it was loaded, and what it is to become.
Write = tuple[Version[Any], Content]


@dataclass(frozen=True)
class Snapshot:
    """A desk as it was stored at one moment: its settings, jobs and orders, with their versions.

    Attributes:
        jobs, orders: By the ids of their records. A deleted order's record has no content.
        unreadable: The name and the fault of each job that could not be opened.
    """

    owner: str = ""
    settings: Version[Settings] = field(default_factory=lambda: Version("", 0, Settings()))
    jobs: Mapping[str, Saved] = field(default_factory=dict)
    orders: Mapping[str, Version[BookOrder | None]] = field(default_factory=dict)
    unreadable: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @cached_property
    def records(self) -> dict[str, Version[Any]]:
        return {self.settings.id: self.settings, **self.jobs, **self.orders}

    @cached_property
    def versions(self) -> dict[str, int]:
        return {record: each.version for record, each in self.records.items()}

    @property
    def order_versions(self) -> dict[str, int]:
        return {record: each.version for record, each in self.orders.items()}

    @cached_property
    def book(self) -> Book:
        return Book({order.id: order for each in self.orders.values() if (order := each.content)})

    def desk(self, today: date, recorded: StoredHistory | None = None) -> Desk:
        jobs = {job_id: saved.content for job_id, saved in self.jobs.items()}
        return Desk(self.settings.content, jobs, today, recorded, self.book)

    def writes(self, desk: Desk) -> list[Write]:
        """The records to store so that this snapshot becomes `desk`.

        A job is stored again with its orders, so that its undo and its version follow them.
        """
        orders = self.order_writes(desk.book)
        served = {job_id for old, new in orders for job_id in _affected(old.content, new)}
        writes: list[Write] = [
            (old or Saved(job_id, 0, job), job)
            for job_id, job in desk.jobs.items()
            if not (old := self.jobs.get(job_id)) or old.content != job or job_id in served
        ]
        if desk.settings != self.settings.content or (orders and not writes):
            writes.append((self.settings, desk.settings))
        return writes + orders

    def order_writes(self, book: Book) -> list[Write]:
        """The orders to store so that this snapshot's order book becomes `book`."""
        old, writes = self.book.orders, list[Write]()
        for key in () if book is self.book else {**old, **book.orders}:
            if (order := book.orders.get(key)) is not old.get(key) and order != old.get(key):
                record = order_record(key, self.owner)
                writes.append((self.orders.get(record) or Version(record, 0, None), order))
        return writes

    def with_stored(self, stored: Iterable[Version[Any]]) -> "Snapshot":
        """The snapshot with these newer versions of its records."""
        settings, jobs, orders = self.settings, dict(self.jobs), dict(self.orders)
        for each in stored:
            if isinstance(each.content, Settings):
                settings = each
            elif isinstance(each.content, Job):
                jobs[each.id] = each if isinstance(each, Saved) else Saved(**vars(each))
            else:
                orders[each.id] = each
        return replace(self, settings=settings, jobs=jobs, orders=orders)

    def changes_since(self, earlier: "Snapshot", records: Collection[str]) -> list[str]:
        """The last change to each of these records since `earlier`, in Undo's words."""
        changes = []
        for old in filter(None, map(earlier.records.get, records)):
            new, name = self.records.get(old.id), listed_as(old.content)[0]
            if new is None:
                changes.append(f"closing or deleting {name}")
            elif new.version == old.version:
                continue
            elif new.step < old.step and old.last_change:
                changes.append(f"undoing {old.last_change}")
            else:
                changes.append(new.last_change or f"a change to {name}")
        return list(dict.fromkeys(changes))


def _affected(old: Content, new: Content) -> set[str]:
    """The jobs that a change to an order touches. A change to another job's share does not."""

    def as_seen_by(job_id: str, order: Content) -> object:
        if not isinstance(order, BookOrder):
            return None
        lines = [({**x.__dict__, "shares": x.share(job_id)}) for x in order.lines]
        return {**order.__dict__, "costs": order.costs.get(job_id), "lines": lines}

    jobs = {job_id for order in (old, new) if isinstance(order, BookOrder) for job_id in order.jobs}
    if old is None or new is None:
        return jobs
    return {job_id for job_id in jobs if as_seen_by(job_id, old) != as_seen_by(job_id, new)}
