import csv

import numpy as np
import pytest
from scipy import stats

from planner.optimize import Problem, evaluate, solve
from planner.optimize.heuristics import HEURISTICS
from tests.optimize import large_problems, paper
from tests.optimize.small_problems import every_cost, small_problem

ONE_PART = {
    "lead_time_pmfs": [[0, 0, 0.5, 0, 0.5]],
    "holding_costs": [0.1],
    "demand_pmf": [0, 0.5, 0.5],
    "unit_cost": 4,
    "price": 10,
    "salvage": 1,
    "tardiness_cost": 2,
}


def newsvendor_quantity(problem):
    ratio = (problem.price - problem.unit_cost) / (problem.price - problem.salvage)
    if problem.price <= problem.unit_cost:
        return 0
    return min(np.searchsorted(problem.demand_pmf.cumsum(), ratio), len(problem.demand_pmf) - 1)


def test_a_policy_priced_by_hand():
    policy = evaluate(Problem(**ONE_PART), 2, [3])
    assert policy.expected_tardiness == pytest.approx(0.5)
    assert policy.on_time_probability == pytest.approx(0.5)
    assert policy.margin == pytest.approx(2 * 6)
    assert policy.overage_cost == pytest.approx(0.5 * 9)
    assert policy.holding_cost == pytest.approx(2 * 0.1 * 0.5)
    assert policy.late_cost == pytest.approx(2 * 1.5 * 0.5)
    assert policy.expected_cost == pytest.approx(4.5 + 0.1 + 1.5 - 12)


@pytest.mark.slow
def test_the_optimum_and_its_bound_agree_with_brute_force():
    for seed in range(600):
        problem = small_problem(seed)
        best = every_cost(problem)[2].min()
        policy = solve(problem)
        assert policy.expected_cost == pytest.approx(best, abs=1e-8), seed
        assert policy.lower_bound == pytest.approx(best, abs=1e-7), seed
        if problem.max_lead_times is not None:
            assert (policy.planned_lead_times <= problem.max_lead_times).all()


@pytest.mark.slow
@pytest.mark.parametrize("method", HEURISTICS)
def test_heuristics_are_feasible_and_priced_like_any_policy(method):
    for seed in range(100):
        problem = small_problem(seed)
        schedules, _, costs = every_cost(problem)
        policy = solve(problem, method)
        (column,) = np.flatnonzero((schedules == policy.planned_lead_times).all(axis=1))
        assert policy.expected_cost == pytest.approx(costs[policy.quantity, column], abs=1e-8)
        assert policy.lower_bound is None


@pytest.mark.slow
def test_the_parametric_procedure_follows_bang_for_buck():
    for seed in range(60):
        random = np.random.default_rng(seed)
        pmfs = list(random.dirichlet(np.full(9, 0.5), 3))
        holding = random.uniform(0.1, 1, 3)
        problem = small_problem(
            seed, lead_time_pmfs=pmfs, holding_costs=holding, max_lead_times=None
        )
        _, late, costs = every_cost(problem)
        late, costs = late.reshape(10, 10, 10), costs.min(axis=0).reshape(10, 10, 10)
        path = [np.zeros(3, dtype=int)]
        while path[-1].sum() < 24:
            options = np.minimum(path[-1] + np.eye(3, dtype=int), 8)
            bangs = (late[*path[-1]] - late[*options.T]) / holding
            path.append(options[np.where(path[-1] < 8, bangs, -1).argmax()])
        found = solve(problem, "parametric").expected_cost
        assert found == pytest.approx(min(costs[*point] for point in path), abs=1e-8), seed


def test_the_cost_agrees_with_simulated_orders():
    problem = paper.Case("b", 6, 2.5, 0.5, 0.05, 0.4).problem()
    quantity, planned = 64, np.array([11, 12, 43, 50, 45])
    random, runs = np.random.default_rng(1), 400_000
    arrivals = np.array([random.choice(len(pmf), runs, p=pmf) for pmf in problem.lead_time_pmfs])
    arrivals -= planned[:, None]
    start = arrivals.max(axis=0).clip(0)
    demand = random.choice(len(problem.demand_pmf), runs, p=problem.demand_pmf)
    sold = np.minimum(demand, quantity)
    holding = quantity * problem.holding_costs @ (start - arrivals)
    costs = holding + problem.tardiness_cost * demand * start + problem.unit_cost * quantity
    costs -= problem.price * sold + problem.salvage * (quantity - sold)

    policy = evaluate(problem, quantity, planned)
    for exact, sample in [
        (policy.expected_cost, costs),
        (policy.holding_cost, holding),
        (policy.expected_tardiness, start),
        (policy.on_time_probability, start == 0),
    ]:
        assert exact == pytest.approx(sample.mean(), abs=4 * stats.sem(sample))


