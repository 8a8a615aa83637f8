"""How many pieces are still to buy for a number of kits, and what they cost."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.project import Component
from planner.project.contract import Release

# 100 kits with 10% scrap need 110 pieces, not the 110.00000000000001 that binary fractions give.
_SLACK = 1e-12


# More kits than any job has.
ALL = 2**62


class Purchase(NamedTuple):
    """What to buy for a number of kits, with a row for each quantity and a column for each part.

    Attributes:
        stock_used: The pieces by which the stock falls.
        stock_value: What the job is charged for them.
    """

    pieces: Floats
    spend: Floats
    stock_used: Floats
    stock_value: Floats


@dataclass(frozen=True, eq=False)
class Lots:
    """The buying rules, a row for each part.

    Attributes:
        need: Pieces for one kit, scrap included.
        extra: Pieces for setting up each release.
        committed: The pieces received or on order.
        stock_cost: What a piece from stock is charged at.
        tier_starts, tier_prices: The listed price from zero pieces, then each price break.
        starts: The kits that come before each release. It is the same for all rows.
    """

    need: Floats
    extra: Floats
    committed: Floats
    on_hand: Floats
    stock_cost: Floats
    min_order: Floats
    pack: Floats
    tier_starts: Floats
    tier_prices: Floats
    starts: Ints

    @classmethod
    def of(cls, parts: Sequence[Component], releases: Sequence[Release] = ()) -> Self:
        shape = len(parts), 1 + max(len(part.price_breaks) for part in parts)
        starts, prices = np.full(shape, np.inf), np.zeros(shape)
        starts[:, 0], prices[:, 0] = 0, [part.unit_cost or 0 for part in parts]
        for row, part in enumerate(parts):
            if breaks := sorted((each.quantity, each.unit_cost) for each in part.price_breaks):
                tiers = slice(1, len(breaks) + 1)
                starts[row, tiers], prices[row, tiers] = np.transpose(breaks)
        return cls(
            np.array([part.per_unit * (1 + part.scrap) for part in parts]),
            np.array([part.extra_pieces for part in parts]),
            np.zeros(len(parts)),
            np.array([part.on_hand for part in parts]),
            np.array([part.cost_of_stock for part in parts]),
            np.array([part.min_order for part in parts]),
            np.array([part.pack_size for part in parts]),
            starts,
            prices,
            np.cumsum([0, *(each.quantity for each in releases)]),
        )

    def select(self, parts: Bools | Ints) -> "Lots":
        rows = [getattr(self, field.name)[parts] for field in fields(self)[:-1]]
        return Lots(*rows, self.starts)  # type: ignore[call-arg]

    def by_the_pack(self, rows: Bools) -> "Lots":
        """The same rules, but with no minimum and no price breaks in these rows."""
        starts = self.tier_starts.copy()
        starts[rows, 1:] = np.inf
        return replace(self, min_order=self.min_order * ~rows, tier_starts=starts)

    @cached_property
    def proportional(self) -> Bools:
        """The parts on which no rule bites, so that spend is in proportion to the quantity."""
        plain = (self.on_hand + self.committed + self.extra == 0) & (self.min_order <= self.need)
        one_price = np.isinf(self.tier_starts[:, 1:]).all(axis=1)
        return np.asarray(plain & one_price & (self.need % self.pack == 0))

    @cached_property
    def covered(self) -> Ints:
        """The most kits for which each part needs no new order."""
        return self.kits_in(self.committed + self.on_hand)

    def needed(self, quantities: Ints) -> Floats:
        """The pieces that each of these numbers of kits takes, with a column for each part.

        `quantities` may itself have a column for each part.
        """
        kits = quantities.reshape(len(quantities), -1)
        if not self.extra.any():
            return np.asarray(kits * self.need)
        return np.asarray(kits * self.need + np.unique(self.starts).searchsorted(kits) * self.extra)

    def kits_in(self, pieces: Floats) -> Ints:
        """The most kits that so many pieces of each part make."""
        if not self.extra.any():
            return _kits(pieces, self.need)
        starts = np.unique(self.starts)[:, None]
        kits = _kits(pieces - np.arange(1, len(starts) + 1)[:, None] * self.extra, self.need)
        within = np.minimum(kits, np.append(starts[1:], ALL)[:, None])
        return np.asarray(np.where(kits > starts, within, 0).max(axis=0))

    def for_pieces(self, wanted: Floats) -> tuple[Floats, Floats]:
        """The pieces and spend of the cheapest order for at least so many, whatever the stock."""
        least = np.maximum(
            self._packs(np.maximum(wanted * (1 - _SLACK), self.min_order)), self.pack
        )
        starts = self._packs(np.nan_to_num(self.tier_starts, posinf=0).T)
        choices = np.maximum(least, starts[:, None])
        best = self._spend(choices).argmin(axis=0)[None]
        pieces = np.take_along_axis(choices, best, axis=0)[0] * (wanted > 0)
        return pieces, self._spend(pieces)

    def buy(self, quantities: Ints) -> Purchase:
        """The cheapest way to each quantity, even if that is a larger order than needed.

        Stock is used only as far as it pays: where a minimum or a price break covers the need
        anyway, it stays on the shelf. Where it covers the need, nothing is bought, and it is
        charged at no more than buying would have cost.
        """
        needed, kits = self.needed(quantities), quantities.reshape(len(quantities), -1)
        uncovered = kits > self._covered_by_orders
        gap = np.where(uncovered, needed - self.committed, 0)
        slack = _SLACK * needed
        least = self._packs(np.maximum(gap - self.on_hand - slack, self.min_order))
        least = np.maximum(least, self.pack)
        choices = [self._packs(np.nan_to_num(start, posinf=0)) for start in self.tier_starts.T[1:]]
        if choices and self.on_hand.any():
            # Below the listed price, buying is cheaper than using the stock.
            choices += [(whole := self._packs(gap - slack)) - self.pack, whole]

        def cost(pieces: Floats) -> Floats:
            return self._spend(pieces) + self.stock_cost * np.maximum(gap - pieces, 0)

        pieces, lowest = least, cost(least)
        for choice in choices:
            costs = cost(choice)
            tied = np.isclose(costs, lowest, rtol=_SLACK, atol=0)
            better = (choice >= least) & np.where(tied, choice < pieces, costs < lowest)
            pieces, lowest = np.where(better, choice, pieces), np.where(better, costs, lowest)
        pieces = np.where(kits > self.covered, pieces, 0)
        used = np.clip(gap - pieces, 0, self.on_hand)
        value = np.minimum(used * self.stock_cost, lowest)
        return Purchase(pieces, self._spend(pieces), used, value)

    @cached_property
    def _covered_by_orders(self) -> Ints:
        return self.kits_in(self.committed)

    def _packs(self, pieces: Floats) -> Floats:
        """Pieces, rounded up to whole packs."""
        return np.asarray(np.ceil(pieces / self.pack * (1 - _SLACK / 100)) * self.pack)

    def _spend(self, pieces: Floats) -> Floats:
        """What an order for so many pieces costs, at the price break that it reaches."""
        prices = self.tier_prices[:, 0]
        for start, price in zip(self.tier_starts.T[1:], self.tier_prices.T[1:], strict=True):
            prices = np.where(pieces * (1 + _SLACK) >= start, price, prices)
        return pieces * prices


def _kits(pieces: Floats, need: Floats) -> Ints:
    """The whole kits that `pieces` make at `need` pieces a kit, once setting up has had its own.

    A part that no unit needs is enough for any number.
    """
    kits = np.where(need > 0, pieces.clip(0) / np.where(need > 0, need, 1), (pieces > -1e-9) * ALL)
    return np.floor(np.minimum(kits * (1 + _SLACK), ALL / 2)).astype(np.int64)
