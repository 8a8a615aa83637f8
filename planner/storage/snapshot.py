"""The desk, its jobs and its orders as they were stored at one moment."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from planner.desk.book import Book, BookOrder
from planner.desk.model import Desk, Entry
from planner.desk.office import Office
from planner.project import StoredHistory
from planner.storage.revisions import Content, Saved, Version, listed_as, order_record

# A record as it was loaded, and what it is to become.
Write = tuple[Version[Any], Content]


@dataclass(frozen=True)
class Books:
    """
    Attributes:
        jobs, orders: By the ids of their records. A deleted order's record has no content.
        unreadable: The name and the fault of each job that could not be opened.
    """

    owner: str = ""
    desk: Version[Desk] = field(default_factory=lambda: Version("", 0, Desk()))
    jobs: Mapping[str, Saved] = field(default_factory=dict)
    orders: Mapping[str, Version[BookOrder | None]] = field(default_factory=dict)
    unreadable: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @cached_property
    def records(self) -> dict[str, Version[Any]]:
        return {self.desk.id: self.desk, **self.jobs, **self.orders}

    @cached_property
    def versions(self) -> dict[str, int]:
        return {record: each.version for record, each in self.records.items()}

    @property
    def order_versions(self) -> dict[str, int]:
        return {record: each.version for record, each in self.orders.items()}

    @cached_property
    def book(self) -> Book:
        return Book({order.id: order for each in self.orders.values() if (order := each.content)})

    def office(self, today: date, recorded: StoredHistory | None = None) -> Office:
        entries = {job: saved.content for job, saved in self.jobs.items()}
        return Office(self.desk.content, entries, today, recorded, self.book)

    def writes(self, office: Office) -> list[Write]:
        """What must be stored for this to become `office`.

        A job is stored again with its orders, so that its undo and its version follow them.
        """
        orders = self.order_writes(office.book)
        served = {job for old, new in orders for job in _affected(old.content, new)}
        writes: list[Write] = [
            (old or Saved(job, 0, entry), entry)
            for job, entry in office.entries.items()
            if not (old := self.jobs.get(job)) or old.content != entry or job in served
        ]
        if office.desk != self.desk.content or (orders and not writes):
            writes.append((self.desk, office.desk))
        return writes + orders

    def order_writes(self, book: Book) -> list[Write]:
        old, writes = self.book.orders, list[Write]()
        for key in () if book is self.book else {**old, **book.orders}:
            if (order := book.orders.get(key)) is not old.get(key) and order != old.get(key):
                record = order_record(key, self.owner)
                writes.append((self.orders.get(record) or Version(record, 0, None), order))
        return writes

    def with_stored(self, stored: Iterable[Version[Any]]) -> "Books":
        desk, jobs, orders = self.desk, dict(self.jobs), dict(self.orders)
        for each in stored:
            if isinstance(each.content, Desk):
                desk = each
            elif isinstance(each.content, Entry):
                jobs[each.id] = each if isinstance(each, Saved) else Saved(**vars(each))
            else:
                orders[each.id] = each
        return replace(self, desk=desk, jobs=jobs, orders=orders)

    def changes_since(self, earlier: "Books", records: Collection[str]) -> list[str]:
        """What was last done to those of these records that have moved on, as Undo words it."""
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
    """The jobs with a share of an order, but not those for which only others' shares changed."""

    def as_seen_by(job: str, order: Content) -> object:
        if not isinstance(order, BookOrder):
            return None
        lines = [({**x.__dict__, "shares": x.share(job)}) for x in order.lines]
        return {**order.__dict__, "costs": order.costs.get(job), "lines": lines}

    jobs = {job for order in (old, new) if isinstance(order, BookOrder) for job in order.jobs}
    if old is None or new is None:
        return jobs
    return {job for job in jobs if as_seen_by(job, old) != as_seen_by(job, new)}
