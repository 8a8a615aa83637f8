"""Printing a command's result, or writing it where it overwrites none of the command's inputs."""

import sys
from collections.abc import Iterable
from pathlib import Path

from planner.errors import InputError


def write_output(
    content: bytes, path: Path | None, flag: str, inputs: Iterable[str | Path | None]
) -> None:
    if path is None:
        print_utf_8(content)
        return
    try:
        for source in filter(None, inputs):
            if path.exists() and Path(source).exists() and path.samefile(source):
                raise InputError(f"{flag} would overwrite {source}. Choose another name.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None


def print_utf_8(content: bytes) -> None:
    """Whatever the code page. Under another, a name or a loss's minus sign could be lost."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()
