"""From a Problem to a Policy: `solve` and `evaluate`."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.optimize.demand import Demand
from planner.optimize.heuristics import HEURISTICS
from planner.optimize.lead_times import LeadTimes
from planner.optimize.model import Solution, priced
from planner.optimize.problem import Problem, whole_days, whole_units
from planner.optimize.search import optimise
from planner.optimize.timing import TimingProblem
from planner.optimize.window import Window


@dataclass(frozen=True, kw_only=True)
class Policy:
    """A quantity and its planned lead times, priced. Money is expected, for the whole order.

    Attributes:
        quantity: y, the kits to buy.
        planned_lead_times: x_i, the days before the kit is needed on which to order each component.
        expected_cost: C(x, y) = holding_cost + late_cost + overage_cost - margin. Profit is -C.
        expected_tardiness: T(x), in days.
        margin: (pi - c) y, earned if every unit sold.
        overage_cost: (pi - s) E[(y - D)+], lost on the units that do not.
        holding_cost: y [h.(x - l) + h0 T(x)].
        late_cost: p E[D] T(x).
        lower_bound: No policy costs less than this. None unless the method was "optimal".
    """

    quantity: int
    planned_lead_times: tuple[int, ...]
    expected_cost: float
    expected_tardiness: float
    on_time_probability: float
    margin: float
    overage_cost: float
    holding_cost: float
    late_cost: float
    lower_bound: float | None = None


def solve(problem: Problem, method: str = "optimal") -> Policy:
    """The cheapest policy over whole days and whole units, or the one that a heuristic finds.

    Args:
        method: "optimal"; the paper's "parametric" procedure; or one of its heuristics,
            "newsvendor", "mean_lead_time", "mean_demand" and "descent".
    """
    if method not in ("optimal", *HEURISTICS):
        raise InputError(f"method is {method!r}; choose from optimal, {', '.join(HEURISTICS)}.")
    model = PaperModel(problem)
    if method != "optimal":
        return model.policy(HEURISTICS[method](model))
    solution = optimise(model)
    return replace(model.policy(solution), lower_bound=solution.lower_bound)


def evaluate(problem: Problem, quantity: int, planned_lead_times: ArrayLike) -> Policy:
    """Price any policy, whether or not it keeps to `max_lead_times`."""
    model = PaperModel(problem)
    quantity = whole_units("quantity", quantity)
    planned = whole_days("planned_lead_times", planned_lead_times, len(model.lead_times))
    return model.policy(priced(model, quantity, model.timing_problem(quantity).price(planned)))


class PaperModel:
    """A Problem as the searches see it: no steps, and holding costs in proportion to y."""

    barriers = np.empty(0, dtype=np.int64)

    def __init__(self, problem: Problem) -> None:
        if not isinstance(problem, Problem):
            raise InputError("problem must be a planner.Problem.")
        self.problem = problem
        self.demand = Demand(problem.demand_pmf)
        self.quantities = range(self.demand.most + 1)
        self.lead_times = LeadTimes.from_pmfs(problem.lead_time_pmfs)
        highest = np.full(len(self.lead_times), self.lead_times.longest.max())
        if problem.max_lead_times is not None:
            highest = np.minimum(highest, problem.max_lead_times.astype(np.int64))
        self.window = Window(np.zeros_like(highest), highest)

    def smooth_costs(self, quantities: Ints) -> Floats:
        return self._overage_costs(quantities) - self._margins(quantities)

    def steps(self, quantities: Ints) -> tuple[Floats, Floats]:
        return np.zeros(len(quantities)), quantities[:, None].astype(np.float64)

    def holding(self, quantity: int) -> Floats:
        return quantity * self.problem.holding_costs

    def timing_problem(self, quantity: int) -> TimingProblem:
        penalty = self.problem.tardiness_cost * self.demand.mean
        return TimingProblem(self.lead_times, self.holding(quantity), penalty, self.window)

    def policy(self, solution: Solution) -> Policy:
        """A solution as the public `Policy`, with its cost taken apart."""
        timing, quantity = solution.timing, np.array([solution.quantity])
        return Policy(
            quantity=solution.quantity,
            planned_lead_times=tuple(timing.planned.tolist()),
            expected_cost=solution.cost,
            expected_tardiness=timing.tardiness,
            on_time_probability=self.lead_times.on_time_chance(timing.planned),
            margin=float(self._margins(quantity)[0]),
            overage_cost=float(self._overage_costs(quantity)[0]),
            holding_cost=timing.holding_cost,
            late_cost=timing.late_cost,
        )

    def _margins(self, quantities: Ints) -> Floats:
        return (self.problem.price - self.problem.unit_cost) * quantities.astype(np.float64)

    def _overage_costs(self, quantities: Ints) -> Floats:
        return (self.problem.price - self.problem.salvage) * self.demand.unsold(quantities)
