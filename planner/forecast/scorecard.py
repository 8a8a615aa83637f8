"""Each supplier's record in a few figures."""

from functools import lru_cache

import numpy as np
import pandas as pd

from planner.arrays import Floats, Ints
from planner.forecast.deliveries import UNKNOWN
from planner.forecast.model import FITS_KEPT, Fit
from planner.forecast.pooling import Pool

# The bad case is the slip that one order in twenty exceeds.
BAD_CASE = 0.95

# Suppliers forecast at once, which keeps memory flat however many there are.
_BATCH = 5_000


@lru_cache(maxsize=FITS_KEPT)
def records(fit: Fit) -> pd.DataFrame:
    """What happened, with a row for each supplier code. A figure without evidence is NaN.

    Columns: `supplier`; counts of `deliveries`, `open_orders` and `overdue`, and of the deliveries
    `on_time` and `late`; `on_time_share`, in which an overdue order is late; and the medians
    `typical_quote`, `typical_days` and `typical_slip`.
    """
    lines = fit.deliveries.shipments
    arrived = ~lines.is_open
    slip = lines.days - lines.quote
    counts = {
        "deliveries": arrived,
        "open_orders": lines.is_open,
        "overdue": lines.is_open & (slip > 0),
        "on_time": arrived & (slip <= 0),
        "late": arrived & (slip > 0),
    }
    medians = {
        "typical_quote": lines.quote,
        "typical_days": np.where(arrived, lines.days, np.nan),
        "typical_slip": np.where(arrived, slip, np.nan),
    }
    table = (
        pd.DataFrame(counts)
        .groupby(lines.supplier)
        .sum()
        .join(pd.DataFrame(medians).groupby(lines.supplier).median())
    )
    return table.assign(
        supplier=fit.names.spellings,
        on_time_share=table["on_time"] / (table["on_time"] + table["late"] + table["overdue"]),
    )


@lru_cache(maxsize=FITS_KEPT)
def scorecard(fit: Fit) -> pd.DataFrame:
    """`records`, with the forecast's `bad_case_days`, `bad_case_slip` and `own_share`."""
    table = records(fit)
    quotes = table["typical_quote"].round().to_numpy()
    bad_case, own_share = np.empty(len(table)), np.empty(len(table))
    if len(codes := np.flatnonzero(~np.isnan(quotes))):
        bad_case[codes] = _bad_cases(fit.with_quotes, codes, quotes[codes])
        own_share[codes] = fit.with_quotes.own_shares(codes)
    if len(codes := np.flatnonzero(np.isnan(quotes))):
        pool = fit.without_quotes
        bad_case[codes] = _bad_cases(pool, codes, np.full(len(codes), pool.bins.typical_quote))
        own_share[codes] = pool.own_shares(codes)
    return table.assign(
        bad_case_days=bad_case, bad_case_slip=bad_case - quotes, own_share=own_share
    )


def _bad_cases(pool: Pool, suppliers: Ints, quotes: Floats) -> Floats:
    days = []
    for start in range(0, len(suppliers), _BATCH):
        batch = slice(start, start + _BATCH)
        parts = np.full_like(suppliers[batch], UNKNOWN)
        promises = pool.promises(suppliers[batch], parts, quotes[batch], np.array([BAD_CASE]))
        days.append(promises[0, :, 0])
    return np.concatenate(days)
