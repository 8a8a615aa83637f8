"""Every way in which a job's parts can be bought: each source, and what is on its shelf."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.names import name_key
from planner.planning.dates import Dates
from planner.planning.lots import Lots
from planner.planning.readiness import can_be_bought
from planner.planning.supply import Supply, as_ordered_anew
from planner.project import Component, Project
from planner.project.lead_time import follows_the_quote

# From a distributor's shelf to the buyer's door, with customs and a weekend in between.
SHIPPING_DAYS = 7
# Stock that is ordered later than this may well be gone.
SHELF_LIFE = timedelta(days=14)


@dataclass(frozen=True, eq=False)
class Offers:
    """A row for each source of each part, and for each source's shelf stock.

    The parts' first sources come first, in the parts' order.

    Attributes:
        supplies: An order of each offer, as it would be if it were the part's only one.
        allowed: It has a price and a lead time, and the buyer has not fixed another source.
        shelf: The most pieces that it can give. It is infinite unless they are on a shelf.
        scheduled: Its supplier takes one order with several delivery dates.
        order_costs: What an order from its supplier costs.
    """

    supplies: tuple[Supply, ...]
    rules: Lots
    allowed: Bools
    shelf: Floats
    scheduled: Bools
    order_costs: Floats

    @classmethod
    def of(cls, project: Project, dates: Dates) -> Self:
        ways = [part.as_bought() for part in project.components]
        found = [(row, own[0], np.inf) for row, own in enumerate(ways)]
        for row, own in enumerate(ways):
            if len(own) > 1:
                found += [(row, each, np.inf) for each in own[1:] if can_be_bought(each)]
                found += [(row, x, pieces) for each in own for x, pieces in _on_the_shelf(each)]
        rows, terms, shelf = zip(*found, strict=True)
        fixed = [name_key(part.source) for part in project.components]
        allowed = [
            can_be_bought(each)
            and (each.customer_supplied or fixed[row] in ("", each.source_id))
            # A distributor that quotes only its shipping time has no more than its shelf.
            and not (pieces == np.inf and len(ways[row]) > 1 and _only_a_shelf(each, ways[row]))
            for row, each, pieces in found
        ]
        unquoted = {"quoted_days": 0, "lead_time": None}
        supplies = as_ordered_anew(
            project, [x if can_be_bought(x) else x.model_copy(update=unquoted) for x in terms], rows
        )
        for at in np.flatnonzero(np.isfinite(shelf)).tolist():
            supplies[at] = replace(supplies[at], order_by=dates.first_order + SHELF_LIFE)
        settings = project.supplier_settings()
        known = [None if each.customer_supplied else settings.get(each.source_id) for each in terms]
        costs = [
            0.0
            if each.customer_supplied
            else project.order.order_cost
            if own is None or own.order_cost is None
            else own.order_cost
            for each, own in zip(terms, known, strict=True)
        ]
        rules = Lots.of(terms, project.order.releases)
        return cls(
            tuple(supplies),
            replace(
                rules, stock_cost=np.array([project.components[x].cost_of_stock for x in rows])
            ),
            np.array(allowed),
            np.array(shelf),
            np.array([bool(own and own.schedules) for own in known]) & np.isinf(shelf),
            np.array(costs),
        )

    def with_committed(self, pieces: Floats) -> "Offers":
        """The same offers, with so many pieces of each part received or on order."""
        return replace(self, rules=replace(self.rules, committed=pieces[self.part]))

    @cached_property
    def part(self) -> Ints:
        """For each offer, the row of its part."""
        return np.array([supply.part for supply in self.supplies])

    @cached_property
    def usual(self) -> Ints:
        """For each part, the first offer that can give all of it."""
        whole = np.flatnonzero(self.allowed & np.isinf(self.shelf))
        return np.asarray(whole[np.unique(self.part[whole], return_index=True)[1]])


def _on_the_shelf(source: Component) -> list[tuple[Component, float]]:
    """The source's stock as an offer of its own, which comes in the shipping time."""
    pieces = (source.supplier_stock or 0) // source.pack_size * source.pack_size
    usable = can_be_bought(source) and follows_the_quote(source.lead_time)
    if not (usable and pieces >= max(source.min_order, source.pack_size)):
        return []
    days = min(SHIPPING_DAYS, SHIPPING_DAYS if source.quoted_days is None else source.quoted_days)
    breaks = tuple(each for each in source.price_breaks if each.quantity <= pieces)
    terms = {"quoted_days": days, "price_breaks": breaks, "shipment": ""}
    return [(source.model_copy(update=terms), pieces)]


def _only_a_shelf(source: Component, all_sources: list[Component]) -> bool:
    """Whether a source can give no more than its shelf, as it quotes only a shipping time.

    That does not hold if the buyer has fixed it, or if no other source could give the rest.
    """

    def limited(each: Component) -> bool:
        return (each.quoted_days or 0) <= SHIPPING_DAYS and bool(_on_the_shelf(each))

    rest = any(can_be_bought(each) and not limited(each) for each in all_sources)
    return limited(source) and rest and not source.source
