"""Printing a command's result, or writing it to a file."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from planner import wording
from planner.errors import InputError
from planner.saving import write_whole


def write_output(
    content: bytes, path: Path | None, flag: str, inputs: Iterable[str | Path | None]
) -> None:
    """Write to `path`, or print if there is none. No file among `inputs` is overwritten.

    `flag` is the option that gave the path, for the error message.
    """
    if path is None:
        print_utf_8(content)
        return
    try:
        for source in filter(None, inputs):
            if path.exists() and Path(source).exists() and path.samefile(source):
                raise InputError(f"{flag} would overwrite {source}. Choose another name.")
        write_whole(path, content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None


def print_utf_8(content: bytes) -> None:
    """Print bytes as they are, whatever the terminal's code page.

    Under another encoding, a name or a loss's minus sign could be lost.
    """
    if sys.stdout is None:
        raise InputError("Cannot write the output: it is closed.")
    try:
        sys.stdout.flush()
        rest = memoryview(content)
        while rest:  # With no buffer, as under PYTHONUNBUFFERED, a write may take only a part.
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try what is left once more as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"Cannot write the output: {error.strerror}.") from None


def say(words: str) -> None:
    """Print one line of a result."""
    print_utf_8(f"{wording.one_line(words)}\n".encode(errors="backslashreplace"))


def remark(*notes: str) -> None:
    """Print each on one line of standard error, which escapes what its code page lacks."""
    for note in notes:
        print(wording.one_line(note), file=sys.stderr, flush=True)
