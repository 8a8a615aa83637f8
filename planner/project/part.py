"""A part of a job: how it is used, and the sources that it can be bought from."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from planner.limits import (
    MAX_PRICE_BREAKS,
    MAX_QUOTED_DAYS,
    MAX_SOURCES,
)
from planner.names import name_key
from planner.project.fields import (
    MAX_PIECES,
    Day,
    Many,
    Money,
    Name,
    Number,
    Pieces,
    Record,
    Share,
    Text,
    Whole,
)
from planner.project.identities import part_ids
from planner.project.lead_time import LeadTime
from planner.project.supplier import CancelDays


class PriceBreak(Record):
    """A lower price: every piece costs `unit_cost` on an order of at least `quantity`."""

    quantity: Pieces
    unit_cost: Money


class Source(Record):
    """One way to buy a part: a supplier, with its price, lot sizes and quoted lead time.

    Attributes:
        unit_cost: The price of one piece.
        quoted_days: The quoted lead time, in calendar days.
        min_order, pack_size: In pieces.
        supplier_part: The supplier's own number for the part.
        supplier_stock: The pieces that a distributor had on its shelf.
        lead_time: The buyer's own forecast of the lead time.
        cancel_days: As for a `Supplier`, whose own it outranks.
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
        """A key that tells this source from the part's others. No two have one supplier."""
        return name_key(self.supplier)

    def price_at(self, pieces: float) -> float:
        """What one piece costs on an order of this many pieces."""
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
        """Drop the other source whose supplier an edit has made the part's first source."""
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
                raise ValueError("each source must name its supplier")
            if source.source_id in seen:
                raise ValueError(f"{source.supplier} is a source twice; keep one entry")
            seen.add(source.source_id)
        return sources


class Component(BillLine):
    """A part of the job. It can be saved with no cost or quoted lead time, but not planned.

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
        """A copy of the part for each of its sources, with that source's terms as its own."""
        if self.customer_supplied:
            free = {"unit_cost": 0.0, "min_order": 0.0, "price_breaks": (), "other_sources": ()}
            return [self.model_copy(update=free | {"supplier": self.supplier or "The customer"})]
        others = (
            {**dict(source), "shipment": "", "other_sources": ()} for source in self.other_sources
        )
        return [self, *(self.model_copy(update=terms) for terms in others)]

    def bought_from(self, supplier: str) -> "Component":
        """The part with this supplier's terms or, if it is not a source, the first source's."""
        if not (self.other_sources or self.customer_supplied):
            return self
        ways, key = self.as_bought(), name_key(supplier)
        return next((each for each in ways if each.source_id == key), ways[0])

    @property
    def reference(self) -> dict[str, str]:
        """The fields by which an order line names this part."""
        return {"part": self.part, "part_id": self.id}


def with_ids(parts: Sequence[Component]) -> tuple[Component, ...]:
    """The parts, each with an id that no other has."""
    return tuple(
        part if part.id == each else part.model_copy(update={"id": each})
        for part, each in zip(parts, part_ids(parts), strict=True)
    )
