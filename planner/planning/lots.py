"""How many pieces to buy for a number of kits, and what they cost."""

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
    """A row for each quantity and a column for each part.

    Attributes:
        spares: Pieces bought beyond the need. They are paid for and written off.
        stock_value: The stock that is used up, at cost.
    """

    pieces: Floats
    spend: Floats
    spares: Floats
    stock_value: Floats


@dataclass(frozen=True, eq=False)
class Lots:
    """The buying rules, a row for each part.

    Attributes:
        need: Pieces for one kit, scrap included.
        stock_cost: What a piece from stock is charged at.
        ordered: The pieces on an order that has been placed; NaN where they are still to choose.
        tier_starts, tier_prices: The listed price from zero pieces, then each price break.
        upgrade_pieces, upgrade_spend: From each tier, the cheapest order that reaches a later one.
    """

    need: Floats
    on_hand: Floats
    stock_cost: Floats
    min_order: Floats
    pack: Floats
    ordered: Floats
    tier_starts: Floats
    tier_prices: Floats
    upgrade_pieces: Floats
    upgrade_spend: Floats

    @classmethod
    def of(cls, parts: Sequence[Component]) -> Self:
        shape = len(parts), 1 + max(len(part.price_breaks) for part in parts)
        starts, prices = np.full(shape, np.inf), np.zeros(shape)
        upgrade_pieces, upgrade_spend = np.zeros(shape), np.full(shape, np.inf)
        starts[:, 0], prices[:, 0] = 0, [part.unit_cost or 0 for part in parts]
        for row, part in enumerate(parts):
            breaks = sorted((each.quantity, each.unit_cost) for each in part.price_breaks)
            if not breaks:
                continue
            tiers = slice(1, len(breaks) + 1)
            starts[row, tiers], prices[row, tiers] = np.transpose(breaks)
            pieces = _whole_packs(starts[row, tiers], np.array(part.pack_size))
            spend = pieces * prices[row, _tier(starts[row], pieces)]
            for tier in range(len(breaks)):
                best = tier + spend[tier:].argmin()
                upgrade_pieces[row, tier], upgrade_spend[row, tier] = pieces[best], spend[best]
        return cls(
            np.array([part.per_unit * (1 + part.scrap) for part in parts]),
            np.array([part.on_hand for part in parts]),
            prices[:, 0],
            np.array([part.min_order for part in parts]),
            np.array([part.pack_size for part in parts]),
            np.array([part.ordered_quantity if part.placed else None for part in parts], float),
            starts,
            prices,
            upgrade_pieces,
            upgrade_spend,
        )

    def select(self, parts: Bools) -> "Lots":
        return Lots(*(getattr(self, field.name)[parts] for field in fields(self)))

    @cached_property
    def proportional(self) -> Bools:
        """The parts on which no rule bites, so that spend is in proportion to the quantity."""
        plain = (self.on_hand == 0) & (self.min_order <= self.need) & np.isnan(self.ordered)
        one_price = np.isinf(self.tier_starts[:, 1:]).all(axis=1)
        return np.asarray(plain & one_price & (self.need % self.pack == 0))

    def kits_from(self, pieces: Floats) -> Ints:
        """How many kits each part covers with this many pieces."""
        return np.floor(pieces / self.need * (1 + _SLACK)).astype(np.int64)

    def buy(self, quantities: Ints) -> Purchase:
        """The cheapest order that covers each quantity, even if it is larger than needed."""
        needed = quantities[:, None] * self.need
        in_stock = quantities[:, None] <= self.kits_from(self.on_hand)
        short = np.where(in_stock, 0, needed - self.on_hand)
        least = np.maximum(short - _SLACK * needed, self.min_order)
        pieces = np.where(in_stock, 0, np.maximum(_whole_packs(least, self.pack), self.pack))
        to_choose = np.isnan(self.ordered)
        pieces = np.where(to_choose, pieces, self.ordered)
        tiers = np.arange(len(self.need)), _tier(self.tier_starts, pieces)
        spend = pieces * self.tier_prices[tiers]
        upgrade = to_choose & (self.upgrade_spend[tiers] < spend)
        pieces = np.where(upgrade, self.upgrade_pieces[tiers], pieces)
        return Purchase(
            pieces=pieces,
            spend=np.where(upgrade, self.upgrade_spend[tiers], spend),
            spares=np.maximum(pieces - short, 0),
            stock_value=(needed - short) * self.stock_cost,
        )


def _whole_packs(pieces: Floats, pack: Floats) -> Floats:
    return np.asarray(np.ceil(pieces / pack * (1 - _SLACK / 100)) * pack)


def _tier(starts: Floats, pieces: Floats) -> Ints:
    tier = np.zeros(pieces.shape, dtype=np.int64)
    for start in starts.T[1:]:
        tier += pieces * (1 + _SLACK) >= start
    return tier
