"""The terms of a quote to a customer, and what is remembered of it once it is won."""

from typing import Annotated

from pydantic import Field, field_validator

from planner.limits import MAX_DEMAND, MAX_QUOTE_QUANTITIES
from planner.project.fields import Many, Number, Record, Text, Whole

# A forecast says nothing that can be relied on beyond this.
_SUREST = 0.999


class Won(Record):
    """The row of a quote that the customer ordered. `material_cost` is for all of its units."""

    quantity: Annotated[Whole, Field(ge=1, le=MAX_DEMAND)]
    material_cost: Annotated[Number, Field(ge=0)]


class QuoteTerms(Record):
    """The buyer's choices for a quote.

    Attributes:
        margin: The share of the price that is not cost.
        chance: The chance with which the ship dates are to be kept.
        count_stock: Pieces on hand need not be bought or waited for.
        valid_days: For how many calendar days the customer may accept it.
    """

    quantities: Many[Whole] = ()
    margin: Number = 0.25
    chance: Number = 0.95
    count_stock: bool = True
    customer: Text = ""
    valid_days: Annotated[Whole, Field(ge=1, le=365)] = 30
    won: Won | None = None

    @field_validator("quantities")
    @classmethod
    def _each_once(cls, quantities: tuple[int, ...]) -> tuple[int, ...]:
        if len(quantities) > MAX_QUOTE_QUANTITIES:
            raise ValueError(f"{len(quantities)} are given; give at most {MAX_QUOTE_QUANTITIES}")
        for each in quantities:
            if not 1 <= each <= MAX_DEMAND:
                raise ValueError(
                    f"a quantity of {each:,} cannot be quoted; give 1 to {MAX_DEMAND:,} units"
                )
            if quantities.count(each) > 1:
                raise ValueError(f"the quantity {each:,} is repeated; give it once")
        return tuple(sorted(quantities))

    @field_validator("margin")
    @classmethod
    def _leaves_a_cost(cls, margin: float) -> float:
        if not 0 <= margin < 1:
            raise ValueError(
                f"a margin of {100 * margin:,g}% gives no price; it is a share of the price, "
                "at least 0% and below 100%"
            )
        return margin

    @field_validator("chance")
    @classmethod
    def _can_be_reached(cls, chance: float) -> float:
        if not 0 < chance <= _SUREST:
            raise ValueError(
                f"a chance of {100 * chance:,g}% cannot be quoted; it must be above 0% and at "
                f"most {_SUREST:.1%}"
            )
        return chance
