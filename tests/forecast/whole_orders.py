"""The stated chance that a whole order is complete by its promises, beside what happened."""

from itertools import pairwise

import pandas as pd

from planner.forecast import fit_lead_times
from planner.forecast.backtest import SPLITS
from planner.forecast.delay_correlation import learned_correlation
from planner.history import History
from tests.made_up.histories import exported_on

FEWEST_LINES = 5
ORDER = ["supplier", "ordered"]


def whole_orders(history: History) -> pd.DataFrame:
    """For each later order: `share`, the chance `stated`, `as_one` and `apart`, and `complete`."""
    lines = history.orders.dropna(subset=["ordered", "quoted_days"]).query("quoted_days >= 0")
    lines = lines.assign(on_time=lines["days"] <= lines["quoted_days"])
    # An order is judged once all its promises are due, whether or not it came sooner.
    ends = lines["ordered"] + pd.to_timedelta(lines[["days", "quoted_days"]].max(axis=1), unit="D")
    last_day = (lines["ordered"] + pd.to_timedelta(lines["days"], unit="D")).max()
    orders = lines.assign(due=ends <= last_day).groupby(ORDER)["due"]
    large = lines[(orders.transform("size") >= FEWEST_LINES) & orders.transform("all")]
    periods = []
    for split, end in pairwise(lines["ordered"].quantile([*SPLITS, 1])):
        later = large[(large["ordered"] > split) & (large["ordered"] <= end)]
        if later.empty:
            continue
        known = exported_on(history, pd.Timestamp(split).normalize())
        model = fit_lead_times(known)
        chances = [
            model.pmf(supplier, quote, part)[: round(quote) + 1].sum()
            for supplier, quote, part in later[["supplier", "quoted_days", "part"]].to_numpy()
        ]
        period = (
            later.assign(chance=chances)
            .groupby(ORDER)
            .agg(as_one=("chance", "min"), apart=("chance", "prod"), complete=("on_time", "all"))
        )
        share = learned_correlation(known).share
        stated = share * period["as_one"] + (1 - share) * period["apart"]
        periods.append(period.assign(share=share, stated=stated))
    return pd.concat(periods) if periods else pd.DataFrame()
