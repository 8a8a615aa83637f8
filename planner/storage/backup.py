"""Copies of the whole database, which are safe to make and to restore while the server runs.

A plain copy of the file is not: a save may be half written, with its other half in the journal.
A copy is checked in memory, so a full disk cannot pass for damage and a kill leaves no stray file.
"""

import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from planner.errors import InputError
from planner.saving import write_whole
from planner.storage.checking import check_file, check_records
from planner.storage.daily import RECORDED_KEY
from planner.storage.database import (
    NewerFormatError,
    connected,
    migrate,
)
from planner.storage.faults import DamageError, StoreError, explained

_PATIENCE_SECONDS = 30
# Two bytes of the file's header: both 1, or both 2 if another program has switched it to WAL.
_JOURNAL_KIND = slice(18, 20)


def back_up(database: Path, target: Path) -> None:
    """Write a checked copy to `target`, which must not exist. It appears whole or not at all."""
    with _reported("No backup was made", target):
        if target.exists():
            raise InputError(f"{target} exists already. Give another name.")
        if not target.parent.is_dir():
            raise InputError(f"There is no folder {target.parent}.")
        write_whole(target, backup_of(database), private=True, replace=False)


def backup_of(database: Path) -> bytes:
    """The bytes of a checked backup. It has no free pages, where erased text could linger."""
    with _reported("No backup was made", database):
        if not database.is_file():
            raise InputError(f"Nothing is saved yet: there is no {database}.")
        with _checked(_snapshot(database)) as db:
            db.execute("VACUUM")
            return db.serialize()


def restore(backup: Path, database: Path) -> Path | None:
    """Put a backup in the database's place. Gives the file that keeps what was there, if any."""
    with _reported("Nothing was restored", backup):
        if not backup.is_file():
            raise InputError(f"There is no file {backup}.")
        content = backup.read_bytes()
    return restore_from(content, backup.name, database)


def restore_from(content: bytes, name: str, database: Path) -> Path | None:
    """As `restore`, from the content of a backup of this name."""
    with _reported("Nothing was restored", database), connected(":memory:") as backup:
        try:
            with explained(Path(name)), _checked(content) as db:
                _make_current(db)
                db.backup(backup)
        except DamageError as error:
            raise StoreError(f"{name} is not a sound Kit Planner backup ({error.fault})") from None
        if not database.exists():
            database.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            write_whole(database, backup.serialize(), private=True)
            return None
        stamp = f"{datetime.now():%Y-%m-%d-%H%M}-{secrets.token_hex(3)}"
        kept = database.with_stem(f"{database.stem}-replaced-{stamp}")
        (_swap if _is_sound(database) else _replace_file)(backup, database, kept)
        return kept


def _make_current(db: sqlite3.Connection) -> None:
    """Prepare a backup to go live: raise its versions, and drop its note for the day."""
    # An open tab must not take a restored job for the one that it loaded. Saves count up by one,
    # so the time in microseconds is above every version that a tab can hold.
    db.execute("UPDATE projects SET version = max(version + 1, ?)", (time.time_ns() // 1000,))
    db.execute("DELETE FROM notes WHERE key = ?", (RECORDED_KEY,))


def _swap(backup: sqlite3.Connection, database: Path, kept: Path) -> None:
    """Copy a sound database to `kept`, and the backup into it, while the server may be running."""
    with connected(database, _PATIENCE_SECONDS) as live:
        # The lock is held to the end, so that no save can fall between the two copies.
        live.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
        write_whole(kept, live.serialize(), private=True)
        try:
            backup.backup(live)
        except sqlite3.Error:
            kept.unlink()
            raise


def _replace_file(backup: sqlite3.Connection, database: Path, kept: Path) -> None:
    """Put the backup in the place of a damaged database, which is copied to `kept`.

    SQLite might copy only a part of a damaged file, so it is kept byte for byte.
    """
    write_whole(kept, database.read_bytes(), private=True)
    for ending in ("-journal", "-wal"):
        if (file := Path(f"{database}{ending}")).exists():
            file.replace(f"{kept}{ending}")
    write_whole(database, backup.serialize(), private=True)


def _is_sound(database: Path) -> bool:
    try:
        with explained(database), _checked(_snapshot(database)):
            return True
    except (DamageError, NewerFormatError):
        return False


def _snapshot(database: Path) -> bytes:
    """The database's bytes at one moment, or none if it has no tables."""
    with connected(database, _PATIENCE_SECONDS) as db:
        # Reading takes the lock, and first undoes a save that a kill left half done.
        db.execute("BEGIN")
        (tables,) = db.execute("SELECT count(*) FROM sqlite_master").fetchone()
        return db.serialize() if tables else b""


@contextmanager
def _checked(content: bytes) -> Iterator[sqlite3.Connection]:
    """The database with this content, in memory and in today's format. Raises DamageError."""
    if not content:
        raise DamageError("it holds no jobs")
    if content[_JOURNAL_KIND] not in (b"\1\1", b"\2\2"):
        raise DamageError("it is not a database")
    with connected(":memory:") as db:
        db.deserialize(content[: _JOURNAL_KIND.start] + b"\1\1" + content[_JOURNAL_KIND.stop :])
        check_file(db)
        migrate(db)
        check_records(db)
        yield db


@contextmanager
def _reported(outcome: str, path: Path) -> Iterator[None]:
    """Raise a storage error as an InputError that begins with `outcome`."""
    try:
        with explained(path):
            yield
    except StoreError as error:
        raise InputError(f"{outcome}: {error}.") from None
