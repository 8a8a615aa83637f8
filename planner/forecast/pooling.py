"""Kaplan-Meier hazards, pooled from all suppliers down to one supplier's part.

A bin's hazard is the chance that an order still awaited at its start arrives within it. Each level
adds its own orders to the rest of the level above, which counts as at most `weight` orders:

    hazard = (arrived + w * the rest's hazard) / (awaited + w)
    1 / w = 1 / weight + 1 / the rest's orders awaited

So no order counts twice, and a buyer's only supplier is no surer than its own record. Few of a
supplier's orders are still awaited far into the tail, so there the forecast leans on everyone's.

The months ahead need not run at the pace of the months behind. A gamma factor with mean 1 and
variance DRIFT on the cumulative hazard H allows for that, and mostly lengthens the tail:

    chance of still waiting = (1 + DRIFT * H) ** (-1 / DRIFT)
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from planner.arrays import Floats, Ints
from planner.forecast.anchors import Anchors
from planner.forecast.deliveries import DAYS_A_YEAR, UNKNOWN, Deliveries
from planner.forecast.prior import prior
from planner.forecast.slip import SlipBins

# The variance of the pace at which orders will arrive: about a seventh either way.
DRIFT = 0.02


@dataclass(frozen=True)
class Settings:
    """The forecast's settings, which `tuning` learns. The defaults serve a short history.

    Attributes:
        short_pull, long_pull: How far a quote that is short or long for its supplier is
            disbelieved: 0 not at all, 1 wholly. See `anchors`.
        power: How slips grow with the quote: 0 not at all, 1 in proportion.
        supplier_weight: How many of a supplier's own orders count as much as all suppliers'.
        part_weight: How many of a part's own orders count as much as its supplier's.
        fading: How many times an order's weight halves in a year.
    """

    short_pull: float = 0.0
    long_pull: float = 0.0
    power: float = 0.5
    supplier_weight: float = 10.0
    part_weight: float = 30.0
    fading: float = 1.0

    @property
    def fades(self) -> bool:
        """Whether old orders fade fast enough to change a figure that a buyer would notice."""
        return self.fading >= 0.1


class Pool:
    """Hazards for all suppliers, each supplier and each part, from lines with quoted lead times."""

    def __init__(self, deliveries: Deliveries, settings: Settings) -> None:
        self.settings = settings
        self.anchors = Anchors(deliveries, settings.short_pull, settings.long_pull)
        # A supplier without a record has no usual quote, so it is judged by slips from the quote.
        unpulled = replace(settings, short_pull=0.0, long_pull=0.0)
        self._for_strangers = None if unpulled == settings else Pool(deliveries, unpulled)
        anchors = self.anchors.of(deliveries.supplier, deliveries.quote)
        deliveries = replace(deliveries, quote=anchors)
        self.bins = SlipBins.covering(deliveries, settings.power)
        progress = self.bins.progress(deliveries)
        self._bin = np.minimum(progress.astype(np.int64), len(self.bins) - 1)
        self._arrived = ~deliveries.is_open
        # An open order has been awaited for only part of its last bin.
        self._stay = np.where(deliveries.is_open, progress - self._bin, 1.0)
        self._recency = _recency(deliveries, settings.fading)
        self._weight = self._recency * deliveries.share
        self._by_supplier = _Index(deliveries.supplier)
        self._by_part = _Index(deliveries.part)
        lines = np.arange(len(deliveries))
        everyone = self._tally(lines, np.zeros_like(lines), 1, self._weight)
        hazard, weight = prior(self.bins, *everyone[:, 0])
        self._pooled = everyone + np.array([[weight * hazard], [weight]])

    def pmf(self, supplier: int, part: int, quote: int) -> Floats:
        """The chance of each lead time in days, for a quoted lead time of `quote` days."""
        suppliers = np.array([supplier])
        if self._for_strangers and not self.anchors.knows(suppliers)[0]:
            return self._for_strangers.pmf(supplier, part, quote)
        anchor = self.anchors.of(suppliers, np.array([float(quote)]))[0]
        return self.bins.pmf(self._cdfs(suppliers, np.array([part]))[0], int(anchor))

    def pmfs(self, orders: Deliveries) -> list[Floats]:
        """`pmf` for each of these orders."""
        pmf = cache(self.pmf)
        quotes = orders.quote.astype(np.int64)
        return [pmf(*order) for order in zip(orders.supplier, orders.part, quotes, strict=True)]

    def promises(self, suppliers: Ints, parts: Ints, quotes: Floats, levels: Floats) -> Floats:
        """The forecast's quantiles, as two tables with a row an order and a column a level.

        The first has the days within which the order arrives with at least that chance. The second
        has the chance itself, which can be higher because days are whole.
        """
        cdfs, anchors = self._cdfs(suppliers, parts), self.anchors.of(suppliers, quotes)
        days = self.bins.quantiles(cdfs, anchors, levels)
        promises = np.stack([days, self.bins.chances(cdfs, anchors, days)])
        if self._for_strangers and (new := ~self.anchors.knows(suppliers)).any():
            promises[:, new] = self._for_strangers.promises(
                suppliers[new], parts[new], quotes[new], levels
            )
        return promises

    def on_time_chances(self, suppliers: Ints, quotes: Floats) -> Floats:
        """The chance that each supplier on record keeps its quoted lead time in `quotes`."""
        cdfs = self._cdfs(suppliers, np.full_like(suppliers, UNKNOWN))
        return self.bins.chances(cdfs, self.anchors.of(suppliers, quotes), quotes[:, None])[:, 0]

    def knows_part(self, part: int) -> bool:
        return len(self._by_part.lines(np.array([part]))[0]) > 0

    def own_shares(self, suppliers: Ints) -> Floats:
        """The share of each supplier's forecast that rests on its own record.

        It is the share at the first bin. Further out, the forecast leans more on all suppliers.
        """
        lines, group = self._by_supplier.lines(suppliers)
        own = np.bincount(group, self._weight[lines] * self._arrived[lines], len(suppliers))
        return own / (own + self.settings.supplier_weight)

    def _cdfs(self, suppliers: Ints, parts: Ints) -> Floats:
        """For each supplier and part, the chance of arriving by each edge of the bins."""
        above = self._pooled
        # Lines of one order share its weight for their supplier, but each counts for its own part.
        for index, codes, most, evidence in (
            (self._by_supplier, suppliers, self.settings.supplier_weight, self._weight),
            (self._by_part, parts, self.settings.part_weight, self._recency),
        ):
            groups, group_of = np.unique(codes, return_inverse=True)
            lines = (*index.lines(groups), len(groups))
            counted = self._tally(*lines, self._weight)
            own = counted if evidence is self._weight else self._tally(*lines, evidence)
            rest = above - counted[:, group_of]
            above = own[:, group_of] + rest * most / (most + rest[1])
        arrived, awaited = above
        waiting = np.cumprod(np.clip(1 - arrived / awaited, 0, 1), axis=1)
        with np.errstate(divide="ignore"):
            waiting = np.exp(np.log1p(-DRIFT * np.log(waiting)) / -DRIFT)
        cdfs = np.zeros((len(waiting), len(self.bins.edges)))
        cdfs[:, 1:] = 1 - waiting
        return cdfs

    def _tally(self, lines: Ints, group: Ints, groups: int, line_weights: Floats) -> Floats:
        """The weight of orders that arrived in each bin, and that were awaited, a row a group."""
        cell = group * len(self.bins) + self._bin[lines]
        weight = line_weights[lines]
        arrived, stayed, ended = (
            np.bincount(cell, weights, groups * len(self.bins)).reshape(groups, -1)
            for weights in (weight * self._arrived[lines], weight * self._stay[lines], weight)
        )
        went_on = np.cumsum(ended[:, ::-1], axis=1)[:, ::-1] - ended
        return np.array([arrived, stayed + went_on], dtype=float)


class _Index:
    """Finds the lines of a few codes without a pass over all of them."""

    def __init__(self, codes: Ints) -> None:
        known = np.flatnonzero(codes != UNKNOWN)
        self._lines = known[np.argsort(codes[known])]
        self._codes = codes[self._lines]

    def lines(self, codes: Ints) -> tuple[Ints, Ints]:
        """The lines that have any of these codes, and which of the codes each has."""
        starts = np.searchsorted(self._codes, codes)
        sizes = np.searchsorted(self._codes, codes, side="right") - starts
        group = np.repeat(np.arange(len(codes)), sizes)
        shift = starts - (np.cumsum(sizes) - sizes)
        return self._lines[np.arange(len(group)) + shift[group]], group


def _recency(deliveries: Deliveries, fading: float) -> Floats:
    """Each line's weight, which halves `fading` times for each year of its age.

    The weights add up to the number of equal orders that would tell as much (Kish's effective
    size).
    """
    # Ages count from near the newest order, so that one mistyped year cannot fade all the rest.
    now = deliveries.ordered[int(0.98 * (len(deliveries) - 1))]
    years = np.maximum(now - deliveries.ordered, 0) / DAYS_A_YEAR
    weights = np.exp2(-fading * years)
    scaled: Floats = weights * (weights.sum() / (weights**2).sum())
    return scaled
