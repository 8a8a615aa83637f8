"""The terms of a customer's contract, beyond one due date and a penalty for each day."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from planner import wording
from planner.names import name_key
from planner.project.fields import Day, Name, Record, Share, Units, Whole

MAX_ASSEMBLY_DAYS = 365


class Release(Record):
    """A delivery to the customer that comes before the order's last."""

    due_date: Day
    quantity: Units


class Damages(Record):
    """Liquidated damages: what the contract charges for each late unit.

    Attributes:
        rate: A share of the price, for each started period of `every_days` after `grace_days`.
        cap: The most that is charged, as a share of the price.
    """

    rate: Share
    every_days: Annotated[Whole, Field(ge=1, le=365)] = 7
    grace_days: Annotated[Whole, Field(ge=0, le=365)] = 0
    cap: Share | None = None

    @property
    def days_to_cap(self) -> int | None:
        """The calendar days late at which the damages stop growing. None if they never do."""
        if self.cap is None or not self.rate:
            return None
        periods = max(-int(-self.cap / self.rate * (1 - 1e-12) // 1), 1)
        return self.grace_days + (periods - 1) * self.every_days + 1


class Stage(Record):
    """A step of assembly, which takes `days` working days."""

    name: Name
    days: Annotated[Whole, Field(ge=0, le=MAX_ASSEMBLY_DAYS)]


def check_releases(releases: Sequence[Release], last: date | None) -> None:
    """Refuse releases that are not in order of date, or not before the `last` due date."""
    for number, (earlier, later) in enumerate(pairwise(releases), start=1):
        if later.due_date <= earlier.due_date:
            raise ValueError(
                f"release {number + 1} is due on {wording.day(later.due_date)}, which is not after "
                f"release {number} on {wording.day(earlier.due_date)}; put them in order of date"
            )
    if releases and last and last <= releases[-1].due_date:
        raise ValueError(
            f"release {len(releases)} is due on {wording.day(releases[-1].due_date)}, which is not "
            f"before the last release on {wording.day(last)}; put them in order of date"
        )


def check_stages(stages: Sequence[Stage]) -> None:
    """Refuse stages that share a name, or that take too long together."""
    seen = set()
    for stage in stages:
        if name_key(stage.name) in seen:
            raise ValueError(f"{stage.name} is the name of two stages; rename one")
        seen.add(name_key(stage.name))
    if sum(stage.days for stage in stages) > MAX_ASSEMBLY_DAYS:
        raise ValueError(
            f"the stages add up to over {MAX_ASSEMBLY_DAYS} working days; shorten them"
        )
