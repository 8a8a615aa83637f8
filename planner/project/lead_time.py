"""The ways a buyer can overrule the lead time that the history would give."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from planner.project.fields import Days, Many, Number, Record, Share, check_chances

Family = Literal["negative_binomial", "lognormal", "gamma", "weibull", "empirical"]


class Estimate(Record):
    """The buyer's own view of a lead time.

    Attributes:
        from_quote: Days count from the quoted lead time (0 is on time), so that one estimate suits
            all of a supplier's parts. Otherwise they count from the order.
        weight: The share of the forecast that is this estimate. The rest comes from the history.
    """

    from_quote: bool = False
    weight: Share = 1.0

    def _check_days(self, fewest: int) -> None:
        if fewest < 0 and not self.from_quote:
            raise ValueError("a lead time that counts from the order date cannot be negative")


class FixedLeadTime(Estimate):
    """Always `days` calendar days or, without them, exactly the quoted lead time."""

    kind: Literal["fixed"] = "fixed"
    days: Days | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self._check_days(self.days or 0)
        return self


class ThreePointLeadTime(Estimate):
    """The best, the likely and the worst case in calendar days, as a PERT distribution."""

    kind: Literal["three_point"] = "three_point"
    best: Days
    likely: Days
    worst: Days

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.best <= self.likely <= self.worst:
            raise ValueError("the likely case must lie between the best and the worst")
        self._check_days(self.best)
        return self


class TableLeadTime(Estimate):
    """Each possible number of calendar days, with its chance."""

    kind: Literal["table"] = "table"
    days: Many[Days]
    chances: Many[Share]

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        check_chances(self.days, self.chances, "days")
        self._check_days(min(self.days))
        return self


class FamilyLeadTime(Record):
    """A named distribution, fitted to the supplier's or the part's own deliveries."""

    kind: Literal["family"] = "family"
    family: Family


LeadTime = Annotated[
    FixedLeadTime | ThreePointLeadTime | TableLeadTime | FamilyLeadTime,
    Field(discriminator="kind"),
]


class Assumption(Record):
    """How suppliers are taken to behave while there is no history at all.

    Attributes:
        on_time_share: The share of deliveries that arrive within the quoted lead time.
        typical_delay: A late delivery's average delay, as a share of its quoted lead time.
    """

    on_time_share: Share = 0.75
    typical_delay: Annotated[Number, Field(gt=0, le=2)] = 0.25


def follows_the_quote(lead_time: LeadTime | None) -> bool:
    """Whether this forecast moves when the quoted lead time does.

    An estimate that counts its days from the order date does not.
    """
    return (
        not isinstance(lead_time, Estimate) or lead_time.from_quote or lead_time == FixedLeadTime()
    )
