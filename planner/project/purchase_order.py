"""Purchase orders: what was ordered, promised and received."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Annotated, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, ValidationError, model_validator

from planner import wording
from planner.limits import MAX_ORDER_LINES, MAX_QUOTED_DAYS, MAX_RECEIPTS
from planner.names import name_key
from planner.project.fields import Day, Many, Money, Name, Pieces, Record, Text, Whole
from planner.project.labels import label_of
from planner.project.remedies import about, first_problem

# Pieces are counted to this many decimals, so that 0.1 and 0.2 received make 0.3.
DECIMALS = 9


class Receipt(Record):
    """Pieces that came, or that were rejected, on one day."""

    on: Day
    quantity: Pieces


class OrderLine(Record):
    """So many pieces of one part on a purchase order, and what has become of them.

    Attributes:
        id: Its name in the desk's order book, by which two jobs' shares of it are joined.
        line: Its number in the ERP.
        part_id: The id of the job's part. By default that of the part with this name.
        namesake: In place of that, which of several parts of this name it is for, from 1. By
            default the first from the order's supplier, or else the first.
        unit_cost: By default the part's, at this quantity.
        quoted_days: The quoted lead time in days, as it was when ordered. By default the part's.
        promised_on: The first promise. By default the order date plus the quoted lead time.
        rejections: Received pieces that cannot be used. They are due again, unless it is closed.
        closed: No more will come, and only what was accepted is paid for.
        released: Accepted pieces that the stock list has taken over, with their cost.
        share_of: If these are only some of the line's pieces, how many it has in all.
    """

    part: Name
    quantity: Pieces
    id: Text = ""
    line: Text = ""
    part_id: Text = ""
    namesake: Annotated[Whole, Field(ge=1)] | None = None
    unit_cost: Money | None = None
    quoted_days: Annotated[Whole, Field(ge=0, le=MAX_QUOTED_DAYS)] | None = None
    promised_on: Day | None = None
    latest_promise: Day | None = None
    receipts: Annotated[Many[Receipt], Field(max_length=MAX_RECEIPTS)] = ()
    rejections: Annotated[Many[Receipt], Field(max_length=MAX_RECEIPTS)] = ()
    closed: bool = False
    released: Pieces | None = None
    share_of: Pieces | None = None
    note: Text = ""

    @property
    def received(self) -> float:
        return total(self.receipts)

    @property
    def rejected(self) -> float:
        return total(self.rejections)

    @property
    def accepted(self) -> float:
        """The pieces that were received and not rejected."""
        return beyond(self.received, self.rejected) if self.receipts else 0.0

    @property
    def kept(self) -> float:
        """The accepted pieces, less those that were handed on to the stock list."""
        return beyond(self.accepted, self.released or 0)

    @property
    def still_due(self) -> float:
        return 0.0 if self.closed else beyond(self.quantity, self.accepted)

    @property
    def pieces(self) -> float:
        """The pieces that the line supplies in the end: those kept, and those still due."""
        return round(self.kept + self.still_due, DECIMALS)

    @property
    def promise(self) -> date | None:
        return self.latest_promise or self.promised_on

    def expected_by(self, promise: date, quote: int) -> date:
        """The day on which the pieces still due are expected. It is usually `promise`.

        Replacements that have no promise yet take the quoted lead time, `quote` days, from the
        rejection.
        """
        rejected = max((each.on for each in self.rejections), default=date.min)
        replacing = self.received >= self.quantity and (self.latest_promise or date.min) < rejected
        return max(promise, rejected + timedelta(quote)) if replacing else promise

    def kept_receipts(self) -> tuple[Receipt, ...]:
        """The receipts, less the pieces that were rejected or handed on.

        A rejection comes out of the latest pieces that had arrived by its day.
        """
        if not (self.rejections or self.released):
            return self.receipts
        good = sorted(self.receipts, key=lambda each: each.on)
        for rejection in sorted(self.rejections, key=lambda each: each.on):
            earlier = [each for each in good if each.on <= rejection.on]
            left = beyond(total(earlier), rejection.quantity)
            good[: len(earlier)] = receipts_between(earlier, 0, left)
        return receipts_between(good, 0, self.kept)


def total(receipts: Sequence[Receipt]) -> float:
    """The pieces on all these receipts."""
    return round(sum(each.quantity for each in receipts), DECIMALS) if receipts else 0.0


def beyond(pieces: float, others: float) -> float:
    """`pieces` less `others`, rounded, and never below 0."""
    return round(pieces - others, DECIMALS) if pieces > others else 0.0


def receipts_between(receipts: Sequence[Receipt], first: float, last: float) -> tuple[Receipt, ...]:
    """The receipts of the pieces from `first` up to `last`, counting from 0 as they came."""
    found, count = [], 0.0
    for each in receipts:
        start, count = max(count, first), count + each.quantity
        if pieces := beyond(min(count, last), start):
            found.append(each if pieces == each.quantity else Receipt(on=each.on, quantity=pieces))
    return tuple(found)


class PurchaseOrder(Record):
    """An order that has been placed. Its `number` may be blank until the ERP gives it one.

    Attributes:
        order_cost: Where jobs share the order, this job's part of the cost of placing it.
    """

    number: Text = ""
    supplier: Text = ""
    ordered_on: Day
    order_cost: Money | None = None
    lines: Annotated[Many[OrderLine], Field(min_length=1, max_length=MAX_ORDER_LINES)]

    @property
    def title(self) -> str:
        return _title(dict(self))

    def line_title(self, place: int) -> str:
        return _line_title(dict(self), place)

    @model_validator(mode="after")
    def _events_in_order(self) -> Self:
        for place, line in enumerate(self.lines):
            events = [("promised for", line.promised_on), ("promised for", line.latest_promise)]
            for event, day in [*events, *(("received on", each.on) for each in line.receipts)]:
                if day and day < self.ordered_on:
                    raise ValueError(
                        f"{self.line_title(place)} is {event} {wording.day(day)}, before it was "
                        f"ordered on {wording.day(self.ordered_on)}; correct one of the dates"
                    )
            if line.rejections and (fault := _impossible_rejection(line)):
                raise ValueError(f"{self.line_title(place)} {fault}")
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _name_the_line(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        """Put the order's number and the line in an error, since a buyer knows those."""
        try:
            return validate(given)
        except ValidationError as error:
            path, remedy = first_problem(error)
            if not path or not isinstance(given, Mapping):
                raise
            place = _title(given)
            if path[0] == "lines" and len(path) > 1:
                place, path = _line_title(given, int(path[1])), path[2:]
            field = " ".join(map(_step_in_words, path))
            raise ValueError(
                f"{place}: {about(field, remedy)}" if field else f"{place} {remedy}"
            ) from None


