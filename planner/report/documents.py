"""What a supplier gets: an order, or a chaser. None of it says anything of the job or the plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import pandas as pd

from planner import wording
from planner.desk.model import Company
from planner.files.export import csv_bytes, form_bytes
from planner.names import name_key
from planner.project import Component, OrderLine, PurchaseOrder

_THEIRS = "Supplier part number"


@dataclass(frozen=True)
class Item:
    """An order line with its defaults filled in.

    `part` is None if no job has it, and `theirs` is this supplier's number for it.
    """

    line: OrderLine
    part: Component | None
    unit_cost: float
    first_promise: date
    theirs: str

    @property
    def promise(self) -> date:
        return self.line.latest_promise or self.first_promise

    @property
    def quantity(self) -> float:
        return self.line.accepted if self.line.closed else self.line.quantity

    @property
    def amount(self) -> Decimal:
        return wording.line_amount(self.quantity, self.unit_cost)

    @property
    def name(self) -> str:
        theirs = f" (your {self.theirs})" if self.theirs not in ("", self.line.part) else ""
        return f"{self.line.part}{theirs}"


def items_of(order: PurchaseOrder, parts: Iterable[Component | None]) -> list[Item]:
    """An order's lines with their defaults filled in. `parts` has each line's part."""
    items = []
    for line, known in zip(order.lines, parts, strict=True):
        part = known.bought_from(order.supplier) if known else None
        listed, quote = (part.price_at(line.quantity), part.quoted_days) if part else (0.0, 0)
        cost = listed if line.unit_cost is None else line.unit_cost
        days = quote if line.quoted_days is None else line.quoted_days
        promise = line.promised_on or order.ordered_on + timedelta(days=days or 0)
        usual = part and name_key(part.supplier) in ("", name_key(order.supplier))
        items.append(Item(line, part, cost, promise, part.supplier_part if part and usual else ""))
    return items


def own_items(parts: Mapping[str, Component], order: PurchaseOrder) -> list[Item]:
    """The items of one of a job's own orders. `parts` are the job's, by their ids."""
    return items_of(order, (parts.get(line.part_id) for line in order.lines))


def order_table(items: Sequence[Item]) -> pd.DataFrame:
    """An order's lines as the supplier gets them.

    Columns that would be empty are left out. At least one line must stand.
    """
    table = pd.DataFrame(
        {
            "Line": number,
            _THEIRS: item.theirs,
            "Part number": item.line.part,
            "Description": item.part.description if item.part else "",
            "Quantity": item.quantity,
            "Unit price": item.unit_cost,
            "Amount": float(item.amount),
            "Delivery date": item.promise,
        }
        for number, item in _numbered(items)
    )
    return table.drop(columns=[name for name in (_THEIRS, "Description") if not table[name].any()])


def order_workbook(
    order: PurchaseOrder, items: Sequence[Item], currency: str, company: Company | None = None
) -> bytes:
    """A purchase order as an Excel workbook that prints on a page.

    Without a `company`, the buyer's name and address are left to fill in.
    """
    facts = {"Supplier": order.supplier, "Order number": order.number}
    table = order_table(items)
    whole = (table["Quantity"] % 1 == 0).all()
    formats = {"Quantity": "#,##0" if whole else "#,##0.0##", "Amount": "#,##0.00"}
    return form_bytes(
        "Purchase order",
        {
            **facts,
            "Order date": order.ordered_on,
            "Currency": currency,
            "From": company.name if company else "",
            "Deliver to": company.address if company else "",
        },
        table,
        formats | {"Unit price": "#,##0.00####"},
        "Amount",
    )


def order_csv(order: PurchaseOrder, items: Sequence[Item], currency: str) -> bytes:
    """A purchase order as CSV, for a distributor's cart or an ERP.

    One heading and a row for each line. A cart needs only the first two columns.
    """
    table = order_table(items).drop(columns=["Line", "Amount"])
    numbers = [item.theirs or item.line.part for _, item in _numbered(items)]
    plain = {name: table[name].map(wording.plain) for name in ("Quantity", "Unit price")}
    table = table.assign(**{_THEIRS: numbers}, **plain, Currency=currency, Supplier=order.supplier)
    table["Order number"], table["Order date"] = order.number, order.ordered_on
    first = [_THEIRS, "Quantity", "Part number", "Unit price", "Currency", "Delivery date"]
    return csv_bytes(table[first + [name for name in table if name not in first]])


def order_text(order: PurchaseOrder, items: Sequence[Item], currency: str) -> str:
    lines = [
        f"{number}. {item.name}: {wording.plain(item.quantity, grouped=True)} at "
        f"{wording.price(item.unit_cost, currency, exact=True)}, "
        f"for delivery by {wording.day(item.promise)}"
        for number, item in _numbered(items)
    ]
    total = sum((item.amount for item in items), Decimal())
    return _letter(
        f"Purchase order {order.number}".strip(),
        "Please supply the following.",
        "\n".join(map(wording.one_line, lines)),
        f"Total: {wording.cents(total, currency)}",
        "Please confirm the prices and delivery dates.",
    )


def request_text(items: Sequence[Item]) -> str:
    """An e-mail that asks the customer for the parts that it supplies."""
    lines = [
        f"- {x.name}: {wording.plain(x.quantity, grouped=True)}, by {wording.day(x.promise)}"
        for x in items
    ]
    return _letter(
        "Parts that you supply for your order",
        "To ship on time, we need the following from you.",
        "\n".join(map(wording.one_line, lines)),
        "Please confirm that you can keep these dates.",
    )


def chaser_text(
    order: PurchaseOrder,
    items: Sequence[Item],
    today: date,
    wanted: Mapping[str, date] | None = None,
) -> str:
    """A reminder to a supplier, about lines that are overdue or wanted sooner.

    `wanted` has the day on which a line is needed, by its id.
    """
    lines = []
    for item in items:
        due, late = wording.plain(item.line.still_due, grouped=True), (today - item.promise).days
        part = f" of {wording.plain(item.quantity, grouped=True)}" if item.line.accepted else ""
        overdue = f", now {wording.count(late, 'day')} overdue" if late > 0 else ""
        promise = f"promised for {wording.day(item.promise)}"
        day = (wanted or {}).get(item.line.id)
        needed = f". We need them by {wording.day(day)}." if day else ""
        lines.append(f"- {item.name}: {due}{part} still due, {promise}{overdue}{needed}")
    name = " ".join(filter(None, ["order", order.number, "of", wording.day(order.ordered_on)]))
    any_overdue = any(item.promise < today for item in items)
    return _letter(
        f"{'Overdue: our' if any_overdue else 'Our'} {name}",
        f"We are waiting for the following on our {wording.one_line(name)}.",
        "\n".join(map(wording.one_line, lines)),
        "Please tell us the earliest date on which you can deliver, and whether part of it can "
        "come sooner.",
    )


def _numbered(items: Sequence[Item]) -> list[tuple[str, Item]]:
    """The lines that are not cancelled, each under the number that it has always had."""
    numbered = enumerate(items, start=1)
    return [(item.line.line or str(number), item) for number, item in numbered if item.quantity]


def _letter(subject: str, *paragraphs: str) -> str:
    heading = f"Subject: {wording.one_line(subject)}"
    return "\n\n".join([heading, "Hello,", *paragraphs, "Thank you."]) + "\n"
