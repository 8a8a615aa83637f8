"""Learning the pooling weights, the scaling and the recency from the history itself."""

from dataclasses import replace

import numpy as np

from planner.arrays import Floats
from planner.forecast.deliveries import Deliveries
from planner.forecast.pooling import Pool, Settings

CHOICES = {
    "power": (0.0, 0.5, 1.0),
    "supplier_weight": (2.0, 6.0, 20.0, 60.0, 200.0),
    "half_life": (90.0, 270.0, 730.0, np.inf),
    "part_weight": (2.0, 10.0, 60.0, 600.0),
}
CUTS = (0.4, 0.6, 0.8)

# Plans lean on the upper tail; the lower levels steady the choice when late orders are few.
LEVELS = np.array([0.5, 0.75, 0.9, 0.95, 0.99])

# Four settings need no more evidence than this, and the time to fit stops growing.
MOST_LINES = 12_000
MOST_TRIALS_A_CUT = 1_000
FEWEST_SHIPMENTS = 20


def pinball(forecast: Floats, orders: Deliveries, levels: Floats) -> Floats:
    """The pinball loss in days of each order's (row's) quantile at each level (column).

    Both sides are cut off at the end of the history. That keeps the score proper with orders still
    open, where leaving them out would reward a forecast for being too early.
    """
    watched = orders.watched[:, None]
    watched = np.where(orders.is_open[:, None], orders.days[:, None], watched)
    miss = orders.days[:, None] - np.minimum(forecast, watched)
    return np.maximum(levels * miss, (levels - 1) * miss)


def tuned(deliveries: Deliveries) -> Settings:
    """Settings that would have predicted the later orders best, changed one at a time."""
    best = Settings()
    if deliveries.counts.sum() < FEWEST_SHIPMENTS:
        return best
    splits = [
        (known, later[:: 1 + len(later) // MOST_TRIALS_A_CUT])
        for known, later in deliveries.thinned(MOST_LINES).splits(CUTS)
    ]
    if not splits:
        return best

    def losses(settings: Settings) -> Floats:
        by_split = [
            pinball(Pool(known, settings).quantiles(later, LEVELS), later, LEVELS)
            for known, later in splits
        ]
        return np.concatenate(by_split).mean(axis=1)

    least = losses(best)
    for name, choices in CHOICES.items():
        if name == "half_life" and not deliveries.dated:
            continue
        rivals = [replace(best, **{name: c}) for c in choices if c != getattr(best, name)]
        rival, loss = min(((r, losses(r)) for r in rivals), key=lambda pair: pair[1].mean())
        gain = least - loss
        # A gain within one standard error is as likely luck.
        if gain.mean() > gain.std() / np.sqrt(len(gain)):
            best, least = rival, loss
    return best
