"""What a buyer would point out about a quote: a better quantity, and what holds up the date."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from planner.advice.quote import Costing, Way
from planner.advice.shelf import is_on_the_shelf, with_shipping_time
from planner.limits import MAX_DEMAND
from planner.planning.sourcing import complete_by, first_day, ship_date

# A quantity is nearby from the first of these shares of the one asked for, up to the second.
_NEARBY = 0.85, 1.25
_QUANTITIES_TRIED = 400
# It is worth mentioning if minimums, packs and breaks make a unit this much cheaper.
_BETTER = 0.02
_MOST_PRE_ORDERED = 5
# A date is much earlier if it saves this share of the lead time, and at least so many days.
_MUCH_EARLIER, _FEWEST_DAYS = 0.2, 14


@dataclass(frozen=True)
class HeadStart:
    """An earlier ship date, which holds if the parts in `rows` are at hand. They cost `cost`."""

    rows: tuple[int, ...]
    cost: float
    ship_date: date


def better_quantity(costing: Costing, way: Way) -> Way | None:
    """The cheapest way at a nearby quantity that reaches a price break or uses up a pack.

    Any larger quantity spreads the fixed costs further. That alone is no news.
    """
    offers, asked = costing.inputs.offers, way.quantity
    low, high = (min(round(share * asked), MAX_DEMAND) for share in _NEARBY)
    step = 10 ** int(np.ceil(np.log10(max((high - low) / _QUANTITIES_TRIED, 1))))
    quantities = np.union1d(np.arange(max(low // step, 1) * step, high + 2 * step, step), [asked])
    whole = np.flatnonzero(offers.allowed & np.isinf(offers.shelf))
    whole = whole[np.argsort(offers.part[whole], kind="stable")]
    bought = offers.rules.select(whole).buy(quantities)
    firsts = np.unique(offers.part[whole], return_index=True)[1]
    totals = np.minimum.reduceat(bought.spend + bought.stock_value, firsts, axis=1).sum(axis=1)
    # Against paying for each unit more or less what its pieces cost now.
    usual = (way.material - way.spares_cost) / asked * (quantities - asked)
    savings = (totals[quantities == asked] + usual - totals) / quantities
    best = int(savings.argmax())
    if not 0 < best < len(quantities) - 1 or quantities[best] > MAX_DEMAND:
        return None
    if savings[best] <= _BETTER * way.unit_cost / 2:
        return None
    other = costing.ways(int(quantities[best]))[0]
    return other if other.unit_cost <= (1 - _BETTER) * way.unit_cost else None


def head_start(costing: Costing, way: Way) -> HeadStart | None:
    """The few parts that, if they were at hand, would make the ship date much earlier.

    Each further part must gain enough days to earn its place. It is None if no few parts do.
    """
    sourcing = costing.sourcing(way.quantity)
    inputs = sourcing.inputs.with_buying(sourcing.buying(way.choice))
    slowest = sourcing.slowest(way.choice, costing.chance).tolist()
    best, score = None, 0.0
    for count in range(1, min(_MOST_PRE_ORDERED, (len(way.choice) + 1) // 2, len(slowest) - 1) + 1):
        rows, offers = slowest[:count], inputs.offers
        on_hand = np.where(np.isin(offers.part, rows), 1e15, offers.rules.on_hand)
        stocked = replace(
            inputs, offers=replace(offers, rules=replace(offers.rules, on_hand=on_hand))
        )
        day = ship_date(inputs, first_day(complete_by(stocked, way.quantity), costing.chance))
        gain = (way.ship_date - day).days
        if gain >= max(_MUCH_EARLIER * way.days, _FEWEST_DAYS) and gain / (count + 2) > score:
            cost = sum(x.cost for x in way.lines if x.row in rows and not x.from_stock)
            best, score = HeadStart(tuple(rows), cost, day), gain / (count + 2)
    return best


def from_the_shelf(costing: Costing, way: Way) -> HeadStart | None:
    """The earlier ship date if parts with one source came from that source's shelf stock.

    It is None if no such part has enough in stock, or if the date would not move.
    """
    parts = costing.project.components
    rows = [
        line.row
        for line in way.lines
        if not (line.from_stock or parts[line.row].other_sources)
        and is_on_the_shelf(line.part, line.pieces)
    ]
    if not rows:
        return None
    other = Costing(with_shipping_time(costing.project, rows), costing.today)
    day = other.ways(way.quantity)[-1].ship_date
    return HeadStart(tuple(rows), 0.0, day) if day < way.ship_date else None
