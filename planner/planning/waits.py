"""Arithmetic on the distribution of a wait: pmf[d] is the chance of d days."""

import numpy as np

from planner.arrays import Floats
from planner.forecast.pmf import from_table
from planner.limits import MAX_LEAD_DAYS
from planner.optimize.clock import Clock

AT_ONCE = from_table([0], [1.0])


def shifted(pmf: Floats, days: int) -> Floats:
    """The same wait, that many days longer or shorter, but never over before it starts."""
    if not days and len(pmf) <= MAX_LEAD_DAYS + 1:
        return pmf
    return from_table(np.clip(np.arange(len(pmf)) + days, 0, MAX_LEAD_DAYS), pmf)


def stretched(pmf: Floats, clock: Clock) -> Floats:
    """The wait in calendar days, from day 0 of a clock that stops."""
    if not len(clock.closed):
        return pmf
    return from_table(clock.arrival(np.array(0), np.arange(len(pmf))), pmf)


def quickest(pmfs: list[Floats]) -> Floats:
    """The shortest of several independent waits: its tail is the product of theirs."""
    count = min(map(len, pmfs))
    at_least = np.prod([np.cumsum(pmf[::-1])[::-1][:count] for pmf in pmfs], axis=0)
    return from_table(np.arange(count), -np.diff(at_least, append=0))
