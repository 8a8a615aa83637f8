"""From a project to a plan: dates, lots, tracking, and what an improvement is worth."""

from planner.planning.plan import Plan, make_plan
from planner.planning.readiness import missing_inputs

__all__ = ["Plan", "make_plan", "missing_inputs"]
