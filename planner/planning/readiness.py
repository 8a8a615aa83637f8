"""What a job still needs before it can be planned."""

from planner import wording
from planner.errors import InputError
from planner.names import name_key
from planner.project import Component, CustomerOrder, Project


def can_be_bought(source: Component) -> bool:
    """Whether this one source has a price and a lead time."""
    return source.unit_cost is not None and not (source.quoted_days is None is source.lead_time)


def lacks_cost(component: Component) -> bool:
    """Whether no source that the part may be bought from has a price."""
    return all(each.unit_cost is None for each in _open_sources(component))


def lacks_lead_time(component: Component) -> bool:
    """Whether no source has a lead time. If some have a price, only those count."""
    sources = _open_sources(component)
    priced = [each for each in sources if each.unit_cost is not None] or sources
    return all(each.quoted_days is None and each.lead_time is None for each in priced)


def _open_sources(part: Component) -> list[Component]:
    """The source that the buyer has fixed, or else all of the part's."""
    sources = part.as_bought()
    return [each for each in sources if each.source_id == name_key(part.source) != ""] or sources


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
    doubtful = [part for part in project.components if part.source or not can_be_bought(part)]
    for name, lacks in (("a unit cost", lacks_cost), ("a quoted lead time", lacks_lead_time)):
        if parts := [component.part for component in doubtful if lacks(component)]:
            missing.append(f"{name} for {wording.listed(parts)}")
    return missing


def unknown_stages(project: Project) -> list[str]:
    """The stages that parts name and the job does not list, as they first appear."""
    known = {"", *(name_key(stage.name) for stage in project.order.stages)}
    named = {name_key(part.stage): part.stage for part in project.components if part.stage}
    return [name for key, name in named.items() if key not in known]


def check_ready(project: Project) -> None:
    """Raises an `InputError` that says what to enter or correct, if the job cannot be planned."""
    if missing := missing_inputs(project):
        raise InputError(f"The plan needs {'; '.join(missing)}.")
    for stage in unknown_stages(project)[:1]:
        parts = [x.part for x in project.components if name_key(x.stage) == name_key(stage)]
        raise InputError(
            f"The stage “{stage}”, which {wording.listed(parts)} should go to, is not among the "
            "job's stages of assembly. Add it there, or correct the part's “Stage”."
        )
    for part in (part for part in project.components if part.source and not part.customer_supplied):
        if name_key(part.source) not in {each.source_id for each in part.as_bought()}:
            raise InputError(
                f"{part.part} is to be bought from {part.source}, which is not among its sources. "
                "Add that source, or empty its “Always buy from” to let the plan choose."
            )
    order = project.order
    cost = unit_cost(project)
    if order.salvage > cost:
        raise InputError(
            f"The salvage value, {wording.price(order.salvage, project.currency)}, is more than "
            f"the {wording.price(cost, project.currency)} that a unit costs to make, so every "
            "unit left over would earn money. Lower it, or enter the remaining costs."
        )


def check_releases_fit(order: CustomerOrder, most: int) -> None:
    """Refuses releases that add up to over `most`, the most units that the customer may take."""
    if (released := sum(each.quantity for each in order.releases)) > most:
        raise InputError(
            f"The earlier releases add up to {released:,} units, but the customer takes at most "
            f"{most:,} in total. Raise the quantity that the customer wants, or lower a release."
        )


def unit_cost(project: Project) -> float:
    """What one finished unit costs at the listed prices, before any rounding to lots."""
    return project.order.assembly_cost + sum(
        part.per_unit * (1 + part.scrap) * part.cost_of_stock for part in project.components
    )
