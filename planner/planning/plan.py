"""A project's plan. The pages and the command line all get theirs from `make_plan`."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from planner import wording
from planner.arrays import Ints
from planner.limits import MAX_DEMAND
from planner.optimize.model import Solution
from planner.optimize.search import optimise
from planner.planning.lines import Line, lines_of
from planner.planning.model import OrderModel
from planner.planning.target import Target, meet_target, reaches
from planner.project import Project
from planner.project.edit import changed


@dataclass(frozen=True, eq=False)
class Plan:
    """
    Attributes:
        solution: What the plan recommends.
        optimum: The cheapest solution. It is the same one, unless an on-time target costs extra.
    """

    project: Project
    model: OrderModel
    solution: Solution
    optimum: Solution
    target: Target | None

    @property
    def quantity(self) -> int:
        return self.solution.quantity

    @property
    def expected_profit(self) -> float:
        return 0.0 - self.solution.cost

    @property
    def expected_days_late(self) -> float:
        return self.solution.timing.tardiness

    @cached_property
    def on_time_probability(self) -> float:
        return self.model.on_time_chance(self.quantity, self.solution.timing.planned)

    @property
    def gap(self) -> float:
        """The most that any plan could earn beyond the optimum found. Zero when it is proven."""
        gap = self.optimum.cost - self.optimum.lower_bound
        return gap if gap > max(wording.HALF_A_CENT, 1e-12 * abs(self.optimum.cost)) else 0.0

    @cached_property
    def breakdown(self) -> dict[str, float]:
        """What comes in and, negative, what goes out. The lines add up to the expected profit."""
        takings = self.model.takings(np.array([self.quantity]))
        purchase = self.model.purchase(self.quantity)
        lines = {
            "Sales": takings["Sales"][0],
            "Salvage": takings["Salvage"][0],
            "Parts bought": -purchase.spend.sum(),
            "Stock used": -purchase.stock_value.sum(),
            "Assembly": takings["Assembly"][0],
            "Holding": -self.solution.timing.holding_cost,
            "Late penalties": -self.solution.timing.late_cost,
            "Shortage penalties": takings["Shortage penalties"][0],
        }
        return {name: float(amount) + 0.0 for name, amount in lines.items()}

    @cached_property
    def lines(self) -> list[Line]:
        """A line for each part, in the project's order."""
        return lines_of(self.project, self.model, self.solution)

    def days_late(self, confidence: float) -> int:
        """The delay that is not exceeded with this chance."""
        lead_times = self.model.shipments(self.quantity).lead_times
        late = lead_times.late_chances(self.solution.timing.planned)
        return next(days for days, chance in enumerate(late) if reaches(1 - chance, confidence))

    def ship_date(self, confidence: float) -> date:
        """The due date or, after a delay, the working day on which assembly then ends."""
        dates, delay = self.model.dates, timedelta(days=self.days_late(confidence))
        return max(dates.earliest_due(dates.kit + delay), dates.due) if delay else dates.due


def make_plan(project: Project, today: date) -> Plan:
    model = OrderModel.of(project, today)
    if project.under_way and project.order.build_quantity is None:
        model = replace(model, order=changed(project.order, build_quantity=_ordered_kits(project)))
    return plan_for(project, model)


def _ordered_kits(project: Project) -> int:
    """The first order fixes the quantity. If that was not recorded, plan as of that day."""
    if project.order.ordered_kits is not None:
        return project.order.ordered_kits
    first = min(part.ordered_on or part.received_on or date.max for part in project.components)
    not_begun = dict.fromkeys(("ordered_on", "promised_on", "received_on"))
    parts = [changed(part, **not_begun) for part in project.components]
    model = OrderModel.of(changed(project, components=parts), first)
    # Somebody has ordered, so "buy none" was not the decision.
    return min(optimise(model).quantity or round(model.demand.mean), MAX_DEMAND)


def plan_for(project: Project, model: OrderModel, start: Ints | None = None) -> Plan:
    """The plan for a model that may have been varied. `start` is a guess at x."""
    optimum = optimise(model, start)
    if model.order.on_time_target is None:
        return Plan(project, model, optimum, optimum, None)
    solution, target = meet_target(model, optimum, model.order.on_time_target)
    return Plan(project, model, solution, optimum, target)
