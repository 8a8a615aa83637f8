"""Projects in SQLite: saved whole at every change, with their recent past kept for undo."""

import os
import secrets
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from weakref import WeakValueDictionary

import platformdirs

from planner.errors import InputError
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.stored_history import StoredHistory
from planner.storage.file import parse_project

UNDO_STEPS = 50

# A history can be a million rows and rarely changes, so revisions share it by digest.
_FORMAT_1 = (
    """CREATE TABLE projects (
        id TEXT PRIMARY KEY, owner TEXT NOT NULL, name TEXT NOT NULL,
        version INTEGER NOT NULL, saved_at TEXT NOT NULL, deleted INTEGER NOT NULL DEFAULT 0)""",
    "CREATE INDEX projects_by_owner ON projects (owner)",
    "CREATE TABLE histories (digest TEXT PRIMARY KEY, packed BLOB NOT NULL)",
    """CREATE TABLE revisions (
        project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE, version INTEGER NOT NULL,
        change TEXT NOT NULL, history TEXT REFERENCES histories, document TEXT NOT NULL,
        PRIMARY KEY (project, version))""",
    "CREATE INDEX revisions_by_history ON revisions (history)",
    """CREATE TABLE notes (
        owner TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (owner, key))""",
)
# Revisions are project files, each in the format of its day, and are translated as they are read.
# So no migration rewrites one. The number still rises, to keep earlier releases out.
_FORMAT_2: tuple[str, ...] = ()
_MIGRATIONS = (_FORMAT_1, _FORMAT_2)
FORMAT = len(_MIGRATIONS)

# Tabs that have the same history open share one copy of it.
_open_histories: WeakValueDictionary[str, StoredHistory] = WeakValueDictionary()


class StoreError(Exception):
    """The database could not be read or written."""


class ConflictError(Exception):
    """The project was changed or deleted elsewhere since it was loaded."""


@dataclass(frozen=True)
class Saved:
    """A project as stored. `last_change` names what undo would take back, if anything."""

    id: str
    version: int
    project: Project
    last_change: str | None


@dataclass(frozen=True)
class Listing:
    id: str
    name: str
    saved_at: datetime
    deleted: bool


def database_path() -> Path:
    folder = os.environ.get("KIT_PLANNER_HOME") or platformdirs.user_data_dir("kit-planner", False)
    return Path(folder).expanduser() / "projects.sqlite"


@dataclass(frozen=True)
class Store:
    """One owner's view of the database. Other owners' projects do not exist for it."""

    path: Path
    owner: str

    def listings(self) -> list[Listing]:
        """Every project, the latest first, deleted ones included."""
        with self._transaction() as db:
            rows = db.execute(
                "SELECT id, name, saved_at, deleted FROM projects WHERE owner = ? "
                "ORDER BY saved_at DESC",
                (self.owner,),
            ).fetchall()
        return [
            Listing(row[0], row[1], datetime.fromisoformat(row[2]), bool(row[3])) for row in rows
        ]

    def version(self, project_id: str) -> int | None:
        with self._transaction() as db:
            return self._version(db, project_id)

    def load(self, project_id: str) -> Saved | None:
        with self._transaction() as db:
            version = self._version(db, project_id)
            return None if version is None else _latest(db, project_id, version)

    def create(self, project: Project) -> Saved:
        project_id = secrets.token_hex(8)
        with self._transaction(write=True) as db:
            db.execute(
                "INSERT INTO projects (id, owner, name, version, saved_at) VALUES (?, ?, ?, 1, ?)",
                (project_id, self.owner, project.name, _now()),
            )
            _add_revision(db, project_id, 1, project, "")
        return Saved(project_id, 1, project, None)

    def save(self, saved: Saved, project: Project, change: str) -> Saved:
        """Store `project` as the successor of `saved`, unless `saved` is no longer the latest."""
        with self._transaction(write=True) as db:
            version = self._advance(db, saved)
            _add_revision(db, saved.id, version, project, change)
            db.execute(
                "DELETE FROM revisions WHERE project = ?1 AND version NOT IN "
                "(SELECT version FROM revisions WHERE project = ?1 ORDER BY version DESC LIMIT ?2)",
                (saved.id, UNDO_STEPS + 1),
            )
            _tidy(db, saved.id, project)
        return Saved(saved.id, version, project, change)

    def undo(self, saved: Saved) -> Saved:
        if saved.last_change is None:
            return saved
        with self._transaction(write=True) as db:
            version = self._advance(db, saved)
            db.execute(
                "DELETE FROM revisions WHERE project = ?1 AND version = "
                "(SELECT max(version) FROM revisions WHERE project = ?1)",
                (saved.id,),
            )
            restored = _latest(db, saved.id, version)
            _tidy(db, saved.id, restored.project)
        return restored

    def set_deleted(self, project_id: str, deleted: bool) -> None:
        """Move a project to the bin, or back."""
        with self._transaction(write=True) as db:
            db.execute(
                "UPDATE projects SET deleted = ? WHERE id = ? AND owner = ?",
                (deleted, project_id, self.owner),
            )

    def empty_bin(self) -> None:
        with self._transaction(write=True) as db:
            db.execute("DELETE FROM projects WHERE deleted AND owner = ?", (self.owner,))
            _drop_unused_histories(db)

    def recall(self, key: str) -> str | None:
        with self._transaction() as db:
            row = db.execute(
                "SELECT value FROM notes WHERE owner = ? AND key = ?", (self.owner, key)
            ).fetchone()
        return str(row[0]) if row else None

    def remember(self, key: str, value: str) -> None:
        with self._transaction(write=True) as db:
            db.execute("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", (self.owner, key, value))

    def _version(self, db: sqlite3.Connection, project_id: str) -> int | None:
        row = db.execute(
            "SELECT version FROM projects WHERE id = ? AND owner = ? AND NOT deleted",
            (project_id, self.owner),
        ).fetchone()
        return int(row[0]) if row else None

    def _advance(self, db: sqlite3.Connection, saved: Saved) -> int:
        """Versions only rise, an undo included, so that a stale tab can never match again."""
        if self._version(db, saved.id) != saved.version:
            raise ConflictError
        db.execute(
            "UPDATE projects SET version = version + 1, saved_at = ? WHERE id = ?",
            (_now(), saved.id),
        )
        return saved.version + 1

    @contextmanager
    def _transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as db:
                _prepare(db)
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
                db.execute("COMMIT")
        except (OSError, sqlite3.Error) as error:
            raise StoreError(f"{error} ({self.path})") from error


