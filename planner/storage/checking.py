"""Finding damage anywhere in a database, before it is backed up or restored."""

import sqlite3
from datetime import datetime

from planner.storage.database import connected, migrate
from planner.storage.faults import DamageError
from planner.storage.revisions import Fetched, has_digest, listed_as


def check_file(db: sqlite3.Connection, table: str = "") -> None:
    """SQLite's own check of pages and indexes: of the whole file, or of one table."""
    (verdict,) = db.execute(f"PRAGMA integrity_check({table or 1})").fetchone()
    if verdict != "ok":
        raise DamageError(verdict)


def check_records(db: sqlite3.Connection) -> None:
    """Open every revision of every record, and check every digest. The format is today's."""
    with connected(":memory:") as fresh:
        migrate(fresh, new=True)
        if not _tables(fresh) <= _tables(db):
            raise DamageError("tables are missing or altered")
    if db.execute("PRAGMA foreign_key_check").fetchone():
        raise DamageError("records are missing")
    for digest, packed in db.execute("SELECT digest, packed FROM histories"):
        if not has_digest(packed, digest):
            raise DamageError("a history or stock list has changed since it was saved")
    query = (
        "SELECT id, name, kind, saved_at, (SELECT count(*) FROM revisions WHERE project = id) "
        "FROM projects"
    )
    for record, name, kind, saved_at, revisions in db.execute(query).fetchall():
        time_saved(saved_at)
        opened = latest = Fetched.of(db, record, 0, kind).opened()
        for back in range(1, revisions):
            # The last is held while the next is opened, so that their history is unpacked once.
            opened = Fetched.of(db, record, 0, kind, back).opened()
        del opened
        if listed_as(latest.content) != (name, kind):
            raise DamageError("the list of jobs does not agree with the jobs")


def time_saved(text: str) -> datetime:
    """Read a record's `saved_at`, or raise DamageError."""
    try:
        return datetime.fromisoformat(text)
    except (TypeError, ValueError):
        raise DamageError("the list of jobs cannot be read") from None


def _tables(db: sqlite3.Connection) -> set[str]:
    statements = db.execute("SELECT sql FROM sqlite_master")
    return {"".join(str(sql).split()) for (sql,) in statements}
