"""A job in numbers: all that holds however its lines are grouped into orders.

A supply is a new line, an open line or a receipt. Arrays with an entry for each supply have the new
lines first.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.errors import InputError
from planner.forecast import delay_correlation_of, demand_pmf, scale_spreads
from planner.forecast.deliveries import DAYS_A_YEAR
from planner.forecast.pmf import quantile
from planner.limits import MAX_DEMAND
from planner.names import name_key
from planner.optimize.demand import Demand
from planner.planning.boxes import Boxes, Packer
from planner.planning.buying import Bought, Buying, NewLines
from planner.planning.dates import Dates
from planner.planning.fallback import Fallback
from planner.planning.lots import ALL, Lots
from planner.planning.offers import Offers
from planner.planning.queue import Queue, in_turn, meant_for_releases
from planner.planning.readiness import check_ready, check_releases_fit, unit_cost
from planner.planning.supply import Supply, placed_supplies
from planner.planning.waits import quickest, shifted
from planner.project import CustomerOrder, Project
from planner.project.ordering import order_lines

# The customer is all but sure to take this percentile of the demand. That much is a firm order.
FIRM = 0.01


@dataclass(frozen=True, eq=False)
class SolverInput:
    """The numbers that the solver needs for one job: demand, dates, lot sizes and lead times.

    Attributes:
        queue: All that has been placed.
        buying, fallbacks: The order lines still to place. `choosing` varies them.
        delay_correlation: 0 if an order's lines are late independently, 1 if always together.
        unit_cost: What a finished unit costs at the listed prices.
        spent: The value of all that has been ordered, for removed parts too.
        spent_on_ordering: The cost of placing those orders.
        allowed: Quantities to choose from in place of those that the order allows.
    """

    order: CustomerOrder
    dates: Dates
    demand: Demand
    offers: Offers
    queue: Queue
    buying: Buying
    delay_correlation: float
    unit_cost: float
    spent: float
    spent_on_ordering: float
    fallbacks: tuple[Fallback, ...] = ()
    allowed: range | None = None
    _boxes: dict[bytes, Boxes] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, project: Project, today: date) -> Self:
        """The job on `today`, with one new line for each part, from its first source."""
        check_ready(project)
        order, parts = project.order, len(project.components)
        dates, demand = Dates.of(order, project.calendar, today), demand_of(order)
        check_releases_fit(order, demand.most)
        offers = Offers.of(project, dates)
        placed = in_turn(placed_supplies(project, dates, offers.supplies))
        queue = Queue.of(placed)
        offers = offers.with_committed(np.bincount(queue.part, queue.pieces, parts).astype(float))
        if order.releases:
            least = order.build_quantity or quantile(demand.pmf, FIRM)
            lots = offers.rules.select(np.arange(parts))
            queue = Queue.of(meant_for_releases(placed, offers, dates, lots, least))
        spent = sum(each.placed.spend for each in placed if each.placed) + sum(
            line.pieces * (line.unit_cost or 0)
            for _, _, line, at in order_lines(project)
            if at is None
        )
        share, buying = delay_correlation_of(project).share, Buying.at_once(offers.usual)
        costs = unit_cost(project), spent, _spent_on_ordering(project)
        return cls(order, dates, demand, offers, queue, buying, share, *costs)

    def with_buying(self, buying: Buying, fallbacks: tuple[Fallback, ...] = ()) -> Self:
        """The same job with other new lines and fallbacks."""
        return replace(self, buying=buying, fallbacks=fallbacks)

    @property
    def is_the_papers(self) -> bool:
        """Whether the paper's `TimingProblem` applies: one batch, charged alike for each day late.

        Lateness is then priced by the order's `daily_charge`, and `charges` is not read.
        """
        order = self.order
        staged = bool(self.stage_of.any())
        return not (order.releases or order.damages or order.partial_shipments or staged)

    @cached_property
    def lots(self) -> Lots:
        """A row for each part: its need, its stock, and the rules of its first source."""
        return self.offers.rules.select(np.arange(len(self.offers.usual)))

    @cached_property
    def new_lines(self) -> NewLines:
        """The lines of `buying`, sized by their suppliers' rules, less any that are needless."""
        later = self.queue.after(self.offers.part[self.buying.offer], self.buying)
        return NewLines.of(self.offers, self.buying, later, self.demand)

    @cached_property
    def uncovered(self) -> tuple[Supply, ...]:
        """The new lines and then the placed ones, each as it would be with no fallback."""
        lines, dates = self.new_lines, self.dates
        supplies = [self.offers.supplies[offer] for offer in lines.buying.offer.tolist()]
        later = np.diff(lines.part, prepend=-1) == 0
        waits, releases = lines.buying.waits, self.release_of[self.new]
        for row in np.flatnonzero(
            (np.bincount(lines.part)[lines.part] > 1) | waits | (releases > 0)
        ):
            supply = supplies[row]
            # A shipment for a later release, or one that waits, is a shipment of its own.
            apart = releases[row] or waits[row]
            together = (supply.box, releases[row], waits[row]) if apart else supply.box
            supplies[row] = replace(
                supply,
                box=("line", row) if isinstance(supply.box, int) else together,
                pinned=None if later[row] else supply.pinned,
                order_from=dates.firm_days[self.last_release[row]] if waits[row] else None,
            )
        return (*supplies, *self.queue.supplies)

    @cached_property
    def supplies(self) -> tuple[Supply, ...]:
        """The new lines and then the placed ones, with lead times that count the fallbacks."""
        supplies = list(self.uncovered)
        for each in self.fallbacks:
            supplies[each.covered] = each.covering(
                supplies[each.covered], self.offers.supplies[each.offer]
            )
        return tuple(supplies)

    @cached_property
    def new(self) -> Ints:
        """The numbers of the supplies that have yet to be ordered."""
        return np.arange(len(self.new_lines.part))

    @cached_property
    def part_of(self) -> Ints:
        """The row of each supply's part."""
        return np.append(self.new_lines.part, self.queue.part)

    @cached_property
    def stage_of(self) -> Ints:
        """The stage that needs each supply."""
        return np.array([supply.stage for supply in self.offers.supplies])[self.part_of]

    @cached_property
    def firm_quantity(self) -> int:
        """The units that the customer is all but sure to take."""
        return quantile(self.demand.pmf, FIRM)

    @cached_property
    def quantities(self) -> range:
        """The numbers of kits to choose from."""
        if self.allowed:
            return self.allowed
        if (fixed := self.order.build_quantity) is not None:
            return range(fixed, fixed + 1)
        least = max(self.order.min_quantity, self.firm_quantity)
        return range(least, max(self.demand.most, least) + 1)

    @cached_property
    def before(self) -> Floats:
        """For each supply, the pieces of its part that the kit takes first, the stock included."""
        lines = self.new_lines
        placed = self.queue.before(
            self.lots.on_hand, lines.part, lines.buying, lines.full.pieces[0]
        )
        return np.append(lines.rules.committed + lines.rules.on_hand, placed)

    @cached_property
    def most_pieces(self) -> Floats:
        """Each supply's pieces. A part's last new line has no limit."""
        lines = self.new_lines
        own = np.where(lines.buying.upto == ALL, np.inf, lines.full.pieces[0])
        return np.append(own, self.queue.pieces)

    @cached_property
    def needed_from(self) -> Ints:
        """The least quantity for which the kit waits for each supply."""
        return self.lots.select(self.part_of).kits_in(self.before) + 1

    def release_at(self, kits: Ints) -> Ints:
        """The release that the next kit is for, after so many `kits`."""
        return self.lots.starts.searchsorted(np.maximum(kits, 0), side="right") - 1

    @cached_property
    def release_of(self) -> Ints:
        """The first release that needs each supply."""
        return self.release_at(self.needed_from - 1)

    @cached_property
    def last_release(self) -> Ints:
        """The last release that each new line is ordered for."""
        return self.release_at(self.new_lines.buying.upto - 1)

    @cached_property
    def need_day(self) -> Ints:
        """The day on which each supply is first needed, counted from the first kit date."""
        return self.dates.need_days[self.release_of, self.stage_of]

    @cached_property
    def quotes(self) -> Ints:
        """Each supply's quoted lead time, in days."""
        return np.array([supply.quote for supply in self.supplies])

    @cached_property
    def box_of(self) -> Ints:
        """The number of each supply's box."""
        return numbered(supply.box for supply in self.supplies)

    @cached_property
    def supplier_of(self) -> Ints:
        """Numbers the supplier of each supply. The customer is never one of the others."""
        return numbered(supply.sender for supply in self.supplies)

    @cached_property
    def scheduled(self) -> Bools:
        """Whether each new line goes on its supplier's one order, whatever its date."""
        return self.offers.scheduled[self.new_lines.buying.offer]

    @cached_property
    def order_cost_of(self) -> Floats:
        """What an order for each new line costs."""
        return self.offers.order_costs[self.new_lines.buying.offer]

    @cached_property
    def order_group(self) -> Ints:
        """A number for each box, equal for those that share an order or would if dated alike."""
        keys: dict[int, set[Hashable]] = {}
        scheduling = {self.offers.supplies[x].sender for x in np.flatnonzero(self.offers.scheduled)}
        rows = zip(self.supplies, self.box_of.tolist(), self.release_of.tolist(), strict=True)
        for supply, box, release in rows:
            key: Hashable = supply.sender
            if placed := supply.placed:
                # A scheduled order's deliveries stay as independent as before it was placed.
                delivery = release if supply.sender in scheduling else 0
                key = placed.start if placed.received else ("order", placed.place.order, delivery)
            keys.setdefault(box, set()).add(key)
        # A box from several suppliers, or on several orders, travels alone.
        return numbered(each.pop() if len(each) == 1 else box for box, each in keys.items())

    @cached_property
    def wave(self) -> Ints:
        """A number for each box, equal for those that could be ordered on one day.

        They are for one release and have the same limits on their order day, so none would be held
        for long.
        """
        keys = np.zeros((self.box_of.max() + 1, 3), dtype=np.int64)
        bounds = [
            [(day or date.min).toordinal() for day in (supply.order_from, supply.order_by)]
            for supply in self.supplies[: len(self.new)]
        ]
        keys[self.box_of[self.new]] = np.column_stack([self.release_of[self.new], bounds])
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    @cached_property
    def barriers(self) -> Ints:
        """The quantities at which the timing cost may fall, which the search must not bound across.

        They are where a release begins, or where a supply comes to be needed and its part's spend
        does not show all that changes.
        """
        hidden = np.bincount(self.box_of)[self.box_of] > 1
        rules = self.new_lines.rules
        hidden[self.new] |= ((rules.tier_prices == 0) & np.isfinite(rules.tier_starts)).any(axis=1)
        hidden[len(self.new) :] = True
        releases = self.lots.starts[self.lots.starts > 0] + 1
        return np.union1d(self.needed_from[hidden & (self.needed_from > 1)], releases)

    def needed(self, quantity: int) -> Bools:
        """Whether the kit waits for each supply. As in the paper, buying no kits is no way out."""
        return self.needed_from <= max(quantity, 1)

    def backups(self, quantity: int) -> tuple[Ints, Ints]:
        """Pairs of a needed open line and a spare one that has the pieces to stand in."""
        first, second, upto, last_upto = self._backups
        stands_in = (self.needed_from[first] <= quantity) & (
            quantity <= np.minimum(upto, last_upto)
        )
        return first[stands_in], second[stands_in]

    def layout(self, quantity: int) -> bytes:
        """A fingerprint, equal for quantities whose releases wait for the same supplies."""
        releases = self.release_at(np.array([quantity - 1]))
        return b"".join(
            x.tobytes() for x in (self.needed(quantity), *self.backups(quantity), releases)
        )

    def boxes(self, quantity: int) -> Boxes:
        """The boxes for so many kits. The last layout's are kept, as a plan asks for them often."""
        found = self._boxes.get(layout := self.layout(quantity))
        if found is None:
            waits: dict[int, Floats] = {}
            for line, backup in zip(*(x.tolist() for x in self.backups(quantity)), strict=True):
                own, other = self.supplies[line], self.supplies[backup]
                assert own.placed
                assert other.placed
                wait = shifted(other.pmf, (other.placed.start - own.placed.start).days)
                waits[line] = quickest([waits.get(line, own.pmf), wait])
            found = self._packer.boxes(self.needed(quantity), waits)
            self._boxes.clear()
            self._boxes[layout] = found
        return found

    def purchase(self, quantity: int) -> Bought:
        """The pieces and cost of each new line for so many kits, as a table of one row."""
        return self.new_lines.buy(np.array([quantity]))

    def pieces(self, quantities: Ints) -> Floats:
        """The pieces of each supply, with a row for each quantity."""
        placed = np.tile(self.queue.pieces, (len(quantities), 1))
        return np.hstack([self.new_lines.buy(quantities).pieces, placed])

    def holding(self, quantity: int) -> Floats:
        """What each box costs to hold for a day. Stock, and all else not waited for, is free."""
        held = self.daily_rate * self.paid(np.array([quantity]))[0]
        return np.bincount(self.box_of, held).astype(np.float64)

    def paid(self, quantities: Ints) -> Floats:
        """The expected cost of each supply that the kit waits for, in a row for each quantity."""
        placed = np.tile(self._placed_spend, (len(quantities), 1))
        spend = np.hstack([self.new_lines.buy(quantities).paid, placed])
        return np.asarray(spend * (self.needed_from <= quantities.clip(1)[:, None]))

    @cached_property
    def charges(self) -> Floats:
        """The whole charge for one unit, by release and by the days that assembly starts late."""
        order, days = self.order, self.dates.days_late
        if not (terms := order.damages):
            return order.late_penalty * days
        share = terms.rate * np.ceil((days - terms.grace_days).clip(0) / terms.every_days)
        return np.asarray(order.late_penalty * days + (order.price or 0) * share.clip(0, terms.cap))

    @property
    def daily_rate(self) -> float:
        """The share of a part's price that holding it for a day costs."""
        return self.order.holding_rate / DAYS_A_YEAR

    @property
    def penalty(self) -> float:
        """About what shipping the whole order a day late costs. Without damages, it is exact."""
        return self.order.daily_charge * self.demand.mean

    @property
    def recovered(self) -> float:
        """The share of its cost that a spare part is worth: that of a finished unit."""
        return self.order.salvage / max(self.unit_cost, 1e-9)

    @cached_property
    def _backups(self) -> tuple[Ints, Ints, Ints, Ints]:
        """Each pair of an open line and its backup, with the most kits that each completes.

        The four arrays are the lines, the backups, the backups' kits and the lines' kits.
        """
        first, second = (each + len(self.new) for each in self.queue.backups())
        lots = self.lots.select(self.part_of[first])
        upto = lots.kits_in(self.before[first] + self.most_pieces[second])
        return first, second, upto, lots.kits_in(self.before[first] + self.most_pieces[first])

    @cached_property
    def _packer(self) -> Packer:
        # Once damages are capped, more delay is free. That must not be a reason to order later.
        capped = self.order.damages is not None and self.order.damages.cap is not None
        respect = self.order.respect_quotes or capped
        return Packer(self.supplies, self.box_of, self.need_day, self.dates, respect)

    @cached_property
    def _placed_spend(self) -> Floats:
        return np.array([each.placed.spend for each in self.queue.supplies if each.placed])


