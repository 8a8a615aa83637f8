"""A project: every input of one customer order's plan."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator

from planner.limits import (
    MAX_PARTS,
    MAX_PRICE_BREAKS,
    MAX_QUOTED_DAYS,
    MAX_RELEASES,
    MAX_SOURCES,
    MAX_STAGES,
)
from planner.names import name_key
from planner.project.calendar import Calendar
from planner.project.contract import (
    MAX_ASSEMBLY_DAYS,
    Damages,
    Release,
    Stage,
    check_releases,
    check_stages,
)
from planner.project.demand import Demand
from planner.project.fields import (
    MAX_MONEY,
    MAX_PIECES,
    Currency,
    Day,
    Many,
    Money,
    Name,
    Number,
    Pieces,
    Record,
    Share,
    Text,
    Units,
    Whole,
)
from planner.project.identities import part_ids, tied_to_parts
from planner.project.lead_time import Assumption, LeadTime
from planner.project.purchase_order import PurchaseOrder, check_orders
from planner.project.quote_terms import QuoteTerms
from planner.project.stored_history import StoredHistory

# The late penalty assumed until the buyer gives one, as a share of the price per day. It is the
# lower of the two that Song, Yano and Lerssrisuriya test.
DEFAULT_PENALTY_SHARE = 0.01
_LONGEST_CLOSURE = 120

Spread = Annotated[Number, Field(ge=0, le=4)]
# An order can be cut or cancelled free of charge until this many days before its promise.
CancelDays = Annotated[Whole, Field(ge=0, le=MAX_QUOTED_DAYS)] | Literal["never"]


class CustomerOrder(Record):
    """The customer's order. Money is per finished unit; the first three fields are needed to plan.

    Attributes:
        releases: The deliveries before the last. `demand` is the total, and the rest of it is due
            on `due_date`.
        firm_days: A release's quantity is final this many calendar days before its due date.
        partial_shipments: The customer accepts finished units as they are ready.
        assembly_days: Working days from a complete kit to shipment. `stages` take their place.
        salvage: What a unit that the customer does not take is worth; negative for a disposal fee.
        tardiness_cost: The late penalty per unit per day. It is added to any `damages`.
        holding_rate: The cost of holding stock for a year, as a share of its value.
        min_quantity: The fewest units that the contract allows us to build.
        shortage_cost: A penalty per unit that the customer wants and does not get.
        build_quantity: The quantity, if the buyer has pinned it.
        ordered_kits, ordered_demand: The plan's quantity and the average demand when the last
            order was placed. They bind nothing; they let the plan say how it has moved since.
        order_cost: The cost of placing and receiving one purchase order, whatever its size.
        usual_buffer: The days that the buyer would add to every quote, to compare the plan with.
        on_time_target: The least on-time chance to plan for.
        respect_quotes: Order no part later than its quote allows.
        demand_spread, lead_time_spread: Factors on each deviation from the mean.
    """

    due_date: Day | None = None
    demand: Demand | None = None
    price: Money | None = None
    releases: Annotated[Many[Release], Field(max_length=MAX_RELEASES - 1)] = ()
    firm_days: Annotated[Whole, Field(ge=0, le=MAX_QUOTED_DAYS)] | None = None
    partial_shipments: bool = False
    damages: Damages | None = None
    stages: Annotated[Many[Stage], Field(max_length=MAX_STAGES)] = ()
    assembly_days: Annotated[Whole, Field(ge=0, le=MAX_ASSEMBLY_DAYS)] = 0
    assembly_cost: Money = 0.0
    salvage: Annotated[Number, Field(ge=-MAX_MONEY, le=MAX_MONEY)] = 0.0
    tardiness_cost: Money | None = None
    holding_rate: Annotated[Number, Field(ge=0, le=10)] = 0.2
    min_quantity: Units = 0
    shortage_cost: Money = 0.0
    build_quantity: Units | None = None
    ordered_kits: Units | None = None
    ordered_demand: Pieces | None = None
    order_cost: Money = 0.0
    usual_buffer: Annotated[Whole, Field(ge=0, le=365)] | None = None
    on_time_target: Share | None = None
    respect_quotes: bool = True
    demand_spread: Spread = 1.0
    lead_time_spread: Spread = 1.0

    @property
    def late_penalty(self) -> float:
        """The tardiness cost in force: the buyer's, or else the default."""
        if self.tardiness_cost is not None:
            return self.tardiness_cost
        return 0.0 if self.damages else DEFAULT_PENALTY_SHARE * (self.price or 0.0)

    @property
    def daily_charge(self) -> float:
        """About what a unit's first days of delay cost, each: the penalty and the damages."""
        terms = self.damages
        return self.late_penalty + (
            terms.rate * (self.price or 0) / terms.every_days if terms else 0
        )

    @property
    def stage_days(self) -> tuple[int, ...]:
        """The working days of each stage of assembly. Without stages, there is one."""
        return tuple(stage.days for stage in self.stages) or (self.assembly_days,)

    @property
    def due_dates(self) -> tuple[date, ...]:
        """Of each release, the next one first. Empty until the order has a due date."""
        return (*(each.due_date for each in self.releases), self.due_date) if self.due_date else ()

    @model_validator(mode="after")
    def _terms_agree(self) -> Self:
        check_releases(self.releases, self.due_date)
        check_stages(self.stages)
        return self


