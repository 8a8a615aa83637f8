"""Where each part's pieces come from, and when they can arrive.

There is one rule. The money goes first: what is received or on order is used, then the stock, and
a new order tops up the rest. The kit, though, takes whatever is there soonest. So it waits for an
open line only if the stock, the receipts and the lines expected before it fall short.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast, forecast_components, scale_spread, still_waiting
from planner.forecast.pmf import quantile
from planner.names import name_key
from planner.planning.dates import Dates, all_closures, clock_from
from planner.planning.waits import AT_ONCE, shifted, slowest, stretched
from planner.project import Component, Project, Supplier
from planner.project.model import Closure
from planner.project.ordering import Place, line_at, order_lines, price_at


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
class Source:
    """Some pieces of a part: its next order, unless `placed` says otherwise.

    Attributes:
        pmf: The days that they take: from the order, or from `placed.start`.
        quote: Without one from the supplier, the median lead time.
        box: Equal for sources that arrive together.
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


def sources_of(project: Project, dates: Dates) -> tuple[Source, ...]:
    """Each part's next order, in the parts' order, and then all that has been placed."""
    coming = _as_ordered_anew(project, dict(enumerate(project.components)))
    return (*coming.values(), *_placed(project, dates, coming))


def _as_ordered_anew(project: Project, parts: dict[int, Component]) -> dict[int, Source]:
    settings = {name_key(each.name): each for each in project.suppliers}
    forecasts = forecast_components(project, list(parts.values()))
    distinct = {id(forecast.pmf): forecast.pmf for forecast in forecasts}
    spread = project.order.lead_time_spread
    scaled = {key: shifted(scale_spread(pmf, spread), 0) for key, pmf in distinct.items()}
    sources, unknown = {}, Supplier(name="")
    for (index, part), forecast in zip(parts.items(), forecasts, strict=True):
        supplier = settings.get(name_key(part.supplier), unknown)
        box: Hashable = index
        if part.shipment:
            box = ("label", name_key(part.shipment))
        elif supplier.ships_together:
            box = ("supplier", name_key(part.supplier))
        sources[index] = Source(
            index,
            part.supplier,
            forecast,
            scaled[id(forecast.pmf)],
            quantile(forecast.pmf, 0.5) if part.quoted_days is None else part.quoted_days,
            box,
            supplier.closures,
            part.pinned_date,
        )
    return sources


def _placed(project: Project, dates: Dates, coming: dict[int, Source]) -> list[Source]:
    boxes: dict[Hashable, dict[Place, Source]] = {}
    elsewhere: dict[Place, tuple[int, Component]] = {}
    lines = [entry for entry in order_lines(project) if entry[3] is not None]
    for place, order, _, index in lines:
        part = project.components[index or 0]
        if order.supplier and name_key(order.supplier) != name_key(part.supplier):
            # The buyer's estimate was of the usual supplier, if the part names one.
            own = None if part.supplier and part.quoted_days is not None else part.lead_time
            update = {"supplier": order.supplier, "lead_time": own}
            elsewhere[place] = index or 0, part.model_copy(update=update)
    others = _as_ordered_anew(project, dict(enumerate(part for _, part in elsewhere.values())))
    from_others = dict(zip(elsewhere, others.values(), strict=True))
    for place, order, line, index in lines:
        source = replace(from_others.get(place) or coming[index or 0], part=index or 0)
        promise = line.latest_promise or line.promised_on
        box = place if isinstance(source.box, int) else (source.box, order.ordered_on, promise)
        boxes.setdefault(box, {})[place] = source
    return [
        each for box, members in boxes.items() for each in _in_box(project, dates, box, members)
    ]


def _in_box(
    project: Project, dates: Dates, box: Hashable, members: dict[Place, Source]
) -> list[Source]:
    """The receipts and open rests of lines that were ordered and promised together."""
    ordered_on = project.purchase_orders[next(iter(members)).order].ordered_on
    # A quick part that travels with a slow one is not overdue until both are.
    quote = max(source.quote for source in members.values())
    closures = all_closures(source.closures for source in members.values())
    asked = dates.delivery_day(ordered_on, quote, closures)
    start = max(dates.today, ordered_on)
    sources, wait = [], None
    for place, source in members.items():
        line = line_at(project, place)
        first = line.promised_on or asked
        promise = line.latest_promise or first
        cost = line.unit_cost
        if cost is None:
            cost = price_at(project.components[source.part], line.quantity)
        rest = Placed(place, ordered_on, first, promise, line.still_due, cost, start, False)
        source = replace(source, closures=(), pinned=None)
        for receipt in filter(lambda receipt: receipt.quantity, line.receipts):
            came = replace(rest, pieces=receipt.quantity, start=receipt.on, received=True)
            sources.append(replace(source, pmf=AT_ONCE, box=receipt.on, placed=came))
        if line.still_due:
            if wait is None:
                pmf, clock = (
                    slowest([s.pmf for s in members.values()]),
                    clock_from(ordered_on, closures),
                )
                if promise != asked:
                    promised = clock.elapsed(np.array(0), np.array((promise - ordered_on).days))
                    pmf = shifted(pmf, int(promised) - quote)
                elapsed = (start - ordered_on).days
                wait = shifted(still_waiting(stretched(pmf, clock), elapsed), -elapsed)
            sources.append(replace(source, pmf=wait, box=("placed", box), placed=rest))
    return sources


def pieces_before(sources: Sequence[Source], on_hand: Floats) -> Floats:
    """For each source, the pieces of its part that the kit would take first, the stock included."""
    expected = {
        index: source.placed.start.toordinal() + source.pmf @ np.arange(len(source.pmf))
        for index, source in enumerate(sources)
        if source.placed
    }
    before, running = np.zeros(len(sources)), on_hand.copy()
    for index in sorted(expected, key=lambda index: (sources[index].awaited, expected[index])):
        source = sources[index]
        before[index] = running[source.part]
        running[source.part] += source.placed.pieces if source.placed else 0
    before[: len(on_hand)] = running
    return before
