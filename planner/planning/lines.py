"""A schedule, read part by part and order by order."""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import cache
from typing import Any

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast
from planner.forecast.scorecard import BAD_CASE
from planner.optimize.blame import blame
from planner.planning.schedule import Schedule
from planner.planning.supply import Supply
from planner.project import Component, Project
from planner.project.ordering import Place
from planner.project.supplier import Closure


class Status(StrEnum):
    TO_ORDER = "To order"
    PINNED = "Pinned"
    TO_ASK = "Ask the customer"
    ORDERED = "Ordered"
    RECEIVED = "Received"
    IN_STOCK = "In stock"
    NOT_BOUGHT = "Not bought"


@dataclass(frozen=True, eq=False)
class Delivery:
    """A supply under a schedule: a line to order, what is still due on a line, or a receipt.

    Attributes:
        number: Its place among the job's supplies.
        needed: The kit waits for it. If not, its risks are zero.
        deliver_by: The date to ask for, or the latest promise.
        needed_by, release: The day on which the kit first needs it, and for which release.
        spares: Of a new line, the pieces beyond the kits that it is ordered for.
        starts: The day from which a new line's quote runs. On a scheduled order it can be later
            than `order_date`.
        quote, closures: Of a new line, those of all that comes in its box.
        covers: It is a second source, for pieces of this delivery that may not come in time.
        safety_days: From the average arrival to the day on which it is needed.
        buffer_days: From the quoted or promised arrival to that day: the safety time that an ERP
            adds. An overdue line has none.
        risk: The chance that it misses that day.
        blame: Its share of the chance that its order comes last and late.
        money_at_risk: Its share, likewise, of the expected cost of delay.
    """

    number: int
    supply: Supply
    needed: bool
    pieces: float
    spend: float
    order_date: date
    deliver_by: date
    needed_by: date
    release: int = 0
    spares: float = 0.0
    starts: date | None = None
    quote: int = 0
    closures: tuple[Closure, ...] = ()
    covers: "Delivery | None" = None
    likely_arrival: date | None = None
    bad_case_arrival: date | None = None
    safety_days: float = 0.0
    buffer_days: int = 0
    risk: float = 0.0
    blame: float = 0.0
    money_at_risk: float = 0.0

    @property
    def place(self) -> Place:
        """Where it stands among the purchase orders. It must have been placed."""
        assert self.supply.placed
        return self.supply.placed.place

    @property
    def waits(self) -> bool:
        """It is to be ordered for the quantity that the customer has confirmed by then."""
        return self.supply.order_from is not None and self.supply.order_by is None

    @property
    def unit_cost(self) -> float:
        return float(f"{self.spend / self.pieces:.12g}") if self.pieces else 0.0


@dataclass(frozen=True, eq=False)
class Line:
    """One part.

    Attributes:
        component: The part, with the terms of the source that it is next bought from.
        deliveries: All that has been placed, then the lines to order, the next one first.
        spares: Pieces bought beyond the need. They are paid for and written off.
    """

    component: Component
    forecast: Forecast
    quote: int
    status: Status
    deliveries: tuple[Delivery, ...]
    stock_used: float
    spares: float

    @property
    def to_place(self) -> bool:
        return self.status in (Status.TO_ORDER, Status.PINNED, Status.TO_ASK)

    @property
    def new(self) -> list[Delivery]:
        return [each for each in self.deliveries if not each.supply.placed]

    @property
    def last(self) -> Delivery | None:
        """The next order or, if there is none, the last that was placed."""
        if self.to_place:
            return self.new[0]
        return max(self.deliveries, key=_recency, default=None)

    @property
    def critical(self) -> Delivery | None:
        """Of the deliveries that the kit waits for, the one with the least to spare."""
        needed = (each for each in self.deliveries if each.needed)
        return min(needed, key=lambda each: each.safety_days, default=None)

    @property
    def order_date(self) -> date | None:
        return self.last.order_date if self.last else None

    @property
    def deliver_by(self) -> date | None:
        return self.last.deliver_by if self.last else None

    @property
    def buy_quantity(self) -> float:
        return round(sum(each.pieces for each in self.deliveries), 9)

    @property
    def to_order(self) -> float:
        return round(float(sum(each.pieces for each in self.new)), 9)

    @property
    def spend(self) -> float:
        return float(sum(each.spend for each in self.deliveries))

    @property
    def spares_cost(self) -> float:
        return self.spend * self.spares / self.buy_quantity if self.buy_quantity else 0.0

    @property
    def safety_days(self) -> float:
        return self.critical.safety_days if self.critical else 0.0

    @property
    def buffer_days(self) -> int:
        return self.critical.buffer_days if self.critical else 0

    @property
    def risk(self) -> float:
        return max((each.risk for each in self.deliveries), default=0.0)

    @property
    def blame(self) -> float:
        return float(sum(each.blame for each in self.deliveries))

    @property
    def money_at_risk(self) -> float:
        return float(sum(each.money_at_risk for each in self.deliveries))


