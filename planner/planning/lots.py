"""How many pieces are still to buy for a number of kits, and what they cost."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.project import Component

# 100 kits with 10% scrap need 110 pieces, not the 110.00000000000001 that binary fractions give.
_SLACK = 1e-12


@dataclass(frozen=True, eq=False)
class Purchase:
    """New orders, with a row for each quantity and a column for each part.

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
        committed: The pieces received or on order.
        stock_cost: What a piece from stock is charged at.
        tier_starts, tier_prices: The listed price from zero pieces, then each price break.
    """

    need: Floats
    committed: Floats
    on_hand: Floats
    stock_cost: Floats
    min_order: Floats
    pack: Floats
    tier_starts: Floats
    tier_prices: Floats

    @classmethod
    def of(cls, parts: Sequence[Component], committed: Floats | None = None) -> Self:
        shape = len(parts), 1 + max(len(part.price_breaks) for part in parts)
        starts, prices = np.full(shape, np.inf), np.zeros(shape)
        starts[:, 0], prices[:, 0] = 0, [part.unit_cost or 0 for part in parts]
        for row, part in enumerate(parts):
            if breaks := sorted((each.quantity, each.unit_cost) for each in part.price_breaks):
                tiers = slice(1, len(breaks) + 1)
                starts[row, tiers], prices[row, tiers] = np.transpose(breaks)
        return cls(
            np.array([part.per_unit * (1 + part.scrap) for part in parts]),
            np.zeros(len(parts)) if committed is None else committed,
            np.array([part.on_hand for part in parts]),
            np.array([part.cost_of_stock for part in parts]),
            np.array([part.min_order for part in parts]),
            np.array([part.pack_size for part in parts]),
            starts,
            prices,
        )

    def select(self, parts: Bools | Ints) -> "Lots":
        return Lots(*(getattr(self, field.name)[parts] for field in fields(self)))

    @cached_property
    def proportional(self) -> Bools:
        """The parts on which no rule bites, so that spend is in proportion to the quantity."""
        plain = (self.on_hand + self.committed == 0) & (self.min_order <= self.need)
        one_price = np.isinf(self.tier_starts[:, 1:]).all(axis=1)
        return np.asarray(plain & one_price & (self.need % self.pack == 0))

    @cached_property
    def covered(self) -> Ints:
        """The most kits for which each part needs no new order."""
        return kits_from(self.committed + self.on_hand, self.need)

    def needed(self, quantities: Ints) -> Floats:
        """The pieces that each of these numbers of kits takes, with a column for each part."""
        return np.asarray(quantities[:, None] * self.need)

    def buy(self, quantities: Ints) -> Purchase:
        """The cheapest way to each quantity, even if that is a larger order than needed.

        Stock is used only as far as it pays: where a minimum or a price break covers the need
        anyway, it stays on the shelf. Where it covers the need, nothing is bought, and it is
        charged at no more than buying would have cost.
        """
        needed = self.needed(quantities)
        uncovered = quantities[:, None] > self._covered_by_orders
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
        pieces = np.where(quantities[:, None] > self.covered, pieces, 0)
        used = np.clip(gap - pieces, 0, self.on_hand)
        value = np.minimum(used * self.stock_cost, lowest)
        return Purchase(pieces, self._spend(pieces), used, value)

    @cached_property
    def _covered_by_orders(self) -> Ints:
        return kits_from(self.committed, self.need)

    def _packs(self, pieces: Floats) -> Floats:
        return np.asarray(np.ceil(pieces / self.pack * (1 - _SLACK / 100)) * self.pack)

    def _spend(self, pieces: Floats) -> Floats:
        prices = self.tier_prices[:, 0]
        for start, price in zip(self.tier_starts.T[1:], self.tier_prices.T[1:], strict=True):
            prices = np.where(pieces * (1 + _SLACK) >= start, price, prices)
        return pieces * prices


def kits_from(pieces: Floats, need: Floats) -> Ints:
    return np.floor(np.minimum(pieces / need * (1 + _SLACK), 2.0**62)).astype(np.int64)
