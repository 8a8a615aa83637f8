"""Widening or narrowing distributions about their means."""

from collections.abc import Sequence

import numpy as np

from planner.arrays import Floats, padded
from planner.forecast.pmf import from_table, normalised

# Even steps across a width of one, about its middle.
_ACROSS = (np.arange(6) + 0.5) / 6 - 0.5
# More lead times than this would not stay in the processor's cache.
_AT_ONCE = 50


def scale_spreads(pmfs: Sequence[Floats], factor: float) -> list[Floats]:
    """The distributions with the same means, and every deviation multiplied by `factor`.

    A value that falls between two whole numbers is shared between them. Where widening would go
    below zero it stops there, and the centre moves down to keep the mean. A factor of 0 gives the
    whole number nearest the mean.
    """
    if factor == 1:
        return list(pmfs)
    if factor == 0:
        return [from_table([np.rint(pmf @ np.arange(len(pmf)))], [1.0]) for pmf in pmfs]
    blocks = (padded(pmfs[start : start + _AT_ONCE]) for start in range(0, len(pmfs), _AT_ONCE))
    return [normalised(weights) for block in blocks for weights in _scaled(block, factor)]


def _scaled(table: Floats, factor: float) -> Floats:
    """The scaled distributions as weights, a row for each pmf in `table`."""
    rows, values = table.nonzero()
    chances, moved = table[rows, values], _moved(table, factor)[rows, values]
    # A stretched value covers `factor` whole numbers; on one alone it would leave a comb.
    if factor > 1:
        stretched = (moved > 0.5) & (np.bincount(rows) > 1)[rows]
        moved = moved + np.minimum(2 * moved, factor) * stretched * _ACROSS[:, None]
    below = moved.astype(np.int64)
    upper, width = chances * (moved - below), below.max() + 2
    cells = (rows * width + below).ravel()
    weights = np.bincount(cells, (chances - upper).ravel(), len(table) * width)
    weights[1:] += np.bincount(cells, upper.ravel(), len(weights) - 1)
    return np.asarray(weights, np.float64).reshape(len(table), width)


def _moved(table: Floats, factor: float) -> Floats:
    """The value to which scaling moves each whole number, a row for each pmf."""
    values = np.arange(table.shape[1], dtype=np.float64)
    means = (table @ values)[:, None]
    away = factor * (values - means)
    # The mean of max(0, centre + away) is the largest of these tail sums, each linear in centre.
    tails, sums = table[:, ::-1].cumsum(axis=1), (table * away)[:, ::-1].cumsum(axis=1)
    centres = np.divide(means - sums, tails, out=np.full_like(tails, np.inf), where=tails > 0)
    return np.asarray(np.maximum(centres.min(axis=1, keepdims=True) + away, 0))
