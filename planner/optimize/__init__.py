"""The cost model, its exact solver and the paper's heuristics. Needs only numpy and scipy."""

from planner.optimize.policy import Policy, evaluate, solve
from planner.optimize.problem import Problem

__all__ = ["Policy", "Problem", "evaluate", "solve"]
