"""Which releases share an order of a part, for each way of buying it.

For one part this is lot sizing: dynamic programming cuts the list of releases into runs, counting
minimums, packs, price breaks, holding and lateness. An order's cost is shared by all of a
supplier's parts, so each is solved for several rhythms: the releases for which the supplier may get
an order at all. `proposing` then gives each supplier one rhythm.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, product

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.planning.buying import Buying
from planner.planning.lots import ALL, Lots
from planner.planning.prospects import Prospect, Prospects
from planner.planning.solver_input import SolverInput

# With up to so many releases, every rhythm is tried. With more, an order for each so many is.
_FEW_RELEASES = 4
_EVERY = (1, 2, 3, 4, 6, 9, 13, 20, 30)
# One more line costs about this share of an order, since it may need one of its own.
_LINE_COST = 0.1
# What waiting for the final quantity saves is averaged over at most so many quantities.
_OUTCOMES = 8


@dataclass(frozen=True, eq=False)
class Ways:
    """The ways to buy each part: one offer for all of it, or first another's shelf.

    The tables have an entry for each rhythm and way, and the last two also one for each release.

    Attributes:
        main, shelf: Each way's offers. The second is -1 if no shelf is used.
        shelf_upto: The kits that are covered once the shelf's pieces are in.
        cost: All that the way costs, but for placing orders.
        upto: If a line is ordered for that release, the kits that it covers. If not, 0.
    """

    part: Ints
    main: Ints
    shelf: Ints
    shelf_upto: Ints
    quantity: int
    cost: Floats
    upto: Ints
    waits: Bools

    def buying(self, ways: Ints, rhythms: Ints) -> Buying:
        """The lines for one of the ways of each part, in these rhythms."""
        upto, waits = self.upto[rhythms, ways], self.waits[rhythms, ways]
        ended = (upto >= self.quantity).any(axis=1)
        # Each part has its shelf, its releases, and a line for any kits beyond those.
        limits = np.column_stack(
            [self.shelf_upto[ways], np.where(upto < self.quantity, upto, ALL), ~ended * ALL]
        )
        part, slot = np.nonzero(limits)
        offer = np.where(slot == 0, self.shelf[ways][part], self.main[ways][part])
        release = np.where(limits[part, slot] == ALL, ALL, (slot - 1).clip(0))
        return Buying(
            offer, limits[part, slot], release, np.pad(waits, [(0, 0), (1, 1)])[part, slot]
        )


def ways_to_buy(prospects: Prospects) -> Ways:
    """Every way to buy each part, each with its cheapest lots in each rhythm."""
    inputs, quantity, offers = prospects.inputs, max(prospects.quantity, 1), prospects.inputs.offers
    starts = inputs.lots.starts
    ends = np.append(starts[starts < quantity][1:], quantity)
    main, shelf = _pairs(inputs)
    timing = prospects.by_release(ends)
    deferred = np.zeros((len(ends) + 1, len(offers.usual)))
    queue = inputs.queue
    np.add.at(deferred, (np.minimum(queue.release, len(ends)), queue.part), queue.pieces)
    deferred[0] = 0

    part, rules = offers.part[main], offers.rules.select(main)
    own = offers.rules.select(np.where(shelf < 0, main, shelf))
    own = replace(own, committed=own.committed - deferred.sum(axis=0)[part])
    stocked = np.where(shelf < 0, 0, offers.shelf[shelf])
    shelf_upto = own.kits_in(own.committed + own.on_hand + stocked) * (shelf >= 0)
    taken = own.buy(np.minimum(shelf_upto, quantity)[None])
    pieces, spend, first = (
        taken.pieces[0] * (shelf >= 0),
        taken.spend[0] * (shelf >= 0),
        timing[0][0],
    )
    held = first.early[shelf] * spend + _days_until_needed(inputs, own, ends, 0, pieces) * spend
    shelf_cost = spend + inputs.daily_rate * held + np.where(pieces > 0, first.late[shelf], 0)

    rules = replace(rules, committed=own.committed + pieces)
    runs = _Runs(
        inputs, ends, main, *_as_scheduled(inputs, rules, main, quantity), timing, deferred[:, part]
    )
    rhythms = _rhythms(
        len(ends), np.flatnonzero(deferred[:-1].any(axis=1)), bool(offers.order_costs.any())
    )
    cost, upto, waits = map(np.array, zip(*map(runs.cheapest, rhythms), strict=True))
    # A shelf that gives no piece is no way of its own.
    cost = np.where((shelf >= 0) & (pieces == 0), np.inf, cost + shelf_cost)
    return Ways(part, main, shelf, shelf_upto, quantity, cost, upto, waits)


def _pairs(inputs: SolverInput) -> tuple[Ints, Ints]:
    """The main offer and the shelf of each way.

    Each allowed offer that has no limit comes alone, and after each shelf of its part.
    """
    offers, shelves = inputs.offers, dict[int, list[int]]()
    for offer in np.flatnonzero(offers.allowed & np.isfinite(offers.shelf)).tolist():
        shelves.setdefault(offers.part[offer], []).append(offer)
    mains = np.flatnonzero(offers.allowed & np.isinf(offers.shelf))
    pairs = [
        (main, shelf)
        for main in mains[np.argsort(offers.part[mains], kind="stable")].tolist()
        for shelf in (-1, *shelves.get(offers.part[main], ()))
    ]
    main, shelf = np.transpose(pairs)
    return main, shelf


def _as_scheduled(
    inputs: SolverInput, rules: Lots, main: Ints, quantity: int
) -> tuple[Lots, Floats]:
    """The rules for each delivery of a scheduled order, and what the total's spares then cost."""
    scheduled, whole = inputs.offers.scheduled[main], np.array([quantity])
    if not scheduled.any():
        return rules, np.zeros(len(main))
    total, loose = rules.buy(whole), rules.by_the_pack(scheduled)
    prices, each = loose.tier_prices.copy(), total.spend[0] / np.maximum(total.pieces[0], 1e-300)
    prices[scheduled, 0] = each[scheduled]
    loose = replace(loose, tier_prices=prices)
    return loose, (total.spend[0] - loose.buy(whole).spend[0]).clip(0)