class PriceBreak(Record):
    """Every piece costs `unit_cost` on an order of at least `quantity` pieces."""

    quantity: Pieces
    unit_cost: Money


class Source(Record):
    """One way to buy a part: a supplier, with its price, lot sizes and quoted lead time.

    Attributes:
        supplier_part: The supplier's own number for the part.
        supplier_stock: The pieces that a distributor had on its shelf.
        lead_time: The buyer's own forecast of it.
        cancel_days: Outranks the supplier's.
    """

    supplier: Text = ""
    supplier_part: Text = ""
    unit_cost: Money | None = None
    quoted_days: Annotated[Whole, Field(ge=0, le=MAX_QUOTED_DAYS)] | None = None
    min_order: Pieces = 0.0
    pack_size: Annotated[Number, Field(ge=1e-6, le=MAX_PIECES)] = 1.0
    price_breaks: Annotated[Many[PriceBreak], Field(max_length=MAX_PRICE_BREAKS)] = ()
    supplier_stock: Pieces | None = None
    lead_time: LeadTime | None = None
    cancel_days: CancelDays | None = None

    @property
    def source_id(self) -> str:
        """Tells it from the part's other sources, of which no two have the same supplier."""
        return name_key(self.supplier)

    def price_at(self, pieces: float) -> float:
        """What a piece costs on an order of this many."""
        reached = [each for each in self.price_breaks if pieces * (1 + 1e-12) >= each.quantity]
        if not reached:
            return self.unit_cost or 0.0
        return max(reached, key=lambda each: (each.quantity, each.unit_cost)).unit_cost


class Usage(Record):
    """What a job needs of a part, wherever it is bought.

    Attributes:
        per_unit: Pieces in one finished unit. It is 0 for a part that only setting up uses.
        scrap: Extra pieces to allow for, as a share of those needed.
        extra_pieces: Pieces used up in setting up, once for each release.
        shipment: Parts with the same label are ordered and arrive together.
        stage: The stage of assembly at whose start it is needed. By default the first.
        customer_supplied: The customer sends it. It costs nothing, but the kit waits for it.
    """

    part: Name
    description: Text = ""
    per_unit: Annotated[Number, Field(ge=0, le=1e6)] = 1.0
    on_hand: Pieces = 0.0
    scrap: Share = 0.0
    extra_pieces: Pieces = 0.0
    shipment: Text = ""
    stage: Text = ""
    customer_supplied: bool = False

    @model_validator(mode="after")
    def _is_needed(self) -> Self:
        if self.per_unit < 1e-6 and (self.per_unit or not self.extra_pieces):
            raise ValueError(
                "the quantity per unit must be at least 0.000001, or 0 with extra pieces"
            )
        return self


class BillLine(Source, Usage):
    """What a bill of materials can say about a part: its use, and its sources.

    Attributes:
        other_sources: Further ways to buy it. Its own fields are its first source.
    """

    other_sources: Annotated[Many[Source], Field(max_length=MAX_SOURCES)] = ()

    @field_validator("other_sources", mode="before")
    @classmethod
    def _without_the_first(cls, sources: object, known: ValidationInfo) -> object:
        """An edit that moves the part to one of its other suppliers replaces that source."""
        if not isinstance(sources, tuple):
            return sources
        own = name_key(known.data.get("supplier", ""))
        return tuple(s for s in sources if not isinstance(s, Source) or s.source_id != own)

    @field_validator("other_sources")
    @classmethod
    def _one_for_each_supplier(
        cls, sources: tuple[Source, ...], known: ValidationInfo
    ) -> tuple[Source, ...]:
        seen = {name_key(known.data.get("supplier", ""))}
        for source in sources:
            if not source.source_id:
                raise ValueError("each must name its supplier")
            if source.source_id in seen:
                raise ValueError(f"{source.supplier} is a source twice; keep one entry")
            seen.add(source.source_id)
        return sources


