"""Jobs and their desk in SQLite: saved whole at every change, with their recent past for undo."""

import secrets
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from planner.desk.model import Desk, Entry, Link
from planner.errors import InputError
from planner.limits import MAX_LIVE_JOBS
from planner.project.model import Project
from planner.storage.database import FORMAT, StoreError, database_path, transaction
from planner.storage.revisions import (
    Saved,
    Version,
    add_revision,
    drop_unused,
    latest_desk,
    latest_job,
)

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
    """The record was changed or deleted elsewhere since it was loaded."""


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
            Listing(record, name, datetime.fromisoformat(at), bool(deleted), kind == "closed")
            for record, name, at, deleted, kind in rows
        ]

    def load(self, project_id: str) -> Saved | None:
        with transaction(self.path) as db:
            version = None if project_id == self._desk_id else self._version(db, project_id)
            return None if version is None else latest_job(db, project_id, version)

    def books(self, known: Books | None = None, *also: str, closed: bool = False) -> Books:
        """The live jobs, and `also` these. What is unchanged in `known` is not read again."""
        known, jobs, unreadable = known or Books(), {}, {}
        desk = Version(self._desk_id, 0, Desk()) if known.desk.id != self._desk_id else known.desk
        with transaction(self.path) as db:
            query = "SELECT id, name, version, kind FROM projects WHERE owner = ? AND NOT deleted"
            for record, name, version, kind in db.execute(query, (self.owner,)).fetchall():
                if kind == "desk":
                    desk = desk if desk.version == version else latest_desk(db, record, version)
                elif kind == "live" or closed or record in also:
                    had = known.jobs.get(record)
                    try:
                        current = had if had and had.version == version else None
                        jobs[record] = current or latest_job(db, record, version)
                    except StoreError as error:
                        unreadable[record] = name, str(error)
        return Books(desk, jobs, unreadable)

    def create(self, project: Project) -> Saved:
        """A job that takes nothing from the desk."""
        entry = Entry(project, Link())
        (stored,) = self.commit([(Saved(new_id(), 0, entry), entry)], "")
        return Saved(**vars(stored))

    def commit(self, writes: Sequence[Write], change: str) -> list[Version[Any]]:
        """All or none: none if any record is no longer as it was loaded. No `change`, no undo."""
        stored: list[Version[Any]] = []
        with transaction(self.path, write=True) as db:
            step, live = f"{_now()} {len(writes)}", self._live(db)
            for old, content in writes:
                if (self._version(db, old.id) or 0) != old.version:
                    raise ConflictError
                if not old.version:
                    db.execute(
                        "INSERT INTO projects (id, owner, name, version, saved_at) "
                        "VALUES (?, ?, '', 0, '')",
                        (old.id, self.owner),
                    )
                    # Storing it untouched first lets the first edit be undone too.
                    if change:
                        add_revision(db, old.id, 0, old.content, "", "")
                add_revision(db, old.id, old.version + 1, content, change, step)
                _advance(db, old.id, content)
                stored.append(Version[Any](old.id, old.version + 1, content, change or None, step))
            drop_unused(db)
            self._check_room(db, live)
        return stored

    def take_back(self, record: Version[Any]) -> None:
        """Undo its last change, in every record that the change touched."""
        if record.last_change is None:
            return
        with transaction(self.path, write=True) as db:
            if self._version(db, record.id) != record.version:
                raise ConflictError
            records = self._of_step(db, record.step) if record.step else [record.id]
            for each in records:
                db.execute(
                    "DELETE FROM revisions WHERE project = ?1 AND version = "
                    "(SELECT max(version) FROM revisions WHERE project = ?1)",
                    (each,),
                )
                latest = latest_desk if each == self._desk_id else latest_job
                _advance(db, each, latest(db, each, 0).content)
            drop_unused(db)

    def set_deleted(self, project_id: str, deleted: bool) -> None:
        """Move a project to the bin, or back."""
        with transaction(self.path, write=True) as db:
            live = self._live(db)
            db.execute(
                "UPDATE projects SET deleted = ? WHERE id = ? AND owner = ? AND kind != 'desk'",
                (deleted, project_id, self.owner),
            )
            self._check_room(db, live)

    def empty_bin(self) -> None:
        with transaction(self.path, write=True) as db:
            db.execute("DELETE FROM projects WHERE deleted AND owner = ?", (self.owner,))
            drop_unused(db)

    def recall(self, key: str) -> str | None:
        with transaction(self.path) as db:
            row = db.execute(
                "SELECT value FROM notes WHERE owner = ? AND key = ?", (self.owner, key)
            ).fetchone()
        return str(row[0]) if row else None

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

    def _of_step(self, db: sqlite3.Connection, step: str) -> list[str]:
        rows = db.execute(
            "SELECT id, name, r.version, min(o.version), max(o.version) FROM revisions r "
            "JOIN projects ON id = r.project JOIN revisions o ON o.project = id "
            "WHERE r.step = ? AND owner = ? GROUP BY id",
            (step, self.owner),
        ).fetchall()
        nothing_before = any(oldest == newest for *_, oldest, newest in rows)
        if len(rows) < int(step.split()[1]) or nothing_before:
            raise InputError("That can no longer be undone in every job that it changed.")
        for _, name, version, _, newest in rows:
            if version != newest:
                raise InputError(
                    f"That also changed {name}, which has a later change to undo first."
                )
        return [record for record, *_ in rows]


def _advance(db: sqlite3.Connection, record: str, content: Entry | Desk) -> None:
    """Versions only rise, an undo included, so that a stale tab can never match again."""
    name, kind = "the desk", "desk"
    if isinstance(content, Entry):
        name, kind = content.project.name, "closed" if content.link.closed else "live"
    db.execute(
        "UPDATE projects SET version = version + 1, saved_at = ?, name = ?, kind = ? WHERE id = ?",
        (_now(), name, kind, record),
    )


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