def _rhythms(releases: int, forced: Ints, orders_cost: bool) -> list[Ints]:
    """The sets of releases for which a supplier may get an order.

    The first set has every release. The `forced` releases are in all of them.
    """
    every = np.arange(releases)
    if not orders_cost:
        return [every]
    if releases <= _FEW_RELEASES:
        masks = product([True, False], repeat=releases - 1)
        found = [[0, *compress(range(1, releases), mask)] for mask in masks]
    else:
        found = [every[::step].tolist() for step in (*_EVERY, releases) if step <= releases]
    return [np.array(each) for each in dict.fromkeys(tuple(np.union1d(x, forced)) for x in found)]


def _days_until_needed(
    inputs: SolverInput, rules: Lots, ends: Ints, release: int, pieces: Floats
) -> Floats:
    """The average days from this release to those that use the next `pieces` of each part."""
    kits = np.append(np.append(0, ends), 2.0**50)
    days = inputs.dates.kit_days[np.append(np.arange(len(ends)), len(ends) - 1)]
    waited, had = np.append(0, (np.diff(kits) * days).cumsum()), rules.committed + rules.on_hand
    need = np.where(rules.need > 0, rules.need, rules.extra * len(ends) / max(ends[-1], 1))
    spans = [np.interp(each / need, kits, waited) for each in (had, had + pieces)]
    average = (spans[1] - spans[0]) * need / np.maximum(pieces, 1e-300)
    return np.asarray((average - days[release]).clip(0))


