"""Jobs and their desk in SQLite: saved whole at every change, with their recent past for undo."""

import json
import re
import secrets
import sqlite3
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from planner import wording
from planner.desk.model import Desk, Entry, Link
from planner.errors import InputError
from planner.limits import MAX_LIVE_JOBS
from planner.project.model import Project
from planner.storage.checking import check_file, time_saved
from planner.storage.database import (
    FORMAT,
    DamageError,
    StoreError,
    connected,
    database_path,
    explained,
    transaction,
)
from planner.storage.revisions import Encoded, Fetched, Saved, Version, drop_unused, listed_as

__all__ = [
    "FORMAT",
    "Books",
    "ConflictError",
    "Listing",
    "Saved",
    "Store",
    "StoreError",
    "database_path",
]

# A record as it was loaded, and what it is to become.
Write = tuple[Version[Any], Entry | Desk]


class ConflictError(Exception):
    """The record was changed or deleted elsewhere since it was loaded. It may say how."""

    def __init__(self, *changes: str) -> None:
        super().__init__(wording.listed(changes) or "a change of their own")


@dataclass(frozen=True)
class Listing:
    id: str
    name: str
    saved_at: datetime
    deleted: bool
    closed: bool


@dataclass(frozen=True)
class Books:
    """The desk and its jobs at one moment. `unreadable` gives each other job's name and fault."""

    desk: Version[Desk] = field(default_factory=lambda: Version("", 0, Desk()))
    jobs: Mapping[str, Saved] = field(default_factory=dict)
    unreadable: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def records(self) -> list[Version[Any]]:
        return [self.desk, *self.jobs.values()]

    @property
    def versions(self) -> dict[str, int]:
        return {each.id: each.version for each in self.records}

    def changes_since(self, earlier: "Books", records: Collection[str]) -> list[str]:
        """What was last done to those of these records that have moved on, as Undo words it."""
        now, changes = {each.id: each for each in self.records}, []
        for old in earlier.records:
            new = now.get(old.id)
            if old.id not in records or (new and new.version == old.version):
                continue
            if new is None:
                changes.append(f"closing or deleting {listed_as(old.content)[0]}")
            elif new.step < old.step and old.last_change:
                changes.append(f"undoing {old.last_change}")
            else:
                changes.append(new.last_change or f"a change to {listed_as(old.content)[0]}")
        return list(dict.fromkeys(changes))


