"""Finding and changing the lines of a job's purchase orders."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from planner.names import name_key, number_key
from planner.project.edit import build, changed
from planner.project.identities import NO_PART
from planner.project.model import Project
from planner.project.part import Component, with_ids
from planner.project.purchase_order import (
    OrderLine,
    PurchaseOrder,
    Receipt,
    beyond,
    receipts_between,
    total,
)
from planner.project.respelling import suppliers_respelt


class Place(NamedTuple):
    """Where a line is: its order's position in the job, and its own on that order, from 0."""

    order: int
    line: int


def order_lines(project: Project) -> Iterator[tuple[Place, PurchaseOrder, OrderLine, int | None]]:
    """Every order line, with its place, its order and its part's position, if it has a part."""
    rows = project.rows() if project.purchase_orders else {}
    for number, order in enumerate(project.purchase_orders):
        for row, line in enumerate(order.lines):
            yield Place(number, row), order, line, rows.get(line.part_id)


def line_at(project: Project, place: Place) -> OrderLine:
    return project.purchase_orders[place.order].lines[place.line]


def with_lines(project: Project, changes: Mapping[Place, Mapping[str, Any] | None]) -> Project:
    """The job with fields of some order lines replaced.

    None removes a line, and an order that is left empty goes too.
    """
    return changed(project, purchase_orders=_orders_with(project, changes))


def _orders_with(
    project: Project, changes: Mapping[Place, Mapping[str, Any] | None]
) -> list[PurchaseOrder]:
    orders, touched = [], {place.order for place in changes}
    for number, order in enumerate(project.purchase_orders):
        if number not in touched:
            orders.append(order)
            continue
        edits = [changes.get(Place(number, row), {}) for row in range(len(order.lines))]
        # Left as fields for the order to validate, so that an error names the order too.
        lines = [
            {**dict(line), **fields}
            for line, fields in zip(order.lines, edits, strict=True)
            if fields is not None
        ]
        if lines:
            orders.append(changed(order, lines=lines))
    return orders


def with_purchase_order(project: Project, position: int, **fields: Any) -> Project:
    """The job with these fields of the order at `position` replaced."""
    orders = list(project.purchase_orders)
    orders[position] = changed(orders[position], **fields)
    return changed(project, purchase_orders=orders)


def totalling(receipts: Sequence[Receipt], pieces: float, day: date) -> tuple[Receipt, ...]:
    """The receipts, changed so that they add up to `pieces`.

    More pieces make a new receipt on `day`. Fewer are taken off the latest receipts.
    """
    more = beyond(pieces, total(receipts))
    added = [build(Receipt, {"on": day, "quantity": more})] if more else []
    return (*receipts_between(receipts, 0, pieces), *added)


def with_new_line(project: Project, order: Mapping[str, Any], line: Mapping[str, Any]) -> Project:
    """The job with a line added to the order of this number and supplier, or to a new one."""
    key = number_key(order["number"]), name_key(order["supplier"])
    for position, known in enumerate(project.purchase_orders):
        if known.number and (number_key(known.number), name_key(known.supplier)) == key:
            return with_purchase_order(project, position, lines=[*known.lines, line])
    return changed(project, purchase_orders=[*project.purchase_orders, {**order, "lines": [line]}])


def with_parts(project: Project, components: Sequence[Component]) -> Project:
    """The job with a new list of parts, and each order line still tied to its own part.

    A line that took its price or its quoted lead time from a part keeps them as they were. A line
    whose part had left the job is tied to it again if it comes back.
    """
    old = {part.id: part for part in project.components}
    # A new part must not get the id of one that has just gone.
    gone = [old[each] for each in old.keys() - {part.id for part in components}]
    components = with_ids([*components, *gone])[: len(components)]
    new = {part.id: part for part in components}
    added = {name_key(part.part): part for part in reversed(components) if part.id not in old}
    changes: dict[Place, dict[str, Any]] = {}
    for place, _, line, _ in order_lines(project):
        was, now = old.get(line.part_id), new.get(line.part_id) or added.get(name_key(line.part))
        fields: dict[str, Any] = dict(now.reference) if now else {"part_id": NO_PART}
        if was and line.unit_cost is None and was.unit_cost is not None:
            price = was.price_at(line.quantity)
            fields["unit_cost"] = None if now and now.price_at(line.quantity) == price else price
        if was and line.quoted_days is None and not (now and now.quoted_days == was.quoted_days):
            fields["quoted_days"] = was.quoted_days
        if any(getattr(line, name) != value for name, value in fields.items()):
            changes[place] = fields
    suppliers = suppliers_respelt(project, ((old[x.id], x) for x in components if x.id in old))
    orders = _orders_with(project, changes)
    return changed(project, components=components, purchase_orders=orders, suppliers=suppliers)