@dataclass(frozen=True, eq=False)
class NewOrder:
    """A purchase order that is still to place.

    Attributes:
        cost: That of placing it.
    """

    supplier: str
    order_date: date
    lines: tuple[Delivery, ...]
    cost: float

    @property
    def spend(self) -> float:
        return float(sum(line.spend for line in self.lines))

    @property
    def of_the_customer(self) -> bool:
        """It is no purchase order, but a request for the parts that the customer supplies."""
        return self.lines[0].supply.terms.customer_supplied


@dataclass(frozen=True, eq=False)
class Reserve:
    """A fallback as the order that it would be.

    Attributes:
        chance: That the line which it covers has not come by the order's date.
        cancels: That line is then to be cancelled, which its terms allow.
    """

    order: NewOrder
    chance: float
    cancels: bool

    @property
    def line(self) -> Delivery:
        return self.order.lines[0]


def _recency(delivery: Delivery) -> tuple[date, bool, date]:
    return delivery.order_date, delivery.supply.awaited, delivery.deliver_by


def deliveries_of(schedule: Schedule) -> list[Delivery]:
    inputs, quantity, dates = schedule.inputs, schedule.quantity, schedule.inputs.dates
    boxes, purchase, planned = inputs.boxes(quantity), inputs.purchase(quantity), schedule.planned
    needed, delivery_day = inputs.needed(quantity) & (quantity > 0), cache(dates.delivery_day)
    # Each of these has an entry for each supply. Arrivals are in days after the first kit date.
    lead_times, days = boxes.lead_times.select(inputs.box_of), planned[inputs.box_of]
    need_days, releases = inputs.need_day.tolist(), inputs.release_of.tolist()
    quoted = lead_times.arrivals(days, inputs.quotes)
    early = (lead_times.days_early(days) + inputs.need_day).tolist()
    likely, bad_case = (
        lead_times.arrivals(days, lead_times.days_with_risk(1 - level + 1e-12)).tolist()
        for level in (0.5, BAD_CASE)
    )
    risks = lead_times.late_by(days, inputs.need_day) * needed
    blames, money = (each.tolist() for each in _shares_of_delay(schedule))
    rules, covered = inputs.new_lines.rules, np.minimum(inputs.new_lines.buying.upto, quantity)
    spares = (rules.committed + purchase.pieces - rules.needed(covered[None]))[0].clip(0).round(6)
    date_at, placed_on = cache(dates.date_at), schedule.ordered

    deliveries = []
    for index, supply in enumerate(inputs.supplies):
        need, own = need_days[index], dict[str, Any]()
        if placed := supply.placed:
            terms = placed.pieces, placed.spend, placed.ordered_on, placed.promise
            buffer = need + dates.days_before_kit(
                placed.start if placed.received else placed.promise
            )
            if supply.awaited and placed.promise < dates.today:
                buffer = min(need - likely[index], 0)
        elif needed[index]:
            box = inputs.box_of[index]
            pieces, spend = (float(x[0, index]) for x in (purchase.pieces, purchase.spend))
            ordered, buffer = date_at(int(days[index])), need - int(quoted[index])
            own = {
                "spares": float(spares[index]),
                "starts": ordered,
                "quote": int(boxes.quotes[box]),
                "closures": boxes.closures[box],
            }
            asked = delivery_day(
                ordered, own["quote"], own["closures"], bool(placed_on[index] > days[index])
            )
            terms = round(pieces, 9), spend, date_at(int(placed_on[index])), asked
        else:
            continue
        if not needed[index]:
            deliveries.append(
                Delivery(index, supply, False, *terms, date_at(-need), releases[index])
            )
            continue
        deliveries.append(
            Delivery(
                index,
                supply,
                True,
                *terms,
                date_at(-need),
                releases[index],
                **own,
                likely_arrival=date_at(-likely[index]),
                bad_case_arrival=date_at(-bad_case[index]),
                safety_days=early[index],
                buffer_days=buffer,
                risk=float(risks[index]),
                blame=blames[index],
                money_at_risk=money[index],
            )
        )
    return deliveries


