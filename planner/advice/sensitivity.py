"""Which guess matters most: what keeping the plan would cost if a value were really another."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from planner import wording
from planner.advice.what_if import Scenario, with_scenario
from planner.errors import InputError
from planner.planning.plan import Plan, make_plan
from planner.planning.readiness import unit_cost
from planner.planning.schedule import Schedule, kept_under
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.customer_order import DEFAULT_PENALTY_SHARE
from planner.project.edit import with_order

# The range of harmless penalties is sought up to this many times the present one.
_FAR = 10
_MOST_STEPS = 12


@dataclass(frozen=True)
class Mistake:
    """What one wrong guess would cost.

    Attributes:
        truth: The value that a guess really has, in words.
        cost: What the best plan for that value earns beyond the plan that was kept.
        quantity, on_time_chance: The kits and the on-time chance of that best plan.
    """

    truth: str
    cost: float
    quantity: int
    on_time_chance: float


@dataclass(frozen=True)
class Guess:
    """An input that may be wrong, with the cost if it is really lower, and if higher.

    Either side is None if the value cannot lie there.
    """

    name: str
    lower: Mistake | None
    higher: Mistake | None

    @property
    def worst(self) -> float:
        return max((each.cost for each in (self.lower, self.higher) if each), default=0.0)


def guesses(plan: Plan, progress: Progress = unwatched) -> list[Guess]:
    """The plan's guesses, the dearest to get wrong first. Each is changed alone, and planned."""
    truths, found = _truths(plan), []
    for done, (name, sides) in enumerate(truths.items()):
        progress(done / len(truths))
        found.append(Guess(name, *(_mistake(plan, *side) for side in sides)))
    return sorted(found, key=lambda guess: -guess.worst)


def harmless_penalties(plan: Plan, loss: float) -> tuple[float, float]:
    """The late penalties between which no new plan earns over `loss` more than keeping this one.

    Each plan's profit is a straight line in the penalty, so what a new plan gains is convex in it.
    Each end starts far out, and moves in to where the best plan there would gain just `loss`.
    """
    now = plan.project.order.late_penalty
    far = _FAR * (now or DEFAULT_PENALTY_SHARE * (plan.project.order.price or 1))

    def end(penalty: float, inward: Callable[[float], int]) -> float:
        for _ in range(_MOST_STEPS):
            best, kept = _against_keeping(plan, with_order(plan.project, tardiness_cost=penalty))
            assert kept  # The penalty changes no line.
            over = best.profit - kept.profit - loss
            if over <= 0:
                return penalty
            sooner = (kept.timing.tardiness - best.timing.tardiness) * plan.inputs.demand.mean
            closer = penalty - over / sooner if sooner * (penalty - now) > 0 else now
            step = 10.0 ** (math.floor(math.log10(max(closer, 1e-9))) - 1)
            closer = float(f"{inward(closer / step) * step:.3g}")
            if (closer - now) * (penalty - now) <= 0:
                break
            penalty = closer
        return now

    return end(0.0, math.ceil), end(float(f"{far:.2g}"), math.floor)


def _against_keeping(plan: Plan, truth: Project) -> tuple[Schedule, Schedule | None]:
    """The best plan for the truth, and this plan's lines and dates priced under it."""
    best = make_plan(truth, plan.dates.today).best
    return best, kept_under(best.inputs, plan.best)


def _mistake(plan: Plan, truth: str, scenario: Scenario) -> Mistake | None:
    """The cost of keeping the plan under a scenario. None if that is invalid or no change."""
    with suppress(InputError):
        project = with_scenario(plan.project, scenario)
        best, kept = (
            _against_keeping(plan, project) if project != plan.project else (plan.best, None)
        )
        if kept:
            cost = max(best.profit - kept.profit, 0.0)
            return Mistake(truth, cost, best.quantity, best.on_time_chance)
    return None


def _truths(plan: Plan) -> dict[str, list[tuple[str, Scenario]]]:
    """For each guess that the plan rests on, a lower value and a higher."""
    order, currency = plan.project.order, plan.project.currency
    penalties, rates, order_costs = (
        (value / 2, value * 2)
        for value in (order.late_penalty, order.holding_rate, order.order_cost)
    )
    spreads = {"half as wide": 0.5, "50% wider": 1.5}
    truths = {
        "Late penalty": [
            (wording.price(each, currency), Scenario(tardiness_cost=each))
            for each in penalties
            if each
        ],
        "Holding rate": [(f"{each:.0%}", Scenario(holding_rate=each)) for each in rates if each],
        "Cost of placing an order": [
            (wording.money(each, currency), Scenario(order_cost=each))
            for each in order_costs
            if each
        ],
        "Spread of lead times": [
            (words, Scenario(lead_time_spread=each)) for words, each in spreads.items()
        ],
    }
    if np.count_nonzero(plan.inputs.demand.pmf) > 1:
        lost = unit_cost(plan.project) - order.salvage
        salvages = max(order.salvage - lost / 2, min(order.salvage, 0)), order.salvage + lost / 2
        truths |= {
            "Customer's quantity": [
                ("10% less", Scenario(demand=0.9)),
                ("10% more", Scenario(demand=1.1)),
            ],
            "Spread of the quantity": [
                (words, Scenario(demand_spread=each)) for words, each in spreads.items()
            ],
            "Salvage value": [
                (wording.money(each, currency), Scenario(salvage=each)) for each in salvages
            ],
        }
    return {name: sides for name, sides in truths.items() if sides}
