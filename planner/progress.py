"""How long work tells its caller how far it has come."""

from collections.abc import Callable

# Told the share that is done.
Progress = Callable[[float], object]


def unwatched(_share: float) -> None:
    """For callers that show no progress."""
