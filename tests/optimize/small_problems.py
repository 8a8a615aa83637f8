"""Seeded problems small enough to enumerate, and their cost worked out the long way."""

from itertools import product

import numpy as np

from planner.optimize import Problem


def lumpy_pmf(random, longest=8):
    days = random.choice(longest + 1, size=random.integers(1, 4), replace=False)
    return np.bincount(days, random.dirichlet(np.full(len(days), 0.7)))


def small_problem(seed, **changes):
    random = np.random.default_rng(seed)
    count = random.integers(1, 5)
    unit_cost = random.uniform(5, 20)
    fields = {
        "lead_time_pmfs": [lumpy_pmf(random) for _ in range(count)],
        "holding_costs": 10 ** random.uniform(-2.5, 0, count) * (random.random(count) > 0.1),
        "demand_pmf": random.dirichlet(np.ones(random.integers(1, 13))),
        "unit_cost": unit_cost,
        "price": unit_cost * random.uniform(0.9, 2.5),
        "salvage": unit_cost * random.uniform(-0.2, 1),
        "tardiness_cost": 10 ** random.uniform(-3, 1) * (random.random() > 0.1),
        "max_lead_times": random.integers(0, 10, count) if random.random() < 0.4 else None,
    }
    return Problem(**fields | changes)


def days_late(pmfs, schedules):
    """E[max(0, max_i(L_i - x_i))] for each row of `schedules`, over every joint outcome."""
    total = np.zeros(len(schedules))
    for outcome in product(*map(np.flatnonzero, pmfs)):
        chance = np.prod([pmf[day] for pmf, day in zip(pmfs, outcome, strict=True)])
        total += chance * (np.array(outcome) - schedules).max(axis=1).clip(0)
    return total


def every_cost(problem):
    """Every schedule, its days late, and its cost (a column) at every quantity (a row)."""
    pmfs, holding = problem.lead_time_pmfs, problem.holding_costs
    caps = [9] * len(pmfs) if problem.max_lead_times is None else problem.max_lead_times
    schedules = np.array(list(product(*(range(int(cap) + 1) for cap in caps))))
    late = days_late(pmfs, schedules)
    means = np.array([pmf @ np.arange(len(pmf)) for pmf in pmfs])
    demand = np.arange(len(problem.demand_pmf))
    costs = [
        y * ((schedules - means) @ holding + holding.sum() * late + problem.unit_cost)
        - problem.demand_pmf @ (problem.price * np.minimum(y, demand))
        - problem.demand_pmf @ (problem.salvage * np.maximum(y - demand, 0))
        + problem.tardiness_cost * (problem.demand_pmf @ demand) * late
        for y in range(len(demand) + 2)
    ]
    return schedules, late, np.array(costs)
