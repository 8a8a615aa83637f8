"""Choosing one option for each part at the least cost, with or without a limit on the total risk.

An option has up to two suppliers, and each supplier that is used costs an order.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, sparse

from planner.arrays import Bools, Floats, Ints

# Of partial choices whose risks differ by less than the limit over this, the cheapest is kept.
_STEPS = 400


@dataclass(frozen=True, eq=False)
class Options:
    """The options of all parts, sorted by `part`. One whose cost is infinite cannot be chosen.

    A choice is an array with the place of one option for each part.

    Attributes:
        suppliers: Two rows of places in `order_costs`.
    """

    part: Ints
    costs: Floats
    suppliers: Ints
    order_costs: Floats

    def total(self, choice: Ints) -> float:
        """What a choice costs, with one order from each supplier that it uses."""
        orders = self.order_costs[np.unique(self.suppliers[:, choice])]
        return float(self.costs[choice].sum() + orders.sum())

    def cheapest(self, surcharges: Floats | float = 0.0) -> Ints:
        """The cheapest choice whatever its risk, if each option costs `surcharges` more."""
        costs = self.costs + surcharges
        best = least_of_each(self.part, costs)
        regret = costs - costs[best][self.part]
        hopeful = np.flatnonzero(regret <= 2 * self.order_costs.max())
        if len(hopeful) == len(best) or not self.order_costs.any():
            return best
        uses = [(at, each) for row in self.suppliers[:, hopeful] for at, each in enumerate(row)]
        found = _facility_location(self.part[hopeful], regret[hopeful], uses, self.order_costs)
        return best if found is None else hopeful[found]

    def cheapest_within(self, risks: Floats, limit: float) -> Ints | None:
        """A cheap choice whose `risks` add up to at most `limit`. None if there is none.

        It draws on all suppliers or, if that saves enough orders, on those that pay their way.
        """
        usable = np.isfinite(self.costs)
        if (best := self._knapsack(risks, limit, usable)) is None or not self.order_costs.any():
            return best
        used = self.suppliers[:, self.cheapest(self._price_of_risk(risks, limit) * risks)]
        other = self._knapsack(risks, limit, usable & np.isin(self.suppliers, used).all(axis=0))
        return best if other is None else min(best, other, key=self.total)

    def _price_of_risk(self, risks: Floats, limit: float) -> float:
        """The least price of risk at which each part's own best option keeps to the limit."""
        low, high = 1e-6, 1e12
        while high > 1.05 * low:
            price = (low * high) ** 0.5
            safe = risks[least_of_each(self.part, self.costs + price * risks)].sum() <= limit
            low, high = (low, price) if safe else (price, high)
        return high

    def _knapsack(self, risks: Floats, limit: float, usable: Bools) -> Ints | None:
        """The cheapest `usable` options within the limit, leaving order costs aside.

        It goes part by part, and keeps the choices that no other beats in both cost and risk.
        """
        safest = least_of_each(self.part, self.costs, risks, ~usable)
        extra, room = risks - risks[safest][self.part], limit - risks[safest].sum()
        if room < 0 or not usable[safest].all():
            return None
        saving = self.costs[safest][self.part] - self.costs
        open_to = np.flatnonzero(usable & (saving > 0) & (extra <= room))
        groups = np.split(open_to, np.flatnonzero(np.diff(self.part[open_to])) + 1)
        taken, saved, trail = np.zeros(1), np.zeros(1), []
        for group in filter(len, groups):
            options = np.append(safest[self.part[group[0]]], group)
            taken = (taken[:, None] + extra[options]).ravel()
            saved = (saved[:, None] + saving[options]).ravel()
            kept = np.flatnonzero(taken <= room)
            kept = kept[np.lexsort((-saved[kept], taken[kept] * _STEPS // (room + 1e-300)))]
            kept = kept[np.diff(np.maximum.accumulate(saved[kept]), prepend=-1) > 0]
            taken, saved = taken[kept], saved[kept]
            trail.append((options, kept))
        at = len(saved) - 1
        for options, kept in reversed(trail):
            at, option = divmod(int(kept[at]), len(options))
            safest[self.part[options[0]]] = options[option]
        return safest


def _facility_location(
    part: Ints, costs: Floats, uses: list[tuple[int, int]], fixed: Floats
) -> Ints | None:
    """The cheapest option for each part, by a mixed-integer program. None if it finds none.

    `uses` pairs options with suppliers. A supplier costs `fixed` once if any of its options is
    chosen.
    """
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
    """For each part, the place of its least entry by `keys`, of which the last counts most."""
    ranked = np.lexsort((*keys, part))
    return np.asarray(ranked[np.unique(part[ranked], return_index=True)[1]])
