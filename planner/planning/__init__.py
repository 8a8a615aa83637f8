"""From a job and its orders to a plan: supply, lots, dates, grouping and the target."""

from planner.planning.plan import Plan, make_plan
from planner.planning.readiness import missing_inputs

__all__ = ["Plan", "make_plan", "missing_inputs"]
