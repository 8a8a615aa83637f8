"""What can go wrong with the database, and telling damage from trouble with the machine."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planner import wording

# How SQLite's errors begin when the trouble is the machine's: a lock, the disk or a permission.
# Any other error on a statement of ours means that the file is not what we wrote.
_NOT_THE_FILES_FAULT = tuple(
    f"SQLITE_{name}"
    for name in ("BUSY", "LOCKED", "FULL", "IOERR", "CANTOPEN", "PERM", "READONLY", "NOMEM")
)


class StoreError(Exception):
    """The database could not be read or written."""


class DamageError(StoreError):
    """The database is not as it was written. `fault` says how."""

    def __init__(self, fault: object) -> None:
        self.fault = " ".join(str(fault).split())
        super().__init__(
            f"the saved work is damaged ({self.fault}). Go back to a backup with “kit-planner "
            "restore FILE”, or under Manage on the Jobs page"
        )


class ConflictError(Exception):
    """Somebody else changed or deleted a record since it was loaded. The message says how."""

    def __init__(self, *changes: str) -> None:
        super().__init__(wording.listed(changes) or "a change of their own")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Raise each error of SQLite's or the system's as a StoreError that says whose fault it is."""
    try:
        yield
    except OSError as error:
        raise StoreError(f"{error.strerror} ({path})") from error
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "").startswith(_NOT_THE_FILES_FAULT):
            raise StoreError(f"{error} ({path})") from error
        raise DamageError(error) from error
    except UnicodeDecodeError as error:  # SQLite's message quotes the damaged text.
        raise DamageError("its list of tables cannot be read") from error


def checksum(*values: object) -> int:
    return zlib.crc32("\0".join(map(str, values)).encode())
