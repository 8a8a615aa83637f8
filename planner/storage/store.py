"""Jobs, their orders and their desk in SQLite: each saved whole, with its recent past for undo."""

import json
import re
import secrets
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple

from planner.desk.book import BookOrder
from planner.desk.jobs import with_job
from planner.desk.model import Job, Link, Settings
from planner.desk.portions import own_orders
from planner.errors import InputError
from planner.limits import MAX_LIVE_JOBS
from planner.project.model import Project
from planner.storage.checking import check_file, time_saved
from planner.storage.database import FORMAT, connected, database_path, transaction
from planner.storage.faults import ConflictError, DamageError, StoreError, explained
from planner.storage.format_2 import with_step_undone
from planner.storage.revisions import (
    Encoded,
    Fetched,
    Saved,
    Version,
    advance,
    drop_unused,
    listed_as,
    version_of,
)
from planner.storage.snapshot import Snapshot, Write

__all__ = [
    "FORMAT",
    "ConflictError",
    "Listing",
    "Saved",
    "Snapshot",
    "Store",
    "StoreError",
    "database_path",
]

_STEP = "step "
# In a stored job's JSON. A name cannot hold this, as its quotation marks would be escaped.
_QUOTE_MARK = '"status":"quote"'


@dataclass(frozen=True)
class Listing:
    """A job's row in the list of saved jobs."""

    id: str
    name: str
    saved_at: datetime
    deleted: bool
    closed: bool


