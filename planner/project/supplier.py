"""A supplier's terms, which hold for all of its parts."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from planner import wording
from planner.limits import (
    MAX_QUOTED_DAYS,
)
from planner.project.fields import (
    Day,
    Many,
    Money,
    Record,
    Text,
    Whole,
)
from planner.project.lead_time import LeadTime

_LONGEST_CLOSURE = 120

# An order can be cut or cancelled free of charge until this many days before its promise.
CancelDays = Annotated[Whole, Field(ge=0, le=MAX_QUOTED_DAYS)] | Literal["never"]


class Closure(Record):
    """Days on which a supplier is closed, both ends included."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    first: Day = Field(validation_alias="from", serialization_alias="from")
    last: Day = Field(validation_alias="to", serialization_alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not 0 <= (self.last - self.first).days < _LONGEST_CLOSURE:
            raise ValueError(
                f"a closure from {wording.day(self.first)} to {wording.day(self.last)} must end on "
                f"or after its first day, and last at most {_LONGEST_CLOSURE} days"
            )
        return self


class Supplier(Record):
    """Settings that hold for all of a supplier's parts.

    Attributes:
        history_name: The name under which the history knows this supplier.
        order_cost: The cost of placing one order with it. It outranks the job's.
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
