"""Made-up problems with any number of parts."""

import numpy as np
from scipy import stats

from planner.arrays import Floats
from planner.optimize import Problem

SHAPES = ("smooth", "lumpy", "long tail")


def made_up_problem(parts: int, shape: str, penalty: float) -> Problem:
    """Quotes of 1 to 12 weeks, costs across four orders of magnitude, Poisson demand of 500."""
    random = np.random.default_rng(parts)
    costs = 10 ** random.uniform(-2, 2, parts)
    unit_cost = 1.25 * costs.sum()
    return Problem(
        [_lead_time(shape, int(quote), random) for quote in random.integers(7, 85, parts)],
        holding_costs=0.2 * costs / 365,
        demand_pmf=stats.poisson.pmf(np.arange(700), 500),
        unit_cost=unit_cost,
        price=1.5 * unit_cost,
        salvage=0.4 * unit_cost,
        tardiness_cost=penalty * 1.5 * unit_cost,
    )


def _lead_time(shape: str, quote: int, random: np.random.Generator) -> Floats:
    if shape == "lumpy":
        weeks_late = np.append(0, random.choice(np.arange(1, 9), 3, replace=False))
        return np.bincount(quote + 7 * weeks_late, random.dirichlet([8, 1, 1, 1])).astype(float)
    if shape == "smooth":
        family = stats.nbinom(quote, random.uniform(0.6, 0.9), loc=quote)
    else:
        family = stats.nbinom(0.3, 1 / random.uniform(5, 20), loc=quote)
    return np.asarray(family.pmf(np.arange(family.isf(1e-7) + 1)))
