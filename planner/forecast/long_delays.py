"""Delays so long that they may be slips of the pen, or orders that nobody closed."""

from functools import lru_cache

import numpy as np
import pandas as pd

from planner import wording
from planner.forecast.components import fit_in_use
from planner.forecast.model import FITS_KEPT
from planner.history import History, coded
from planner.project import Project, StoredHistory

# A fixed rule, so that the list stays the same as the buyer drops lines from it.
LONG_IF_DOUBLED = 21
LONG_ANYWAY = 90


@lru_cache(maxsize=FITS_KEPT)
def flagged(stored: StoredHistory) -> pd.DataFrame:
    """The history's `long_delays`, kept between calls."""
    return long_delays(stored.history)


def never_closed(project: Project) -> str | None:
    """A caution about long-overdue open lines, which pull every tail out and are often not real."""
    if project.history is None or fit_in_use(project) is None:
        return None
    lines = flagged(project.history)
    stale = (lines["is_open"] & ~lines["row"].isin(project.ignored_rows)).sum()
    if not stale:
        return None
    return (
        f"The history has {wording.count(stale, 'open order line')} long overdue, which lengthens "
        "every forecast. Drop any that were never closed, under “Long delays” in Supplier history."
    )


def long_delays(history: History) -> pd.DataFrame:
    """Lines over three weeks late that took twice their quote, or over 90 days late at all.

    A line without a quote is set against its supplier's median lead time. The result has the
    columns of `History.orders` and `days_late`, the longest first.
    """
    orders = history.orders
    arrived = orders["days"].where(~orders["is_open"])
    usual = arrived.groupby(coded(orders["supplier"])[0]).transform("median")
    expected = orders["quoted_days"].where(orders["quoted_days"] >= 0, usual)
    late = orders["days"] - expected
    is_long = late > np.clip(expected, LONG_IF_DOUBLED, LONG_ANYWAY)
    lines: pd.DataFrame = orders[is_long].assign(days_late=late[is_long].round().astype("int64"))
    return lines.sort_values("days_late", ascending=False, kind="stable", ignore_index=True)
