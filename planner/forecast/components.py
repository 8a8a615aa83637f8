"""Each component's forecast: the buyer's choice, else the history, else the assumption."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from planner import wording
from planner.arrays import Floats
from planner.errors import InputError
from planner.forecast.delay_correlation import DelayCorrelation, learned_correlation
from planner.forecast.deliveries import UNKNOWN, deliveries_of
from planner.forecast.estimates import AnyEstimate, assumed_pmf, estimate_pmf
from planner.forecast.families import FAMILY_NAMES, FamilyFit, fit_family
from planner.forecast.model import FITS_KEPT, Fit
from planner.forecast.pmf import mixture
from planner.forecast.scorecard import records
from planner.limits import MAX_PARTS
from planner.names import name_key
from planner.project.lead_time import (
    Assumption,
    Family,
    FamilyLeadTime,
    FixedLeadTime,
    LeadTime,
)
from planner.project.model import Project
from planner.project.part import Component
from planner.project.stored_history import StoredHistory
from planner.project.supplier import Supplier

Basis = Literal["supplier", "pooled", "assumed", "buyer"]


@dataclass(frozen=True, eq=False)
class Forecast:
    """The forecast of one part's lead time, in calendar days.

    Attributes:
        pmf: pmf[d] is the chance of d days. Read-only.
        basis: The supplier's own record; all suppliers pooled, because it has none; the assumption,
            wholly or in a blend, because no history bears on it; or the buyer's own choice.
        record: A plain clause on what the forecast rests on, with the number of deliveries.
    """

    pmf: Floats
    basis: Basis
    record: str


def forecast_components(
    project: Project, components: Sequence[Component] | None = None
) -> list[Forecast]:
    """A forecast for each of the job's parts, or for `components` in their place."""
    forecaster = forecaster_of(project)
    suppliers = project.supplier_settings()
    forecasts = []
    for component in project.components if components is None else components:
        supplier = suppliers.get(name_key(component.supplier))
        try:
            forecast = forecaster.forecast(
                forecaster.name_in_history(supplier) if supplier else component.supplier,
                component.part,
                component.quoted_days,
                component.lead_time or (supplier and supplier.lead_time),
                component.lead_time is not None,
            )
        except InputError as error:
            raise InputError(f"Part {component.part}: {error}") from None
        forecasts.append(forecast)
    return forecasts


def fitted(project: Project) -> Fit | None:
    """The fit to the job's history, kept between calls. None if the history has no lines."""
    return _fitted(project.history, project.ignored_rows) if project.history else None


def beyond_the_history(project: Project) -> list[Component]:
    """The parts of which the history says nothing, so that the assumption is used."""
    fit, forecaster = fitted(project), forecaster_of(project)
    if fit is None:
        return list(project.components)
    names = {name_key(known.name): forecaster.name_in_history(known) for known in project.suppliers}
    return [
        part
        for part in project.components
        if not fit.bears_on(
            names.get(name_key(part.supplier), part.supplier), part.part, part.quoted_days
        )
    ]


def fit_in_use(project: Project) -> Fit | None:
    """The fit to the job's history, or None if that bears on none of the job's parts."""
    unused = 0 < len(project.components) == len(beyond_the_history(project))
    return None if unused else fitted(project)


def delay_correlation_of(project: Project) -> DelayCorrelation:
    """How far lines ordered from one supplier on one day are late together."""
    if project.history is None or fit_in_use(project) is None:
        return DelayCorrelation()
    return _correlation(project.history, project.ignored_rows)


def forecaster_of(project: Project) -> "Forecaster":
    """The forecaster for the job's history and assumption, kept between calls."""
    return _forecaster(fitted(project), project.assumption)


