"""Build and change records, with validation errors in the user's words."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any, TypeVar

from pydantic import ValidationError

from planner.errors import InputError
from planner.names import name_key
from planner.project.fields import Record
from planner.project.labels import label_of
from planner.project.model import Project
from planner.project.part import Component, Source
from planner.project.remedies import about, first_problem
from planner.project.supplier import Supplier

R = TypeVar("R", bound=Record)


class FieldError(InputError):
    """A value that its field does not take.

    The message names the field by its keys, for someone who is writing a job file.

    Attributes:
        path: The keys and the positions, from 0, that lead to the field.
        remedy: The message without the field's name.
    """

    def __init__(self, path: tuple[str | int, ...], remedy: str) -> None:
        self.path = path
        self.remedy = remedy
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
        super().__init__(f"{place.lstrip('.')}: {remedy}" if place else remedy)

    @property
    def in_words(self) -> str:
        """The message for a page: a sentence that names the field as a buyer knows it."""
        names = [step for step in self.path if isinstance(step, str)]
        # What is wrong with a purchase order names the order, its line and the field itself.
        if not names or names[-1] == "purchase_orders":
            return f"{self.remedy}."
        entry = f", entry {self.path[-1] + 1}" if isinstance(self.path[-1], int) else ""
        return f"{about(label_of(names[-1]) + entry, self.remedy)}."

    def in_percent(self) -> "FieldError":
        """The same error for a share that the user typed as a percentage."""
        remedy = re.sub(r"\d+(\.\d+)?", lambda limit: f"{100 * float(limit[0]):,g}%", self.remedy)
        return FieldError(self.path, remedy)


def build(kind: type[R], fields: Mapping[str, Any]) -> R:
    """A record of `kind`, or a FieldError for the first field that is wrong."""
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        raise FieldError(*first_problem(error)) from None


def changed(record: R, **fields: Any) -> R:
    """A validated copy of `record` with some fields replaced."""
    return build(type(record), {**dict(record), **fields})


def with_order(project: Project, **fields: Any) -> Project:
    """The job with these fields of its customer's order replaced."""
    return changed(project, order=changed(project.order, **fields))


def with_components(project: Project, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """The job with fields of some parts replaced. `changes` is keyed by the part's position."""
    components = list(project.components)
    for index, fields in changes.items():
        components[index] = changed(components[index], **fields)
    return changed(project, components=components)


def with_source(part: Component, name: str, **fields: Any) -> Component:
    """The part with these terms for the supplier `name`, who is added as a source if new."""
    if name_key(name) == part.source_id or part.customer_supplied:
        return changed(part, **fields)
    sources = {each.source_id: each for each in part.other_sources}
    known = sources.get(name_key(name))
    sources[name_key(name)] = build(Source, {**dict(known or {"supplier": name}), **fields})
    return changed(part, other_sources=list(sources.values()))


def with_next_due_date(project: Project, due: date) -> Project:
    """The job with its next release due on `due`, and the later ones moved by as many days."""
    order = project.order
    move = due - (order.due_dates or (due,))[0]
    releases = [changed(each, due_date=each.due_date + move) for each in order.releases]
    return with_order(project, due_date=(order.due_date or due) + move, releases=releases)


def with_supplier(project: Project, name: str, **fields: Any) -> Project:
    """The job with a supplier's terms changed. A supplier with only defaults is not kept."""
    settings = project.supplier_settings()
    settings[name_key(name)] = changed(settings.get(name_key(name), Supplier(name=name)), **fields)
    kept = [supplier for supplier in settings.values() if supplier != Supplier(name=supplier.name)]
    return changed(project, suppliers=kept)


def without_pins(project: Project) -> Project:
    """The job with no order date fixed by the buyer."""
    pinned = [index for index, part in enumerate(project.components) if part.pinned_date]
    return with_components(project, {index: {"pinned_date": None} for index in pinned})


def without_fixed_quantity(project: Project) -> Project:
    return with_order(project, build_quantity=None)