def new_id() -> str:
    """A random id for a new job."""
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Store:
    """One owner's view of the database. It never sees another owner's jobs or desk."""

    path: Path
    owner: str

    def listings(self) -> list[Listing]:
        """Every job, the last saved first, closed and deleted ones included."""
        with transaction(self.path) as db:
            rows = db.execute(
                "SELECT id, name, saved_at, deleted, kind FROM projects "
                "WHERE owner = ? AND kind NOT IN ('desk', 'order') ORDER BY saved_at DESC",
                (self.owner,),
            ).fetchall()
        return [
            Listing(record, name, time_saved(at), bool(deleted), kind == "closed")
            for record, name, at, deleted, kind in rows
        ]

    def load(self, project_id: str) -> Saved | None:
        """One job with its own settings and its share of the orders."""
        snapshot = self.snapshot(None, project_id)
        if project_id in snapshot.unreadable:
            raise StoreError(snapshot.unreadable[project_id][1])
        saved = snapshot.jobs.get(project_id)
        if saved and (portions := snapshot.desk(date.today()).portions(project_id)):
            orders = own_orders(project_id, saved.project, portions)
            project = saved.project.model_copy(update={"purchase_orders": orders})
            return Saved(
                saved.id,
                saved.version,
                Job(project, saved.content.link),
                saved.last_change,
                saved.step,
            )
        return saved

    def snapshot(self, known: Snapshot | None = None, *also: str, closed: bool = False) -> Snapshot:
        """Read the settings, the orders, the open jobs and the jobs whose ids are in `also`.

        With `closed`, it reads every closed job too. What is unchanged since `known` is not read
        again.
        """
        had = known.records if known and known.owner == self.owner else {}
        found: list[tuple[str, str, Version[Any] | Fetched]] = []
        with transaction(self.path) as db:
            if not had:  # A damaged list would pass for an empty desk.
                check_file(db, "projects")
            query = (
                "SELECT id, name, version, kind FROM projects WHERE owner = ? AND NOT deleted "
                "ORDER BY rowid"
            )
            for record, name, version, kind in db.execute(query, (self.owner,)).fetchall():
                if kind != "closed" or closed or record in also:
                    current = record in had and had[record].version == version
                    each = had[record] if current else Fetched.of(db, record, version, kind)
                    found.append((record, name, each))
        opened, unreadable = [], {}
        for record, name, each in found:
            try:
                opened.append(each.opened() if isinstance(each, Fetched) else each)
            except DamageError as error:
                # One job can be done without. Without the desk or an order, the others are wrong.
                if record.endswith(f" of {self.owner}"):
                    raise
                unreadable[record] = name, str(error)
        blank = had.get(desk_id := f"desk of {self.owner}")
        settings = blank if blank and not blank.version else Version(desk_id, 0, Settings())
        snapshot = Snapshot(self.owner, settings, unreadable=unreadable).with_stored(opened)
        same = known and (known.versions, known.unreadable) == (snapshot.versions, unreadable)
        return known if known and same else snapshot

    def create(self, project: Project) -> Saved:
        """Save a new job that takes nothing from the desk."""
        snapshot, job_id = self.snapshot(), new_id()
        self.commit(
            snapshot.writes(with_job(snapshot.desk(date.today()), job_id, Job(project, Link()))), ""
        )
        saved = self.load(job_id)
        assert saved
        return saved

    def commit(
        self, writes: Sequence[Write], change: str, read: Snapshot | None = None
    ) -> list[Version[Any]]:
        """Save these records as one step, and give their new versions.

        `change` is the words that complete "Undo …", and without them there is no undo. Nothing is
        saved, and ConflictError is raised, if any record has changed since it was loaded, or if any
        order has been placed or changed since the snapshot `read`.
        """
        encoded = [(old, Encoded.of(content)) for old, content in writes]
        with transaction(self.path, write=True) as db:
            step, live = _next_step(db, len(writes)), self._live(db)
            query = "SELECT id, version FROM projects WHERE owner = ? AND kind = 'order'"
            if read and dict(db.execute(query, (self.owner,))) != read.order_versions:
                raise ConflictError
            for old, new in encoded:
                new.save(db, old, self.owner, change, step)
            drop_unused(db)
            self._check_room(db, live)
        return [Version(old.id, old.version + 1, new, change or None, step) for old, new in writes]

    def take_back(self, record: Version[Any]) -> None:
        """Undo a record's last change, in every record that the change touched."""
        if record.last_change is None:
            return
        with transaction(self.path) as db:
            step = self._of_step(db, record)
            latest = [Fetched.of(db, *each[:3]) for each in step if each.kind != "order"]
            earlier = [Fetched.of(db, *each[:3], back=1) for each in step if not each.is_first]
        # An earlier revision that does not open must not become the latest.
        before = {each.record: each.opened(with_orders=True).content for each in earlier}
        exchanged = [] if record.step.startswith(_STEP) else self._old_copies(latest, before)
        with transaction(self.path, write=True) as db:
            live = self._live(db)
            if self._of_step(db, record) != step:
                raise ConflictError
            for each in step:
                if each.is_first:
                    db.execute("DELETE FROM projects WHERE id = ?", (each.id,))
                    continue
                db.execute(
                    "DELETE FROM revisions WHERE project = ?1 AND version = "
                    "(SELECT max(version) FROM revisions WHERE project = ?1)",
                    (each.id,),
                )
                advance(db, each.id, *listed_as(before[each.id]))
            for old, new in exchanged:
                Encoded.of(new).save(db, old, self.owner, "", "")
            drop_unused(db)
            self._check_room(db, live)

    def _old_copies(self, latest: list[Fetched], before: Mapping[str, Any]) -> list[Write]:
        """What undoing a step that was saved in format 1 or 2 does to the order book."""
        snapshot = self.snapshot()
        book = snapshot.book
        for each in (each for each in latest if each.kind != "desk"):
            later = each.opened(with_orders=True).content
            book = with_step_undone(book, each.record, later, before[each.record])
        return snapshot.order_writes(book)

    def set_deleted(self, project_id: str, deleted: bool) -> None:
        """Move a job to the bin, or back."""
        with transaction(self.path, write=True) as db:
            live = self._live(db)
            db.execute(
                "UPDATE projects SET deleted = ? WHERE id = ? AND owner = ? "
                "AND kind IN ('live', 'closed')",
                (deleted, project_id, self.owner),
            )
            self._check_room(db, live)

    def empty_bin(self, *stale_notes: str) -> None:
        """Erase the deleted jobs, their orders, the notes that name one, and these notes."""
        orders = self.snapshot().orders
        with transaction(self.path, write=True) as db:
            query = "SELECT id FROM projects WHERE deleted AND owner = ?"
            jobs = {job_id for (job_id,) in db.execute(query, (self.owner,))}
            for each in orders.values():
                if _goes_with(jobs, each.content, db, each.id):
                    query = "DELETE FROM projects WHERE id = ? AND version = ?"
                    db.execute(query, (each.id, each.version))
            names = db.execute(
                "SELECT DISTINCT id, iif(json_valid(document), json_extract(document, '$.id'), '') "
                "FROM projects JOIN revisions ON project = id WHERE deleted AND owner = ?",
                (self.owner,),
            ).fetchall()
            db.executemany(
                "DELETE FROM notes WHERE owner = ? AND instr(key || value, ?)",
                [(self.owner, name) for name in {*sum(names, stale_notes)} if name],
            )
            db.execute("DELETE FROM projects WHERE deleted AND owner = ?", (self.owner,))
            drop_unused(db)
        # This gives the space back. Without room or time for it, the text is erased all the same.
        with suppress(StoreError), explained(self.path), connected(self.path) as db:
            db.execute("VACUUM")

    def recall(self, key: str) -> str | None:
        """The note that `remember` stored under this key, if any."""
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT value FROM notes WHERE owner = ? AND key = ?", (self.owner, key)
            ).fetchone()
        return str(row[0]) if row else None

    def recall_mapping(self, key: str) -> dict[str, Any]:
        """A note that was stored as JSON. One that is missing or damaged is empty."""
        with suppress(ValueError):
            if isinstance(found := json.loads(self.recall(key) or ""), dict):
                return found
        return {}

    def remember(self, key: str, value: str) -> None:
        """Store a note: a text of the owner's that is no part of a job, and has no undo."""
        with transaction(self.path, write=True) as db:
            db.execute("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", (self.owner, key, value))

    def _live(self, db: sqlite3.Connection) -> int:
        """How many jobs are live. While that is within the limit, it may include open quotes.

        Both are of the kind "live", and only their documents, which are long, tell them apart.
        """
        query = "SELECT count(*) FROM projects WHERE owner = ? AND kind = 'live' AND NOT deleted"
        (count,) = db.execute(query, (self.owner,)).fetchone()
        if count > MAX_LIVE_JOBS:
            query += (
                " AND NOT instr((SELECT document FROM revisions WHERE project = id "
                "ORDER BY version DESC LIMIT 1), ?)"
            )
            (count,) = db.execute(query, (self.owner, _QUOTE_MARK)).fetchone()
        return int(count)

    def _check_room(self, db: sqlite3.Connection, live_before: int) -> None:
        """Refuse a change that takes the number of live jobs past the limit, or further past."""
        if self._live(db) > max(live_before, MAX_LIVE_JOBS):
            raise InputError(
                f"That is past the limit of {MAX_LIVE_JOBS} live jobs. Close or delete one first."
            )

    def _of_step(self, db: sqlite3.Connection, record: Version[Any]) -> list["_Changed"]:
        """The records that were changed together with this one."""
        if version_of(db, record.id, self.owner) != record.version:
            raise ConflictError
        if not record.step:  # Format 1 changed one job at a time.
            return [_Changed(record.id, record.version, "live", is_first=False)]
        rows = db.execute(
            "SELECT id, p.version, kind, name, r.version, min(o.version), max(o.version) "
            "FROM revisions r JOIN projects p ON id = r.project JOIN revisions o ON o.project = id "
            "WHERE r.step = ? AND owner = ? GROUP BY id",
            (record.step, self.owner),
        ).fetchall()
        nothing_before = any(1 < oldest == newest for *_, oldest, newest in rows)
        if len(rows) < int(record.step.split()[-1]) or nothing_before:
            raise InputError("That can no longer be undone in every job that it changed.")
        for *_, name, version, _, newest in sorted(rows, key=lambda row: row[2] == "order"):
            if version != newest:
                raise InputError(
                    f"That also changed {name}, which has a later change to undo first."
                )
        return [
            _Changed(id_, version, kind, first == last)
            for id_, version, kind, *_, first, last in rows
        ]


class _Changed(NamedTuple):
    """A record that a step changed or, if it `is_first`, created."""

    id: str
    version: int
    kind: str
    is_first: bool


def _goes_with(
    jobs: set[str], order: BookOrder | None, db: sqlite3.Connection, record: str
) -> bool:
    """Whether an order is to be erased with these jobs, because it is only theirs.

    It stays if one of them has shipped and left spares on it.
    """
    if order is None:
        revisions = db.execute("SELECT document FROM revisions WHERE project = ?", (record,))
        return any(job_id in document for (document,) in revisions for job_id in jobs)
    spares = any(
        line.pieces > sum(share.used or 0 for share in line.shares)
        for line in order.lines
        if any(share.used is not None for share in line.shares)
    )
    return bool(order.jobs) and jobs.issuperset(order.jobs) and not spares


def _next_step(db: sqlite3.Connection, records: int) -> str:
    """The name of the next step: a serial number, and how many records it changes.

    Format 2 named its steps by their times, which sort before these.
    """
    (last,) = db.execute("SELECT max(step) FROM revisions").fetchone()
    serial = re.match(rf"{_STEP}(\d+)", str(last))
    return f"{_STEP}{int(serial[1]) + 1 if serial else 1:012} {records}"
