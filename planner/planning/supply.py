"""Where each part's pieces come from, and when they can arrive.

There is one rule. The money goes first: what is received or on order is used, then the stock, and
a new order tops up the rest. The kit, though, takes whatever is there soonest. So it waits for an
open line only if the stock, the receipts and the lines expected before it fall short.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast, forecast_components, scale_spreads, still_waiting
from planner.forecast.pmf import quantile, slowest
from planner.names import name_key
from planner.planning.dates import Dates, all_closures, clock_from
from planner.planning.waits import AT_ONCE, shifted, stretched
from planner.project import Component, OrderLine, Project, PurchaseOrder, Supplier
from planner.project.model import Closure
from planner.project.ordering import Place, line_at, order_lines


@dataclass(frozen=True, eq=False)
class Placed:
    """A receipt, or what is still due on an order line.

    Attributes:
        start: The day of the receipt, or that from which the remaining wait counts.
    """

    place: Place
    ordered_on: date
    first_promise: date
    promise: date
    pieces: float
    unit_cost: float
    start: date
    received: bool

    @property
    def spend(self) -> float:
        return self.pieces * self.unit_cost


@dataclass(frozen=True, eq=False)
class Supply:
    """Some pieces of a part: its next order, unless `placed` says otherwise.

    Attributes:
        part: The part's row in the project, and in `Lots`.
        pmf: The days that they take: from the order, or from `placed.start`.
        quote: Without one from the supplier, the median lead time.
        box: Equal for supplies that arrive together.
        closures: Those still to be allowed for. A placed order's wait includes them.
    """

    part: int
    supplier: str
    forecast: Forecast
    pmf: Floats
    quote: int
    box: Hashable
    closures: tuple[Closure, ...]
    pinned: date | None = None
    placed: Placed | None = None

    @property
    def awaited(self) -> bool:
        return self.placed is not None and not self.placed.received


def supplies_of(project: Project, dates: Dates) -> tuple[Supply, ...]:
    """Each part's next order, in the parts' order, and then all that has been placed."""
    coming = _as_ordered_anew(project, project.components)
    return (*coming, *_placed(project, dates, coming))


def _as_ordered_anew(project: Project, parts: Sequence[Component]) -> list[Supply]:
    settings = project.supplier_settings()
    forecasts = forecast_components(project, parts)
    distinct = {id(forecast.pmf): forecast.pmf for forecast in forecasts}
    spread = scale_spreads(list(distinct.values()), project.order.lead_time_spread)
    scaled = {key: shifted(pmf, 0) for key, pmf in zip(distinct, spread, strict=True)}
    supplies, unknown = [], Supplier(name="")
    for index, (part, forecast) in enumerate(zip(parts, forecasts, strict=True)):
        supplier = settings.get(name_key(part.supplier), unknown)
        box: Hashable = index
        if part.shipment:
            box = ("label", name_key(part.shipment))
        elif supplier.ships_together:
            box = ("supplier", name_key(part.supplier))
        quote = quantile(forecast.pmf, 0.5) if part.quoted_days is None else part.quoted_days
        terms = scaled[id(forecast.pmf)], quote, box, supplier.closures, part.pinned_date
        supplies.append(Supply(index, part.supplier, forecast, *terms))
    return supplies


def _placed(project: Project, dates: Dates, coming: list[Supply]) -> list[Supply]:
    lines = [(at, order, line, i) for at, order, line, i in order_lines(project) if i is not None]
    unusual = {
        place: part.model_copy(update=terms)
        for place, order, line, index in lines
        if (terms := _own_terms(part := project.components[index], coming[index], order, line))
    }
    anew = _as_ordered_anew(project, list(unusual.values()))
    own = dict(zip(unusual, anew, strict=True))
    boxes: dict[Hashable, dict[Place, Supply]] = {}
    for place, order, line, index in lines:
        supply = replace(own.get(place, coming[index]), part=index)
        promise = line.latest_promise or line.promised_on
        box = place if isinstance(supply.box, int) else (supply.box, order.ordered_on, promise)
        boxes.setdefault(box, {})[place] = supply
    waits: dict[Hashable, Floats] = {}
    return [x for box, alike in boxes.items() for x in _in_box(project, dates, box, alike, waits)]


def _own_terms(
    part: Component, usual: Supply, order: PurchaseOrder, line: OrderLine
) -> dict[str, object]:
    """Where a line was not bought as its part usually is, so that it needs its own forecast."""
    terms: dict[str, object] = {}
    if order.supplier and name_key(order.supplier) != name_key(part.supplier):
        terms["supplier"] = order.supplier
        if part.supplier and part.quoted_days is not None:
            terms["lead_time"] = None  # The buyer's estimate was of the usual supplier.
    if line.quoted_days not in (None, part.quoted_days):
        terms["quoted_days"] = line.quoted_days
    # Sent from a shelf, it has none of the factory's long delays.
    promised = ((line.promised_on or date.max) - order.ordered_on).days
    if 2 * promised < (line.quoted_days or usual.quote) and usual.forecast.basis != "buyer":
        terms["quoted_days"] = promised
    return terms


def _in_box(
    project: Project,
    dates: Dates,
    box: Hashable,
    members: dict[Place, Supply],
    waits: dict[Hashable, Floats],
) -> Iterator[Supply]:
    """The receipts and open rests of lines that were ordered and promised together.

    `waits` remembers each remaining wait, which many lines have in common.
    """
    ordered_on = project.purchase_orders[next(iter(members)).order].ordered_on
    # A quick part that travels with a slow one is not overdue until both are.
    quote = max(supply.quote for supply in members.values())
    closures = all_closures(supply.closures for supply in members.values())
    asked, start = dates.delivery_day(ordered_on, quote, closures), max(dates.today, ordered_on)

    pmfs = {id(supply.pmf): supply.pmf for supply in members.values()}

    def wait(promise: date, earlier: date | None = None) -> Floats:
        """A promise that was broken after an `earlier` one is no reason to expect it any sooner."""
        if (key := (*pmfs, quote, closures, ordered_on, promise, earlier)) in waits:
            return waits[key]
        if earlier:
            return waits.setdefault(key, slowest([wait(promise), wait(earlier)]))
        pmf = slowest([supply.pmf for supply in members.values()])
        clock, elapsed = clock_from(ordered_on, closures), (start - ordered_on).days
        moved = int(clock.elapsed(np.array(0), np.array((promise - ordered_on).days))) - quote
        # From the end of the quote to the open day that was asked for, a promise is no news.
        if moved * (promise - asked).days > 0:
            pmf = shifted(pmf, moved)
        waits[key] = shifted(still_waiting(stretched(pmf, clock), elapsed), -elapsed)
        return waits[key]

    for place, supply in members.items():
        line, supply = line_at(project, place), replace(supply, closures=(), pinned=None)
        first, cost = line.promised_on or asked, line.unit_cost
        if cost is None:
            cost = project.components[supply.part].price_at(line.quantity)
        promise = line.latest_promise or first
        rest = Placed(place, ordered_on, first, promise, line.still_due, cost, start, False)
        for receipt in filter(lambda receipt: receipt.quantity, line.kept_receipts()):
            came = replace(rest, pieces=receipt.quantity, start=receipt.on, received=True)
            yield replace(supply, pmf=AT_ONCE, box=receipt.on, placed=came)
        if line.still_due:
            promise = line.expected_by(promise, quote)
            broken_twice = first < promise < dates.today and not line.rejections
            pmf = wait(promise, first) if broken_twice else wait(promise)
            yield replace(supply, pmf=pmf, box=("placed", box), placed=rest)


def pieces_before(supplies: Sequence[Supply], on_hand: Floats) -> Floats:
    """For each supply, the pieces of its part that the kit would take first, the stock included."""
    queues: dict[int, list[tuple[int, Placed]]] = {}
    for index, supply in enumerate(supplies):
        if supply.placed:
            queues.setdefault(supply.part, []).append((index, supply.placed))

    def turn(entry: tuple[int, Placed]) -> tuple[bool, float]:
        pmf, placed = supplies[entry[0]].pmf, entry[1]
        return not placed.received, placed.start.toordinal() + float(pmf @ np.arange(len(pmf)))

    before, running = np.zeros(len(supplies)), on_hand.copy()
    for part, queue in queues.items():
        for index, placed in sorted(queue, key=turn) if len(queue) > 1 else queue:
            before[index] = running[part]
            running[part] += placed.pieces
    new = [index for index, supply in enumerate(supplies) if not supply.placed]
    before[new] = running[[supplies[index].part for index in new]]
    return before
