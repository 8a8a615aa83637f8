import numpy as np
import pytest

from planner.optimize.frontier import filled, frontier
from planner.optimize.policy import PaperModel
from planner.optimize.search import optimise
from tests.optimize import paper
from tests.optimize.small_problems import every_cost, small_problem


def test_no_schedule_is_as_punctual_as_a_corner_and_cheaper_to_hold():
    corners_seen = 0
    for seed in range(130):
        problem = small_problem(seed)
        schedules, late, _ = every_cost(problem)
        model = PaperModel(problem)
        best = optimise(model)
        if best.quantity:
            for corner in frontier(model.timing_problem(best.quantity), best.timing):
                as_punctual = schedules[late <= corner.tardiness + 1e-12]
                cheapest = (as_punctual @ problem.holding_costs).min()
                assert corner.planned @ problem.holding_costs == pytest.approx(cheapest), seed
                corners_seen += 1
    assert corners_seen > 200


@pytest.mark.parametrize("case", paper.CASES[::23])
def test_the_filled_frontier_falls_to_the_optimum_and_rises_again(case):
    model = PaperModel(case.problem())
    best = optimise(model)
    problem = model.timing_problem(best.quantity)
    corners = frontier(problem, best.timing)
    timings = filled(problem, corners)
    assert len(timings) >= len(corners)
    assert (np.diff([corner.planned for corner in corners], axis=0) <= 0).all()
    days, costs = np.transpose([(each.tardiness, each.cost) for each in timings])
    assert costs.min() == best.timing.cost
    assert (np.diff(np.diff(costs) / np.diff(days)) > -1e-6).all()
    assert min(costs[0], costs[-1]) > 1.15 * best.timing.cost
