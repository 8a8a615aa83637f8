"""Kaplan-Meier hazards, pooled from all suppliers down to one supplier's part.

A bin's hazard is the chance that an order still awaited at its start arrives within it. Each level
adds its own orders to the level above, which counts as `weight` orders awaited in every bin:

    hazard = (arrived + weight * hazard above) / (awaited + weight)

This is the posterior mean under a beta-process prior. Few of a supplier's orders are still awaited
far into the tail, so there the forecast leans on everyone's, however long the supplier's record.

The months ahead need not run at the pace of the months behind. A gamma factor with mean 1 and
variance `drift` on the cumulative hazard H allows for that, and mostly lengthens the tail:

    chance of still waiting = (1 + drift * H) ** (-1 / drift)
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.arrays import Floats, Ints
from planner.forecast.anchors import Anchors
from planner.forecast.deliveries import UNKNOWN, Deliveries
from planner.forecast.slip import HANDLING_DAYS, SlipBins

# Above all suppliers stands a vague belief, worth one order: it shapes a tiny history, and it is
# the tail beyond the worst delay seen. Slips either way follow a power law, as long delays do.
PRIOR_WEIGHT = 1.0
PRIOR_EARLY, PRIOR_LATE = 0.25, 0.25
PRIOR_TAIL_INDEX = 3

# Where old orders fade, the whole history still counts as this many in every bin. A quiet year
# holds too few long delays to show that they have stopped.
PAST_WEIGHT = 10.0


@dataclass(frozen=True)
class Settings:
    """What `tuning` learns. The defaults serve a history that is too short to learn from.

    Attributes:
        short_pull, long_pull: How far a quote that is short or long for its supplier is
            disbelieved: 0 not at all, 1 wholly. See `anchors`.
        power: How slips grow with the quote: 0 not at all, 1 in proportion.
        supplier_weight: How many of a supplier's own orders count as much as all suppliers'.
        part_weight: How many of a part's own orders count as much as its supplier's.
        fading: How many times an order's weight halves in a year.
        drift: The variance of the pace at which orders will arrive, against the history's.
    """

    short_pull: float = 0.0
    long_pull: float = 0.0
    power: float = 0.5
    supplier_weight: float = 10.0
    part_weight: float = 30.0
    fading: float = 0.0
    drift: float = 0.02

    @property
    def fades(self) -> bool:
        """Whether old orders fade fast enough to change a figure that a buyer would notice."""
        return self.fading >= 0.1


class Pool:
    """Deliveries that all have a quote, ready to give any supplier's or part's distribution."""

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
        everyone = lines, np.zeros_like(lines), 1
        arrived, awaited = self._tally(*everyone, deliveries.share)
        hazard, weight = _prior(self.bins, worst=self._bin.max())
        self._pooled = (arrived + weight * hazard) / (awaited + weight)
        if settings.fading:
            arrived, awaited = self._tally(*everyone, self._weight)
            self._pooled = (arrived + PAST_WEIGHT * self._pooled) / (awaited + PAST_WEIGHT)

    def pmf(self, supplier: int, part: int, quote: int) -> Floats:
        """The chance of each lead time in days."""
        suppliers = np.array([supplier])
        if self._for_strangers and not self.anchors.knows(suppliers)[0]:
            return self._for_strangers.pmf(supplier, part, quote)
        anchor = self.anchors.of(suppliers, np.array([float(quote)]))[0]
        return self.bins.pmf(self._cdfs(suppliers, np.array([part]))[0], int(anchor))

    def promises(self, suppliers: Ints, parts: Ints, quotes: Floats, levels: Floats) -> Floats:
        """Two tables, each with a row an order and a column a level.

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

    def knows_part(self, part: int) -> bool:
        return len(self._by_part.lines(np.array([part]))[0]) > 0

    def own_shares(self, suppliers: Ints) -> Floats:
        """How much of each supplier's forecast is its own record, before any has arrived."""
        lines, group = self._by_supplier.lines(suppliers)
        own = np.bincount(group, self._weight[lines] * self._arrived[lines], len(suppliers))
        return own / (own + self.settings.supplier_weight)

    def _cdfs(self, suppliers: Ints, parts: Ints) -> Floats:
        """For each supplier and part, the chance of arriving by each edge of the bins."""
        hazard = self._pooled
        for index, codes, weight, evidence in (
            (self._by_supplier, suppliers, self.settings.supplier_weight, self._weight),
            (self._by_part, parts, self.settings.part_weight, self._recency),
        ):
            groups, group_of = np.unique(codes, return_inverse=True)
            arrived, awaited = self._tally(*index.lines(groups), len(groups), evidence)
            hazard = (arrived[group_of] + weight * hazard) / (awaited[group_of] + weight)
        waiting = np.cumprod(np.maximum(1 - hazard, 0), axis=1)
        if drift := self.settings.drift:
            with np.errstate(divide="ignore"):
                waiting = np.exp(np.log1p(-drift * np.log(waiting)) / -drift)
        cdfs = np.zeros((len(hazard), len(self.bins.edges)))
        cdfs[:, 1:] = 1 - waiting
        return cdfs

    def _tally(
        self, lines: Ints, group: Ints, groups: int, line_weights: Floats
    ) -> tuple[Floats, Floats]:
        """Orders that arrived in each bin, and that were awaited in it, with a row a group."""
        cell = group * len(self.bins) + self._bin[lines]
        weight = line_weights[lines]
        arrived, stayed, ended = (
            np.bincount(cell, weights, groups * len(self.bins)).reshape(groups, -1)
            for weights in (weight * self._arrived[lines], weight * self._stay[lines], weight)
        )
        went_on = np.cumsum(ended[:, ::-1], axis=1)[:, ::-1] - ended
        return arrived.astype(float, copy=False), stayed + went_on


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
    """Weights that add up to the number of equal orders that would tell as much (Kish's size)."""
    # Ages count from near the newest order, so that one mistyped year cannot fade all the rest.
    now = deliveries.ordered[int(0.98 * (len(deliveries) - 1))]
    years = np.maximum(now - deliveries.ordered, 0) / 365
    weights = np.exp2(-fading * years)
    scaled: Floats = weights * (weights.sum() / (weights**2).sum())
    return scaled


def _prior(bins: SlipBins, worst: int) -> tuple[Floats, Floats]:
    """The vague belief's hazards, and how many orders it counts as in each bin.

    It tapers to nothing at both ends, so no lump forms there. Up to the `worst` bin seen it counts
    only as far as its own order is still awaited, or it would overrule the few real long delays.
    From there on it counts in full, which carries half of the worst order's chance further out.
    """

    def beyond(distances: Floats) -> Floats:
        scale = (bins.typical_quote + HANDLING_DAYS) / 2
        lomax = (1 + distances / scale) ** -PRIOR_TAIL_INDEX
        tapered: Floats = (lomax - lomax.min()) / (1 - lomax.min())
        return tapered

    early, late = -1 - bins.edges[bins.edges < 0], bins.edges[bins.edges >= 0]
    survival = np.concatenate([1 - PRIOR_EARLY * beyond(early), PRIOR_LATE * beyond(late)])
    awaited = np.where(np.arange(len(bins)) < worst, survival[:-1], 1)
    return 1 - survival[1:] / survival[:-1], PRIOR_WEIGHT * awaited
