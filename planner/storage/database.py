"""The SQLite file: where it is, its tables in each format, and transactions on it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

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
_MIGRATIONS = (_FORMAT_1, _FORMAT_2)
FORMAT = len(_MIGRATIONS)


class StoreError(Exception):
    """The database could not be read or written."""


def database_path() -> Path:
    folder = os.environ.get("KIT_PLANNER_HOME") or platformdirs.user_data_dir("kit-planner", False)
    return Path(folder).expanduser() / "projects.sqlite"


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(sqlite3.connect(path, timeout=10, isolation_level=None)) as db:
            _prepare(db)
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")
    except (OSError, sqlite3.Error) as error:
        raise StoreError(f"{error} ({path})") from error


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
