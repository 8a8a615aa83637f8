"""Making a chosen quantity and order dates the project's own plan, and setting it free again."""

from dataclasses import dataclass

import numpy as np

from planner import wording
from planner.planning.plan import Plan, make_plan
from planner.planning.schedule import Schedule
from planner.project import Project
from planner.project.edit import with_components, with_order, without_fixed_quantity, without_pins


@dataclass(frozen=True)
class Adoption:
    """`settings` completes the words "Adopting it …"."""

    project: Project
    settings: list[str]


def freed(plan: Plan) -> Adoption:
    """Without a fixed quantity or a target. Pins stay, unless they leave no date to choose."""
    project, order, settings = plan.project, plan.project.order, []
    if order.build_quantity is not None:
        project = without_fixed_quantity(project)
        settings.append("frees the quantity")
    if order.on_time_target is not None:
        project = with_order(project, on_time_target=None)
        settings.append("drops the on-time target")
    boxes = plan.inputs.boxes(plan.quantity)
    if boxes.pinned.any() and boxes.pinned[boxes.to_order].all():
        project = without_pins(project)
        settings.append("unpins the order dates")
    return Adoption(project, settings)


def adoption(plan: Plan, chosen: Schedule) -> Adoption:
    """The project whose plan is `chosen`. Dates are pinned only if the quantity is not enough."""
    inputs, quantity = chosen.inputs, chosen.quantity
    project = with_order(freed(plan).project, build_quantity=quantity)
    settings = [f"fixes the quantity at {quantity:,}"]
    if plan.project.order.on_time_target is not None:
        settings.append("drops the on-time target")
    new = inputs.new[inputs.needed(quantity)[inputs.new]]
    wanted = chosen.planned[inputs.box_of[new]]
    unpinned = make_plan(project, inputs.dates.today).schedule
    if np.array_equal(unpinned.planned[inputs.box_of[new]], wanted):
        return Adoption(project, settings)
    days = zip(inputs.part_of[new].tolist(), wanted.tolist(), strict=True)
    pins = {part: {"pinned_date": inputs.dates.date_at(planned)} for part, planned in days}
    settings.append(f"pins the order date of {wording.count(len(pins), 'part')}")
    return Adoption(with_components(project, pins), settings)
