"""The paper's parametric procedure and its four heuristics, priced like the optimum."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.bang_for_buck import bang_for_buck
from planner.optimize.model import (
    Model,
    Solution,
    all_quantities,
    priced,
    sampling_stride,
    volume_costs,
)
from planner.optimize.schedule import best_timing
from planner.optimize.timing import TimingProblem


def newsvendor(model: Model) -> Solution:
    """Choose y as if timing cost nothing, then the best x for it."""
    return _timed(model, best_quantity(model, 0.0))


def mean_demand(model: Model) -> Solution:
    """Set y to the mean demand, then choose the best x for it."""
    return _timed(model, mean_quantity(model))


def mean_lead_time(model: Model) -> Solution:
    """Set x to the mean lead times, then choose the best y for it."""

    def at_the_means(quantity: int) -> Solution:
        problem = model.timing_problem(quantity)
        return priced(model, quantity, problem.price(problem.on_the_means()))

    return at_the_means(_response(model, at_the_means(_first_guess(model))))


def descent(model: Model) -> Solution:
    """From the newsvendor's solution, choose y for x and x for y in turn while the cost falls."""
    best = newsvendor(model)
    while best.quantity:
        following = _timed(model, _response(model, best), best.timing.planned)
        if following.cost >= best.cost:
            break
        best = following
    return best


def parametric(model: Model) -> Solution:
    """Trace x against T(x) by "bang for buck", then choose the best pair of y and point on it."""
    guess = _first_guess(model)
    problem = model.timing_problem(guess)
    assert isinstance(problem, TimingProblem), "the procedure is for the paper's one batch"
    quantities, volume = _volume_curve(model)
    affordable = volume.min() + problem.price(problem.useful_window().highest).cost
    viable = quantities[volume <= affordable]
    # The smallest viable quantity wants the longest lead times, so its path covers all the others.
    smallest = max(float(viable[0]), 1e-9)
    path = bang_for_buck(replace(problem, holding=problem.holding * smallest / guess))
    holding = path.holding_costs / smallest
    points = {
        int(np.argmin(quantity * holding + problem.penalty * path.tardiness))
        for quantity in np.unique(np.linspace(viable[0], viable[-1], 64).round())
    }
    solutions = []
    for point in sorted(points):
        quantity = best_quantity(model, holding[point])
        chosen = model.timing_problem(quantity)
        timing = chosen.price(chosen.window.round_up(path.planned(point)))
        solutions.append(priced(model, quantity, timing))
    return min(solutions, key=lambda solution: solution.cost)


HEURISTICS: dict[str, Callable[[Model], Solution]] = {
    "parametric": parametric,
    "newsvendor": newsvendor,
    "mean_lead_time": mean_lead_time,
    "mean_demand": mean_demand,
    "descent": descent,
}


def _timed(model: Model, quantity: int, start: Ints | None = None) -> Solution:
    return priced(model, quantity, best_timing(model.timing_problem(quantity), start))


def _first_guess(model: Model) -> int:
    """The newsvendor quantity, but not zero, where holding costs per unit cannot be read off."""
    return max(best_quantity(model, 0.0), 1)


def _response(model: Model, solution: Solution) -> int:
    """The best quantity at this solution's holding cost for a unit."""
    return best_quantity(model, solution.timing.holding_cost / solution.quantity)


def mean_quantity(model: Model) -> int:
    """The mean demand in whole units, within the quantities that are allowed."""
    return min(max(round(model.demand.mean), model.quantities[0]), model.quantities[-1])


def best_quantity(model: Model, holding_per_unit: float) -> int:
    """The best number of kits if timing adds `holding_per_unit` to the cost of each.

    This is the paper's equation (6), a newsvendor problem.
    """
    quantities, volume = _volume_curve(model)
    return int(quantities[np.argmin(volume + holding_per_unit * quantities)])


def _volume_curve(model: Model) -> tuple[Ints, Floats]:
    """The quantities, or a sample if they are many, and the volume cost of each."""
    quantities = all_quantities(model)[:: sampling_stride(model, len(model.quantities))]
    return quantities, volume_costs(model, quantities)
