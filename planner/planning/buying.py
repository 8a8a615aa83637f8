"""The order lines that a plan places, and how many pieces each has at any quantity."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.optimize.demand import Demand
from planner.planning.lots import ALL, Lots, Purchase
from planner.planning.offers import Offers

# The expected spend of a line that waits is taken over at most this many final quantities.
_MOST_OUTCOMES = 200


@dataclass(frozen=True, eq=False)
class Buying:
    """What is bought from whom, whatever the dates. There is a row for each new order line.

    Rows are sorted by part, and a part's by `upto`.

    Attributes:
        upto: The line covers the kits up to this number. A part's last covers `ALL`.
        release: It comes after the placed lines that are meant for this release or an earlier one.
        waits: It is ordered once the quantity is final, for only what the customer then takes.
    """

    offer: Ints
    upto: Ints
    release: Ints
    waits: Bools

    @classmethod
    def at_once(cls, offer: Ints) -> Self:
        """One line for each part, from these offers."""
        everything = np.full(len(offer), ALL)
        return cls(offer, everything, everything, np.zeros(len(offer), dtype=bool))

    def select(self, rows: Bools | Ints) -> "Buying":
        return Buying(self.offer[rows], self.upto[rows], self.release[rows], self.waits[rows])

    def without_waiting(self) -> Self:
        """The same lines, with none waiting for the final quantity."""
        return replace(self, waits=np.zeros_like(self.waits))

    @cached_property
    def key(self) -> bytes:
        """A fingerprint, which is equal for two that buy the same lines."""
        return np.array([self.offer, self.upto, self.waits]).tobytes()


@dataclass(frozen=True, eq=False)
class Bought:
    """The pieces and cost of new order lines: a row for each quantity, a column for each line.

    Attributes:
        paid: The spend that is expected. It is less than `spend` for a line that waits.
    """

    pieces: Floats
    spend: Floats
    paid: Floats
    stock_used: Floats
    stock_value: Floats


@dataclass(frozen=True, eq=False)
class NewLines:
    """The lines of a `Buying`, with the minimums, packs and price breaks that size them.

    Attributes:
        rules: Each line's buying rules. Its `committed` pieces are all that come before it.
        full: What each line is at its `upto`. It is not used for a part's last.
        totals: For each line, the rules that hold for all the deliveries of a scheduled order.
    """

    buying: Buying
    part: Ints
    rules: Lots
    full: Purchase
    scheduled: Bools
    totals: Lots
    demand: Demand

    @classmethod
    def of(cls, offers: Offers, buying: Buying, later: Floats, demand: Demand) -> Self:
        """Sizes the lines of `buying`, and leaves out those that earlier lines' spares cover.

        `later` has, for each line, the pieces on order that come after it in the queue. The lines
        that are kept give the same lines if they are sized again.

        Lines that the spares of earlier ones make needless are left out.
        """
        part, totals = offers.part[buying.offer], offers.rules.select(buying.offer)
        scheduled = offers.scheduled[buying.offer] & (np.bincount(part)[part] > 1)
        rules = totals.by_the_pack(scheduled) if scheduled.any() else totals
        committed = np.maximum(rules.committed - later, 0)
        full, earlier = np.zeros((4, len(part))), np.zeros((2, part.max() + 1))
        rank = np.arange(len(part)) - part.searchsorted(part)
        for each in range(rank.max() + 1 if len(part) > part.max() + 1 else 0):
            rows = np.flatnonzero(rank == each)
            committed[rows] += earlier[0, part[rows]]
            totals.committed[rows] += earlier[1, part[rows]]
            if len(rows := rows[buying.upto[rows] < ALL]):
                own = replace(rules.select(rows), committed=committed[rows])
                full[:, rows] = np.vstack(own.buy(buying.upto[None, rows]))
                earlier[:, part[rows]] += full[0, rows] * [np.ones(len(rows)), ~scheduled[rows]]
        kept = (buying.upto == ALL) | (full[0] > 0)
        rules = replace(rules, committed=committed)
        if not kept.all():
            buying, rules, totals = buying.select(kept), rules.select(kept), totals.select(kept)
        return cls(
            buying,
            part[kept],
            rules,
            Purchase(*full[:, None, kept]),
            scheduled[kept],
            totals,
            demand,
        )

    @cached_property
    def simple(self) -> Bools:
        """The lines whose spend is in proportion to the quantity."""
        alone = np.bincount(self.part)[self.part] == 1
        return np.asarray(alone & self.rules.proportional & ~self.buying.waits)

    @cached_property
    def stepped(self) -> "NewLines":
        """The lines that are not `simple`: their spend rises in steps."""
        rows = ~self.simple
        full = Purchase(*(each[:, rows] for each in self.full))
        chosen = self.buying.select(rows), self.part[rows], self.rules.select(rows), full
        return NewLines(*chosen, self.scheduled[rows], self.totals.select(rows), self.demand)

    def buy(self, quantities: Ints) -> Bought:
        """What each line is for each of these numbers of kits."""
        pieces, spend, used, value = self._as_ordered(quantities)
        paid = spend
        if (waits := self.buying.waits).any():
            outcomes, chances, below = self._outcomes
            place = outcomes.searchsorted(quantities)
            paid = spend.copy()
            paid[:, waits] = below[place] + chances[place, None] * spend[:, waits]
        return Bought(pieces, spend, paid, used, value)

    def _as_ordered(self, quantities: Ints) -> Purchase:
        """Each line's pieces and spend if the customer takes all of the kits."""
        upto = self.buying.upto
        if (upto == ALL).all() and not self.scheduled.any():
            return self.rules.buy(quantities)
        found = np.repeat(np.array(self.full), len(quantities), axis=1)
        varying = np.flatnonzero(upto > quantities.min())
        within = np.minimum(quantities[:, None], upto[varying])
        found[:, :, varying] = self.rules.select(varying).buy(within)
        # The stock counts once for a part, with the line whose kits the quantity ends in.
        begins = np.where(np.diff(self.part, prepend=-1) == 0, np.roll(upto, 1), -1)
        ends_here = (begins < quantities[:, None]) & (quantities[:, None] <= upto)
        if self.scheduled.any():
            self._price_as_one_order(found, quantities)
        found[2:] *= ends_here
        return Purchase(*found)

    def _price_as_one_order(self, found: Floats, quantities: Ints) -> None:
        """Changes `found` so that a scheduled order's deliveries get the price of their total.

        The last delivery takes the spares.
        """
        rows = np.flatnonzero(self.scheduled)
        _, firsts, group = np.unique(self.part[rows], return_index=True, return_inverse=True)
        total, pieces = self.totals.select(rows[firsts]).buy(quantities), found[0][:, rows]
        followed = np.roll(pieces > 0, -1, axis=1) & (np.diff(group, append=-1) == 0)
        spares = total.pieces - np.add.reduceat(pieces, firsts, axis=1)
        last = (pieces > 0) & ~followed
        pieces = pieces + last * spares[:, group].clip(0)
        found[0][:, rows] = pieces
        found[1][:, rows] = pieces * (total.spend / np.maximum(total.pieces, 1e-300))[:, group]
        found[2:, :, rows] = np.array([total.stock_used, total.stock_value])[:, :, group]

    @cached_property
    def _outcomes(self) -> tuple[Ints, Floats, Floats]:
        """The tables for the expected spend of the lines that wait.

        They are the final quantities, the chance of each or more, and the expected spend over the
        quantities below each.
        """
        units = outcomes = np.flatnonzero(self.demand.pmf)
        chances = self.demand.pmf[units]
        if len(units) > _MOST_OUTCOMES:
            # Each quantity's chance is shared between its two neighbours, which keeps the mean.
            levels = chances.cumsum().searchsorted(np.linspace(0, 1, _MOST_OUTCOMES - 2))
            outcomes = np.union1d(units.take(levels, mode="clip"), units[[0, -1]])
            along = np.interp(units, outcomes, np.arange(len(outcomes)))
            lower = np.minimum(along.astype(np.int64), len(outcomes) - 2)
            shares = np.concatenate([chances * (lower + 1 - along), chances * (along - lower)])
            chances = np.bincount(np.concatenate([lower, lower + 1]), shares).astype(np.float64)
        spend = self._as_ordered(outcomes).spend[:, self.buying.waits]
        below = np.vstack([np.zeros(spend.shape[1]), (chances[:, None] * spend).cumsum(axis=0)])
        return outcomes, np.append(chances[::-1].cumsum()[::-1], 0), below
