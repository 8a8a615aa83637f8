"""`Project`: all the inputs of one job, as a job file holds them."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from planner.limits import (
    MAX_PARTS,
)
from planner.names import name_key
from planner.project.calendar import Calendar
from planner.project.customer_order import CustomerOrder
from planner.project.fields import (
    Currency,
    Many,
    Name,
    Record,
    Text,
    Whole,
)
from planner.project.identities import tied_to_parts
from planner.project.lead_time import Assumption
from planner.project.part import Component, with_ids
from planner.project.purchase_order import PurchaseOrder, check_orders
from planner.project.quote_terms import QuoteTerms
from planner.project.stored_history import StoredHistory
from planner.project.supplier import Supplier


class Project(Record):
    """One job, standing alone: everything that its job file holds.

    Attributes:
        id: Tells this job's calendar events from any other's, whatever it is renamed to.
        status: A "quote" is not an order yet. It buys nothing, and takes no stock.
        made_up: The data is the built-in example's, and pages say so.
        ignored_rows: Rows of the history that the buyer has dropped from the forecast.
        stock_is_shared: What its parts have on hand is its share of a shelf that other jobs use.
    """

    format: Literal[3] = 3
    id: Text = ""
    name: Name = "Untitled job"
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
        """Whether any purchase order has been placed."""
        return bool(self.purchase_orders)

    @property
    def is_quote(self) -> bool:
        return self.status == "quote"

    def supplier_settings(self) -> dict[str, Supplier]:
        """Each supplier's terms, by the `name_key` of its name."""
        return {name_key(each.name): each for each in self.suppliers}

    def parts(self) -> dict[str, Component]:
        """The parts, by their ids."""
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
            raise ValueError(
                "a job with purchase orders cannot be a quote, since a quote orders nothing"
            )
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
