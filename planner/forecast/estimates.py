"""Lead times that come from the buyer's judgement and not from a history."""

from functools import lru_cache

import numpy as np
from scipy import stats

from planner.arrays import Floats
from planner.errors import InputError
from planner.forecast.pmf import finished, from_table, three_point
from planner.forecast.slip import HANDLING_DAYS
from planner.limits import MAX_LEAD_DAYS, MAX_PARTS
from planner.project.lead_time import Assumption, FixedLeadTime, TableLeadTime, ThreePointLeadTime

AnyEstimate = FixedLeadTime | ThreePointLeadTime | TableLeadTime

NEEDS_QUOTE = "it has no quoted lead time. Enter the supplier's lead time in days."


@lru_cache(maxsize=MAX_PARTS)
def estimate_pmf(estimate: AnyEstimate, quote: int | None) -> Floats:
    """The buyer's estimate as a distribution of days, before any blend with the history."""
    from_quote = estimate.from_quote
    match estimate:
        case FixedLeadTime(days=None):
            days, chances, from_quote = np.array([0]), np.ones(1), True
        case FixedLeadTime():
            days, chances = np.array([estimate.days]), np.ones(1)
        case ThreePointLeadTime():
            days, chances = three_point(estimate.best, estimate.likely, estimate.worst)
        case TableLeadTime():
            days, chances = np.array(estimate.days), np.array(estimate.chances)
    if from_quote:
        if quote is None:
            raise InputError(NEEDS_QUOTE)
        days = days + quote
    return from_table(np.clip(days, 0, MAX_LEAD_DAYS), chances)


@lru_cache(maxsize=MAX_PARTS)
def assumed_pmf(assumption: Assumption, quote: int | None) -> Floats:
    """The lead time with no history: as quoted, or else late by a geometric number of days."""
    if quote is None:
        raise InputError(NEEDS_QUOTE)
    mean_delay = max(1.0, assumption.typical_delay * max(quote, HANDLING_DAYS))
    # Ten means hold all but one in twenty thousand delays.
    delays = np.arange(1, min(int(10 * mean_delay), MAX_LEAD_DAYS - quote) + 1)
    late = stats.geom.pmf(delays, 1 / mean_delay)
    on_time = assumption.on_time_share
    return finished(np.concatenate([np.zeros(quote), [on_time], (1 - on_time) * late / late.sum()]))