def _prepare(db: sqlite3.Connection) -> None:
    db.execute("PRAGMA foreign_keys = ON")
    if _format(db) < FORMAT:
        # One transaction, so that an interruption leaves the database as it was.
        db.execute("BEGIN IMMEDIATE")
        while (present := _format(db)) < FORMAT:  # Another visitor may have got there first.
            for statement in _MIGRATIONS[present]:
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {present + 1}")
        db.execute("COMMIT")
    if _format(db) > FORMAT:
        raise StoreError(
            f"the database has format {_format(db)}, and this Kit Planner reads up to format "
            f"{FORMAT}; install a newer Kit Planner"
        )


def _format(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def _add_revision(
    db: sqlite3.Connection, project_id: str, version: int, project: Project, change: str
) -> None:
    digest = None
    if history := project.history:
        digest = history.digest
        _open_histories.setdefault(digest, history)
        if not db.execute("SELECT 1 FROM histories WHERE digest = ?", (digest,)).fetchone():
            db.execute("INSERT INTO histories VALUES (?, ?)", (digest, history.packed))
    document = project.model_dump_json(exclude={"history"}, exclude_none=True)
    db.execute(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?)",
        (project_id, version, change, digest, document),
    )


def _latest(db: sqlite3.Connection, project_id: str, version: int) -> Saved:
    (change, digest, document), *earlier = db.execute(
        "SELECT change, history, document FROM revisions WHERE project = ? "
        "ORDER BY version DESC LIMIT 2",
        (project_id,),
    ).fetchall()
    try:
        project = changed(parse_project(document), history=digest and _history(db, digest))
    except (InputError, ValueError, zlib.error) as error:
        raise StoreError(f"the saved project cannot be opened: {error}") from error
    return Saved(project_id, version, project, change if earlier else None)


def _history(db: sqlite3.Connection, digest: str) -> StoredHistory:
    history = _open_histories.get(digest)
    if history is None:
        (packed,) = db.execute(
            "SELECT packed FROM histories WHERE digest = ?", (digest,)
        ).fetchone()
        history = _open_histories[digest] = StoredHistory.unpack(packed)
    return history


def _tidy(db: sqlite3.Connection, project_id: str, project: Project) -> None:
    db.execute("UPDATE projects SET name = ? WHERE id = ?", (project.name, project_id))
    _drop_unused_histories(db)


def _drop_unused_histories(db: sqlite3.Connection) -> None:
    db.execute(
        "DELETE FROM histories WHERE NOT EXISTS (SELECT 1 FROM revisions WHERE history = digest)"
    )
