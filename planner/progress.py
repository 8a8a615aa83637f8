"""The callback by which long work reports its progress."""

from collections.abc import Callable

# Told the share that is done.
Progress = Callable[[float], object]


def unwatched(_share: float) -> None:
    """A `Progress` that does nothing, for callers that show none."""
