"""The SQLite file: where it is, its tables in each format, and transactions on it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import platformdirs

from planner.saving import write_whole
from planner.storage.faults import DamageError, StoreError, checksum, explained
from planner.storage.format_2 import gather_orders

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
# So no migration rewrites one. An owner's desk is one more row of `projects`, with revisions of its
# own, and its stock lists are kept as histories are. Revisions saved together share a step.
_FORMAT_2 = (
    "ALTER TABLE projects ADD COLUMN kind TEXT NOT NULL DEFAULT 'live'",
    "ALTER TABLE revisions ADD COLUMN link TEXT NOT NULL DEFAULT '{}'",
    "ALTER TABLE revisions ADD COLUMN step TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE revisions ADD COLUMN stock TEXT REFERENCES histories",
    "CREATE INDEX revisions_by_step ON revisions (step)",
    "CREATE INDEX revisions_by_stock ON revisions (stock)",
)
# SQLite does not notice a changed byte inside a value, so each revision has a checksum. Each
# purchase order becomes a row of `projects` too.
_FORMAT_3 = (
    "ALTER TABLE revisions ADD COLUMN checksum INTEGER NOT NULL DEFAULT 0",
    "UPDATE revisions SET checksum = checksum(change, step, document, link, history, stock)",
)
_MIGRATIONS = (_FORMAT_1, _FORMAT_2, _FORMAT_3)
FORMAT = len(_MIGRATIONS)


class NewerFormatError(StoreError):
    """The database was written by a later release."""

    def __init__(self, found: int) -> None:
        super().__init__(
            f"it has format {found}, and this Kit Planner reads up to format {FORMAT}. Install a "
            "newer Kit Planner"
        )


def database_path() -> Path:
    folder = os.environ.get("KIT_PLANNER_HOME") or platformdirs.user_data_dir("kit-planner", False)
    return Path(folder).expanduser() / "projects.sqlite"


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """One transaction on the database, which is first created or migrated if need be."""
    with explained(path):
        if not path.exists():
            _create(path)
        with connected(path) as db:
            migrate(db)
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")


def connected(path: Path | str, seconds: float = 10) -> closing[sqlite3.Connection]:
    """A connection that waits this long for another's lock."""
    db = sqlite3.connect(path, timeout=seconds, isolation_level=None)
    # One damaged record must not hide the others. Its checksum will find it out.
    db.text_factory = lambda text: text.decode(errors="replace")
    return closing(db)


def migrate(db: sqlite3.Connection, *, new: bool = False) -> None:
    """Bring the tables up to today's format, in one transaction that an interruption undoes."""
    # Some builds of SQLite leave deleted text in the file unless they are told not to.
    db.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON")
    found = _format(db)
    if found > FORMAT:
        raise NewerFormatError(found)
    if found < 1 and not new:
        raise DamageError("it holds no jobs")
    if found < FORMAT:
        db.create_function("checksum", -1, checksum)
        db.execute("BEGIN IMMEDIATE")
        while (present := _format(db)) < FORMAT:  # Another visitor may have got there first.
            for statement in _MIGRATIONS[present]:
                db.execute(statement)
            if _MIGRATIONS[present] is _FORMAT_3:
                gather_orders(db)
            db.execute(f"PRAGMA user_version = {present + 1}")
        db.execute("COMMIT")


def _create(path: Path) -> None:
    """Create the database with all its tables at once, so an empty file is a damaged one."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with connected(":memory:") as db, suppress(FileExistsError):
        migrate(db, new=True)
        write_whole(path, db.serialize(), private=True, replace=False)


def _format(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])
