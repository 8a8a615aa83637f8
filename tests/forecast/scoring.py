"""Scores of the forecast and its baselines on later orders, by the pinball loss."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats
from planner.forecast import fit_lead_times
from planner.forecast.backtest import FORECAST, SPLITS
from planner.forecast.baselines import baseline_quantiles
from planner.forecast.deliveries import deliveries_of
from planner.forecast.pmf import quantile
from planner.history import History

LEVELS = np.array([0.9, 0.95, 0.99, 0.995, 0.999])
SCORED = LEVELS <= 0.99


@dataclass(frozen=True)
class Score:
    """`passed` is the share of orders that took longer than each of the `LEVELS`."""

    loss: float
    passed: Floats


def scores(*histories: History) -> dict[str, Score]:
    """Each method's score. Ours is read from the distributions that the public interface gives."""
    misses: dict[str, list[Floats]] = defaultdict(list)
    for history in histories:
        lines, names = deliveries_of(history)
        lines, by_row = lines[lines.quote > 0], history.orders.set_index("row")
        for known, later in lines.splits(SPLITS, lines.shipments):
            later = later[~later.is_open]
            if known.is_open.all() or not len(later):
                continue
            export = by_row.loc[known.row].assign(days=known.days, is_open=known.is_open)
            model = fit_lead_times(History(export.reset_index()))
            pmfs = (
                model.pmf(names.spellings[supplier], quote)
                for supplier, quote in zip(later.supplier, later.quote, strict=True)
            )
            ours = np.array([[quantile(pmf, level) for level in LEVELS] for pmf in pmfs])
            for name, days in {FORECAST: ours, **baseline_quantiles(known, later, LEVELS)}.items():
                misses[name].append(later.days[:, None] - days)
    return {method: _score(np.concatenate(miss)) for method, miss in misses.items()}


def _score(miss: Floats) -> Score:
    loss = np.maximum(LEVELS * miss, (LEVELS - 1) * miss)[:, SCORED].mean()
    return Score(float(loss), (miss > 0).mean(axis=0))
