"""Learning the forecast's settings from the history itself.

Each candidate value forecasts the history's later orders from its earlier ones. Taking the single
best would chase whatever the last few months happened to favour. So a value has to beat the default
by a margin, and the choice is bagged: stretches of time are reweighted at random, and the winners
are averaged.
"""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from planner.arrays import Floats, Ints
from planner.forecast.deliveries import Deliveries
from planner.forecast.pooling import Pool, Settings

# In the order in which they are learned: the setting that usually matters most comes first.
PULLS = {"short_pull": (0.0, 0.5, 1.0), "long_pull": (0.0, 0.5, 1.0)}
CHOICES = {
    **PULLS,
    "supplier_weight": (1.0, 3.0, 10.0, 30.0, 100.0),
    "power": (0.0, 0.5, 1.0),
    "part_weight": (1.0, 5.0, 30.0, 150.0, 750.0),
    "fading": (0.0, 1.0, 2.0, 4.0),
}
SPLITS = (0.4, 0.6, 0.8)

# A part's holding and lateness cost its pinball loss at the chance that it is planned for, which is
# 97% for the dearest and far higher for the rest. The lower levels steady the choice.
LEVELS = np.array([0.75, 0.9, 0.97, 0.99, 0.997])
# A pull moves the whole forecast, so it is judged where most orders arrive.
PULL_LEVELS = np.array([0.5, 0.75, 0.9, 0.95])

# So few settings need no more evidence than this, and the time to fit stops growing.
MOST_LINES = 8_000
MOST_TRIALS_A_CUT = 1_000
FEWEST_SHIPMENTS = 20

# Each step away from the default has to cut the loss by this share.
MARGIN = 0.01

# Any pull at all moves the spike off the quoted day, so it has to win by far more, and in
# nearly every draw.
PULL_MARGIN = 0.08
CLEAR_WIN = 0.95

# Orders placed together tend to be late together, so they are reweighted together.
STRETCHES = 12
DRAWS = 400


def pinball(forecast: Floats, orders: Deliveries, levels: Floats) -> Floats:
    """The pinball loss in days of each order's (row's) quantile at each level (column).

    Both sides are cut off at the end of the history. That keeps the score proper with orders still
    open, where leaving them out would reward a forecast for being too early.
    """
    miss = orders.days[:, None] - np.minimum(forecast, orders.followed[:, None])
    return np.maximum(levels * miss, (levels - 1) * miss)


def tuned(deliveries: Deliveries) -> Settings:
    """The settings that would have predicted the later orders best, learned one at a time."""
    settings = Settings() if deliveries.dated else Settings(fading=0)
    if deliveries.counts.sum() < FEWEST_SHIPMENTS:
        return settings
    splits = [
        (known, later[:: 1 + len(later) // MOST_TRIALS_A_CUT])
        for known, later in deliveries.thinned(MOST_LINES).splits(SPLITS)
    ]
    if not splits:
        return settings
    pull_losses, tail_losses = (cache(partial(_losses, splits, at)) for at in (PULL_LEVELS, LEVELS))
    moot = set() if deliveries.dated else {"fading"}
    if np.ptp(deliveries.quote) == 0:
        moot |= {*PULLS, "power"}
    for name, choices in CHOICES.items():
        if name in moot:
            continue
        candidates = [replace(settings, **{name: choice}) for choice in choices]
        losses_of = pull_losses if name in PULLS else tail_losses
        if name in PULLS and losses_of(candidates[1]).sum() > losses_of(settings).sum():
            continue  # Half a pull already does harm, as it does on most histories.
        losses = [losses_of(candidate) for candidate in candidates]
        steps = np.abs(np.arange(len(choices)) - choices.index(getattr(settings, name)))
        margin = PULL_MARGIN if name in PULLS else MARGIN
        winners = _winners(np.array(losses) * (1 + margin * steps[:, None]), steps)
        if name not in PULLS or (winners > 0).mean() >= CLEAR_WIN:
            value = float(np.interp(winners.mean(), range(len(choices)), choices))
            settings = replace(settings, **{name: value})
    return settings


def _losses(
    splits: list[tuple[Deliveries, Deliveries]], levels: Floats, settings: Settings
) -> Floats:
    """The pinball loss of these settings, in days, in each stretch of time."""
    by_order = []
    for known, later in splits:
        days, _ = Pool(known, settings).promises(later.supplier, later.part, later.quote, levels)
        by_order.append(pinball(days, later, levels).mean(axis=1))
    stretches = np.array_split(np.concatenate(by_order), STRETCHES)
    return np.array([stretch.sum() for stretch in stretches])


def _winners(losses: Floats, steps: Ints) -> Ints:
    """The best candidate (row) in each Bayesian bootstrap of the stretches."""
    totals = losses @ np.random.default_rng(0).exponential(size=(STRETCHES, DRAWS))
    nearest_first = np.argsort(steps, kind="stable")  # A tie goes to the default.
    winners: Ints = nearest_first[totals[nearest_first].argmin(axis=0)]
    return winners