def test_the_quantity_never_exceeds_the_newsvendors():
    for seed in range(200):
        problem = small_problem(seed)
        policy = solve(problem)
        assert policy.holding_cost >= 0
        assert policy.quantity <= newsvendor_quantity(problem)


def test_a_higher_penalty_never_makes_the_kit_later():
    for seed in range(60):
        late = [
            solve(small_problem(seed, tardiness_cost=penalty)).expected_tardiness
            for penalty in (0.001, 0.01, 0.1, 1, 10)
        ]
        assert (np.diff(late) <= 1e-9).all()


def test_fixed_lead_times_leave_a_newsvendor_problem():
    demand = stats.poisson.pmf(np.arange(200), 60)
    pmfs = [np.eye(days + 1)[days] for days in (0, 7, 30)]
    problem = Problem(pmfs, [0.1, 0.2, 0.0], demand, 10, 25, 2, 1)
    policy = solve(problem)
    assert policy.planned_lead_times == (0, 7, 30)
    assert policy.quantity == stats.poisson.ppf(15 / 23, 60)
    assert policy.on_time_probability == 1


def test_the_on_time_chance_of_smooth_lead_times_is_near_the_critical_ratio():
    problem = paper.Case("a", 4, 1.5, 0.1, 0.01, 0.4).problem()
    policy = solve(problem)
    penalty = problem.tardiness_cost * 60
    ratio = penalty / (penalty + problem.holding_costs.sum() * policy.quantity)
    assert policy.on_time_probability == pytest.approx(ratio, abs=0.005)


def test_nothing_is_bought_when_holding_eats_the_margin():
    problem = Problem(**ONE_PART | {"holding_costs": [50], "tardiness_cost": 100})
    policy = solve(problem)
    assert (policy.quantity, policy.expected_cost) == (0, 0)


def test_a_resistor_beside_a_processor_is_ordered_at_its_far_quantile():
    tail = 0.5 ** np.arange(1, 80)
    problem = Problem([[1.0], tail], [1, 1e-12], [0, 1], 1, 100, 0, 0)
    # P(L > x) = 2^-(x + 1) first falls below 1e-12 at x = 39.
    assert solve(problem).planned_lead_times == (0, 39)


@pytest.mark.parametrize("shape", large_problems.SHAPES)
@pytest.mark.parametrize("penalty", [1e-2, 1e-6])
def test_large_problems_are_proven_and_no_random_move_improves_them(shape, penalty):
    problem = large_problems.made_up_problem(120, shape, penalty)
    policy = solve(problem)
    assert policy.expected_cost - policy.lower_bound < 1e-6 * policy.holding_cost
    random = np.random.default_rng(0)
    for _ in range(40):
        move = random.choice([-1, 1]) * (random.random(120) < random.random() ** 3)
        moved = evaluate(problem, policy.quantity, np.maximum(policy.planned_lead_times + move, 0))
        assert moved.expected_cost >= policy.expected_cost - 1e-7


def test_five_million_units():
    demand = np.full(5_000_001, 1 / 5_000_001)
    policy = solve(Problem(**ONE_PART | {"demand_pmf": demand}))
    # Ordering at day 4 is never late and holds each unit for a day on average.
    assert policy.planned_lead_times == (4,)
    assert policy.quantity == pytest.approx(5_000_000 * (6 - 0.1) / 9, abs=3)


def test_table_2_of_the_paper():
    found = paper.deviations(["newsvendor", "mean_demand", "descent"])
    for method, tolerance in [("newsvendor", 2e-4), ("mean_demand", 6e-3), ("descent", 1e-9)]:
        figures = (found[method].mean(), found[method].std(ddof=1), found[method].max())
        assert figures == pytest.approx(paper.PUBLISHED[method], abs=tolerance)


def test_the_independently_computed_optima_of_the_papers_problems(shared):
    with (shared / "paper_optima.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    assert len(rows) == len(paper.CASES)
    for costs, vector, *levels, quantity, _, cost in rows:
        policy = solve(paper.Case(costs, int(vector), *map(float, levels)).problem())
        assert policy.quantity == int(quantity)
        assert policy.expected_cost == pytest.approx(float(cost), abs=1e-3)
