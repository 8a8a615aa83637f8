import numpy as np
import pandas as pd
import pytest

from planner.errors import InputError
from planner.optimize import Problem, evaluate, solve
from tests.optimize.test_solve import ONE_PART


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("lead_time_pmfs", [], "an array for each component"),
        ("lead_time_pmfs", None, "an array for each component"),
        ("lead_time_pmfs", [0.5, 0.5], r"lead_time_pmfs\[0\] must be a flat list"),
        ("lead_time_pmfs", [[0.5, 0.4]], "adds up to 0.9"),
        ("lead_time_pmfs", [[1.5, -0.5]], r"\[0\]\[1\] is -0.5"),
        ("lead_time_pmfs", [[1.0]] * 10_001, "limit of 10,000 parts"),
        ("lead_time_pmfs", [np.full(5000, 1 / 5000)] * 10_000, "limit of 4,000 days"),
        ("holding_costs", [1, 2], "each of the 1 components"),
        ("holding_costs", [np.nan], r"holding_costs\[0\] is nan"),
        ("demand_pmf", "many", "demand_pmf must be a flat list"),
        ("demand_pmf", np.bincount([5_000_001]), "limit of 5,000,000 units"),
        ("demand_pmf", pd.Series({10: 0.5, 20: 0.5}), "read by position"),
        ("price", np.inf, "price is inf"),
        ("price", "10", "price is '10'"),
        ("tardiness_cost", -1, "tardiness_cost is -1"),
        ("salvage", 5, "salvage is more than unit_cost"),
        ("max_lead_times", [-1], r"max_lead_times\[0\]"),
        ("max_lead_times", [np.nan], r"max_lead_times\[0\]"),
        ("max_lead_times", [1.5], "whole numbers"),
        ("max_lead_times", 3, "flat list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_by_name(field, value, message):
    with pytest.raises(InputError, match=message):
        Problem(**ONE_PART | {field: value})


@pytest.mark.parametrize("bound", [None, np.inf, 10**12])
def test_a_component_can_go_without_a_bound(bound):
    assert solve(Problem(**ONE_PART, max_lead_times=[bound])).planned_lead_times == (4,)


def test_a_problem_does_not_change_with_the_arrays_it_was_given():
    demand = np.array([0, 0.5, 0.5])
    problem = Problem(**ONE_PART | {"demand_pmf": demand})
    demand[:] = 0
    assert problem.demand_pmf.sum() == 1


@pytest.mark.parametrize(
    ("quantity", "planned", "message"),
    [(-1, [1], "quantity"), (1.5, [1], "whole number"), (1, [1, 2], "planned_lead_times")],
)
def test_a_bad_policy_is_refused(quantity, planned, message):
    with pytest.raises(InputError, match=message):
        evaluate(Problem(**ONE_PART), quantity, planned)


def test_an_unknown_method_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="optimal, parametric"):
        solve(Problem(**ONE_PART), "greedy")
