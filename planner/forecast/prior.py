"""The prior: what is believed about slips before any record, as a hazard for each bin.

Long delays follow a power law. The record's own hazards are drawn towards one, and that matters
only far out, where few orders are still awaited. So a freak delay lengthens the tail a little, and
it takes several to put a lump at their length. The law also carries on past the worst delay seen.
"""

import numpy as np
from scipy import special

from planner.arrays import Floats
from planner.forecast.slip import HANDLING_DAYS, SlipBins

# Before any delivery, one order in four is taken to be early and one in four late.
EARLY, LATE = 0.25, 0.25

# Far out, a delay of twice the length is an eighth as likely.
TAIL_INDEX = 3

# The law counts as this many orders still awaited in every late bin.
TAIL_WEIGHT = 3.0

# Scales for the law, in standard deviations of their logarithm around half the typical quote.
_LOG_SCALES = np.linspace(-3, 3, 25)


def prior(bins: SlipBins, arrived: Floats, awaited: Floats) -> tuple[Floats, Floats]:
    """Each bin's hazard and its weight in orders, given the orders arrived and awaited in it."""
    scale = (bins.typical_quote + HANDLING_DAYS) / 2
    early, late = -1 - bins.edges[bins.edges < 0], bins.edges[bins.edges >= 0]
    is_late = bins.edges[:-1] >= 0
    tail = _fitted_tail(late, scale, arrived[is_late], awaited[is_late])
    head = (1 + early / scale) ** -TAIL_INDEX
    waiting = np.concatenate([1 - EARLY * _tapered(head), LATE * _tapered(tail)])
    return 1 - waiting[1:] / waiting[:-1], np.where(is_late, TAIL_WEIGHT, waiting[:-1])


def _fitted_tail(edges: Floats, scale: float, arrived: Floats, awaited: Floats) -> Floats:
    """The chance that a late order passes each edge: Lomax laws, averaged by how well they fit."""
    cumulative = TAIL_INDEX * np.log1p(edges / (scale * np.exp(_LOG_SCALES[:, None])))
    steps = np.diff(cumulative)
    fits = np.log(-np.expm1(-steps)) @ arrived - steps @ (awaited - arrived)
    tail: Floats = special.softmax(fits - _LOG_SCALES**2 / 2) @ np.exp(-cumulative)
    return tail


def _tapered(tail: Floats) -> Floats:
    """The tail, brought down to zero at its far end so that no lump forms there."""
    tapered: Floats = (tail - tail.min()) / (1 - tail.min())
    return tapered
