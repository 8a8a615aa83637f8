"""The quote as programs get it: the JSON document, and the same for Python."""

import warnings
from collections.abc import Iterable
from datetime import date
from typing import Any

import pandas as pd

from planner.advice.quote import Costing
from planner.errors import InputError
from planner.project import Project
from planner.project.edit import changed
from planner.report.quote import Quote, gaps
from planner.report.result import planning_day


def quote(
    project: Project,
    quantities: Iterable[int] | None = None,
    margin: float | None = None,
    chance: float | None = None,
    today: date | str | None = None,
) -> pd.DataFrame:
    """The price and the ship date at each quantity, for a project as `read_project` returns it.

    Parts with no price or no lead time are left out of the figures, and named in a warning.

    Args:
        quantities, margin, chance: By default the project's. Failing that, the margin is 0.25 of
            the price, and the dates are kept with a chance of 0.95.
        today: The day on which the order would come. By default the present one.

    Raises:
        InputError: The project has no parts, or an argument is not valid.
    """
    if not isinstance(project, Project):
        raise InputError("project must be what read_project returns; read the file with it first.")
    if isinstance(quantities, str | bytes) or not isinstance(quantities, Iterable | None):
        raise InputError("quantities must be a list of whole numbers, such as [100, 250].")
    found = quote_with(project, quantities, margin, chance, planning_day(today, "today"))
    for sentence in gaps(project):
        warnings.warn(sentence, stacklevel=2)
    return pd.DataFrame(quote_rows(found))


def quote_with(
    project: Project,
    quantities: Iterable[float] | None,
    margin: float | None,
    chance: float | None,
    today: date,
) -> Quote:
    """The job's quote under other terms. A term that is None stays as the job has it."""
    listed = None if quantities is None else list(quantities)
    given = {"quantities": listed, "margin": margin, "chance": chance}
    terms = changed(project.quote, **{name: x for name, x in given.items() if x is not None})
    project = project.model_copy(update={"quote": terms})
    return Quote.of(project, Costing.of(project, today))


def quote_rows(found: Quote) -> list[dict[str, Any]]:
    return [
        {
            "quantity": way.quantity,
            "way": way.name,
            "unit_cost": way.unit_cost,
            "spares_cost": way.spares_cost,
            "price": way.price(found.margin),
            "ship_date": way.ship_date,
            "limiting_part": way.limiting_part or None,
        }
        for way in found.ways
    ]
