"""The buyer's own choices: making a point of the surface the plan, and setting the plan free."""

import math
from dataclasses import dataclass, replace

from planner import wording
from planner.advice.advice import Advice, followed, worth
from planner.planning.lines import Status
from planner.planning.plan import Plan, make_plan
from planner.planning.schedule import Schedule
from planner.planning.target import reaches
from planner.project import Project
from planner.project.edit import with_order, without_fixed_quantity, without_pins


@dataclass(frozen=True)
class Unpin(Advice):
    """Every order date is left to the plan again."""

    def edit(self, project: Project) -> Project:
        return without_pins(project)


def pinned_parts(plan: Plan) -> list[str]:
    return [line.component.part for line in plan.lines if line.status is Status.PINNED]


def unpinned(plan: Plan) -> Plan:
    """The plan with no order date pinned."""
    return followed(plan, Unpin()) if pinned_parts(plan) else plan


def unpinning(plan: Plan) -> list[Unpin]:
    """The advice to drop the pins, if they cost anything.

    Some pins gain: those that wait for a late kit.
    """
    costly = pinned_parts(plan) and worth(plan, Unpin()) >= wording.HALF_A_CENT
    return [Unpin()] if costly else []


@dataclass(frozen=True)
class Adoption:
    """A job with other choices of the buyer's. `settings` completes "Adopting it …"."""

    project: Project
    settings: list[str]


def freed(plan: Plan) -> Adoption:
    """The job without a fixed quantity, a target, or pins that hold the plan back."""
    project, order, settings = plan.project, plan.project.order, []
    if order.build_quantity is not None:
        project = without_fixed_quantity(project)
        settings.append("frees the quantity")
    if order.on_time_target is not None:
        project = with_order(project, on_time_target=None)
        settings.append("drops the on-time target")
    if unpinning(plan):
        project = without_pins(project)
        settings.append(f"unpins {wording.listed(pinned_parts(plan))}")
    return Adoption(project, settings)


def adoption(plan: Plan, chosen: Schedule) -> Adoption:
    """The job set up so that its plan is like `chosen`, a point of the surface.

    That fixes the quantity and, if the best dates for it are less sure, sets the on-time chance as
    a target.

    No date is pinned, so the plan goes on following the due date and new deliveries.
    """
    free = freed(plan)
    project = with_order(free.project, build_quantity=chosen.quantity)
    unpins = [each for each in free.settings if each.startswith("unpins")]
    adopted = Adoption(project, [f"fixes the quantity at {chosen.quantity:,}", *unpins])
    target = _rounded_down(chosen.on_time_chance)
    if not reaches(make_plan(project, plan.dates.today).on_time_probability, target):
        adopted.settings.append(f"sets an on-time target of {100 * target:g}%")
        return replace(adopted, project=with_order(project, on_time_target=target))
    if plan.project.order.on_time_target is not None:
        adopted.settings.append("drops the on-time target")
    return adopted


def _rounded_down(chance: float) -> float:
    """A chance rounded down to a tenth of a percent, or finer where that would add much risk."""
    steps = 1_000 if chance < 0.995 else 10_000
    return math.floor(chance * steps + 1e-9) / steps
