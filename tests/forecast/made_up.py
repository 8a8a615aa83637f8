"""Made-up histories, built from arrays."""

import numpy as np
import pandas as pd

from planner.history import ORDER_COLUMNS, History
from planner.project import Component, Project, StoredHistory

START = pd.Timestamp("2024-01-01")


def history(days, quote=20, supplier="A", ordered=None, end=None, **columns):
    """A line for each of `days`, by default one a day. Those not in by day `end` are open."""
    days = np.asarray(days)
    lines = np.arange(len(days))
    ordered = lines if ordered is None else np.broadcast_to(ordered, days.shape)
    waited = days if end is None else np.minimum(days, end - ordered)
    orders = pd.DataFrame(
        {
            "supplier": supplier,
            "part": "",
            "ordered": START + pd.to_timedelta(ordered, unit="D"),
            "quoted_days": np.nan if quote is None else quote,
            "days": waited,
            "is_open": waited < days,
            "order_number": [f"PO-{line}" for line in lines],
            "quantity": np.nan,
            "latest_quoted_days": np.nan,
            "row": lines + 2,
            **columns,
        }
    )
    return History(orders.assign(line="").astype(ORDER_COLUMNS))


def slips(random, count, late_share=0.3, mean_delay=5):
    """On time, or else late by a geometric number of days."""
    return (random.random(count) < late_share) * random.geometric(1 / np.asarray(mean_delay), count)


def project(past=None, components=None, **fields):
    components = components or [Component(part="P", supplier="A", quoted_days=20)]
    return Project(components=components, history=past and StoredHistory(past), **fields)


def within(pmf, days):
    return pmf[: days + 1].sum()


def mean(pmf):
    return np.arange(len(pmf)) @ pmf


def sd(pmf):
    return np.sqrt((np.arange(len(pmf)) - mean(pmf)) ** 2 @ pmf)
