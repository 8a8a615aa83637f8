"""The order book: each purchase order once, with the jobs that its lines were bought for."""

import hashlib
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Annotated

from pydantic import Field

from planner.limits import MAX_ORDER_LINES
from planner.names import number_key
from planner.project import OrderLine, PurchaseOrder
from planner.project.fields import Currency, Day, Many, Money, Pieces, Record, Text


class Share(Record):
    """The pieces of a line that were bought for one job.

    Attributes:
        part_id: Which of the job's parts they are for.
        used: Set when the job is closed: the pieces that left with it. The rest are then free. A
            job that shipped with another's spares has a share of no pieces, of which it used some.
    """

    job_id: str
    part_id: Text
    pieces: Pieces
    used: Pieces | None = None


class BookLine(OrderLine):
    """A whole order line, with each job's share of it. Pieces in no share are free.

    Its `share_of` is set only while some of the jobs that share it have yet to be uploaded.

    Attributes:
        outdated_promises: Promises that the buyer has replaced, which the ERP may still have.
    """

    shares: Many[Share] = ()
    outdated_promises: Many[Day] = ()

    def share(self, job_id: str) -> Share | None:
        return next((each for each in self.shares if each.job_id == job_id), None)


class BookOrder(PurchaseOrder):
    """A whole purchase order, as the order book has it.

    Attributes:
        costs: By job, its part of the cost of placing a joint order. Any other job pays in full.
    """

    id: Text
    currency: Currency = ""
    costs: dict[str, Money] = Field(default_factory=dict)
    lines: Annotated[Many[BookLine], Field(min_length=1, max_length=MAX_ORDER_LINES)]

    @property
    def jobs(self) -> list[str]:
        """The ids of the jobs that have a share of any line."""
        return list(dict.fromkeys(share.job_id for line in self.lines for share in line.shares))

    def promise_of(self, line: BookLine) -> date:
        """A line's latest promise or, with none, the order date plus its quoted lead time."""
        return line.promise or self.ordered_on + timedelta(line.quoted_days or 0)

    def is_in_the_bin(self, live: Container[str]) -> bool:
        """Whether all of the order's jobs have been deleted. It comes back with them."""
        shares = [share for line in self.lines for share in line.shares]
        return bool(shares) and not any(holds(share, live) for share in shares)


def holds(share: Share, live: Container[str]) -> bool:
    """Whether a share still counts. A deleted job's does not, unless the job had shipped."""
    return share.used is not None or share.job_id in live


@dataclass(frozen=True)
class Book:
    """The order book. `orders` are by their ids, in the order in which they were recorded."""

    orders: Mapping[str, BookOrder] = field(default_factory=dict)

    @cached_property
    def order_of(self) -> dict[str, BookOrder]:
        """Each line's order, by the line's id."""
        return {line.id: order for order, line in self.lines()}

    @cached_property
    def numbered(self) -> dict[str, list[BookOrder]]:
        """The orders that have each number, by its `number_key`.

        There can be several, since jobs that were made apart may bring the same number.
        """
        found: dict[str, list[BookOrder]] = {}
        for order in self.orders.values():
            if order.number:
                found.setdefault(number_key(order.number), []).append(order)
        return found

    def lines(self) -> Iterator[tuple[BookOrder, BookLine]]:
        return ((order, line) for order in self.orders.values() for line in order.lines)

    def line(self, line_id: str) -> BookLine:
        return next(line for line in self.order_of[line_id].lines if line.id == line_id)

    def with_orders(self, changes: Mapping[str, BookOrder | None]) -> "Book":
        """The book with these orders added or replaced, by their ids. None removes one."""
        if not changes:
            return self
        return Book({key: order for key, order in {**self.orders, **changes}.items() if order})


def new_id(seed: object, *taken: Container[str]) -> str:
    """An id that none of `taken` has. The same edit of the same book gives the same one."""
    text = repr(seed)
    while True:
        text = hashlib.blake2b(text.encode(), digest_size=8).hexdigest()
        if not any(text in ids for ids in taken):
            return text
