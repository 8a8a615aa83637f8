"""The delay correlation: how far the lines of one order are late together.

Lines ordered from one supplier on one day are neither one box nor separate risks. With F the chance
that a line has arrived, and s the delay correlation, all of them have arrived with chance

    s * min(F) + (1 - s) * prod(F)

s is the value at which that formula gives as many complete orders as the history had.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.history import History, coded

# Most orders travel as one consignment, and now and then a line is back-ordered.
DEFAULT_SHARE = 0.8

# Evidence is the number of orders that would be complete as one box, but not as separate risks.
# The default counts as this many.
DEFAULT_WEIGHT = 3.0


@dataclass(frozen=True)
class DelayCorrelation:
    """The dependence between lines ordered from one supplier on one day.

    Attributes:
        share: 1 when they are late together, and 0 when each takes its own chance.
        orders: How many orders of several lines it was learned from. 0 means the default.
    """

    share: float = DEFAULT_SHARE
    orders: int = 0


def learned_correlation(history: History, ignored_rows: Sequence[int] = ()) -> DelayCorrelation:
    """The delay correlation of the history's orders of several lines, drawn to the default."""
    orders = _judged_orders(history.orders[~history.orders["row"].isin(ignored_rows)])
    # Each order is set against its supplier's other orders, so that neither its own outcome nor
    # the difference between good and bad suppliers passes for correlation.
    as_one = _punctuality_of_others(orders)
    apart = as_one ** orders["lines"]
    evidence = (as_one - apart).sum()
    if not evidence > 0:
        return DelayCorrelation()
    beyond_apart = ((orders["on_time"] == 1) - apart).sum()
    share = (beyond_apart + DEFAULT_WEIGHT * DEFAULT_SHARE) / (evidence + DEFAULT_WEIGHT)
    return DelayCorrelation(float(np.clip(share, 0, 1)), len(orders))


def _judged_orders(lines: pd.DataFrame) -> pd.DataFrame:
    """The orders of several lines that are all due: `supplier`, `lines`, and share `on_time`.

    Lines without a date or a supplier are one order only if they have the same number.
    """
    supplier = coded(lines["supplier"])[0]
    by_day = (lines["ordered"].notna() & (lines["supplier"] != "")).to_numpy()
    day = lines["ordered"].to_numpy("datetime64[D]").astype(np.int64)
    order = np.where(by_day, day, lines["order_number"].factorize()[0])
    quote = lines["quoted_days"].where(lines["quoted_days"] >= 0)
    if quote.isna().all():  # Then the slowest tenth of each supplier's lines count as late.
        quote = lines["days"].groupby(supplier).transform("quantile", 0.9)
    late = lines["days"] > quote
    table = pd.DataFrame(
        {
            "supplier": supplier,
            "by_day": by_day,
            "order": order,
            "on_time": ~late,
            "undecided": lines["is_open"] & ~late,
        }
    )[(by_day | (lines["order_number"] != "")) & quote.notna()]
    orders = table.groupby(["supplier", "by_day", "order"], sort=False).agg(
        lines=("on_time", "size"), on_time=("on_time", "mean"), undecided=("undecided", "max")
    )
    return orders[(orders["lines"] > 1) & ~orders["undecided"]].reset_index()


def _punctuality_of_others(orders: pd.DataFrame) -> "pd.Series[float]":
    """For each order, the share of lines on time on its supplier's other orders."""
    own = orders["on_time"].groupby(orders["supplier"])
    everyone = orders["on_time"].mean()
    others = own.transform("sum") - orders["on_time"]
    shares: pd.Series[float] = (others + everyone) / own.transform("count")
    return shares
