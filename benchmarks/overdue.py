"""The forecast for an overdue line, against when it came.

    python -m benchmarks.overdue [HISTORY_FILE ...]

A history is cut at the backtest's four dates, and the forecast is learned from what was known at a
cut. It is judged on the lines placed up to the next cut that were still out 1, 7, 14, 30 and 60
days after their promise. Lines that never came are left out.
"""

from itertools import pairwise

import numpy as np
import pandas as pd

from benchmarks.histories import real_histories
from planner.forecast import fit_lead_times, still_waiting
from planner.forecast.backtest import SPLITS
from planner.forecast.pmf import quantile
from planner.history import History
from tests.made_up.histories import exported_on

DAYS_OVERDUE = (1, 7, 14, 30, 60)
LEVELS = (0.5, 0.8, 0.95)


def overdue_lines(history: History) -> pd.DataFrame:
    """For each line and day: whether it came later than the forecast's quantile at each level."""
    late = history.orders.dropna(subset=["ordered"]).query("days > quoted_days >= 1 and ~is_open")
    rows = []
    for split, end in pairwise(history.orders["ordered"].dropna().quantile([*SPLITS, 1])):
        model = fit_lead_times(exported_on(history, pd.Timestamp(split).normalize()))
        later = late[(late["ordered"] > split) & (late["ordered"] <= end)]
        for supplier, quote, part, days in later[
            ["supplier", "quoted_days", "part", "days"]
        ].to_numpy():
            pmf = model.pmf(supplier, quote, part)
            waits = [round(quote) + each for each in DAYS_OVERDUE if quote + each <= days]
            for forecast in (still_waiting(pmf, waited) for waited in waits):
                rows.append([days > quantile(forecast, level) for level in LEVELS])
    return pd.DataFrame(np.array(rows), columns=list(LEVELS))


def main() -> None:
    print(f"{'Came later than the':<30}{'Cases':>8}" + "".join(f"{x:>8.0%}" for x in LEVELS))
    for title, history in real_histories("Check the forecast for overdue lines."):
        found = overdue_lines(history)
        print(f"{title:<30}{len(found):>8}" + "".join(f"{x:>8.1%}" for x in found.mean()))


if __name__ == "__main__":
    main()