class Forecaster:
    """Forecasts lead times from a history or, where that is silent, from the assumption.

    It keeps its results, since a job is planned again with the same parts at every edit.
    """

    def __init__(self, fit: Fit | None, assumption: Assumption) -> None:
        self._fit, self._assumption = fit, assumption
        self.forecast = lru_cache(maxsize=2 * MAX_PARTS)(self._forecast)
        self.family_fit = lru_cache(maxsize=MAX_PARTS)(self._family_fit)
        self._record = lru_cache(maxsize=MAX_PARTS)(self._record_clause)

    def name_in_history(self, supplier: Supplier) -> str:
        """The name under which this history knows the supplier.

        It is the match that the buyer confirmed, unless that was for an earlier history and is not
        in this one.
        """
        return supplier.history_name if self._on_record(supplier.history_name) else supplier.name

    def _on_record(self, supplier: str) -> bool:
        return self._fit is not None and self._fit.names.codes(supplier)[0] != UNKNOWN

    def _forecast(
        self, supplier: str, part: str, quote: int | None, choice: LeadTime | None, for_part: bool
    ) -> Forecast:
        """One part's forecast, for a quoted lead time of `quote` days and the buyer's `choice`.

        `for_part` says that the choice was made for this part, not for its whole supplier.
        """
        if isinstance(choice, FamilyLeadTime):
            pmf = self.family_fit(supplier, part if for_part else None, choice.family).pmf(quote)
            clause = f"the {FAMILY_NAMES[choice.family]} fit that you chose"
            if not for_part and not self._on_record(supplier):
                clause += ", to all suppliers pooled"
            return Forecast(pmf, "buyer", clause)
        if choice and choice.weight == 1:
            return Forecast(estimate_pmf(choice, quote), "buyer", _estimate_clause(choice))
        default = self._default(supplier, part, quote)
        if not choice or choice.weight == 0:
            return default
        assumed = default.basis == "assumed"
        return Forecast(
            mixture(estimate_pmf(choice, quote), default.pmf, choice.weight),
            "assumed" if assumed else "buyer",
            f"{choice.weight:.0%} your own estimate and {1 - choice.weight:.0%} "
            + ("the assumption" if assumed else "the history"),
        )

    def _default(self, supplier: str, part: str, quote: int | None) -> Forecast:
        fit = self._fit
        if fit is None:
            return self._assumed(quote, "no history")
        if not fit.bears_on(supplier, part, quote):
            return self._assumed(quote, "no record of it and no promises in the history")
        supplier_code, part_code = fit.names.codes(supplier, part)
        pmf = fit.by_code(supplier_code, part_code, quote)
        if supplier_code == UNKNOWN:
            orders = wording.count(fit.shipments, "order")
            clause = f"no record of its own, so all suppliers are pooled, with {orders}"
            return Forecast(pmf, "pooled", clause)
        return Forecast(pmf, "supplier", self._record(fit, supplier_code))

    def _assumed(self, quote: int | None, reason: str) -> Forecast:
        share = self._assumption.on_time_share
        clause = f"{reason}, so assumed on time in {share:.0%} of deliveries"
        return Forecast(assumed_pmf(self._assumption, quote), "assumed", clause)

    def _family_fit(self, supplier: str, part: str | None, family: Family) -> FamilyFit:
        if self._fit is None:
            return FamilyFit(family, "there is no history")
        record = self._fit.record(supplier, part)
        if not len(record):
            return FamilyFit(family, "the history has no orders of this part from its supplier")
        return fit_family(record, family)

    @staticmethod
    def _record_clause(fit: Fit, supplier: int) -> str:
        """A supplier's record in words, such as "on time in 9 of 12 deliveries"."""
        record = records(fit).iloc[supplier]
        judged = record["on_time"] + record["late"]
        deliveries = wording.count(judged or record["deliveries"], "delivery", "deliveries")
        if judged:
            clause = f"on time in {record['on_time']:,} of {deliveries}"
        elif record["deliveries"]:
            clause = f"typically {record['typical_days']:.0f} days over {deliveries}"
        else:
            clause = "no completed deliveries yet"
        return clause + (f", with {record['overdue']:,} overdue now" if record["overdue"] else "")


_forecaster = lru_cache(maxsize=FITS_KEPT)(Forecaster)


@lru_cache(maxsize=FITS_KEPT)
def _fitted(stored: StoredHistory, ignored_rows: tuple[int, ...]) -> Fit | None:
    deliveries, names = deliveries_of(stored.history, ignored_rows)
    return Fit(deliveries, names) if len(deliveries) else None


@lru_cache(maxsize=FITS_KEPT)
def _correlation(stored: StoredHistory, ignored_rows: tuple[int, ...]) -> DelayCorrelation:
    return learned_correlation(stored.history, ignored_rows)


def _estimate_clause(estimate: AnyEstimate) -> str:
    return (
        "a fixed time, set by you" if isinstance(estimate, FixedLeadTime) else "your own estimate"
    )
