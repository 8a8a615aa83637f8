"""Printing a command's result, or writing it where it overwrites none of the command's inputs."""

import sys
from collections.abc import Iterable
from pathlib import Path

from planner.errors import InputError


def write_output(
    content: bytes, path: Path | None, flag: str, inputs: Iterable[str | Path | None]
) -> None:
    if path is None:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(content.decode().encode(encoding, "replace").decode(encoding))
        return
    try:
        for source in filter(None, inputs):
            if path.exists() and Path(source).exists() and path.samefile(source):
                raise InputError(f"{flag} would overwrite {source}. Choose another name.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None
