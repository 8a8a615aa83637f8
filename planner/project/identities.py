"""Giving each part an id, and each order line the id of its part.

A part keeps its id when it is renamed, moved or bought elsewhere. A file need not give any ids.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Protocol

from planner.names import name_key
from planner.project.purchase_order import OrderLine, PurchaseOrder

# The `part_id` of a line whose part is not in the job.
NO_PART = "-"


class Part(Protocol):
    """What this module needs to know of a `Component`."""

    @property
    def id(self) -> str: ...
    @property
    def part(self) -> str: ...
    @property
    def source_id(self) -> str: ...


def part_ids(parts: Sequence[Part]) -> list[str]:
    """Each part's own id or, if it has none or a copy of another's, one made from its name."""
    taken, used = {part.id for part in parts}, {"", NO_PART}
    ids, count = [], Counter[str]()
    for part in parts:
        chosen, name = part.id, name_key(part.part)[:400]
        while chosen in used or (chosen != part.id and chosen in taken):
            count[name] += 1
            chosen = name if count[name] == 1 else f"{name} {count[name]}"
        used.add(chosen)
        ids.append(chosen)
    return ids


def tied_to_parts(
    orders: tuple[PurchaseOrder, ...], parts: Sequence[Part]
) -> tuple[PurchaseOrder, ...]:
    """The orders with a `part_id` on every line."""
    if not orders:
        return orders
    names = {part.id: name_key(part.part) for part in parts}
    named: dict[str, list[Part]] = {}
    for part in parts:
        named.setdefault(names[part.id], []).append(part)

    def part_id(line: OrderLine, supplier: str) -> str:
        namesakes = named.get(name := name_key(line.part), [])
        # A line that was copied in a file and given another part's name is for that part.
        known = line.part_id in names and (names[line.part_id] == name or not namesakes)
        if known or line.part_id == NO_PART:
            return line.part_id
        if line.namesake:
            namesakes = namesakes[line.namesake - 1 :]
        else:
            namesakes = sorted(namesakes, key=lambda part: part.source_id != name_key(supplier))
        return namesakes[0].id if namesakes else NO_PART

    def tied(order: PurchaseOrder) -> PurchaseOrder:
        ids = [part_id(line, order.supplier) for line in order.lines]
        if all(line.part_id == each for line, each in zip(order.lines, ids, strict=True)):
            return order
        lines = (
            OrderLine.unchecked(line.__dict__ | {"part_id": each, "namesake": None})
            for line, each in zip(order.lines, ids, strict=True)
        )
        return PurchaseOrder.unchecked(order.__dict__ | {"lines": tuple(lines)})

    return tuple(map(tied, orders))