class Component(BillLine):
    """A part of the job. It can be saved without a cost or quote, but not planned.

    Attributes:
        id: Stays the same when the part is renamed, moved or bought elsewhere. Its job gives it.
        source: The supplier, if the buyer has fixed it. If not, the plan chooses.
        pinned_date: The buyer's choice of date for its next order.
        as_read: What the uploaded bills said. A value that differs from it was typed by the buyer.
    """

    id: Text = ""
    source: Text = ""
    pinned_date: Day | None = None
    as_read: BillLine | None = None

    @property
    def cost_of_stock(self) -> float:
        """What a piece on hand is charged at: the listed price of the first source that has one."""
        if self.customer_supplied or self.unit_cost is not None:
            return 0.0 if self.customer_supplied else self.unit_cost or 0.0
        return next((x.unit_cost for x in self.other_sources if x.unit_cost is not None), 0.0)

    def as_bought(self) -> list["Component"]:
        """The part once for each source, with that source's terms for its own."""
        if self.customer_supplied:
            free = {"unit_cost": 0.0, "min_order": 0.0, "price_breaks": (), "other_sources": ()}
            return [self.model_copy(update=free | {"supplier": self.supplier or "The customer"})]
        others = (
            {**dict(source), "shipment": "", "other_sources": ()} for source in self.other_sources
        )
        return [self, *(self.model_copy(update=terms) for terms in others)]

    def bought_from(self, supplier: str) -> "Component":
        """With this supplier's terms or, if it is not among the sources, the first source's."""
        if not (self.other_sources or self.customer_supplied):
            return self
        ways, key = self.as_bought(), name_key(supplier)
        return next((each for each in ways if each.source_id == key), ways[0])

    @property
    def reference(self) -> dict[str, str]:
        """The fields with which an order line names it."""
        return {"part": self.part, "part_id": self.id}


def with_ids(parts: Sequence[Component]) -> tuple[Component, ...]:
    return tuple(
        part if part.id == each else part.model_copy(update={"id": each})
        for part, each in zip(parts, part_ids(parts), strict=True)
    )


class Closure(Record):
    """Days on which a supplier is closed, both ends included."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    first: Day = Field(validation_alias="from", serialization_alias="from")
    last: Day = Field(validation_alias="to", serialization_alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not 0 <= (self.last - self.first).days < _LONGEST_CLOSURE:
            raise ValueError(
                f"a closure from {self.first} to {self.last} must end on or after its first day, "
                f"and last at most {_LONGEST_CLOSURE} days"
            )
        return self


class Supplier(Record):
    """Settings that hold for all of a supplier's parts.

    Attributes:
        history_name: The name under which the history knows this supplier.
        order_cost: Outranks the job's.
        schedules: It takes one order with several delivery dates, and applies its minimums and
            price breaks to the total.
        cancel_days: Until how many days before its promise an order can be cut free of charge.
    """

    name: Text
    lead_time: LeadTime | None = None
    ships_together: bool = False
    history_name: Text = ""
    order_cost: Money | None = None
    schedules: bool = False
    cancel_days: CancelDays | None = None
    closures: Annotated[Many[Closure], Field(max_length=50)] = ()


class Project(Record):
    """Everything that the project file holds.

    Attributes:
        id: Tells this job's calendar events from any other's, whatever it is renamed to.
        status: A "quote" is not an order yet. It buys nothing, and takes no stock.
        made_up: The data is the built-in example's, and pages say so.
        ignored_rows: Rows of the history that the buyer has dropped from the forecast.
        stock_is_shared: What its parts have on hand is its share of a shelf that other jobs use.
    """

    format: Literal[3] = 3
    id: Text = ""
    name: Name = "Untitled project"
    status: Literal["order", "quote"] = "order"
    made_up: bool = False
    currency: Currency = "$"
    order: CustomerOrder = CustomerOrder()
    quote: QuoteTerms = QuoteTerms()
    calendar: Calendar = Calendar()
    components: Annotated[Many[Component], Field(max_length=MAX_PARTS)] = ()
    suppliers: Annotated[Many[Supplier], Field(max_length=MAX_PARTS)] = ()
    purchase_orders: Many[PurchaseOrder] = ()
    assumption: Assumption = Assumption()
    history: StoredHistory | None = None
    ignored_rows: Many[Whole] = ()
    stock_is_shared: bool = False

    @property
    def under_way(self) -> bool:
        return bool(self.purchase_orders)

    @property
    def is_quote(self) -> bool:
        return self.status == "quote"

    def supplier_settings(self) -> dict[str, Supplier]:
        """By `name_key`."""
        return {name_key(each.name): each for each in self.suppliers}

    def parts(self) -> dict[str, Component]:
        """By their ids."""
        return {part.id: part for part in self.components}

    def rows(self) -> dict[str, int]:
        """Each part's position, by its id."""
        return {part.id: row for row, part in enumerate(self.components)}

    @field_validator("components")
    @classmethod
    def _with_ids(cls, parts: tuple[Component, ...]) -> tuple[Component, ...]:
        return with_ids(parts)

    @field_validator("purchase_orders")
    @classmethod
    def _tied_to_parts(
        cls, orders: tuple[PurchaseOrder, ...], known: ValidationInfo
    ) -> tuple[PurchaseOrder, ...]:
        check_orders(orders)
        if orders and known.data.get("status") == "quote":
            raise ValueError("a job with purchase orders cannot be a quote, which orders nothing")
        return tied_to_parts(orders, known.data.get("components", ()))

    @field_validator("suppliers")
    @classmethod
    def _listed_once(cls, suppliers: tuple[Supplier, ...]) -> tuple[Supplier, ...]:
        seen = set()
        for supplier in suppliers:
            if name_key(supplier.name) in seen:
                raise ValueError(f"{supplier.name} is listed twice; keep one entry")
            seen.add(name_key(supplier.name))
        return suppliers
