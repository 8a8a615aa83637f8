"""Parts with one source, whose distributor has them in stock and so needs only shipping time."""

from planner.planning.offers import SHELF_LIFE, SHIPPING_DAYS
from planner.planning.plan import Plan
from planner.project import Component, Project
from planner.project.edit import changed
from planner.project.ordering import with_parts


def on_the_shelf(plan: Plan) -> list[int]:
    """The rows of the parts to order whose bill showed enough stock, yet a longer lead time."""
    return [
        index
        for index, line in enumerate(plan.lines)
        if line.to_place
        and not plan.project.components[index].other_sources  # The plan then chooses for itself.
        and is_on_the_shelf(line.component, line.to_order)
    ]


def is_on_the_shelf(part: Component, pieces: float) -> bool:
    """Whether the part's bill showed so many in stock, yet it has the bill's longer lead time."""
    return (
        (part.supplier_stock or 0) >= pieces
        and (part.quoted_days or 0) > SHIPPING_DAYS
        and part.lead_time is None
        and part.as_read is not None
        and part.as_read.quoted_days == part.quoted_days
    )


def with_shipping_time(project: Project, parts: list[int]) -> Project:
    """The job with the shipping time as the quoted lead time of the parts in these rows."""
    components = list(project.components)
    for index in parts:
        components[index] = changed(components[index], quoted_days=SHIPPING_DAYS)
    return with_parts(project, components)


def counting_on_the_shelf(plan: Plan) -> dict[int, int]:
    """The parts planned from a shelf that may not have them, with the factory's days for each.

    The shelf holds too few, or the order is so far off that the stock may be gone.
    """
    found = {}
    for index, line in enumerate(plan.lines):
        part = line.component
        factory = part.as_read.quoted_days if part.as_read else None
        alone = not plan.project.components[index].other_sources
        if alone and line.to_place and part.supplier_stock and factory and factory > line.quote:
            late = (line.order_date or plan.dates.today) > plan.dates.today + SHELF_LIFE
            if late or part.supplier_stock < line.to_order:
                found[index] = factory
    return found
