"""The customer's order: its dates, quantity, price and penalties, and the buyer's rules for it."""

from datetime import date
from typing import Annotated, Self

from pydantic import Field, model_validator

from planner.limits import (
    MAX_QUOTED_DAYS,
    MAX_RELEASES,
    MAX_STAGES,
)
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
    Day,
    Many,
    Money,
    Number,
    Pieces,
    Record,
    Share,
    Units,
    Whole,
)

# The late penalty assumed until the buyer gives one, as a share of the price per day. It is the
# lower of the two that Song, Yano and Lerssrisuriya test.
DEFAULT_PENALTY_SHARE = 0.01

Spread = Annotated[Number, Field(ge=0, le=4)]


class CustomerOrder(Record):
    """The customer's order, with the buyer's rules for planning it.

    Money is for one finished unit. The first three fields are needed to plan.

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
        usual_buffer: The days that the buyer would add to every quoted lead time. The plan is
            compared with that.
        on_time_target: The least on-time chance to plan for.
        respect_quotes: Order no part later than its quoted lead time allows.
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
        """The late penalty in force, for a unit and a day: the buyer's, or else the default."""
        if self.tardiness_cost is not None:
            return self.tardiness_cost
        return 0.0 if self.damages else DEFAULT_PENALTY_SHARE * (self.price or 0.0)

    @property
    def daily_charge(self) -> float:
        """What each of a unit's first days late costs. It is an estimate if there are damages."""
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
        """The due date of each release, the next one first. Empty until there is a due date."""
        return (*(each.due_date for each in self.releases), self.due_date) if self.due_date else ()

    @model_validator(mode="after")
    def _terms_agree(self) -> Self:
        check_releases(self.releases, self.due_date)
        check_stages(self.stages)
        return self