def _step_in_words(step: str | int) -> str:
    """A position, counted from 1, or a field. Its key in a job file is added if that differs."""
    if isinstance(step, int):
        return str(step + 1)
    if step not in OrderLine.model_fields | PurchaseOrder.model_fields | Receipt.model_fields:
        return step
    label = label_of(step).lower()
    return label if step.replace("_", " ") in (label, f"{label}s") else f"{label} ({step})"


def _impossible_rejection(line: OrderLine) -> str:
    if line.rejected > line.received:
        counts = (wording.plain(n, grouped=True) for n in (line.rejected, line.received))
        return "has {} rejected, but only {} received; correct one of the two".format(*counts)
    for day in sorted({each.on for each in line.rejections}):
        by_then = [
            total([x for x in own if x.on <= day]) for own in (line.rejections, line.receipts)
        ]
        if by_then[0] > by_then[1]:
            return (
                f"has pieces rejected on {wording.day(day)}, before they were received; correct "
                "one of the dates"
            )
    return ""


def check_orders(orders: Sequence[PurchaseOrder]) -> None:
    """Refuse a job's orders if two have one number, or if they have too many lines."""
    numbers, lines = set(), 0
    for order in orders:
        if order.number and name_key(order.number) in numbers:
            raise ValueError(
                f"{order.title} is there twice, the second time with {order.lines[0].part} as line "
                "1; give it another number, or put all its lines on one order"
            )
        numbers.add(name_key(order.number))
        if lines + len(order.lines) > MAX_ORDER_LINES:
            raise ValueError(
                f"{order.line_title(MAX_ORDER_LINES - lines)} is past the limit of "
                f"{MAX_ORDER_LINES:,} order lines for a job"
            )
        lines += len(order.lines)


def _title(order: Mapping[str, Any]) -> str:
    if order.get("number"):
        return f"order {str(order['number'])[:80]}"
    supplier = f" from {str(order['supplier'])[:80]}" if order.get("supplier") else ""
    day = order.get("ordered_on") or "no date"
    return f"the order{supplier} of {wording.day(day) if isinstance(day, date) else str(day)[:80]}"


def _line_title(order: Mapping[str, Any], place: int) -> str:
    """A line's name for a message, as in "order 7, line 2 (Motor)". Its fields may be invalid."""
    line: Mapping[str, Any] = {}
    with suppress(TypeError, ValueError, LookupError):
        line = dict(order["lines"][place])
    part = f" ({str(line['part'])[:80]})" if line.get("part") else ""
    return f"{_title(order)}, line {str(line.get('line') or place + 1)[:80]}{part}"