def _shares_of_delay(schedule: Schedule) -> tuple[Floats, Floats]:
    """Each supply's blame and money at risk: its order's, shared by the lines' own risks."""
    inputs, model, quantity = schedule.inputs, schedule.model, schedule.quantity
    batches, planned = model.batches(quantity, whole=True), schedule.timing.planned
    boxes = inputs.box_of[batches.supply]
    lead_times = inputs.boxes(quantity).lead_times.select(boxes)
    risks = lead_times.late_by(schedule.planned[boxes], batches.need_days)
    at_risk = np.bincount(model.batches(quantity).release, schedule.timing.delay_costs)
    blames, money = np.zeros((2, len(inputs.supplies)))
    for batch, outlook in enumerate(model.by_release(quantity).outlooks(planned, planned)):
        own = np.flatnonzero(batches.batch == batch)
        rows = outlook.orders.searchsorted(model.order_of[boxes[own]])
        shares = risks[own] / np.maximum(np.bincount(rows, risks[own])[rows], 1e-300)
        chances, days_late = blame(outlook)
        blames[batches.supply[own]] += chances[rows] * shares
        of_delay = days_late[rows] / (days_late.sum() or 1.0)
        money[batches.supply[own]] += at_risk[batches.release[batch]] * of_delay * shares
    if len(batches.starts) > 1:
        # One late line can be to blame for several releases, but the job is late only once.
        blames *= (1 - schedule.on_time_chance) / max(blames.sum(), 1e-300)
    return blames, money


def reserves_of(schedule: Schedule, deliveries: list[Delivery]) -> list[Reserve]:
    """The first to decide on comes first."""
    inputs, dates, found = schedule.inputs, schedule.inputs.dates, []
    if not inputs.fallbacks:
        return []
    by_number = {each.number: each for each in deliveries if each.needed}
    pieces, spends, _ = (
        x[0].tolist() for x in inputs.fallback_orders(np.array([schedule.quantity]))
    )
    for fallback, count, spend in zip(inputs.fallbacks, pieces, spends, strict=True):
        if covered := by_number.get(fallback.covered):
            supply, day = inputs.offers.supplies[fallback.offer], fallback.decide_on
            asked = dates.delivery_day(day, supply.quote, supply.closures)
            terms = round(count, 9), spend, day, asked, covered.needed_by, covered.release
            own: dict[str, Any] = {
                "quote": supply.quote,
                "closures": supply.closures,
                "covers": covered,
            }
            line = Delivery(covered.number, supply, False, *terms, **own)
            line = replace(line, buffer_days=(covered.needed_by - asked).days)
            order = NewOrder(
                supply.supplier, day, (line,), float(inputs.offers.order_costs[fallback.offer])
            )
            chance = fallback.chance(inputs.uncovered[fallback.covered], dates)
            found.append(Reserve(order, chance, fallback.cancels))
    return sorted(found, key=lambda each: each.order.order_date)


def lines_of(project: Project, schedule: Schedule, deliveries: list[Delivery]) -> list[Line]:
    inputs, quantity = schedule.inputs, schedule.quantity
    by_part: list[list[Delivery]] = [[] for _ in project.components]
    for delivery in sorted(deliveries, key=lambda x: date.min if x.supply.placed else x.order_date):
        by_part[delivery.supply.part].append(delivery)
    pinned = inputs.boxes(quantity).pinned[inputs.box_of]
    used = np.bincount(inputs.new_lines.part, inputs.purchase(quantity).stock_used[0])
    needed = inputs.lots.needed(np.array([quantity]))[0].tolist()
    lines = []
    for index, own in enumerate(by_part):
        new = next((each for each in own if not each.supply.placed), None)
        supply = inputs.offers.supplies[inputs.offers.usual[index]]
        if new:
            supply, status = new.supply, Status.PINNED if pinned[new.number] else Status.TO_ORDER
            status = Status.TO_ASK if supply.terms.customer_supplied else status
        elif own:
            status = Status.ORDERED if any(each.supply.awaited for each in own) else Status.RECEIVED
            if project.components[index].other_sources:
                supply = max(own, key=_recency).supply
        else:
            status = Status.IN_STOCK if quantity else Status.NOT_BOUGHT
        spares = max(round(sum(each.pieces for each in own) - needed[index], 6), 0.0)
        stock = round(float(used[index]), 6)
        lines.append(
            Line(supply.terms, supply.forecast, supply.quote, status, tuple(own), stock, spares)
        )
    return lines


def orders_of(schedule: Schedule, deliveries: list[Delivery]) -> list[NewOrder]:
    inputs, orders = schedule.inputs, dict[int, list[Delivery]]()
    for each in deliveries:
        if not each.supply.placed:
            orders.setdefault(schedule.model.purchase_order_of[each.number], []).append(each)
    return [
        NewOrder(
            lines[0].supply.supplier,
            lines[0].order_date,
            tuple(lines),
            float(inputs.order_cost_of[lines[0].number]),
        )
        for lines in orders.values()
    ]
