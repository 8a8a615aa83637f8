"""Revising the parts from a new bill of materials, without losing what it does not speak of."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any

from planner.errors import InputError
from planner.files import BillOfMaterials
from planner.names import name_key
from planner.project.edit import FieldError, build, changed
from planner.project.model import Project
from planner.project.ordering import order_lines, with_parts
from planner.project.part import BillLine, Component, Source
from planner.project.parts_table import LABELS, as_price_breaks
from planner.project.remedies import about

# These mean nothing once a part comes from another supplier.
_SUPPLIERS_OWN = ("supplier_part", "price_breaks", "min_order", "pack_size")
_NEVER_IN_A_BILL = ("lead_time", "cancel_days")
_NAMES = ("part", "supplier")
# What a revision compares.
COMPARED = LABELS | {"other_sources": "Other sources"}


@dataclass(frozen=True)
class Change:
    """A value that a bill of materials would change, in the part at position `part`.

    With a `reason_to_ask`, it is taken only if the buyer agrees.
    """

    part: int
    field: str
    old: Any
    new: Any
    reason_to_ask: str


@dataclass(frozen=True)
class Revision:
    """How a new bill of materials differs from a job's parts.

    Attributes:
        rows: Each line of the bill, with the position of the part that it is, or None if it is new.
            A line's `model_fields_set` is what the file speaks of.
        gone: The positions of the parts that the bill no longer has.
        typed: Those of the other parts that it lacks, which no bill has ever listed.
    """

    rows: list[tuple[BillLine, int | None]]
    gone: list[int]
    typed: list[int]
    changes: list[Change]

    @property
    def new(self) -> list[BillLine]:
        return [line for line, part in self.rows if part is None]


def revision_of(project: Project, bill: BillOfMaterials) -> Revision:
    """Compare the parts with a bill of materials. Every value that differs is a change."""
    lines = bill_lines(bill)
    matches, received = _matches(project.components, lines), Counter[int | None]()
    for _, _, line, part in order_lines(project):
        received[part] += bool(line.receipts)
    changes = [
        change
        for row, index in sorted(matches.items())
        for change in _changes(index, project.components[index], lines[row], received[index] > 0)
    ]
    lacking = sorted(set(range(len(project.components))) - set(matches.values()))
    return Revision(
        rows=[(line, matches.get(row)) for row, line in enumerate(lines)],
        gone=[index for index in lacking if project.components[index].as_read],
        typed=[index for index in lacking if not project.components[index].as_read],
        changes=changes,
    )


def bill_lines(bill: BillOfMaterials) -> list[BillLine]:
    """A bill's rows as records. Each one's `model_fields_set` is what the file speaks of."""
    table = bill.components
    if not bill.has_quantities:  # A part on one row then says nothing, and on three says three.
        table = table.assign(per_unit=table["per_unit"].where(table["per_unit"] != 1))
    table = table.drop(columns=list({"customer_supplied", "extra_pieces"} - bill.fields))
    return [_bill_line(row) for row in table.to_dict("records")]


def _changes(index: int, part: Component, line: BillLine, received: bool) -> Iterator[Change]:
    last = part.as_read or BillLine(part=part.part)
    moved = part.supplier and name_key(line.supplier) not in ("", name_key(part.supplier))
    moved = moved and not (part.as_read and line.supplier == last.supplier)
    for name in COMPARED:
        old, new, read = getattr(part, name), getattr(line, name), getattr(last, name)
        if name == "other_sources":
            new, read = _with_typed_terms(new, old), _with_typed_terms(read, old)
        reason_to_ask = "you typed this" if old not in (read, None, "", ()) else ""
        if moved and name in _SUPPLIERS_OWN and name not in line.model_fields_set:
            reason_to_ask = reason_to_ask and f"you typed this for {part.supplier}"
        elif name not in line.model_fields_set:
            continue
        elif part.as_read and new == read and old not in (None, ""):
            reason_to_ask = "the last file said so too, and you chose otherwise"
        if name == "on_hand" and received and new > old:
            reason_to_ask = "the file may count pieces already received for this job"
        same = name_key(str(new)) == name_key(str(old)) if name in _NAMES else new == old
        if not same:
            yield Change(index, name, old, new, reason_to_ask)


def _with_typed_terms(sources: tuple[Source, ...], known: tuple[Source, ...]) -> tuple[Source, ...]:
    """A bill's other sources, each with the terms that only the buyer can have given it."""
    typed = {x.source_id: {name: getattr(x, name) for name in _NEVER_IN_A_BILL} for x in known}
    return tuple(each.model_copy(update=typed.get(each.source_id)) for each in sources)


