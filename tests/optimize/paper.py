"""The problems of the experiment in Song, Yano and Lerssrisuriya (2000), and their results."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import stats

from planner.arrays import Floats
from planner.optimize import Problem, solve

COSTS = {
    "identical": (100, 100, 100, 100, 100),
    "a": (100, 500, 100, 100, 100),
    "b": (100, 500, 100, 100, 500),
}
# Negative binomials (r, p) that count trials, so their means are 10 days and 40.
_STEADY_10, _LOOSE_10, _STEADY_40, _LOOSE_40 = (9, 0.9), (4, 0.4), (28, 0.7), (6, 0.15)
LEAD_TIMES = {
    1: [_STEADY_10] * 5,
    2: [_LOOSE_10] * 5,
    3: [_STEADY_40] * 5,
    4: [_LOOSE_40] * 5,
    5: [_LOOSE_10] * 3 + [_LOOSE_40] * 2,
    6: [_STEADY_10, _LOOSE_10, _STEADY_40, _LOOSE_40, _LOOSE_40],
}
# Percent above the optimum: mean, standard deviation and maximum.
PUBLISHED = {
    "newsvendor": (0.0011, 0.0047, 0.0407),
    "mean_lead_time": (71.18, 81.66, 338.67),
    "mean_demand": (1.75, 1.33, 3.80),
    "descent": (0.0, 0.0, 0.0),
}


@dataclass(frozen=True)
class Case:
    costs: str
    lead_time_vector: int
    price_multiple: float
    assembly_fraction: float
    tardiness_fraction: float
    salvage_multiple: float

    def problem(self) -> Problem:
        costs = np.array(COSTS[self.costs])
        unit_cost = costs.sum() / (1 - self.assembly_fraction)
        price = self.price_multiple * unit_cost
        days = np.arange(400)
        return Problem(
            [stats.nbinom.pmf(days, r, p, loc=r) for r, p in LEAD_TIMES[self.lead_time_vector]],
            holding_costs=0.2 * costs / 365,
            demand_pmf=stats.poisson.pmf(np.arange(200), 60),
            unit_cost=unit_cost,
            price=price,
            salvage=self.salvage_multiple * unit_cost,
            tardiness_cost=self.tardiness_fraction * price,
        )


CASES = [
    Case(*levels)
    for levels in product(COSTS, LEAD_TIMES, (1.5, 2.5), (0.1, 0.5), (0.01, 0.05), (0.4, 0.9))
]


def deviations(methods: list[str]) -> dict[str, Floats]:
    """For each method, 100 (C - C*) / |C*| on every problem."""
    problems = [case.problem() for case in CASES]
    best = np.array([solve(problem).expected_cost for problem in problems])
    costs = {
        method: np.array([solve(problem, method).expected_cost for problem in problems])
        for method in methods
    }
    return {method: 100 * (cost - best) / np.abs(best) for method, cost in costs.items()}
