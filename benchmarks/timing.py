"""Timing and memory, measured the same way in every benchmark."""

import time
import tracemalloc
from collections.abc import Callable
from statistics import median
from typing import TypeVar

T = TypeVar("T")


def timed(
    work: Callable[[], T], runs: int = 1, clock: Callable[[], float] = time.perf_counter
) -> tuple[T, float]:
    """What `work` returns, and the median of its times in seconds."""
    times = []
    for _ in range(runs):
        start = clock()
        result = work()
        times.append(clock() - start)
    return result, median(times)


def cpu_timed(work: Callable[[], T], runs: int = 1) -> tuple[T, float]:
    """The same in the processor's seconds, which other programs disturb less."""
    return timed(work, runs, time.process_time)


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20
