"""The simple forecasts that the backtest sets beside ours: as quoted, and textbook fits."""

import numpy as np
import pandas as pd
from scipy import special

from planner.arrays import Floats, Ints
from planner.forecast.deliveries import Deliveries

QUOTE = "The quoted lead time"
LOGNORMAL_DAYS = "Lognormal on days taken"
NORMAL_SLIP = "Normal on days late"
LOGNORMAL_RATIO = "Lognormal on actual ÷ quoted"
EMPIRICAL_SLIP = "Past days late, as they were"

# A supplier with fewer deliveries than this gets everyone's fit.
FEWEST_DELIVERIES = 3


def baseline_quantiles(known: Deliveries, later: Deliveries, levels: Floats) -> dict[str, Floats]:
    """For each baseline, the days within which an order (row) comes with a chance (column).

    As in the textbooks, each supplier is fitted alone and open orders are left out. `known` needs a
    completed delivery. Without quoted lead times, only the method that ignores them is given.
    """
    past = known[known.counts & ~known.is_open]
    groups = past.supplier, later.supplier
    log_days = np.log(np.maximum(past.days, 0.5))  # A same-day delivery counts as half a day.
    on_days = {LOGNORMAL_DAYS: np.exp(_normal(log_days, *groups, levels))}
    if np.isnan(later.quote).any():
        return on_days
    quote, slip = later.quote[:, None], past.days - past.quote
    log_ratio = log_days - np.log(past.quote)
    return {
        QUOTE: np.repeat(quote, len(levels), axis=1),
        **on_days,
        NORMAL_SLIP: quote + _normal(slip, *groups, levels),
        LOGNORMAL_RATIO: quote * np.exp(_normal(log_ratio, *groups, levels)),
        EMPIRICAL_SLIP: quote + _empirical(slip, *groups, levels),
    }


def _normal(values: Floats, suppliers: Ints, wanted: Ints, levels: Floats) -> Floats:
    by_supplier = pd.Series(values).groupby(suppliers)
    everyone = np.array([values.mean(), values.std(ddof=len(values) > 1)])
    mean, sd = _own_or(everyone, by_supplier.agg(["mean", "std"]), suppliers, wanted).T
    quantiles: Floats = mean[:, None] + sd[:, None] * special.ndtri(levels)
    return quantiles


def _empirical(values: Floats, suppliers: Ints, wanted: Ints, levels: Floats) -> Floats:
    own = pd.Series(values).groupby(suppliers).quantile(levels).unstack()[list(levels)]
    return _own_or(np.quantile(values, levels), own, suppliers, wanted)


def _own_or(everyone: Floats, own: pd.DataFrame, suppliers: Ints, wanted: Ints) -> Floats:
    """For each supplier in `wanted`, its own row, or everyone's if it has too few deliveries."""
    enough = np.bincount(suppliers, minlength=wanted.max() + 1)[wanted] >= FEWEST_DELIVERIES
    return np.where(enough[:, None], own.reindex(wanted).to_numpy(), everyone)
