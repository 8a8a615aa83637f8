"""One version of a job or of the desk, and its row in the database.

Turning one into the other is slow for a large job, so it is never done inside a transaction.
"""

import hashlib
import sqlite3
import zlib
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Self, TypeVar
from weakref import WeakValueDictionary

from planner.desk.model import Desk, Entry, Link
from planner.desk.stock import Stock
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.stored_history import StoredHistory
from planner.storage.database import DamageError, checksum
from planner.storage.file import parse_project

UNDO_STEPS = 50
DESK_NAME = "the desk"

T = TypeVar("T", Entry, Desk)
Large = StoredHistory | Stock

# Tabs that have the same history or stock list open share one copy of it.
_open: WeakValueDictionary[str, Large] = WeakValueDictionary()


@dataclass(frozen=True)
class Version(Generic[T]):
    """A job or a desk as stored. Version 0 is one that is not stored yet.

    Attributes:
        last_change: Names what undo would take back, if anything.
        step: Equal for records that were changed together. A later step sorts after an earlier.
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


class Row(NamedTuple):
    """A row of `revisions`. `history` and `stock` are the digests of rows of `histories`."""

    change: str
    step: str
    document: str
    link: str
    history: str | None
    stock: str | None


@dataclass(frozen=True)
class Encoded:
    """A record that is ready to be written, with its history and stock list by their digests."""

    name: str
    kind: str
    row: Row
    large: dict[str, Large]

    @classmethod
    def of(cls, content: Entry | Desk) -> Self:
        whole = content.project if isinstance(content, Entry) else content
        link = content.link.model_dump_json() if isinstance(content, Entry) else "{}"
        large = whole.history, content.stock if isinstance(content, Desk) else None
        document = whole.model_dump_json(exclude={"history", "stock"}, exclude_none=True)
        row = Row("", "", document, link, *(each.digest if each else None for each in large))
        return cls(*listed_as(content), row, {each.digest: each for each in large if each})

    def write(
        self, db: sqlite3.Connection, record: str, version: int, change: str, step: str
    ) -> None:
        for digest, large in self.large.items():
            _open.setdefault(digest, large)
            if not db.execute("SELECT 1 FROM histories WHERE digest = ?", (digest,)).fetchone():
                db.execute("INSERT INTO histories VALUES (?, ?)", (digest, large.packed))
        row = self.row._replace(change=change, step=step)
        db.execute(
            f"INSERT INTO revisions (project, version, checksum, {', '.join(Row._fields)}) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (record, version, checksum(*row), *row),
        )
        db.execute(
            "DELETE FROM revisions WHERE project = ?1 AND version NOT IN "
            "(SELECT version FROM revisions WHERE project = ?1 ORDER BY version DESC LIMIT ?2)",
            (record, UNDO_STEPS + 1),
        )


@dataclass(frozen=True)
class Fetched:
    """A revision that has been read from the database, but not yet opened.

    Attributes:
        row: None if it is missing, or fails its checksum.
        large: Its history and stock list by their digests: packed, or as another tab has them.
    """

    record: str
    version: int
    kind: str
    row: Row | None
    can_undo: bool
    large: dict[str, Large | bytes | None]

    @classmethod
    def of(
        cls, db: sqlite3.Connection, record: str, version: int, kind: str, back: int = 0
    ) -> Self:
        """The record's latest revision, or the one `back` steps before that."""
        found = db.execute(
            f"SELECT checksum, {', '.join(Row._fields)} FROM revisions WHERE project = ? "
            "ORDER BY version DESC LIMIT 2 OFFSET ?",
            (record, back),
        ).fetchall()
        row = Row(*found[0][1:]) if found and found[0][0] == checksum(*found[0][1:]) else None
        digests = filter(None, (row.history, row.stock) if row else ())
        large = {digest: _open.get(digest) or _packed(db, digest) for digest in digests}
        return cls(record, version, kind, row, len(found) > 1, large)

    def opened(self) -> Version[Any]:
        """Raises DamageError."""
        noun, row = "desk" if self.kind == "desk" else "job", self.row
        if row is None or self.kind not in ("desk", "live", "closed"):
            raise DamageError(f"a saved {noun} cannot be opened")
        change = row.change if self.can_undo and row.change else None
        try:
            history = self._unpacked(row.history, StoredHistory)
            if self.kind == "desk":
                desk = Desk.model_validate_json(row.document)
                desk = changed(desk, history=history, stock=self._unpacked(row.stock, Stock))
                return Version(self.record, self.version, desk, change, row.step)
            project = changed(parse_project(row.document), history=history)
            entry = Entry(project, Link.model_validate_json(row.link))
            return Saved(self.record, self.version, entry, change, row.step)
        except (ValueError, zlib.error) as error:
            raise DamageError(f"a saved {noun} cannot be opened") from error

    def _unpacked(self, digest: str | None, kind: type[Large]) -> Large | None:
        if digest is None:
            return None
        if isinstance(large := self.large[digest], kind):
            return large
        if not isinstance(large, bytes) or not has_digest(large, digest):
            raise DamageError("a history or stock list has changed since it was saved")
        return _open.get(digest) or _open.setdefault(digest, kind.unpack(large))


def listed_as(content: Entry | Desk) -> tuple[str, str]:
    """The record's name and kind in the `projects` table."""
    if isinstance(content, Desk):
        return DESK_NAME, "desk"
    return content.project.name, "closed" if content.link.closed else "live"


def has_digest(packed: object, digest: str) -> bool:
    return isinstance(packed, bytes) and hashlib.sha256(packed).hexdigest() == digest


def drop_unused(db: sqlite3.Connection) -> None:
    db.execute(
        "DELETE FROM histories WHERE NOT EXISTS (SELECT 1 FROM revisions WHERE history = digest) "
        "AND NOT EXISTS (SELECT 1 FROM revisions WHERE stock = digest)"
    )


def _packed(db: sqlite3.Connection, digest: str) -> bytes | None:
    found = db.execute("SELECT packed FROM histories WHERE digest = ?", (digest,)).fetchone()
    return found[0] if found else None
