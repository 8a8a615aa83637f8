"""Each component's forecast: the buyer's choice, else the history, else the assumption."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from planner.arrays import Floats
from planner.errors import InputError
from planner.forecast.deliveries import UNKNOWN, Deliveries, deliveries_of
from planner.forecast.estimates import AnyEstimate, assumed_pmf, estimate_pmf
from planner.forecast.families import FAMILY_NAMES, FamilyFit, fit_family
from planner.forecast.model import Fit
from planner.forecast.pmf import mixture
from planner.names import name_key
from planner.project.lead_time import Assumption, Family, FamilyLeadTime, FixedLeadTime
from planner.project.model import Component, Project, Supplier
from planner.project.stored_history import StoredHistory

Basis = Literal["supplier", "pooled", "assumed", "buyer"]


@dataclass(frozen=True, eq=False)
class Forecast:
    """A component's lead time.

    Attributes:
        pmf: pmf[d] is the chance of d days. Read-only.
        basis: The supplier's own record; all suppliers pooled, because it has none; the assumption,
            because there is no history; or the buyer's own choice.
        record: A plain clause on what the forecast rests on.
    """

    pmf: Floats
    basis: Basis
    record: str


def forecast_components(
    project: Project, components: Sequence[Component] | None = None
) -> list[Forecast]:
    """A forecast for each of the project's components, or for these in their place."""
    fit = fitted(project)
    suppliers = {name_key(supplier.name): supplier for supplier in project.suppliers}
    forecasts = []
    for component in project.components if components is None else components:
        supplier = suppliers.get(name_key(component.supplier))
        try:
            forecasts.append(_forecast(component, supplier, fit, project.assumption))
        except InputError as error:
            raise InputError(f"Part {component.part}: {error}") from None
    return forecasts


def fitted(project: Project) -> Fit | None:
    """The fit to the project's history, kept between calls. None when there are no lines."""
    return project.history and _fitted(project.history, project.ignored_rows)


@lru_cache(maxsize=8)
def _fitted(stored: StoredHistory, ignored_rows: tuple[int, ...]) -> Fit | None:
    deliveries, names = deliveries_of(stored.history, ignored_rows)
    return Fit(deliveries, names) if len(deliveries) else None


def _forecast(
    component: Component, supplier: Supplier | None, fit: Fit | None, assumption: Assumption
) -> Forecast:
    name = (supplier and supplier.history_name) or component.supplier
    choice = component.lead_time or (supplier and supplier.lead_time)
    quote = component.quoted_days
    if isinstance(choice, FamilyLeadTime):
        codes = (
            fit.names.codes(name, component.part if component.lead_time else None)
            if fit
            else (UNKNOWN, UNKNOWN)
        )
        pmf = _family_fit(fit, *codes, choice.family).pmf(quote)
        return Forecast(pmf, "buyer", f"your choice of a {FAMILY_NAMES[choice.family]} fit")
    if choice and choice.weight == 1:
        return Forecast(estimate_pmf(choice, quote), "buyer", _estimate_clause(choice))
    if fit is None:
        clause = f"no history, so assumed on time in {assumption.on_time_share:.0%} of deliveries"
        default = Forecast(assumed_pmf(assumption, quote), "assumed", clause)
    else:
        codes = fit.names.codes(name, component.part)
        basis: Basis = "pooled" if codes[0] == UNKNOWN else "supplier"
        default = Forecast(fit.by_code(*codes, quote), basis, _record_clause(fit, codes[0]))
    if not choice or choice.weight == 0:
        return default
    pmf = mixture(estimate_pmf(choice, quote), default.pmf, choice.weight)
    rest = "the history" if fit else "the assumption"
    return Forecast(
        pmf, "buyer", f"{choice.weight:.0%} your own estimate and {1 - choice.weight:.0%} {rest}"
    )


def _estimate_clause(estimate: AnyEstimate) -> str:
    return (
        "a fixed time, set by you" if isinstance(estimate, FixedLeadTime) else "your own estimate"
    )


def record_of(fit: Fit, supplier: int, part: int = UNKNOWN) -> Deliveries:
    lines = fit.deliveries
    return lines[
        lines.part == part if part != UNKNOWN else lines.counts & (lines.supplier == supplier)
    ]


@lru_cache(maxsize=256)
def _family_fit(fit: Fit | None, supplier: int, part: int, family: Family) -> FamilyFit:
    if fit is None or supplier == UNKNOWN:
        return FamilyFit(family, "the history has no deliveries from its supplier")
    return fit_family(record_of(fit, supplier, part), family)


@lru_cache(maxsize=4096)
def _record_clause(fit: Fit, supplier: int) -> str:
    if supplier == UNKNOWN:
        return "no record of its own, so all suppliers are pooled"
    record = record_of(fit, supplier)
    done = record[~record.is_open]
    if not len(done):
        return "no completed deliveries yet"
    if not len(done.quoted):
        return f"typically {np.median(done.days):.0f} days over {len(done)} deliveries"
    return f"on time in {(done.days <= done.quote).sum()} of {len(done.quoted)} deliveries"
