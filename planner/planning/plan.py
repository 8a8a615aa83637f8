"""A project's plan. The pages and the command line all get theirs from `make_plan`."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from planner import wording
from planner.planning.dates import Dates
from planner.planning.grouping import Optimum, best_schedule
from planner.planning.lines import Delivery, Line, NewOrder, deliveries_of, lines_of, orders_of
from planner.planning.schedule import Schedule
from planner.planning.solver_input import SolverInput
from planner.planning.target import Target, meet_target, reaches
from planner.project import Component, Project


@dataclass(frozen=True, eq=False)
class Plan:
    """
    Attributes:
        schedule: What the plan recommends.
        optimum: The most profitable schedule. It is the same, unless an on-time target costs extra.
    """

    project: Project
    schedule: Schedule
    optimum: Optimum
    target: Target | None = None

    @property
    def inputs(self) -> SolverInput:
        return self.schedule.inputs

    @property
    def dates(self) -> Dates:
        return self.inputs.dates

    @property
    def quantity(self) -> int:
        return self.schedule.quantity

    @property
    def expected_profit(self) -> float:
        return self.schedule.profit

    @property
    def expected_days_late(self) -> float:
        return self.schedule.timing.tardiness

    @property
    def on_time_probability(self) -> float:
        return self.schedule.on_time_chance

    @property
    def best(self) -> Schedule:
        """The most profitable schedule, whatever the on-time target."""
        return self.optimum.schedule

    @property
    def gap(self) -> float:
        """The most that a plan so grouped could earn beyond the optimum. Zero when it is proven."""
        gap = self.optimum.gap
        return gap if gap > max(wording.HALF_A_CENT, 1e-12 * abs(self.best.profit)) else 0.0

    @cached_property
    def breakdown(self) -> dict[str, float]:
        """What comes in and, negative, what goes out. The lines add up to the expected profit."""
        quantity = np.array([self.quantity])
        takings, purchase = self.inputs.takings(quantity), self.inputs.purchase(self.quantity)
        lines = {
            "Sales": takings["Sales"][0],
            "Salvage": takings["Salvage"][0],
            "Parts bought": -purchase.spend.sum() - self.inputs.spent,
            "Stock used": -purchase.stock_value.sum(),
            "Placing orders": -self.schedule.model.ordering_costs(quantity)[0],
            "Assembly": takings["Assembly"][0],
            "Holding": -self.schedule.timing.holding_cost,
            "Late penalties": -self.schedule.timing.late_cost,
            "Shortage penalties": takings["Shortage penalties"][0],
        }
        return {name: float(amount) + 0.0 for name, amount in lines.items()}

    @cached_property
    def deliveries(self) -> list[Delivery]:
        return deliveries_of(self.schedule)

    @cached_property
    def lines(self) -> list[Line]:
        """A line for each part, in the project's order."""
        return lines_of(self.project, self.schedule, self.deliveries)

    @cached_property
    def orders(self) -> list[NewOrder]:
        """The orders still to place, the next one first."""
        return orders_of(self.schedule, self.deliveries)

    @property
    def complete(self) -> bool:
        """Whether all that the kit needs is here today."""
        needed = (each.supply.placed for each in self.deliveries if each.needed)
        return all(came and came.received and came.start <= self.dates.today for came in needed)

    def part_of(self, delivery: Delivery) -> Component:
        return self.project.components[delivery.supply.part]

    def part_name(self, delivery: Delivery) -> str:
        return self.part_of(delivery).part

    def days_late(self, confidence: float) -> int:
        """The delay to the kit that is not exceeded with this chance."""
        late = self.schedule.problem.lead_times.late_chances(self.schedule.timing.planned)
        return next(days for days, chance in enumerate(late) if reaches(1 - chance, confidence))

    def ship_date(self, confidence: float) -> date:
        """The due date or, after a delay, the working day on which assembly then ends."""
        dates, delay = self.dates, timedelta(days=self.days_late(confidence))
        return max(dates.earliest_due(dates.kit + delay), dates.due) if delay else dates.due


def make_plan(project: Project, today: date) -> Plan:
    return plan_for(project, SolverInput.of(project, today))


def plan_for(project: Project, inputs: SolverInput) -> Plan:
    """The plan for a job that may have been varied."""
    optimum = best_schedule(inputs)
    if inputs.order.on_time_target is None:
        return Plan(project, optimum.schedule, optimum)
    schedule, target = meet_target(optimum.schedule, inputs.order.on_time_target)
    return Plan(project, schedule, optimum, target)
