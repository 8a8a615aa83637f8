"""Taking a supplier's prices as sources of a job's parts."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.errors import InputError
from planner.names import name_key, number_key
from planner.project.edit import with_source
from planner.project.model import Project
from planner.project.ordering import with_parts
from planner.project.part import BillLine, Source


@dataclass(frozen=True)
class Matched:
    """A price list set against a job's parts.

    Attributes:
        offers: Each source that has a price or a lead time, with its part's row.
        unknown: The listed parts that the job does not have.
    """

    offers: list[tuple[int, Source]]
    unknown: list[str]


def matched(project: Project, lines: Sequence[BillLine]) -> Matched:
    """Find the job's part for each line of a price list.

    It goes by part number or, failing that, by a supplier's own number. Leading zeros do not count.
    """
    rows: dict[str, list[int]] = {}
    for row, part in enumerate(project.components):
        rows.setdefault(number_key(part.part), []).append(row)
    theirs = {
        name_key(source.supplier_part): [row]
        for row, part in enumerate(project.components)
        for source in (part, *part.other_sources)
        if source.supplier_part
    }
    offers, unknown = [], []
    for line in lines:
        own = rows.get(number_key(line.part)) or theirs.get(
            name_key(line.supplier_part or line.part)
        )
        unknown += [line.part] * (not own)
        sources = [
            x
            for x in (line, *line.other_sources)
            if x.unit_cost is not None or x.quoted_days is not None
        ]
        offers += [(row, source) for row in own or () for source in sources]
    return Matched(offers, unknown)


def with_prices(project: Project, found: Matched, supplier: str = "") -> Project:
    """The job with a price list's offers as sources. Terms that it does not give are kept.

    `supplier` is for the rows that name none.
    """
    parts = list(project.components)
    for row, source in found.offers:
        if not (name := source.supplier or supplier):
            raise InputError("the price list names no supplier. Say whose prices these are.")
        said = source.model_fields_set & Source.model_fields.keys() - {"supplier"}
        terms = {field: getattr(source, field) for field in said}
        if "unit_cost" in terms:  # Old breaks would undercut a new price.
            terms["price_breaks"] = source.price_breaks
        if not parts[row].supplier and parts[row].unit_cost is None:
            parts[row] = parts[row].model_copy(update={"supplier": name})
        parts[row] = with_source(parts[row], name, **terms)
    return with_parts(project, parts)
