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


def curbed(pmf: Floats, days: int, share: float = 0.0) -> Floats:
    """The wait with only `share` left of whatever it takes beyond `days`."""
    waits = np.arange(len(pmf))
    if not share:
        return from_table(np.minimum(waits, max(days, 0)), pmf)
    kept = np.minimum(waits, max(days, 0) + share * (waits - max(days, 0)).clip(0))
    # Half a day is shared between the whole days on either side.
    below = np.floor(kept)
    chances = np.concatenate([pmf * (1 - (kept - below)), pmf * (kept - below)])
    return from_table(np.concatenate([below, below + 1]), chances)
