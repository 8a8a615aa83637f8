"""Copies of the whole database, which are safe to make and to restore while the server runs.

A plain copy of the file is not: a save may be half written, with its other half in the journal.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory, mkstemp

from planner.errors import InputError
from planner.storage.store import FORMAT, Store, StoreError

_PATIENCE_SECONDS = 30
_DAMAGED = ("SQLITE_CORRUPT", "SQLITE_NOTADB")


def back_up(database: Path, target: Path) -> None:
    """Write a checked copy to `target`, which must not exist. It appears whole or not at all."""
    with _reported("No backup was made"):
        if not database.is_file():
            raise InputError(f"Nothing is saved yet: there is no {database}.")
        if target.exists():
            raise InputError(f"{target} exists already. Give another name.")
        if not target.parent.is_dir():
            raise InputError(f"There is no folder {target.parent}.")
        with TemporaryDirectory(dir=target.parent) as folder:
            copy = Path(folder, "copy")
            _copy(database, copy)
            if fault := _fault(copy):
                raise InputError(f"No backup was made, because {database} is damaged: {fault}")
            copy.chmod(0o600)
            copy.replace(target)


def restore(backup: Path, database: Path) -> Path | None:
    """Put a backup in the database's place. Gives the file that keeps what was there, if any."""
    with _reported("Nothing was restored"), TemporaryDirectory() as folder:
        checked = _checked_copy(backup, Path(folder))
        database.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not database.exists():
            _copy(checked, database)
            return None
        damaged = _fault(database)
        prefix = f"{database.stem}-replaced-{datetime.now():%Y-%m-%d-%H%M}-"
        handle, name = mkstemp(database.suffix, prefix, database.parent)
        os.close(handle)
        if damaged:
            # SQLite might copy only a part of it, so it is moved aside as it is.
            for ending in ("", "-journal", "-wal"):
                if (file := Path(f"{database}{ending}")).exists():
                    file.replace(f"{name}{ending}")
            _copy(checked, database)
        else:
            _swap(checked, database, Path(name))
        return Path(name)


def _swap(checked: Path, database: Path, kept: Path) -> None:
    with _opened(database) as live, _opened(kept) as keeper, _opened(checked) as source:
        # The lock is held to the end, so that no save can fall between the two copies.
        live.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
        live.backup(keeper)
        source.backup(live)


def _checked_copy(backup: Path, folder: Path) -> Path:
    """The backup in today's format. The file itself is left as it is."""
    if not backup.is_file():
        raise InputError(f"There is no file {backup}.")
    copy, fresh = folder / "copy", folder / "fresh"
    refusal = f"Nothing was restored: {backup.name} is not a sound Kit Planner backup"
    try:
        _copy(backup, copy)
        with _opened(copy) as db:
            (stored_format,) = db.execute("PRAGMA user_version").fetchone()
        if stored_format > FORMAT:
            raise InputError(
                f"Nothing was restored: {backup.name} has format {stored_format}, and this Kit "
                f"Planner reads up to format {FORMAT}. Install a newer Kit Planner."
            )
        if fault := _fault(copy) if stored_format > 0 else "it holds no projects":
            raise InputError(f"{refusal} ({fault}).")
        # A store brings its database up to date on first use, and says what one must contain.
        for path in (copy, fresh):
            Store(path, "local").listings()
        if not _columns(fresh) <= _columns(copy):
            raise InputError(f"{refusal} (tables are missing).")
        # An open tab must not take a restored job for the one that it loaded. Saves count up by
        # one, so the time in microseconds is above every version that a tab can hold.
        with _opened(copy) as db:
            now = time.time_ns() // 1000
            db.execute("UPDATE projects SET version = max(version + 1, ?)", (now,))
    except StoreError:
        raise InputError(f"{refusal} (its projects cannot be read).") from None
    except sqlite3.Error as error:
        raise InputError(f"{refusal} ({error}).") from None
    return copy


def _copy(source: Path, target: Path) -> None:
    with _opened(source) as origin, _opened(target) as copy:
        # Reading first takes the lock, or times out. The backup alone would wait for ever.
        origin.execute("BEGIN")
        origin.execute("SELECT count(*) FROM sqlite_master").fetchone()
        origin.backup(copy)


def _fault(path: Path) -> str:
    with _opened(path) as db:
        try:
            (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
        except sqlite3.DatabaseError as error:
            if not error.sqlite_errorname.startswith(_DAMAGED):
                raise
            return str(error)
        if verdict != "ok":
            return " ".join(verdict.split())
        return "records are missing" if db.execute("PRAGMA foreign_key_check").fetchone() else ""


def _columns(path: Path) -> set[tuple[str, str]]:
    query = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"
    with _opened(path) as db:
        return set(db.execute(query))


def _opened(path: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS, isolation_level=None))


@contextmanager
def _reported(outcome: str) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"{outcome}: {error}.") from None
