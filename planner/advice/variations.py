"""Solving again with one thing changed, which is how all advice is valued."""

from collections.abc import Mapping
from dataclasses import replace

from planner import wording
from planner.arrays import Floats
from planner.planning.job import Job
from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule, timed

# Less than this share of the job's sales is not worth a buyer's call: $50 on $100,000.
_TRIFLE = 5e-4


def trifle(plan: Plan) -> float:
    return max(_TRIFLE * plan.breakdown["Sales"], wording.HALF_A_CENT)


def with_waits(job: Job, pmfs: Mapping[int, Floats]) -> Job:
    """The job with other lead times for the sources of these numbers."""
    sources = list(job.sources)
    for number, pmf in pmfs.items():
        sources[number] = replace(sources[number], pmf=pmf)
    return replace(job, sources=tuple(sources))


def same_orders(plan: Plan, job: Job) -> OrderModel:
    """A varied job, with its lines grouped as in the cost optimum."""
    return OrderModel(job, plan.best.model.order_of)


def retimed(plan: Plan, job: Job) -> Schedule:
    """The cost optimum's quantity and orders for a varied job, with the dates chosen again."""
    return timed(same_orders(plan, job), plan.quantity, plan.best.planned)


def gain(plan: Plan, job: Job) -> float:
    return retimed(plan, job).profit - plan.best.profit
