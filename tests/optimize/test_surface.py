import numpy as np
import pytest

from benchmarks import paper
from planner.optimize.frontier import frontier
from planner.optimize.policy import PaperModel
from planner.optimize.search import optimise
from planner.optimize.surface import cost_surface
from tests.optimize.small_problems import every_cost, small_problem


def test_no_schedule_is_as_punctual_as_a_corner_and_cheaper_to_hold():
    corners_seen = 0
    for seed in range(100):
        problem = small_problem(seed)
        schedules, late, _ = every_cost(problem)
        model = PaperModel(problem)
        best = optimise(model)
        if best.quantity:
            for corner in frontier(model.timing_problem(best.quantity), best.timing, np.inf):
                as_punctual = schedules[late <= corner.tardiness + 1e-12]
                cheapest = (as_punctual @ problem.holding_costs).min()
                assert corner.planned @ problem.holding_costs == pytest.approx(cheapest), seed
                corners_seen += 1
    assert corners_seen > 200


def test_the_optimum_is_the_lowest_point_of_the_surface():
    for seed in range(150):
        model = PaperModel(small_problem(seed))
        best = optimise(model)
        surface = cost_surface(model, best, model.quantities)
        assert surface.costs.min() == pytest.approx(best.cost, abs=1e-8), seed
        at_best = surface.costs[surface.tardiness == best.timing.tardiness]
        assert at_best[0, surface.quantities == best.quantity] == pytest.approx(best.cost)


@pytest.mark.parametrize("case", paper.CASES[::23])
def test_the_valley_rises_on_all_four_sides(case):
    model = PaperModel(case.problem())
    best = optimise(model)
    excess = cost_surface(model, best, model.quantities).costs - best.cost
    for edge in (excess[0], excess[-1], excess[:, 0], excess[:, -1]):
        assert edge.min() > 0.15 * best.timing.cost
