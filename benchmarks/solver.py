"""The exact solver against a sampled linear program, and its growth with the number of parts."""

import tracemalloc
from functools import partial
from typing import cast

import numpy as np
from scipy import optimize, sparse

from benchmarks.timing import timed
from planner.arrays import Floats, Ints
from planner.optimize import Problem, evaluate, solve
from tests.optimize.large_problems import SHAPES, made_up_problem

# The late penalty a day, as a share of the price.
PENALTIES = (1e-2, 1e-4, 1e-6)
SCENARIOS = 2_000


def sampled_program(problem: Problem, quantity: int) -> tuple[Ints, float]:
    """Minimise h.x + K mean(t) with t_s >= L_is - x_i and t_s >= 0. Only HiGHS itself is timed."""
    random = np.random.default_rng(0)
    samples = [random.choice(len(pmf), SCENARIOS, p=pmf) for pmf in problem.lead_time_pmfs]
    parts, holding = len(samples), problem.holding_costs
    mean_demand = problem.demand_pmf @ np.arange(len(problem.demand_pmf))
    day_cost = holding.sum() + problem.tardiness_cost * mean_demand / quantity
    costs = np.concatenate([holding, np.full(SCENARIOS, day_cost / SCENARIOS)])
    rows = np.arange(parts * SCENARIOS)
    columns = np.concatenate([rows // SCENARIOS, parts + rows % SCENARIOS])
    matrix = sparse.csr_array((-np.ones(len(columns)), (np.tile(rows, 2), columns)))
    limits = -np.concatenate(samples)
    # scipy's type stubs leave out the sparse matrices that linprog takes.
    result, seconds = timed(partial(optimize.linprog, costs, cast(Floats, matrix), limits))
    assert result.x is not None, result.message
    return np.rint(result.x[:parts]).astype(np.int64), seconds


def main() -> None:
    print("lead times  penalty | 200 parts    HiGHS  ratio  its timing cost | 2,000 parts  growth")
    for shape in SHAPES:
        for penalty in PENALTIES:
            small, large = (made_up_problem(parts, shape, penalty) for parts in (200, 2_000))
            policy, seconds = timed(partial(solve, small), runs=9)
            planned, peer_seconds = sampled_program(small, policy.quantity)
            peer = evaluate(small, policy.quantity, planned)
            excess = (peer.expected_cost - policy.expected_cost) / (
                policy.holding_cost + policy.late_cost
            )
            large_policy, large_seconds = timed(partial(solve, large), runs=5)
            tracemalloc.start()
            solve(large)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            gap = max(
                (found.expected_cost - (found.lower_bound or -np.inf)) / found.holding_cost
                for found in (policy, large_policy)
            )
            print(
                f"{shape:10} {penalty:8.0e} | {1000 * seconds:6.1f} ms {peer_seconds:6.2f} s "
                f"{peer_seconds / seconds:6.0f} {excess:+16.1%} | {large_seconds:9.3f} s "
                f"{large_seconds / seconds:7.1f}  {peak / 2**20:4.0f} MB  gap {gap:.0e}"
            )


if __name__ == "__main__":
    main()
