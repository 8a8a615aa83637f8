"""A schedule, read part by part and order by order."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cache

import numpy as np

from planner.arrays import Floats
from planner.forecast import Forecast
from planner.forecast.scorecard import BAD_CASE
from planner.optimize.blame import blame
from planner.planning.schedule import Schedule
from planner.planning.supply import Supply
from planner.project import Component, Project
from planner.project.ordering import Place


class Status(StrEnum):
    TO_ORDER = "To order"
    PINNED = "Pinned"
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
        safety_days: From the average arrival to the kit date.
        buffer_days: From the quoted or promised arrival to the kit date: the safety time that an
            ERP adds. An overdue line has none.
        risk: The chance that it misses the kit date.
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
    def unit_cost(self) -> float:
        return float(f"{self.spend / self.pieces:.12g}") if self.pieces else 0.0


@dataclass(frozen=True, eq=False)
class Line:
    """One part.

    Attributes:
        deliveries: All that has been placed, then the next order if there is one.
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
        return self.status in (Status.TO_ORDER, Status.PINNED)

    @property
    def last(self) -> Delivery | None:
        """The next order or, if there is none, the last that was placed."""
        if self.to_place:
            return self.deliveries[-1]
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
        return self.deliveries[-1].pieces if self.to_place else 0.0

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


def _recency(delivery: Delivery) -> tuple[date, bool, date]:
    return delivery.order_date, delivery.supply.awaited, delivery.deliver_by


def deliveries_of(schedule: Schedule) -> list[Delivery]:
    inputs, quantity, dates = schedule.inputs, schedule.quantity, schedule.inputs.dates
    boxes, purchase, planned = inputs.boxes(quantity), inputs.purchase(quantity), schedule.planned
    needed, delivery_day = inputs.needed(quantity) & (quantity > 0), cache(dates.delivery_day)
    # Each of these has an entry for each supply. Arrivals are in days after the kit date.
    lead_times, days = boxes.lead_times.select(inputs.box_of), planned[inputs.box_of]
    quoted, early = lead_times.arrivals(days, inputs.quotes), lead_times.days_early(days).tolist()
    likely, bad_case = (
        lead_times.arrivals(days, lead_times.days_with_risk(1 - level + 1e-12)).tolist()
        for level in (0.5, BAD_CASE)
    )
    risks = lead_times.own_risks(days) * needed
    blames, money = (each.tolist() for each in _shares_of_delay(schedule, risks))
    date_at = cache(dates.date_at)

    deliveries = []
    for index, supply in enumerate(inputs.supplies):
        if placed := supply.placed:
            terms = placed.pieces, placed.spend, placed.ordered_on, placed.promise
            buffer = dates.days_before_kit(placed.start if placed.received else placed.promise)
            if supply.awaited and placed.promise < dates.today:
                buffer = min(-likely[index], 0)
        elif needed[index]:
            box = inputs.box_of[index]
            pieces, spend = (float(x[0, supply.part]) for x in (purchase.pieces, purchase.spend))
            ordered, buffer = date_at(int(days[index])), -int(quoted[index])
            asked = delivery_day(ordered, int(boxes.quotes[box]), boxes.closures[box])
            terms = round(pieces, 9), spend, ordered, asked
        else:
            continue
        if not needed[index]:
            deliveries.append(Delivery(index, supply, False, *terms, dates.kit))
            continue
        deliveries.append(
            Delivery(
                index,
                supply,
                True,
                *terms,
                dates.kit,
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


def _shares_of_delay(schedule: Schedule, risks: Floats) -> tuple[Floats, Floats]:
    """Each supply's blame and money at risk: its order's, shared by the lines' own `risks`."""
    problem, order_of = schedule.problem, schedule.model.order_of[schedule.inputs.box_of]
    shares = risks / np.maximum(np.bincount(order_of, risks)[order_of], 1e-300)
    chances, days_late = blame(problem.lead_times, schedule.timing.planned)
    money = schedule.delay_cost * days_late / max(days_late.sum(), 1e-300)
    return chances[order_of] * shares, money[order_of] * shares


def lines_of(project: Project, schedule: Schedule, deliveries: list[Delivery]) -> list[Line]:
    inputs, quantity = schedule.inputs, schedule.quantity
    by_part: list[list[Delivery]] = [[] for _ in project.components]
    for delivery in sorted(deliveries, key=lambda each: not each.supply.placed):
        by_part[delivery.supply.part].append(delivery)
    pinned = inputs.boxes(quantity).pinned[inputs.box_of]
    used = inputs.purchase(quantity).stock_used[0]
    usual = {supply.part: supply for supply in reversed(inputs.supplies) if not supply.placed}
    lines = []
    for index, (part, own) in enumerate(zip(project.components, by_part, strict=True)):
        if not own:
            status = Status.IN_STOCK if quantity else Status.NOT_BOUGHT
        elif not own[-1].supply.placed:
            status = Status.PINNED if pinned[own[-1].number] else Status.TO_ORDER
        else:
            status = Status.ORDERED if any(each.supply.awaited for each in own) else Status.RECEIVED
        spares = sum(each.pieces for each in own) - quantity * float(inputs.lots.need[index])
        supply = usual[index]
        stock, spares = round(float(used[index]), 6), max(round(spares, 6), 0.0)
        lines.append(Line(part, supply.forecast, supply.quote, status, tuple(own), stock, spares))
    return lines


def orders_of(schedule: Schedule, deliveries: list[Delivery]) -> list[NewOrder]:
    """The next one first."""
    inputs = schedule.inputs
    orders: dict[tuple[int, int], list[Delivery]] = {}
    for each in deliveries:
        if not each.supply.placed:
            key = (
                schedule.model.order_of[inputs.box_of[each.number]],
                inputs.supplier_of[each.number],
            )
            orders.setdefault(key, []).append(each)
    found = [
        NewOrder(
            lines[0].supply.supplier,
            lines[0].order_date,
            tuple(lines),
            float(inputs.order_cost_of[lines[0].number]),
        )
        for lines in orders.values()
    ]
    return sorted(found, key=lambda order: (order.order_date, -order.spend))