def _spent_on_ordering(project: Project) -> float:
    """The cost of placing all the orders that the job has recorded."""
    settings, parts, spent = project.supplier_settings(), project.parts(), 0.0
    for placed in project.purchase_orders:
        supplier = settings.get(name_key(placed.supplier))
        own = parts.get(placed.lines[0].part_id)
        costs = placed.order_cost, supplier and supplier.order_cost, project.order.order_cost
        if not (own and own.customer_supplied):
            spent += next(cost for cost in costs if isinstance(cost, float | int))
    return spent


def numbered(keys: Iterable[Hashable]) -> Ints:
    """Equal numbers for equal keys, counted from zero as they first appear."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def demand_of(order: CustomerOrder) -> Demand:
    """The distribution of the customer's final quantity, with the job's spread applied."""
    assert order.demand is not None
    pmf = demand_pmf(order.demand)
    if order.demand_spread != 1:
        demand = Demand(pmf)
        if demand.mean + order.demand_spread * (demand.most - demand.mean) > 2 * MAX_DEMAND:
            raise InputError(
                f"With this spread of demand, the quantity could run far past the limit of "
                f"{MAX_DEMAND:,} units. Lower the spread of demand."
            )
        [pmf] = scale_spreads([pmf], order.demand_spread)
    return Demand(pmf)
