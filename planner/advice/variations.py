"""Solving again with one thing changed, which is how all advice is valued."""

from planner import wording
from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule, timed
from planner.planning.solver_input import SolverInput

# Less than this share of the job's sales is not worth a buyer's call: $50 on $100,000.
_TRIFLE = 5e-4


def trifle(plan: Plan) -> float:
    return max(_TRIFLE * plan.breakdown["Sales"], wording.HALF_A_CENT)


def same_orders(plan: Plan, inputs: SolverInput) -> OrderModel:
    """A varied job, with its lines grouped as in the cost optimum."""
    return OrderModel(inputs, plan.best.model.order_of)


def retimed(plan: Plan, inputs: SolverInput) -> Schedule:
    """The cost optimum's quantity and orders for a varied job, with the dates chosen again."""
    return timed(same_orders(plan, inputs), plan.quantity, plan.best.planned)


def gain(plan: Plan, inputs: SolverInput) -> float:
    return retimed(plan, inputs).profit - plan.best.profit
