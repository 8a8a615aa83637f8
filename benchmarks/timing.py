"""Timing and memory, measured the same way in every benchmark."""

import time
from collections.abc import Callable
from statistics import median
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], runs: int = 1) -> tuple[T, float]:
    """What `work` returns, and the median of its times in seconds."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, median(times)
