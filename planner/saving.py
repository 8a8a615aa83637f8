"""Writing a file so that it appears whole or not at all, whatever stops the program."""

import os
import secrets
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_PARTIAL = ".kit-planner-partial"
# No write takes this long, so an older partial file is one that a killed program left behind.
_ABANDONED_SECONDS = 600


def write_whole(path: Path, content: bytes, *, private: bool = False, replace: bool = True) -> None:
    """Write a file under another name, and then rename it to `path`.

    An earlier file stays as it was if that fails.

    Args:
        private: Only this user may read a new file. One that is replaced keeps its permissions.
        replace: If not, an existing file raises FileExistsError.
    """
    exists = replace and path.exists()
    if exists and not path.is_file():  # A pipe or a device, such as /dev/stdout.
        path.write_bytes(content)
        return
    path = path.resolve()
    if exists:
        path.open("ab").close()  # Renaming would pass over a file that is read-only.
    _remove_abandoned(path.parent)
    partial = path.with_name(f".{secrets.token_hex(8)}{_PARTIAL}")
    try:
        _write_new(partial, content, 0o600 if private else 0o666)
        if exists:
            partial.chmod(stat.S_IMODE(path.stat().st_mode))
        if replace or not _linked(partial, path):
            partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write_new(path: Path, content: bytes, mode: int) -> None:
    """Create a file with this content and these permissions, and flush it to the disk.

    On Linux it has no name until it is complete, so a kill leaves nothing behind.
    """
    if nameless := getattr(os, "O_TMPFILE", 0):
        # Not every file system can do this. A real fault will come up again below.
        with suppress(OSError):
            handle = os.open(path.parent, nameless | os.O_WRONLY, mode)
            with os.fdopen(handle, "wb") as file:
                _fill(file, content)
                # Given any `src_dir_fd`, Python follows this link to the open file.
                return os.link(f"/proc/self/fd/{handle}", path, src_dir_fd=handle)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        return _fill(file, content)


def _fill(file: BinaryIO, content: bytes) -> None:
    file.write(content)
    file.flush()
    os.fsync(file)


def _linked(partial: Path, path: Path) -> bool:
    """Give the file its name unless that is taken. False where the disk has no hard links."""
    try:
        path.hardlink_to(partial)
    except OSError:
        if path.exists():
            raise FileExistsError(path) from None
        return False
    return True


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for file in folder.glob(f".*{_PARTIAL}"):
            if time.time() - file.stat().st_mtime > _ABANDONED_SECONDS:
                file.unlink()
