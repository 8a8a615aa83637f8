"""The stated chance that a whole order is complete by its promises, against what happened.

    python -m benchmarks.delay_correlation [HISTORY_FILE ...]

A history is cut at the backtest's four dates. The forecast and the delay correlation are learned
from what was known at a cut, and judged on the orders of five or more lines placed up to the next.
An order is one supplier's lines of one day.
"""

from itertools import pairwise

import pandas as pd

from benchmarks.histories import Character, exported_on, made_up, real_histories
from planner.forecast import fit_lead_times
from planner.forecast.backtest import SPLITS
from planner.forecast.delay_correlation import learned_correlation
from planner.history import History

FEWEST_LINES = 5
ORDER = ["supplier", "ordered"]
INDEPENDENT = Character(1_500, 20, lines=6)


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


def main() -> None:
    histories = dict(real_histories("Check the chance that a whole order is on time."))
    histories["Made up: independent lines"] = made_up(INDEPENDENT)
    headings = ("Orders", "Share", "Stated", "Happened", "As one box", "Apart")
    print(" " * 30 + "".join(f"{heading:>12}" for heading in headings))
    for title, history in histories.items():
        orders = whole_orders(history)
        figures = orders.mean().reindex(["share", "stated", "complete", "as_one", "apart"])
        print(f"{title:<30}{len(orders):>12}" + "".join(f"{value:>12.1%}" for value in figures))


if __name__ == "__main__":
    main()
