"""Reading job files of format 1, in which a part carried its one order.

Nothing else in the program knows that format.
"""

from contextlib import suppress
from datetime import date
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from planner.errors import InputError
from planner.limits import MAX_DEMAND, MAX_PARTS
from planner.names import name_key
from planner.planning import make_plan
from planner.planning.lots import Lots
from planner.planning.solver_input import demand_of
from planner.project import Component, Project, PurchaseOrder
from planner.project.edit import build, changed
from planner.project.fields import Day, Many, Pieces, Record


class _Part(Component):
    """A part in format 1, with its order.

    `promised_on` was the latest promise. It and the quantity had no effect without an order or
    receipt date.
    """

    ordered_on: Day | None = None
    ordered_quantity: Pieces | None = None
    promised_on: Day | None = None
    received_on: Day | None = None


class _Parts(Record):
    components: Annotated[Many[_Part], Field(max_length=MAX_PARTS)] = ()


def from_format_1(document: dict[str, Any]) -> Project:
    """A format 1 document as a job.

    The parts ordered from one supplier on one day become one order, as yet without a number.
    """
    parts = build(_Parts, {"components": document.get("components", ())}).components
    components = [{name: getattr(part, name) for name in Component.model_fields} for part in parts]
    fields = {key: value for key, value in document.items() if key != "format"}
    project = build(Project, fields | {"components": components})
    placed = {
        i: day for i, part in enumerate(parts) if (day := part.ordered_on or part.received_on)
    }
    if not placed:
        return project
    pieces = {index: parts[index].ordered_quantity for index in placed}
    if None in pieces.values():
        kits = _ordered_kits(project, min(placed.values()))
        planned = Lots.of(parts).buy(np.array([kits])).pieces[0].round(9).tolist()
        pieces = {index: planned[index] if n is None else n for index, n in pieces.items()}

    orders: dict[tuple[date, str], dict[str, Any]] = {}
    for index, day in placed.items():
        part, quantity = parts[index], pieces[index]
        received = [{"on": part.received_on, "quantity": quantity}] if part.received_on else []
        # A part that was only marked as received may have been promised for a day before that.
        day = min(day, part.promised_on or day) if not part.ordered_on else day
        order: dict[str, Any] = {"supplier": part.supplier, "ordered_on": day, "lines": []}
        line = {"quantity": quantity, "latest_promise": part.promised_on, "receipts": received}
        order = orders.setdefault((day, name_key(part.supplier)), order)
        order["lines"].append(project.components[index].reference | line)
    built = [build(PurchaseOrder, orders[key]) for key in sorted(orders)]
    # A pin was for the order that has now been placed, not for a top-up.
    unpinned = [
        changed(part, pinned_date=None) if index in placed else part
        for index, part in enumerate(project.components)
    ]
    return changed(project, purchase_orders=built, components=unpinned)


def _ordered_kits(project: Project, first_order: date) -> int:
    """The kits that an order with no quantity was for: those fixed, or else best on that day."""
    order = project.order
    for kits in (order.build_quantity, order.ordered_kits):
        if kits is not None:
            return kits
    with suppress(InputError):
        if best := make_plan(project, first_order).quantity:
            return min(best, MAX_DEMAND)
    with suppress(InputError):
        if order.demand:
            return round(demand_of(order).mean)
    return 1