@dataclass(frozen=True, eq=False)
class _Runs:
    """Lot sizing for all ways at once. `deferred` has the placed pieces meant for each release."""

    inputs: SolverInput
    ends: Ints
    main: Ints
    rules: Lots
    spares: Floats
    timing: list[tuple[Prospect, Prospect]]
    deferred: Floats

    def cheapest(self, rhythm: Ints) -> tuple[Floats, Ints, Bools]:
        """The cheapest lots of each way, if only the releases in `rhythm` may get a line.

        It gives each way's cost, the kits that its lines cover, and whether they wait.

        Each step keeps one path for each way, with the pieces that it leaves over at their price.
        """
        edges, count = np.append(rhythm, len(self.ends)), len(self.main)
        rank, paid, had = np.full((3, len(edges), count), np.inf)
        parent, state = np.zeros((2, len(edges), count), dtype=np.int64)
        paid[0], had[0] = self.spares, self.rules.committed
        whole = self.rules.buy(self.ends[-1:])
        price = whole.spend / np.maximum(whole.pieces, 1e-300)
        for step, release in enumerate(rhythm.tolist()):
            rules = replace(self.rules, committed=had[step] + self.deferred[release])
            kits, onward = self.ends[edges[step + 1 :] - 1], slice(step + 1, None)
            bought = rules.buy(kits)
            cost, waits = self._line_costs(rules, release, kits, bought.pieces, bought.spend)
            # A run must end before a release that has a line of its own on order.
            crossed = np.cumsum(self.deferred[edges[step:-1]] > 0, axis=0) > (
                self.deferred[release] > 0
            )
            cost = np.where(crossed, np.inf, paid[step] + cost)
            needed, pieces = rules.needed(kits), rules.committed + bought.pieces
            left = np.clip(pieces + bought.stock_used - needed, 0, needed[-1] - needed)
            better = (ranks := cost + bought.stock_value - left * price) < rank[onward] - 1e-9
            ordered = (bought.pieces > 0) * (1 + waits)
            news: tuple[Floats | Ints | int, ...] = ranks, cost, pieces, step, ordered
            tables: tuple[Floats | Ints, ...] = rank, paid, had, parent, state
            for table, new in zip(tables, news, strict=True):
                table[onward] = np.where(better, new, table[onward])

        upto, waited = np.zeros((2, count, len(self.ends)), dtype=np.int64)
        at = np.full(count, len(rhythm))
        while len(ways := np.flatnonzero(at)):
            start, line = edges[parent[at[ways], ways]], state[at[ways], ways]
            upto[ways, start], waited[ways, start] = (
                self.ends[edges[at[ways]] - 1] * (line > 0),
                line,
            )
            at[ways] = parent[at[ways], ways]
        return rank[-1], upto, waited == 2

    def _line_costs(
        self, rules: Lots, release: int, kits: Ints, pieces: Floats, spend: Floats
    ) -> tuple[Floats, Bools]:
        """The cost of a line for this release up to each of `kits`, and whether it should wait."""
        inputs, main, (now, once_firm) = self.inputs, self.main, self.timing[release]
        start, end = inputs.lots.starts[release], self.ends[release]
        share = np.ones(len(main))
        if inputs.order.partial_shipments:
            share = ((end - rules.covered) / max(end - start, 1)).clip(1e-9, 1)
        days = now.early[main] + _days_until_needed(inputs, rules, self.ends, release, pieces)
        cost = spend * (1 + inputs.daily_rate * days) + share * now.late[main]
        if self.spares.any():
            # A scheduled order's spares come with its last delivery, and wait for the last release.
            last = rules.committed + rules.on_hand + pieces >= rules.needed(self.ends[-1:])
            to_go = inputs.dates.kit_days[len(self.ends) - 1] - inputs.dates.kit_days[release]
            cost += last * self.spares * inputs.daily_rate * (now.early[main] + to_go)
        waits = np.zeros(cost.shape, dtype=bool)
        fewer, chances = self._shortfalls[release]
        if kits[0] == end and len(fewer) and np.isfinite(once_firm.late[main]).any():
            saved = chances @ (spend[0] - rules.buy(fewer).spend) * (1 - inputs.recovered)
            held = spend[0] * inputs.daily_rate * (once_firm.early - now.early)[main]
            change = held + share * (once_firm.late - now.late)[main] - saved
            waits[0] = (change < 0) & (saved > 0)
            cost[0] += np.where(waits[0], change, 0)
        each = _LINE_COST * (inputs.offers.order_costs * ~inputs.offers.scheduled)[main]
        return np.where(pieces > 0, cost + each, 0), waits

    @cached_property
    def _shortfalls(self) -> list[tuple[Ints, Floats]]:
        """For each release: final quantities that end before it does, and their chances.

        With a minimum or a break, the spend at their average is far from their average spend.
        """
        pmf, found = self.inputs.demand.pmf, []
        for end in self.ends.tolist():
            fewer = np.flatnonzero(pmf[:end])
            chances = pmf[fewer]
            if len(fewer) > _OUTCOMES:
                share = chances.sum() / _OUTCOMES
                fewer = fewer[chances.cumsum().searchsorted(share * (np.arange(_OUTCOMES) + 0.5))]
                chances = np.full(_OUTCOMES, share)
            found.append((fewer, chances))
        return found