def new_id() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Store:
    """One owner's view of the database. Other owners' projects and desks do not exist for it."""

    path: Path
    owner: str

    def listings(self) -> list[Listing]:
        """Every project, the latest first, deleted ones included."""
        with transaction(self.path) as db:
            rows = db.execute(
                "SELECT id, name, saved_at, deleted, kind FROM projects "
                "WHERE owner = ? AND kind != 'desk' ORDER BY saved_at DESC",
                (self.owner,),
            ).fetchall()
        return [
            Listing(record, name, time_saved(at), bool(deleted), kind == "closed")
            for record, name, at, deleted, kind in rows
        ]

    def load(self, project_id: str) -> Saved | None:
        books = self.books(None, project_id)
        if project_id in books.unreadable:
            raise StoreError(books.unreadable[project_id][1])
        return books.jobs.get(project_id)

    def books(self, known: Books | None = None, *also: str, closed: bool = False) -> Books:
        """The live jobs, and `also` these. What is unchanged in `known` is not read again."""
        had = {each.id: each for each in known.records} if known else {}
        found: list[tuple[str, str, Version[Any] | Fetched]] = []
        with transaction(self.path) as db:
            if self._desk_id not in had:  # A damaged list would pass for an empty desk.
                check_file(db, "projects")
            query = "SELECT id, name, version, kind FROM projects WHERE owner = ? AND NOT deleted"
            for record, name, version, kind in db.execute(query, (self.owner,)).fetchall():
                if kind != "closed" or closed or record in also:
                    current = record in had and had[record].version == version
                    each = had[record] if current else Fetched.of(db, record, version, kind)
                    found.append((record, name, each))
        blank = had.get(self._desk_id)
        desk = blank if blank and not blank.version else Version(self._desk_id, 0, Desk())
        jobs, unreadable = {}, {}
        for record, name, each in found:
            try:
                opened = each.opened() if isinstance(each, Fetched) else each
            except DamageError as error:
                if record == self._desk_id:
                    raise
                unreadable[record] = name, str(error)
                continue
            if isinstance(opened, Saved):
                jobs[record] = opened
            else:
                desk = opened
        return Books(desk, jobs, unreadable)

    def create(self, project: Project) -> Saved:
        """A job that takes nothing from the desk."""
        entry = Entry(project, Link())
        (stored,) = self.commit([(Saved(new_id(), 0, entry), entry)], "")
        return Saved(**vars(stored))

    def commit(self, writes: Sequence[Write], change: str) -> list[Version[Any]]:
        """All or none: none if any record is no longer as it was loaded. No `change`, no undo."""
        # Storing a new record untouched first lets its first edit be undone too.
        blanks = {
            old.id: Encoded.of(old.content) for old, _ in writes if change and not old.version
        }
        encoded = [(old, Encoded.of(content)) for old, content in writes]
        with transaction(self.path, write=True) as db:
            step, live = _next_step(db, len(writes)), self._live(db)
            for old, new in encoded:
                if (self._version(db, old.id) or 0) != old.version:
                    raise ConflictError
                if not old.version:
                    db.execute(
                        "INSERT INTO projects (id, owner, name, version, saved_at) "
                        "VALUES (?, ?, '', 0, '')",
                        (old.id, self.owner),
                    )
                if old.id in blanks:
                    blanks[old.id].write(db, old.id, 0, "", "")
                new.write(db, old.id, old.version + 1, change, step)
                _advance(db, old.id, new.name, new.kind)
            drop_unused(db)
            self._check_room(db, live)
        return [Version(old.id, old.version + 1, new, change or None, step) for old, new in writes]

    def take_back(self, record: Version[Any]) -> None:
        """Undo its last change, in every record that the change touched."""
        if record.last_change is None:
            return
        with transaction(self.path) as db:
            earlier = [Fetched.of(db, *each, back=1) for each in self._of_step(db, record)]
        # An earlier revision that does not open must not become the latest.
        listed = {each.record: listed_as(each.opened().content) for each in earlier}
        with transaction(self.path, write=True) as db:
            live = self._live(db)
            for each, _, _ in self._of_step(db, record):
                db.execute(
                    "DELETE FROM revisions WHERE project = ?1 AND version = "
                    "(SELECT max(version) FROM revisions WHERE project = ?1)",
                    (each,),
                )
                _advance(db, each, *listed[each])
            drop_unused(db)
            self._check_room(db, live)

    def set_deleted(self, project_id: str, deleted: bool) -> None:
        """Move a project to the bin, or back."""
        with transaction(self.path, write=True) as db:
            live = self._live(db)
            db.execute(
                "UPDATE projects SET deleted = ? WHERE id = ? AND owner = ? AND kind != 'desk'",
                (deleted, project_id, self.owner),
            )
            self._check_room(db, live)

    def empty_bin(self, *stale_notes: str) -> None:
        """Erase the deleted jobs, the notes that name one, and those under these keys."""
        with transaction(self.path, write=True) as db:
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
        with transaction(self.path, write=True) as db:
            db.execute("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", (self.owner, key, value))

    @property
    def _desk_id(self) -> str:
        return f"desk of {self.owner}"

    def _version(self, db: sqlite3.Connection, record: str) -> int | None:
        row = db.execute(
            "SELECT version FROM projects WHERE id = ? AND owner = ? AND NOT deleted",
            (record, self.owner),
        ).fetchone()
        return int(row[0]) if row else None

    def _live(self, db: sqlite3.Connection) -> int:
        query = "SELECT count(*) FROM projects WHERE owner = ? AND kind = 'live' AND NOT deleted"
        return int(db.execute(query, (self.owner,)).fetchone()[0])

    def _check_room(self, db: sqlite3.Connection, live_before: int) -> None:
        if self._live(db) > max(live_before, MAX_LIVE_JOBS):
            raise InputError(
                f"That is past the limit of {MAX_LIVE_JOBS} live jobs. Close or delete one first."
            )

    def _of_step(self, db: sqlite3.Connection, record: Version[Any]) -> list[tuple[str, int, str]]:
        """The id, version and kind of each record that was changed together with this one."""
        if self._version(db, record.id) != record.version:
            raise ConflictError
        if not record.step:  # Format 1 changed one job at a time.
            return [(record.id, record.version, "live")]
        rows = db.execute(
            "SELECT id, p.version, kind, name, r.version, min(o.version), max(o.version) "
            "FROM revisions r JOIN projects p ON id = r.project JOIN revisions o ON o.project = id "
            "WHERE r.step = ? AND owner = ? GROUP BY id",
            (record.step, self.owner),
        ).fetchall()
        nothing_before = any(oldest == newest for *_, oldest, newest in rows)
        if len(rows) < int(record.step.split()[-1]) or nothing_before:
            raise InputError("That can no longer be undone in every job that it changed.")
        for *_, name, version, _, newest in rows:
            if version != newest:
                raise InputError(
                    f"That also changed {name}, which has a later change to undo first."
                )
        return [row[:3] for row in rows]


def _next_step(db: sqlite3.Connection, records: int) -> str:
    """A serial number, and how many records it changes. Format 2's steps, times, sort first."""
    (last,) = db.execute("SELECT max(step) FROM revisions").fetchone()
    serial = re.match(r"step (\d+)", str(last))
    return f"step {int(serial[1]) + 1 if serial else 1:012} {records}"


def _advance(db: sqlite3.Connection, record: str, name: str, kind: str) -> None:
    """Versions only rise, an undo included, so that a stale tab can never match again."""
    db.execute(
        "UPDATE projects SET version = version + 1, saved_at = ?, name = ?, kind = ? WHERE id = ?",
        (_now(), name, kind, record),
    )


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
