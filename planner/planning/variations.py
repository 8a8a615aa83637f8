"""Solving again with one thing changed, which is how tracking and improvement are valued."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from planner.arrays import Floats
from planner.optimize.model import Solution
from planner.optimize.schedule import best_timing
from planner.planning.model import OrderModel
from planner.planning.plan import Plan

# Told the share of a long calculation that is done.
Progress = Callable[[float], object]


def unwatched(_share: float) -> None:
    """For callers that show no progress."""


def with_lead_times(
    model: OrderModel, parts: Iterable[int], change: Callable[[Floats], Floats]
) -> OrderModel:
    arrivals = list(model.arrivals)
    for part in parts:
        arrivals[part] = replace(arrivals[part], pmf=change(arrivals[part].pmf))
    return replace(model, arrivals=tuple(arrivals))


def retimed(plan: Plan, model: OrderModel) -> Solution:
    """The cost optimum's quantity under a varied model, with the open dates chosen again."""
    problem = model.timing_problem(plan.quantity)
    return replace(plan.optimum, timing=best_timing(problem, plan.optimum.timing.planned))


def gain(plan: Plan, model: OrderModel) -> float:
    return plan.optimum.cost - retimed(plan, model).cost
