"""One way to buy each part, chosen by estimated costs.

The cost of an order ties a supplier's parts together. So each supplier gets one rhythm of orders,
and choosing the suppliers is a small facility-location problem.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import optimize, sparse

from planner.arrays import Bools, Floats, Ints
from planner.planning.buying import Buying
from planner.planning.lot_sizing import Ways, ways_to_buy
from planner.planning.offers import Offers
from planner.planning.prospects import Prospects
from planner.planning.solver_input import numbered


@dataclass(frozen=True, eq=False)
class Proposal:
    """For each part, one of its `ways`, and the rhythm in which its supplier gets orders."""

    offers: Offers
    ways: Ways
    chosen: Ints
    rhythms: Ints

    @classmethod
    def of(cls, prospects: Prospects) -> Self:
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
        """With one supplier's rhythm or one part's way changed, if that loses under `margin`."""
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

        best = least_of_each(ways.part, costs)
        regret = costs - costs[best][ways.part]
        hopeful = np.flatnonzero(regret <= 2 * fixed.max())
        if len(hopeful) == len(best):
            return best
        uses = [
            (column, each)
            for column, way in enumerate(hopeful.tolist())
            for each in [supplier[way]] * int(orders[way])
            + [self._suppliers[ways.shelf[way]]] * int(ways.shelf[way] >= 0)
        ]
        picked = facility_location(ways.part[hopeful], regret[hopeful], uses, fixed)
        return best if picked is None else hopeful[picked]


def facility_location(
    part: Ints, costs: Floats, uses: list[tuple[int, int]], fixed: Floats
) -> Ints | None:
    """One way for each part. A supplier costs `fixed` once, if any way that is chosen `uses` it."""
    ways, rows, width = np.arange(len(part)), np.arange(len(uses)), len(part) + len(fixed)
    way, supplier = np.array(uses, dtype=np.int64).reshape(-1, 2).T
    one_each = sparse.csr_array((np.ones(len(ways)), (part, ways)), shape=(part.max() + 1, width))
    entries = (
        np.repeat([1.0, -1.0], len(rows)),
        (np.tile(rows, 2), np.append(way, len(part) + supplier)),
    )
    opened = sparse.csr_array(entries, shape=(len(rows), width))
    found = optimize.milp(
        np.append(costs, fixed),
        integrality=np.ones(width, dtype=np.int64),
        bounds=optimize.Bounds(0, 1),
        constraints=[
            optimize.LinearConstraint(one_each, 1, 1),
            optimize.LinearConstraint(opened, ub=0),
        ],
        options={"node_limit": 200},
    )
    return None if found.x is None else np.flatnonzero(found.x[: len(part)] > 0.5)


def least_of_each(part: Ints, *keys: Floats | Bools) -> Ints:
    """For each part, the place of its least entry. The last of the keys counts most."""
    ranked = np.lexsort((*keys, part))
    return np.asarray(ranked[np.unique(part[ranked], return_index=True)[1]])
