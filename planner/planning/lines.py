"""The schedule: for each part, what to order, when, and how safe that is."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

import numpy as np

from planner.forecast import Forecast
from planner.forecast.scorecard import BAD_CASE
from planner.optimize.blame import blame
from planner.optimize.model import Solution
from planner.planning.model import OrderModel
from planner.project import Component, Project


class Status(StrEnum):
    TO_ORDER = "To order"
    PINNED = "Pinned"
    ORDERED = "Ordered"
    RECEIVED = "Received"
    IN_STOCK = "In stock"
    NOT_BOUGHT = "Not bought"


@dataclass(frozen=True, eq=False)
class Line:
    """One part. If the kit waits for no order of it, its dates are None and its risks zero.

    Attributes:
        shipment: The same number for parts that arrive together.
        deliver_by: The date to ask for: the order date plus the quote, or the latest promise.
        safety_days: From the average arrival to the kit date.
        buffer_days: From the quoted arrival to the kit date: the safety time that an ERP adds.
        risk: The chance that it misses the kit date.
        blame: The chance that it comes last and late. Parts of one shipment share theirs.
        money_at_risk: Its share, likewise, of the expected cost of delay.
    """

    component: Component
    forecast: Forecast
    status: Status
    shipment: int
    quote: int
    buy_quantity: float = 0.0
    spend: float = 0.0
    spares: float = 0.0
    order_date: date | None = None
    deliver_by: date | None = None
    likely_arrival: date | None = None
    bad_case_arrival: date | None = None
    safety_days: float = 0.0
    buffer_days: int = 0
    risk: float = 0.0
    blame: float = 0.0
    money_at_risk: float = 0.0

    @property
    def to_place(self) -> bool:
        return self.status in (Status.TO_ORDER, Status.PINNED)

    @property
    def spares_cost(self) -> float:
        return self.spend * self.spares / self.buy_quantity if self.buy_quantity else 0.0


def lines_of(project: Project, model: OrderModel, solution: Solution) -> list[Line]:
    quantity, planned, dates = solution.quantity, solution.timing.planned, model.dates
    shipments, purchase = model.shipments(quantity), model.purchase(quantity)
    lead_times, bought = shipments.lead_times, model.bought(quantity)
    members = np.bincount(model.shipment_of, bought).clip(1)
    chances, days_late = blame(lead_times, planned)
    money = days_late * model.timing_problem(quantity).day_cost
    risks = lead_times.own_risks(planned)
    likely, bad_case = (lead_times.days_with_risk(1 - level + 1e-12) for level in (0.5, BAD_CASE))

    lines = []
    for index, (part, arrival) in enumerate(zip(project.components, model.arrivals, strict=True)):
        number = int(model.shipment_of[index])
        status = _status(part, quantity, bought[index], shipments.free[number])
        line = Line(
            part,
            arrival.forecast,
            status,
            number,
            arrival.quote,
            buy_quantity=round(float(purchase.pieces[0, index]), 6),
            spend=float(purchase.spend[0, index]),
            spares=round(float(purchase.spares[0, index]), 6),
        )
        if status in (Status.IN_STOCK, Status.NOT_BOUGHT):
            lines.append(line)
            continue
        ordered = part.ordered_on or part.received_on or dates.date_at(planned[number])
        quoted = ordered + timedelta(days=int(shipments.quotes[number]))
        lines.append(
            replace(
                line,
                order_date=ordered,
                deliver_by=part.promised_on if part.placed and part.promised_on else quoted,
                likely_arrival=dates.date_at(planned[number] - likely[number]),
                bad_case_arrival=dates.date_at(planned[number] - bad_case[number]),
                safety_days=float(planned[number] - lead_times.means[number]),
                buffer_days=dates.days_before_kit(ordered) - arrival.quote,
                risk=float(risks[number]),
                blame=float(chances[number] / members[number]),
                money_at_risk=float(money[number] / members[number]),
            )
        )
    return lines


def _status(part: Component, quantity: int, bought: bool, free: bool) -> Status:
    if part.placed and bought:
        return Status.RECEIVED if part.received_on else Status.ORDERED
    if not quantity:
        return Status.NOT_BOUGHT
    if not bought:
        return Status.IN_STOCK
    return Status.TO_ORDER if free else Status.PINNED
