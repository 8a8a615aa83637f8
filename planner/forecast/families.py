"""Named distributions, fitted by maximum likelihood with open orders as censored.

Each describes T, the lead time as it would be on the record's typical quote. A delivery on day d
says that T fell within that day, and an open order that T lies beyond it, so that every family,
discrete or continuous, is judged on the same likelihood.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special, stats

from planner.arrays import Bools, Floats
from planner.errors import InputError
from planner.forecast.deliveries import Deliveries
from planner.forecast.pmf import finished
from planner.limits import MAX_LEAD_DAYS
from planner.project.lead_time import Family

FAMILY_NAMES: dict[Family, str] = {
    "negative_binomial": "negative binomial",
    "lognormal": "lognormal",
    "gamma": "gamma",
    "weibull": "Weibull",
    "empirical": "empirical",
}

# Two parameters, and one delivery to judge them by.
FEWEST_DELIVERIES = 3

# The search stays within this of its start, on a log scale. A fit that gets there has run away.
SEARCH_RADIUS = 8.0

Survival = Callable[[Floats], Floats]


def _negative_binomial(time: Floats, mean: float, variation: float) -> Floats:
    """Failures before the r-th success, r = 1 / variation², continued between whole days."""
    successes = variation**-2
    return special.betainc(time, successes, mean / (mean + successes))


# P(T > time), from a scale in days and a spread that is about the coefficient of variation.
_SURVIVAL: dict[Family, Callable[[Floats, float, float], Floats]] = {
    "negative_binomial": _negative_binomial,
    "lognormal": lambda time, scale, spread: special.ndtr(np.log(scale / time) / spread),
    "gamma": lambda time, scale, spread: special.gammaincc(spread**-2, time / scale / spread**2),
    "weibull": lambda time, scale, spread: np.exp(-((time / scale) ** (1 / spread))),
}


@dataclass(frozen=True, eq=False)
class FamilyFit:
    """One family's fit to one record, or the reason why there is none.

    Attributes:
        aic: Akaike's criterion; lower is better. The empirical fit has a parameter a distinct time.
        typical_quote: None when the record was fitted without quotes.
    """

    family: Family
    failure: str = ""
    aic: float = np.inf
    survival: Survival | None = None
    typical_quote: float | None = None

    def pmf(self, quote: int | None) -> Floats:
        """The chance of each lead time in days, scaled to a quoted lead time of `quote` days."""
        if self.survival is None:
            raise InputError(
                f"no {FAMILY_NAMES[self.family]} distribution can be fitted, because "
                f"{self.failure}. Choose another forecast on the Supplier history page."
            )
        stretch = 1.0
        if quote is not None and self.typical_quote is not None:
            stretch = (quote + 1) / (self.typical_quote + 1)
        beyond = self.survival(np.arange(1, MAX_LEAD_DAYS + 2) / stretch)
        beyond[-1] = 0  # What would take longer than the limit is put at the limit.
        return finished(np.maximum(-np.diff(beyond, prepend=1), 0))


def fit_family(record: Deliveries, family: Family) -> FamilyFit:
    """Fit one family to a record. Days scale with the quoted lead time, if most lines have one."""
    typical, stretch = None, np.ones(len(record))
    if 2 * len(record.quoted) > len(record):
        record = record.quoted
        typical = float(np.median(record.quote))
        stretch = (record.quote + 1) / (typical + 1)
    start, end, arrived = record.days / stretch, (record.days + 1) / stretch, ~record.is_open
    needed = 1 if family == "empirical" else FEWEST_DELIVERIES
    if arrived.sum() < needed:
        return FamilyFit(
            family, f"it needs {needed} or more completed deliveries and has {arrived.sum()}"
        )
    spans, repeats = np.unique(np.column_stack([start, end, arrived]), axis=0, return_counts=True)

    def deviance(survival: Survival) -> float:
        at_start, at_end = survival(spans[:, 0]), survival(spans[:, 1])
        chances = np.where(spans[:, 2], at_start - at_end, at_end)
        return float(-2 * repeats @ np.log(np.maximum(chances, 1e-300)))

    if family == "empirical":
        survival, parameters = _kaplan_meier(start, end, arrived)
        return FamilyFit(family, "", deviance(survival) + 2 * parameters, survival, typical)
    if start[arrived].max() < end[arrived].min():
        return FamilyFit(family, "every delivery took the same time, so there is no spread to fit")

    def curve(logs: Floats) -> Survival:
        def survival(time: Floats) -> Floats:
            with np.errstate(divide="ignore", over="ignore"):
                return _SURVIVAL[family](np.maximum(time, 1e-300), *np.exp(logs))

        return survival

    middle = (start + end) / 2
    guess: Floats = np.log([middle.mean(), max(middle.std() / middle.mean(), 0.05)])
    bounds = [(float(log) - SEARCH_RADIUS, float(log) + SEARCH_RADIUS) for log in guess]

    def objective(logs: Floats) -> float:
        return deviance(curve(logs))

    found = optimize.minimize(objective, guess, method="Nelder-Mead", bounds=bounds)
    if not found.success or curve(found.x)(np.array([MAX_LEAD_DAYS]))[0] > 0.5:
        return FamilyFit(family, "too many orders are still open for the fit to settle")
    return FamilyFit(family, "", found.fun + 4, curve(found.x), typical)


def _kaplan_meier(start: Floats, end: Floats, arrived: Bools) -> tuple[Survival, int]:
    """The Kaplan-Meier survival curve, and its number of free parameters.

    Orders that are open past the last arrival are taken to come next.
    """
    sample = stats.CensoredData.right_censored(end, ~arrived)
    curve = stats.ecdf(sample).sf
    times, left = curve.quantiles, curve.probabilities
    steps = np.append(1, left)

    def survival(time: Floats) -> Floats:
        passed = steps[np.searchsorted(times, time + 1e-9)]
        return np.where(time + 1e-9 >= times[-1] + 1, 0, passed)

    return survival, len(np.unique(end[arrived])) - 1
