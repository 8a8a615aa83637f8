"""What the backtest means, in a buyer's words."""

import numpy as np
from scipy import stats

from planner.forecast.backtest import (
    FORECAST,
    KIT_LEVELS,
    KIT_PARTS,
    LEVELS,
    Backtest,
    Calibration,
    backtest,
)
from planner.forecast.components import fit_in_use
from planner.project.model import Project

# Overconfident means this many times the promised misses, and too many to be bad luck.
MATERIAL = 1.5
SIGNIFICANCE = 0.01

# The levels that speak for the backtest: 95% for an order, and 90% for a kit.
HEADLINE = int(np.searchsorted(LEVELS, 0.95))
KIT_HEADLINE = int(np.searchsorted(KIT_LEVELS, 0.9))


def overconfidence(project: Project) -> str | None:
    """A sentence for the buyer when the forecast has promised more than came true."""
    fit = fit_in_use(project)
    result = backtest(fit) if fit else None
    finding = shortfall(result) if result else None
    return finding and f"The forecast was overconfident on your past orders: {finding}."


def shortfall(result: Backtest) -> str | None:
    """Words for the first stated chance that clearly failed in the backtest, if any did."""
    ours = result.methods[FORECAST]
    for level in range(HEADLINE, len(LEVELS)):
        if _failed(ours.orders, level, ours.orders.judged[level]):
            return said_and_held(ours.orders, level)
    # Kits share their orders, so they are only as much evidence as the kits that would not.
    if _failed(ours.kits, KIT_HEADLINE, result.orders // KIT_PARTS):
        return f"for kits of {KIT_PARTS} parts, {said_and_held(ours.kits, KIT_HEADLINE)}"
    return None


def said_and_held(calibration: Calibration, level: int) -> str:
    """A stated chance against its outcome: "where it gave a 95% chance, 94% came in time".

    In a short history the cautious forecasts are not yet due, and a lower level speaks instead.
    """
    judged = np.flatnonzero(~np.isnan(calibration.held[: level + 1]))
    if not len(judged):
        return "too few of the promised days have passed to tell"
    promised, held = calibration.promised[judged[-1]], calibration.held[judged[-1]]
    digits = int(promised > 0.985)  # Whole numbers would hide a miss rate that has doubled.
    return f"where it gave a {promised:.{digits}%} chance, {held:.{digits}%} came in time"


def _failed(calibration: Calibration, level: int, trials: int) -> bool:
    expected, missed = 1 - calibration.promised[level], 1 - calibration.held[level]
    if not missed > MATERIAL * expected:
        return False
    return bool(stats.binom.sf(round(missed * trials) - 1, trials, max(expected, 0)) < SIGNIFICANCE)
