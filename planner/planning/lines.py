"""The records that a plan shows: its deliveries, a line for each part, and the orders to place."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from planner.forecast import Forecast
from planner.planning.supply import Supply
from planner.project import Component
from planner.project.ordering import Place
from planner.project.supplier import Closure


class Status(StrEnum):
    """Where a part stands, in the words that the buyer sees."""

    TO_ORDER = "To order"
    PINNED = "Pinned"
    TO_ASK = "Ask the customer"
    ORDERED = "Ordered"
    RECEIVED = "Received"
    IN_STOCK = "In stock"
    NOT_BOUGHT = "Not bought"


@dataclass(frozen=True, eq=False)
class Delivery:
    """Pieces of one part under a plan: a line to order, the open rest of a line, or a receipt.

    Attributes:
        number: Its place among the job's supplies.
        needed: The kit waits for it. If not, its risks are zero.
        deliver_by: The date to ask for, or the latest promise.
        needed_by, release: The day on which the kit first needs it, and for which release.
        spares: Of a new line, the pieces beyond the kits that it is ordered for.
        starts: The day from which a new line's lead time runs. On a scheduled order it can be
            later than `order_date`.
        quote, closures: Of a new line, the quoted lead time and the closures of its whole box.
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
        """Whether it is to be ordered for the quantity that the customer has confirmed by then."""
        return self.supply.order_from is not None and self.supply.order_by is None

    @property
    def unit_cost(self) -> float:
        return float(f"{self.spend / self.pieces:.12g}") if self.pieces else 0.0


@dataclass(frozen=True, eq=False)
class Line:
    """One part under a plan: all its deliveries, its stock and its spares.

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
        """Whether an order for it, or a request to the customer, is still to be sent."""
        return self.status in (Status.TO_ORDER, Status.PINNED, Status.TO_ASK)

    @property
    def new(self) -> list[Delivery]:
        """The deliveries that are still to order."""
        return [each for each in self.deliveries if not each.supply.placed]

    @property
    def last(self) -> Delivery | None:
        """The next order or, if there is none, the last that was placed."""
        if self.to_place:
            return self.new[0]
        return max(self.deliveries, key=recency, default=None)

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
        """All the pieces bought for the job, whether placed or still to order."""
        return round(sum(each.pieces for each in self.deliveries), 9)

    @property
    def to_order(self) -> float:
        """The pieces still to order."""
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
        cost: What placing it costs.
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
        """Whether it is a request for parts that the customer supplies, and no purchase order."""
        return self.lines[0].supply.terms.customer_supplied


@dataclass(frozen=True, eq=False)
class Reserve:
    """A fallback as the buyer sees it: the order to place if a line has not come by its date.

    Attributes:
        chance: The chance that the line which it covers has not come by the order's date.
        cancels: That line is then to be cancelled, which its terms allow.
    """

    order: NewOrder
    chance: float
    cancels: bool

    @property
    def line(self) -> Delivery:
        return self.order.lines[0]


def recency(delivery: Delivery) -> tuple[date, bool, date]:
    """A sort key that puts the most recently ordered delivery last."""
    return delivery.order_date, delivery.supply.awaited, delivery.deliver_by
