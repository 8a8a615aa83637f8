"""How the forecast would have done on the buyer's own later orders."""

from functools import lru_cache

import numpy as np
from scipy import stats

from planner.forecast.components import fitted
from planner.forecast.model import Fit
from planner.forecast.pooling import Pool
from planner.forecast.tuning import tuned
from planner.project.model import Project

CUTS = (0.4, 0.55, 0.7, 0.85)


def overconfidence(project: Project) -> str | None:
    """A sentence for the buyer when the forecast has promised more than came true."""
    fit = fitted(project)
    return fit and _overconfidence(fit)


@lru_cache(maxsize=8)
def _overconfidence(fit: Fit) -> str | None:
    held = []
    for known, later in fit.deliveries.quoted.thinned(12_000).splits(CUTS):
        later = later[~later.is_open]
        if len(later):
            days = Pool(known, tuned(known)).quantiles(later, np.array([0.95]))[:, 0]
            held.extend(later.days <= days)
    if held and stats.binom.cdf(sum(held), len(held), 0.95) < 0.01:
        return f"On your past orders, when we said 95% it held {np.mean(held):.0%} of the time."
    return None
