"""The default forecast: a lead time for any supplier, part and quote, learned from a history."""

from dataclasses import replace
from functools import cached_property, lru_cache
from math import isnan
from numbers import Real

import numpy as np
import pandas as pd

from planner.arrays import Floats
from planner.errors import InputError
from planner.forecast.deliveries import UNKNOWN, Deliveries, Names, deliveries_of
from planner.forecast.pmf import finished, quantile
from planner.forecast.pooling import Pool
from planner.forecast.tuning import tuned
from planner.history import History
from planner.limits import MAX_LEAD_DAYS, MAX_PARTS, MAX_QUOTED_DAYS

# Enough for a roomful of visitors with a history each, and a bound on the memory that fits hold.
FITS_KEPT = 12


class Fit:
    """What is learned from one history.

    It has two pools, each tuned when first needed: one with the quoted lead times, and one without
    them.
    """

    def __init__(self, deliveries: Deliveries, names: Names) -> None:
        self.deliveries, self.names = deliveries, names
        self.shipments = int(deliveries.counts.sum())
        self._quoting = set(np.unique(deliveries.quoted.supplier).tolist())
        self.by_code = lru_cache(maxsize=MAX_PARTS)(self._by_code)

    @cached_property
    def with_quotes(self) -> Pool:
        quoted = self.deliveries.quoted
        return Pool(quoted, tuned(quoted))

    @cached_property
    def without_quotes(self) -> Pool:
        unquoted = self.deliveries.ignoring_quotes()
        return Pool(unquoted, tuned(unquoted))

    def has_quotes(self, supplier: int) -> bool:
        """Whether this supplier's record has quoted lead times. For UNKNOWN, whether any has."""
        return bool(self._quoting) if supplier == UNKNOWN else supplier in self._quoting

    def bears_on(self, supplier: str, part: str, quote: int | None) -> bool:
        """Whether the history says anything about this part.

        It does not if the part has a quoted lead time, the history has none at all, and it knows
        neither the supplier nor the part.
        """
        if self._quoting or quote is None:
            return True
        supplier_code, part_code = self.names.codes(supplier, part)
        return supplier_code != UNKNOWN or self.without_quotes.knows_part(part_code)

    def record(self, supplier: str, part: str | None = None) -> Deliveries:
        """The part's lines from this supplier or, without a part, the supplier's shipments.

        A supplier that the history does not know has everyone's shipments.
        """
        supplier_code, part_code = self.names.codes(supplier, part)
        lines = self.deliveries
        if part:
            return lines[(lines.part == part_code) & (part_code != UNKNOWN)]
        return lines[
            lines.counts & ((lines.supplier == supplier_code) | (supplier_code == UNKNOWN))
        ]

    def as_if_quoted(self, supplier: str, quote: int | None) -> Deliveries:
        """The shipments behind a supplier's forecast, as if each had been quoted `quote` days."""
        code, _ = self.names.codes(supplier)
        lines = self.record(supplier)
        if quote is None or not self.has_quotes(code):
            return lines
        lines, pool = lines.quoted, self.with_quotes
        suppliers = np.full(len(lines), code)
        then = pool.anchors.of(suppliers, lines.quote)
        now = pool.anchors.of(suppliers, np.full(len(lines), float(quote)))
        slip = lines.days - then
        scaled = np.abs(pool.bins.slip_at(pool.bins.end_of(lines.days, then), now))
        days = now + np.sign(slip) * np.maximum(scaled.round(), 1)  # Late stays late.
        return replace(lines, days=np.maximum(days, 0).astype(np.int64))

    def _by_code(self, supplier: int, part: int, quote: int | None) -> Floats:
        """The chance of each lead time in days, for the codes of a supplier and a part."""
        if quote is not None and self.has_quotes(supplier):
            return self.with_quotes.pmf(supplier, part, quote)
        pool = self.without_quotes
        usual = pool.pmf(supplier, part, round(pool.bins.typical_quote))
        if quote is None:
            return usual
        # Nothing shows that this supplier's short quotes come true, so they do not shorten it.
        median = quantile(usual, 0.5)
        has_record = supplier != UNKNOWN or pool.knows_part(part)
        return usual if has_record and quote <= median else _rescaled(usual, median, quote)


class LeadTimeModel:
    """Lead-time forecasts from a delivery history. Get one from `fit_lead_times`."""

    def __init__(self, fit: Fit) -> None:
        self._fit = fit

    def pmf(self, supplier: str, quoted_days: float | None, part: str | None = None) -> Floats:
        """The chance of each lead time: `pmf[d]` is for d calendar days. The array is read-only.

        Args:
            supplier: Matched whatever its case and spacing. An unknown one gets all suppliers'.
            quoted_days: The quote, 0 to 1,100 days. None (or NaN) forecasts without one.
            part: Adds the record of this part from this supplier, if it has one.
        """
        if not isinstance(supplier, str | None) or not isinstance(part, str | None):
            raise InputError("supplier and part must be text, as they are in the history.")
        codes = self._fit.names.codes(supplier or "", part)
        return self._fit.by_code(*codes, _whole_days(quoted_days))


def fit_lead_times(history: History) -> LeadTimeModel:
    """Learn lead times from a history, as `read_history` returns it."""
    if not isinstance(history, History):
        raise InputError("history must be what read_history returns; read the file with it first.")
    if history.orders.empty:
        raise InputError("The history has no order lines to learn from; see its left_out rows.")
    model = LeadTimeModel(Fit(*deliveries_of(history)))
    model.pmf("", 0)  # Do the tuning now, so that the first forecast is as quick as the rest.
    return model


def _rescaled(pmf: Floats, median: int, quote: int) -> Floats:
    """The distribution stretched in time, so that its median falls on `quote` days."""
    ratio = (quote + 0.5) / (median + 0.5)
    ends = ratio * np.arange(len(pmf) + 1)
    days = np.arange(min(int(np.ceil(ends[-1])), MAX_LEAD_DAYS + 1) + 1)
    by_day = np.interp(days, ends, np.append(0, np.cumsum(pmf)))
    return finished(np.maximum(np.diff(by_day[:-1], append=1), 0))


def _whole_days(quoted_days: object) -> int | None:
    if (
        quoted_days is None
        or quoted_days is pd.NA
        or (isinstance(quoted_days, Real) and isnan(quoted_days))
    ):
        return None
    if not isinstance(quoted_days, Real) or not 0 <= float(quoted_days) <= MAX_QUOTED_DAYS:
        raise InputError(
            f"quoted_days is {quoted_days!r}; give 0 to {MAX_QUOTED_DAYS:,} days, or None."
        )
    return int(np.ceil(float(quoted_days)))
