"""The open-order report: a row for every line that has been placed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from planner import wording
from planner.desk.book import BookLine, BookOrder
from planner.desk.desk import Desk
from planner.desk.erp import Difference
from planner.planning import Plan
from planner.project import Component, OrderLine, PurchaseOrder
from planner.project.ordering import Place
from planner.report.documents import Item, items_of, own_items

COLUMNS = (
    "Order",
    "Supplier",
    "Part",
    "Ordered",
    "Received",
    "Still due",
    "First promise",
    "Latest promise",
    "Days overdue",
    "For",
    "Rejected",
    "Closed",
    "Note",
    "Unit price",
    "Ordered on",
    "Last receipt",
)


@dataclass(frozen=True)
class Listed:
    """A row of the report. `shares` says which jobs get its pieces, unless that is plain."""

    order: PurchaseOrder
    item: Item
    shares: str = ""


def own_lines(plan: Plan) -> list[Listed]:
    """The report's rows for one job's shares, with the first promises that its plan uses."""
    parts = plan.project.parts()
    promised = {x.placed.place: x.placed.first_promise for x in plan.inputs.supplies if x.placed}
    return [
        Listed(order, replace(item, first_promise=promised.get(Place(at, row), item.first_promise)))
        for at, order in enumerate(plan.project.purchase_orders)
        for row, item in enumerate(own_items(parts, order))
    ]


def book_lines(desk: Desk, orders: Iterable[BookOrder], job_id: str = "") -> list[Listed]:
    """The report's rows for these orders, each line whole.

    Nothing is said of the shares of one that is all for `job_id`.
    """
    return [
        Listed(order, item, shares_in_words(desk, line, job_id))
        for order in orders
        for line, item in zip(order.lines, book_items(desk, order), strict=True)
    ]


def book_items(desk: Desk, order: BookOrder) -> list[Item]:
    """An order's lines with their defaults filled in.

    A line with no promise was asked for on the day that its first job's plan would name.
    """
    items = items_of(order, (_part_of(desk, line) for line in order.lines))
    job_id = next((each for each in order.jobs if each in desk.jobs), None)
    if job_id is None or all(line.promised_on for line in order.lines):
        return items
    dates, closures = desk.dates(job_id), desk.closures(job_id, order.supplier)
    return [
        item
        if item.line.promised_on or dates is None
        else replace(
            item,
            first_promise=dates.delivery_day(
                order.ordered_on, (item.first_promise - order.ordered_on).days, closures
            ),
        )
        for item in items
    ]


def _part_of(desk: Desk, line: BookLine) -> Component | None:
    loaded = (share for share in line.shares if share.job_id in desk.jobs)
    parts = (desk.jobs[share.job_id].parts.get(share.part_id) for share in loaded)
    return next(filter(None, parts), None)


def shares_in_words(desk: Desk, line: BookLine, job_id: str = "") -> str:
    allotted = desk.allotment.lines[line.id]
    pieces: dict[str, float] = {}
    for other, portion in allotted.portions.items():
        name = desk.name(other) if other in desk.jobs else "shipped"
        pieces[name] = pieces.get(name, 0) + portion.pieces
    pieces["free"] = allotted.here + allotted.due
    if not pieces["free"] and len(allotted.portions) == 1:
        return "" if job_id in allotted.portions else next(iter(pieces))
    return "; ".join(f"{x}: {wording.plain(n, grouped=True)}" for x, n in pieces.items() if n)


def jobs_served(desk: Desk, order: BookOrder, *, waiting: bool = False) -> list[str]:
    """The live jobs that get any of its pieces or, with `waiting`, any that are still due."""
    portions = (x for line in order.lines for x in desk.allotment.lines[line.id].portions.items())
    served = {
        job_id for job_id, portion in portions if (portion.due if waiting else portion.pieces)
    }
    return [job_id for job_id in desk.live if job_id in served]


def days_overdue(item: Item, today: date) -> int:
    return max((today - item.promise).days, 0) if item.line.still_due else 0


def open_orders_table(lines: Sequence[Listed], today: date) -> pd.DataFrame:
    """The open-order report as a table.

    “For” and “Rejected” are left out where they would be empty.
    """
    rows = []
    for each in lines:
        order, item, line = each.order, each.item, each.item.line
        counts = line.quantity, line.received, line.still_due
        promises = item.first_promise, item.promise, days_overdue(item, today) or None
        last = max((receipt.on for receipt in line.receipts), default=None)
        rest = "Yes" if line.closed else "", line.note, item.unit_cost, order.ordered_on, last
        named = order.number, order.supplier, line.part
        rows.append((*named, *counts, *promises, each.shares, line.rejected, *rest))
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    return table.drop(columns=[name for name in ("For", "Rejected") if not table[name].any()])


def difference_in_words(desk: Desk, difference: Difference) -> str:
    """What would change if this difference from the ERP were taken."""
    old, new = difference.old, difference.new

    def total(name: str, lines: Sequence[OrderLine] = new) -> str:
        return wording.plain(sum(getattr(line, name) for line in lines), grouped=True)

    def differs(name: str) -> bool:
        return total(name) != total(name, old)

    def terms(name: str) -> set[object]:
        return {getattr(x, name) for x in new} - {getattr(x, name) for x in old} - {None}

    order = desk.book.order_of[old[0].id] if old else None
    said = {f"a new line for {total('quantity')}": not old}
    if order:
        said[f"is order {difference.number}"] = difference.number != order.number
        said[f"ordered on {wording.day(difference.ordered_on)}"] = (
            difference.ordered_on != order.ordered_on
        )
        split = " and ".join(wording.plain(line.quantity, grouped=True) for line in new)
        said[f"now for {split}"] = differs("quantity") or len(new) != len(old)
        prices = (
            wording.price(x.unit_cost or 0, order.currency)
            for x in new
            if x.unit_cost in terms("unit_cost")
        )
        said[f"now at {wording.listed(list(dict.fromkeys(prices)))}"] = bool(terms("unit_cost"))
    usable = "accepted" if any(line.rejections for line in new) else "received"
    said[f"{total(usable)} of {total('quantity')} {usable}"] = differs("received")
    said[f"{total('rejected')} rejected or returned"] = differs("rejected")
    days = sorted({x.promise for x in new if x.promise} - {x.promise for x in old if x.promise})
    said[f"promised for {wording.listed(list(map(wording.day, days)))}"] = bool(days)
    closing = sum(line.closed for line in new) - sum(line.closed for line in old)
    said["the rest is cancelled"], said["open again"] = closing > 0, closing < 0
    words = "; ".join(each for each, true in said.items() if true)
    if words or [line.quantity for line in old] == [line.quantity for line in new]:
        return words or f"only its line number, {wording.listed([line.line for line in new])}"
    return f"now split as {split}"


def jobs_named(desk: Desk, difference: Difference) -> str:
    """The jobs that its lines were bought for, and those that get their spares."""
    bought_for = [share.job_id for line in difference.new for share in line.shares]
    allotted = filter(None, (desk.allotment.lines.get(line.id) for line in difference.old))
    jobs = dict.fromkeys([*bought_for, *(job_id for each in allotted for job_id in each.portions)])
    return wording.listed([desk.name(job_id) for job_id in jobs if job_id in desk.jobs])
