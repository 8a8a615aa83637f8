"""What a project still needs before it can be planned."""

from planner import wording
from planner.errors import InputError
from planner.project import Component, Project


def lacks_cost(component: Component) -> bool:
    return component.unit_cost is None


def lacks_lead_time(component: Component) -> bool:
    return component.quoted_days is None and component.lead_time is None


def missing_inputs(project: Project) -> list[str]:
    """Each thing to enter, as words that complete "The plan needs …"."""
    order = project.order
    required = {
        "the due date": order.due_date,
        "the quantity that the customer wants": order.demand,
        "the selling price": order.price,
        "at least one part": project.components or None,
    }
    missing = [name for name, given in required.items() if given is None]
    for name, lacks in (("a unit cost", lacks_cost), ("a quoted lead time", lacks_lead_time)):
        if parts := [component.part for component in project.components if lacks(component)]:
            missing.append(f"{name} for {wording.listed(parts)}")
    return missing


def check_ready(project: Project) -> None:
    if missing := missing_inputs(project):
        raise InputError(f"The plan needs {'; '.join(missing)}.")
    order = project.order
    cost = unit_cost(project)
    if order.salvage > cost:
        raise InputError(
            f"The salvage value, {wording.price(order.salvage, project.currency)}, is more than "
            f"the {wording.price(cost, project.currency)} that a unit costs to make, so every "
            "unit left over would earn money. Lower it, or enter the remaining costs."
        )


def unit_cost(project: Project) -> float:
    """What one finished unit costs at the listed prices, before any rounding to lots."""
    return project.order.assembly_cost + sum(
        part.per_unit * (1 + part.scrap) * (part.unit_cost or 0) for part in project.components
    )
