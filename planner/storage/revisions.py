"""Writing and reading one version of a job or of the desk."""

import sqlite3
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

from planner.desk.model import Desk, Entry, Link
from planner.desk.stock import Stock
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.stored_history import StoredHistory
from planner.storage.database import StoreError
from planner.storage.file import parse_project

UNDO_STEPS = 50

T = TypeVar("T", Entry, Desk)

# Tabs that have the same history or stock list open share one copy of it.
_open: WeakValueDictionary[str, Any] = WeakValueDictionary()


@dataclass(frozen=True)
class Version(Generic[T]):
    """A job or a desk as stored. Version 0 is one that is not stored yet.

    Attributes:
        last_change: Names what undo would take back, if anything.
        step: The time of that change, and how many records it changed.
    """

    id: str
    version: int
    content: T
    last_change: str | None = None
    step: str = ""


class Saved(Version[Entry]):
    @property
    def project(self) -> Project:
        return self.content.project


def add_revision(
    db: sqlite3.Connection, record: str, version: int, content: Entry | Desk, change: str, step: str
) -> None:
    whole = content.project if isinstance(content, Entry) else content
    link = content.link.model_dump_json() if isinstance(content, Entry) else "{}"
    stock = _kept(db, content.stock) if isinstance(content, Desk) else None
    document = whole.model_dump_json(exclude={"history", "stock"}, exclude_none=True)
    db.execute(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (record, version, change, _kept(db, whole.history), document, link, step, stock),
    )
    db.execute(
        "DELETE FROM revisions WHERE project = ?1 AND version NOT IN "
        "(SELECT version FROM revisions WHERE project = ?1 ORDER BY version DESC LIMIT ?2)",
        (record, UNDO_STEPS + 1),
    )


def latest_job(db: sqlite3.Connection, record: str, version: int) -> Saved:
    def read(document: str, link: str, history: StoredHistory | None, _: Stock | None) -> Entry:
        project = changed(parse_project(document), history=history)
        return Entry(project, Link.model_validate_json(link))

    return Saved(record, version, *_latest(db, record, read, "project"))


def latest_desk(db: sqlite3.Connection, record: str, version: int) -> Version[Desk]:
    def read(document: str, _: str, history: StoredHistory | None, stock: Stock | None) -> Desk:
        return changed(Desk.model_validate_json(document), history=history, stock=stock)

    return Version(record, version, *_latest(db, record, read, "desk"))


def drop_unused(db: sqlite3.Connection) -> None:
    db.execute(
        "DELETE FROM histories WHERE NOT EXISTS (SELECT 1 FROM revisions WHERE history = digest) "
        "AND NOT EXISTS (SELECT 1 FROM revisions WHERE stock = digest)"
    )


def _latest(
    db: sqlite3.Connection,
    record: str,
    read: Callable[[str, str, StoredHistory | None, Stock | None], T],
    noun: str,
) -> tuple[T, str | None, str]:
    (change, step, document, link, history, stock), *earlier = db.execute(
        "SELECT change, step, document, link, history, stock FROM revisions WHERE project = ? "
        "ORDER BY version DESC LIMIT 2",
        (record,),
    ).fetchall()
    try:
        shared = _unpacked(db, history, StoredHistory.unpack), _unpacked(db, stock, Stock.unpack)
        return read(document, link, *shared), change if earlier and change else None, step
    except (ValueError, zlib.error) as error:
        raise StoreError(f"the saved {noun} cannot be opened: {error}") from error


def _kept(db: sqlite3.Connection, large: StoredHistory | Stock | None) -> str | None:
    if large is None:
        return None
    _open.setdefault(large.digest, large)
    if not db.execute("SELECT 1 FROM histories WHERE digest = ?", (large.digest,)).fetchone():
        db.execute("INSERT INTO histories VALUES (?, ?)", (large.digest, large.packed))
    return large.digest


def _unpacked(db: sqlite3.Connection, digest: str | None, unpack: Callable[[bytes], Any]) -> Any:
    if digest is None:
        return None
    if (large := _open.get(digest)) is None:
        query = "SELECT packed FROM histories WHERE digest = ?"
        large = _open[digest] = unpack(db.execute(query, (digest,)).fetchone()[0])
    return large