def revised(
    project: Project,
    revision: Revision,
    taken: Collection[Change],
    *,
    keep_gone: bool = False,
    keep_typed: bool = True,
) -> Project:
    """The job with the bill's parts in the bill's order, and with the changes in `taken`.

    `keep_gone` and `keep_typed` keep the parts that are in `revision.gone` and `revision.typed`.
    """
    fields: dict[int, dict[str, Any]] = {}
    for change in taken:
        fields.setdefault(change.part, {})[change.field] = change.new
    parts: list[tuple[int | None, Component]] = []
    for line, index in revision.rows:
        if index is None:
            parts.append((None, build(Component, {**dict(line), "as_read": line})))
            continue
        part = project.components[index]
        said = {name: getattr(line, name) for name in line.model_fields_set}
        stock = said.get("supplier_stock", part.supplier_stock)
        as_read = changed(part.as_read or line, **said)
        new = changed(part, **fields.get(index, {}), supplier_stock=stock, as_read=as_read)
        parts.append((index, new))
    kept = revision.gone * keep_gone + revision.typed * keep_typed
    parts += [(index, project.components[index]) for index in kept]
    if keep_gone:
        parts.sort(key=lambda pair: len(project.components) if pair[0] is None else pair[0])
    return with_parts(project, [part for _, part in parts])


def _matches(parts: tuple[Component, ...], lines: list[BillLine]) -> dict[int, int]:
    """For each row of the bill that is a known part, that part's position.

    It tries name and supplier, then name, then former name, then the supplier's own number.
    """
    ways: list[Callable[[BillLine], tuple[str, ...]]] = [
        lambda line: (line.part, line.supplier),
        lambda line: (line.part,),
        lambda line: ((getattr(line, "as_read", None) or line).part,),
        lambda line: (line.supplier_part, line.supplier),
    ]
    matches: dict[int, int] = {}
    for way in ways:
        free: dict[tuple[str, ...], list[int]] = {}
        for index in sorted(set(range(len(parts))) - set(matches.values())):
            free.setdefault(tuple(map(name_key, way(parts[index]))), []).append(index)
        for row, line in enumerate(lines):
            key = tuple(map(name_key, way(line)))
            if row not in matches and key[0] and free.get(key):
                matches[row] = free[key].pop(0)
    return matches


def _bill_line(row: dict[Any, Any]) -> BillLine:
    try:
        return build(BillLine, _said(row))
    except FieldError as error:
        label = COMPARED.get(str(error.path[0])) if error.path else None
        words = f"{about(label, error.remedy)}." if label else error.in_words
        raise InputError(f"Part {row['part'][:80]}: {words}") from None


def _said(row: dict[Any, Any]) -> dict[str, Any]:
    """The fields for which a row of the bill gives a value."""
    fields = {name: row[name] for name in BillLine.model_fields if not _blank(row.get(name, ""))}
    if "price_breaks" in fields:
        fields["price_breaks"] = as_price_breaks(fields["price_breaks"])
    if "other_sources" in fields:
        fields["other_sources"] = [_said(source) for source in fields["other_sources"]]
    return fields


def _blank(cell: object) -> bool:
    return math.isnan(cell) if isinstance(cell, float) else cell in ("", ())
