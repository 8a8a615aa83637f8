"""The desk's settings, and a job with its link to them."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from pydantic import Field, InstanceOf

from planner.desk.needs import Kits, kits_of
from planner.desk.stock import Stock
from planner.project import Calendar, Component, Project, StoredHistory, Supplier
from planner.project.fields import Many, Money, Number, Pieces, Record, Text, Whole
from planner.project.lead_time import Assumption


class Topic(StrEnum):
    """What a job can take from the desk."""

    HISTORY = "history"
    CALENDAR = "calendar"
    SUPPLIERS = "suppliers"
    COSTS = "costs"
    STOCK = "stock"


class Costs(Record):
    """The fields of a `CustomerOrder` that depend on the plant, not on the customer."""

    order_cost: Money
    holding_rate: Number


class Company(Record):
    """The buyer's own company, as quotes and purchase orders name it."""

    name: Text = ""
    address: Text = ""

    @property
    def in_full(self) -> str:
        return "\n".join(filter(None, [self.name, self.address]))


class Settings(Record):
    """What the jobs on a desk can share: history, calendar, suppliers, costs and stock.

    The calendar and the costs are None until the first job brings its own.
    """

    history: StoredHistory | None = None
    ignored_rows: Many[Whole] = ()
    assumption: Assumption = Assumption()
    calendar: Calendar | None = None
    suppliers: Many[Supplier] = ()
    costs: Costs | None = None
    company: Company = Company()
    stock: InstanceOf[Stock] = Field(default_factory=Stock)


class Link(Record):
    """What a job takes from its desk, and whether it is live. By default it takes nothing.

    Attributes:
        reserved: Pieces of the stock that no other job gets, by the part's `name_key`.
        picked: Its parts had left the stores when the last stock list was made.
        closed: The job has shipped.
        rescued: It is a copy, kept when an edit could not be saved. It is closed, and its orders
            and stock are only a picture of the real job's.
    """

    shares: frozenset[Topic] = frozenset()
    reserved: dict[str, Pieces] = Field(default_factory=dict)
    picked: bool = False
    closed: bool = False
    rescued: bool = False


@dataclass(frozen=True)
class Job:
    """A job as it is stored: its own inputs, and its link to the desk.

    Where it shares a topic, the desk outranks what `project` says. Its purchase orders are in the
    desk's order book, and only a rescued copy's `project` has any.
    """

    project: Project
    link: Link

    @property
    def is_live(self) -> bool:
        return not (self.link.closed or self.project.is_quote)

    @property
    def sees_stock(self) -> bool:
        """Whether the desk says what the job has on hand. A quote sees what is free."""
        return Topic.STOCK in self.link.shares and not self.link.closed

    @property
    def draws_stock(self) -> bool:
        """Whether the job is given a share of the desk's stock. A quote is not."""
        return self.sees_stock and self.is_live

    @cached_property
    def parts(self) -> dict[str, Component]:
        return self.project.parts()

    @cached_property
    def kits(self) -> Kits:
        return kits_of(self.project.order)
