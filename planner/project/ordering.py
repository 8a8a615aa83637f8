"""Which part an order line is for, and recording what happens to it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from planner.names import name_key
from planner.project.edit import build, changed
from planner.project.model import Component, Project
from planner.project.purchase_order import DECIMALS, OrderLine, PurchaseOrder, Receipt
from planner.project.respelling import suppliers_respelt


class Place(NamedTuple):
    """Where a line stands among the project's purchase orders."""

    order: int
    line: int


class PartFinder:
    """Order lines name their part, so that a revised bill cannot lose them."""

    def __init__(self, components: Sequence[Component]) -> None:
        self._components = components
        self._named: dict[str, list[int]] = {}
        for index, part in enumerate(components):
            self._named.setdefault(name_key(part.part), []).append(index)

    def find(self, part: str, supplier: str, namesake: int | None = None) -> int | None:
        """The part's position, or None if the job has no such part."""
        named = self._named.get(name_key(part), [])
        if namesake:
            return named[namesake - 1] if namesake <= len(named) else None
        if len(named) < 2:
            return named[0] if named else None
        key = name_key(supplier)
        return next((i for i in named if name_key(self._components[i].supplier) == key), named[0])

    def reference(self, index: int) -> dict[str, Any]:
        """The fields with which a line names the part at this position."""
        part = self._components[index].part
        named = self._named[name_key(part)]
        return {"part": part, "namesake": named.index(index) + 1 if len(named) > 1 else None}

    def reference_to_none(self, part: str) -> dict[str, Any]:
        """The same for a part that has gone, though others may have its name."""
        others = len(self._named.get(name_key(part), []))
        return {"namesake": others + 1 if others else None}


def order_lines(project: Project) -> Iterator[tuple[Place, PurchaseOrder, OrderLine, int | None]]:
    """Every line, with its order and the position of its part."""
    finder = PartFinder(project.components)
    for number, order in enumerate(project.purchase_orders):
        for row, line in enumerate(order.lines):
            part = finder.find(line.part, order.supplier, line.namesake)
            yield Place(number, row), order, line, part


def line_at(project: Project, place: Place) -> OrderLine:
    return project.purchase_orders[place.order].lines[place.line]


def with_lines(project: Project, changes: Mapping[Place, Mapping[str, Any] | None]) -> Project:
    """The project with fields of some lines replaced. None removes a line, and an emptied order."""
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
    return changed(project, purchase_orders=orders)


def with_purchase_order(project: Project, position: int, **fields: Any) -> Project:
    orders = list(project.purchase_orders)
    orders[position] = changed(orders[position], **fields)
    return changed(project, purchase_orders=orders)


def receipts_totalling(line: OrderLine, pieces: float, day: date) -> tuple[Receipt, ...]:
    """The line's receipts with one more on `day`, or with the latest taken back, to that total."""
    receipts, left = [], pieces
    for receipt in line.receipts:
        if left > 0:
            receipts.append(changed(receipt, quantity=min(receipt.quantity, left)))
        left = round(left - receipt.quantity, DECIMALS)
    return (*receipts, *([build(Receipt, {"on": day, "quantity": left})] if left > 0 else []))


def with_new_line(project: Project, order: Mapping[str, Any], line: Mapping[str, Any]) -> Project:
    """The project with a line on the order of this number and supplier, or else on a new one."""
    key = name_key(order["number"]), name_key(order["supplier"])
    for position, known in enumerate(project.purchase_orders):
        if known.number and (name_key(known.number), name_key(known.supplier)) == key:
            return with_purchase_order(project, position, lines=[*known.lines, line])
    return changed(project, purchase_orders=[*project.purchase_orders, {**order, "lines": [line]}])


def with_parts(
    project: Project, components: Sequence[Component], moved: Mapping[int, int] | None = None
) -> Project:
    """The project with a new list of parts, and each order line still on its own.

    `moved` gives the new position of each old part that stays; by default each keeps its own. A
    line that took its price or its quote from a part keeps them as they were.
    """
    if moved is None:
        moved = {index: index for index in range(len(components))}
    finder = PartFinder(components)
    changes: dict[Place, dict[str, Any]] = {}
    for place, _, line, part in order_lines(project):
        if part is None:
            continue
        old, new = project.components[part], components[moved[part]] if part in moved else None
        fields = finder.reference(moved[part]) if new else finder.reference_to_none(old.part)
        price = price_at(old, line.quantity)
        repriced = new is None or price != price_at(new, line.quantity)
        if repriced and line.unit_cost is None and old.unit_cost is not None:
            fields["unit_cost"] = price
        if line.quoted_days is None and (new is None or new.quoted_days != old.quoted_days):
            fields["quoted_days"] = old.quoted_days
        if any(getattr(line, name) != value for name, value in fields.items()):
            changes[place] = fields
    pairs = ((project.components[old], components[new]) for old, new in moved.items())
    suppliers = suppliers_respelt(project, pairs)
    return changed(with_lines(project, changes), components=components, suppliers=suppliers)


def price_at(part: Component, pieces: float) -> float:
    """What a piece costs on an order of this many."""
    reached = [each for each in part.price_breaks if pieces * (1 + 1e-12) >= each.quantity]
    if not reached:
        return part.unit_cost or 0.0
    return max(reached, key=lambda each: (each.quantity, each.unit_cost)).unit_cost
