"""The ways to say how many units the customer will finally take."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from planner.limits import MAX_DEMAND
from planner.project.fields import Many, Number, Record, Share, Units, check_chances

Mean = Annotated[Number, Field(gt=0, le=MAX_DEMAND)]


class FixedDemand(Record):
    """The customer takes exactly `quantity` units."""

    kind: Literal["fixed"] = "fixed"
    quantity: Units


class PoissonDemand(Record):
    """The units taken are Poisson, with this mean."""

    kind: Literal["poisson"] = "poisson"
    mean: Mean


class NormalDemand(Record):
    """The units taken are normal with this mean and standard deviation, rounded to whole ones."""

    kind: Literal["normal"] = "normal"
    mean: Mean
    sd: Annotated[Number, Field(ge=0, le=MAX_DEMAND)]


class ThreePointDemand(Record):
    """The fewest, the likeliest and the most units, which make a PERT distribution."""

    kind: Literal["three_point"] = "three_point"
    lowest: Units
    likely: Units
    highest: Units

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.lowest <= self.likely <= self.highest:
            raise ValueError("the likely quantity must lie between the lowest and the highest")
        return self


class TableDemand(Record):
    """Each possible number of units, with its chance."""

    kind: Literal["table"] = "table"
    quantities: Many[Units]
    chances: Many[Share]

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        check_chances(self.quantities, self.chances, "quantities")
        return self


class RecordDemand(Record):
    """This order's `quantity`, changed as the customer changed its past orders.

    `lowest` and `highest` are the contract's limits on the final quantity.
    """

    kind: Literal["record"] = "record"
    quantity: Units
    first_quantities: Many[Annotated[Number, Field(gt=0, le=1e12)]]
    final_quantities: Many[Annotated[Number, Field(ge=0, le=1e12)]]
    lowest: Units | None = None
    highest: Units | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.first_quantities or len(self.first_quantities) != len(self.final_quantities):
            raise ValueError("needs at least one past order, each with a first and final quantity")
        if self.highest is not None and (self.lowest or 0) > self.highest:
            raise ValueError("the contract's lowest quantity must not exceed its highest")
        return self


Demand = Annotated[
    FixedDemand | PoissonDemand | NormalDemand | ThreePointDemand | TableDemand | RecordDemand,
    Field(discriminator="kind"),
]
