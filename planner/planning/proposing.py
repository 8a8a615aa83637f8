"""One way to buy each part, chosen by estimated costs.

The cost of an order ties a supplier's parts together. So each supplier gets one rhythm of orders,
and choosing the suppliers is a small facility-location problem.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.planning.buying import Buying
from planner.planning.lot_sizing import Ways, ways_to_buy
from planner.planning.offers import Offers
from planner.planning.options import Options, least_of_each
from planner.planning.prospects import Prospects
from planner.planning.solver_input import numbered


@dataclass(frozen=True, eq=False)
class Proposal:
    """A choice of what to buy: for each part, one of its `ways` and its supplier's rhythm."""

    offers: Offers
    ways: Ways
    chosen: Ints
    rhythms: Ints

    @classmethod
    def of(cls, prospects: Prospects) -> Self:
        """The proposal with the least estimated cost, orders included."""
        ways, offers = ways_to_buy(prospects), prospects.inputs.offers
        first = least_of_each(ways.part, ways.cost.min(axis=0))
        draft = cls(offers, ways, first, first).choosing(first)
        return draft.choosing(draft._with_fewest_orders()) if len(ways.part) > len(first) else draft

    @cached_property
    def buying(self) -> Buying:
        return self.ways.buying(self.chosen, self.rhythms)

    def choosing(self, chosen: Ints) -> Self:
        """These ways, with each supplier in the rhythm that is cheapest for them."""
        costs = self._supplier_costs(chosen)[0]
        return replace(self, chosen=chosen, rhythms=costs.argmin(axis=0)[self._supplier[chosen]])

    def by_price(self, quantity: int, in_time: Bools | None = None) -> Self:
        """Each part from its cheapest source, among the offers that are `in_time` if any is."""
        ways, bought = self.ways, self.offers.rules.buy(np.array([quantity]))
        spend = np.where(ways.shelf < 0, (bought.spend + bought.stock_value)[0, ways.main], np.inf)
        late = np.zeros(len(spend)) if in_time is None else ~in_time[ways.main] | (ways.shelf >= 0)
        return self.choosing(least_of_each(ways.part, spend, late))

    def nearby(self, margin: float) -> Iterator[Self]:
        """Proposals with one rhythm or one way changed, if that seems to lose under `margin`."""
        ways, supplier = self.ways, self._supplier[self.chosen]
        now, totals = ways.cost[self.rhythms, self.chosen], self._supplier_costs(self.chosen)[0]
        moves: list[tuple[float, Ints, Ints, int]] = []
        for each in np.unique(supplier):
            own = np.flatnonzero(supplier == each)
            losses = totals[:, each] - totals[self.rhythms[own[0]], each]
            moves += [(loss, own, self.chosen[own], at) for at, loss in enumerate(losses)]
        for (rhythm, way), cost in np.ndenumerate(ways.cost):
            part = ways.part[[way]]
            moves.append((cost - now[part[0]], part, np.array([way]), rhythm))
        for loss, parts, chosen, rhythm in sorted(moves, key=lambda move: abs(move[0])):
            if loss < margin:
                other = replace(self, chosen=self.chosen.copy(), rhythms=self.rhythms.copy())
                other.chosen[parts], other.rhythms[parts] = chosen, rhythm
                yield other

    @cached_property
    def _suppliers(self) -> Ints:
        """Numbers the supplier of each offer."""
        return numbered(supply.sender for supply in self.offers.supplies)

    @cached_property
    def _supplier(self) -> Ints:
        """The number of each way's main supplier."""
        return self._suppliers[self.ways.main]

    def _supplier_costs(self, chosen: Ints) -> tuple[Floats, Floats]:
        """By rhythm and supplier: all that these ways cost, and how much of that is for orders."""
        ways, supplier, count = self.ways, self._supplier[chosen], self._suppliers.max() + 1
        costs = np.zeros((count, len(ways.cost)))
        np.add.at(costs, supplier, ways.cost[:, chosen].T)
        used = np.zeros((count, *ways.upto.shape[::2]), dtype=bool)
        np.logical_or.at(used, supplier, ways.upto[:, chosen].swapaxes(0, 1) > 0)
        each, most = np.zeros((2, count, 1))
        each[self._suppliers, 0] = self.offers.order_costs
        most[self._suppliers, 0] = np.where(self.offers.scheduled, 1, np.inf)
        ordering = each * np.minimum(used.sum(axis=2), most)
        return (costs + ordering).T, ordering.T

    def _with_fewest_orders(self) -> Ints:
        """The cheapest ways once each supplier that is used costs its orders."""
        ways, offers, supplier = self.ways, self.offers, self._supplier
        everything = np.flatnonzero(ways.shelf < 0)
        (totals, ordering), (if_new, new_ordering) = map(
            self._supplier_costs, (self.chosen, everything)
        )
        in_use = np.isin(np.arange(totals.shape[1]), supplier[self.chosen])
        rhythm = np.where(in_use, totals.argmin(axis=0), if_new.argmin(axis=0))
        fixed = np.where(in_use, ordering, new_ordering)[rhythm, np.arange(len(rhythm))]
        np.maximum.at(fixed, self._suppliers, offers.order_costs)
        costs = ways.cost[rhythm[supplier], np.arange(len(supplier))]
        orders = ways.upto[rhythm[supplier], np.arange(len(supplier))].any(axis=1)

        nobody = len(fixed)
        used = np.where([orders, ways.shelf >= 0], [supplier, self._suppliers[ways.shelf]], nobody)
        return Options(ways.part, costs, used, np.append(fixed, 0)).cheapest()
