"""Carrying a supplier's terms and closures over when its name is spelt another way."""

from collections.abc import Iterable
from typing import NamedTuple

from planner.files import near_matches
from planner.names import name_key
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.part import Component
from planner.project.supplier import Supplier


class _Renaming(NamedTuple):
    """A move of parts from a supplier that has `terms` to a `name` that has none."""

    terms: Supplier
    name: str

    @property
    def is_respelling(self) -> bool:
        return bool(near_matches([self.name], [self.terms.name]))


def suppliers_respelt(
    project: Project, parts: Iterable[tuple[Component, Component]]
) -> tuple[Supplier, ...]:
    """The suppliers' terms, copied to each new spelling among these pairs of old and new parts.

    The old spelling keeps them too, for other jobs and for the orders already placed.
    """
    respelt = (each for each in _renamings(project, parts) if each.is_respelling)
    return (*project.suppliers, *(changed(each.terms, name=each.name) for each in respelt))


def supplier_changes(before: Project, after: Project) -> list[str]:
    """A sentence for each supplier whose terms an edit has carried over or left behind."""
    if before.components is after.components or not before.suppliers:
        return []
    old = {part.id: part for part in before.components}
    parts = [(old[part.id], part) for part in after.components if part.id in old]
    return [
        f"{each.name} is taken to be {each.terms.name}, and gets its closures and terms."
        if each.is_respelling
        else f"The closures and terms of {each.terms.name} do not hold for "
        f"{each.name or 'a part with no supplier'}. Enter them under Suppliers if they should."
        for each in _renamings(before, parts)
    ]


def _renamings(project: Project, parts: Iterable[tuple[Component, Component]]) -> list[_Renaming]:
    terms = project.supplier_settings()
    found = {
        name_key(new.supplier): _Renaming(terms[name_key(old.supplier)], new.supplier)
        for old, new in parts
        if name_key(old.supplier) in terms and name_key(new.supplier) not in terms
    }
    return list(found.values())
