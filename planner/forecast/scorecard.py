"""Each supplier's record in a few figures."""

from functools import lru_cache

import numpy as np
import pandas as pd

from planner.forecast.model import FITS_KEPT, Fit

# The bad case is the slip that one order in twenty exceeds.
BAD_CASE = 0.95

# Suppliers forecast at once, which keeps memory flat however many there are.
_BATCH = 5_000


@lru_cache(maxsize=FITS_KEPT)
def records(fit: Fit) -> pd.DataFrame:
    """What happened, with a row for each supplier code. A figure without evidence is NaN.

    Columns: `supplier`; counts of `deliveries`, `open_orders` and `overdue`, and of the deliveries
    `on_time` and `late`; `on_time_share`, in which an overdue order is late; the medians
    `typical_quote`, `typical_days` and `typical_slip`; and `bad_case_days` and `bad_case_slip`, in
    which an overdue order counts as long as it has waited.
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
    judged = arrived | (slip > 0)
    bad_cases = {
        "bad_case_days": np.where(judged, lines.days, np.nan),
        "bad_case_slip": np.where(judged, slip, np.nan),
    }
    table = (
        pd.DataFrame(counts)
        .groupby(lines.supplier)
        .sum()
        .join(pd.DataFrame(medians).groupby(lines.supplier).median())
        .join(pd.DataFrame(bad_cases).groupby(lines.supplier).quantile(BAD_CASE, "higher"))
    )
    return table.assign(
        supplier=fit.names.spellings,
        on_time_share=table["on_time"] / (table["on_time"] + table["late"] + table["overdue"]),
    )


@lru_cache(maxsize=FITS_KEPT)
def scorecard(fit: Fit) -> pd.DataFrame:
    """`records`, with the forecast's `own_share`, and `next_on_time` on the typical quote.

    The record counts every year alike and the forecast does not, so the two can differ widely.
    """
    table = records(fit)
    quotes = table["typical_quote"].round().to_numpy()
    on_time, own_share = np.full(len(table), np.nan), np.empty(len(table))
    quoting = np.flatnonzero(~np.isnan(quotes))
    for start in range(0, len(quoting), _BATCH):
        codes = quoting[start : start + _BATCH]
        on_time[codes] = fit.with_quotes.on_time_chances(codes, quotes[codes])
        own_share[codes] = fit.with_quotes.own_shares(codes)
    if len(codes := np.flatnonzero(np.isnan(quotes))):
        own_share[codes] = fit.without_quotes.own_shares(codes)
    return table.assign(next_on_time=on_time, own_share=own_share)
