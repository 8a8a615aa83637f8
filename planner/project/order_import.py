"""Bringing an ERP's open-order report into a job. Doing it twice changes nothing."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from planner.files import OrderLines, same_currency
from planner.names import name_key
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.ordering import PartFinder, Place, line_at, order_lines, receipts_totalling
from planner.project.purchase_order import DECIMALS, OrderLine, PurchaseOrder

# An order that was recorded without its number is the ERP's if their dates are this close.
_SAME_ORDER = timedelta(days=7)
# A complete line is taken to be another job's if it is this much older than the job's first order.
_RECENT = timedelta(days=30)

Row = dict[Any, Any]


@dataclass(frozen=True, eq=False)
class News:
    """What one line of the report would change.

    Attributes:
        row: Its position in the report's `lines`.
        place: The job's line that it is. None for a line that the job does not have.
        number, supplier, ordered_on: The order that it is on.
        line: The line as it would be, as fields.
        likely: It is the job's line, or the job still has to order its part.
    """

    row: int
    place: Place | None
    number: str
    supplier: str
    ordered_on: date
    line: Mapping[str, Any]
    likely: bool


def matched_rows(project: Project, report: OrderLines) -> dict[int, Place]:
    """The report's rows that are lines of this job: by order number and line, else by part."""
    rows, names = report.lines.to_dict("records"), _part_names(project)
    by_part: dict[str, list[tuple[Place, PurchaseOrder, OrderLine]]] = {}
    by_line: dict[tuple[str, str], list[tuple[Place, PurchaseOrder, OrderLine]]] = {}
    for place, order, line, _ in order_lines(project):
        by_part.setdefault(name_key(line.part), []).append((place, order, line))
        if order.number and line.line:
            by_line.setdefault(_line_key(order.number, line.line), []).append((place, order, line))
    pairs = []
    for position, row in enumerate(rows):
        part = name_key(names.get(name_key(row["part"]), row["part"]))
        numbered = by_line.get(_line_key(row["order_number"], row["line"]), [])
        for place, order, line in [*numbered, *by_part.get(part, [])]:
            if (doubt := _doubt(project, row, order, line)) is not None:
                pairs.append((doubt, position, place))
    matches: dict[int, Place] = {}
    taken = set()
    for _, position, place in sorted(pairs):
        if position not in matches and place not in taken:
            matches[position] = place
            taken.add(place)
    return matches


def news_in(
    project: Project, report: OrderLines, today: date, to_order: Mapping[int, float]
) -> list[News]:
    """The job's lines that have changed, and other lines for its parts, which may be its own.

    Args:
        to_order: The pieces that the plan has yet to order, by the part's position.
    """
    matches, names = matched_rows(project, report), _part_names(project)
    finder, wanted, found = PartFinder(project.components), dict(to_order), []
    numbers = {name_key(order.number) for order in project.purchase_orders if order.number}
    since = min([today, *(order.ordered_on for order in project.purchase_orders)]) - _RECENT
    priced = not report.currency or same_currency(report.currency, project.currency)
    for position, row in enumerate(report.lines.to_dict("records")):
        row = row if priced else row | {"unit_cost": math.nan}
        dated = [row["ordered_on"], row["promised_on"], row["latest_promise"]]
        ordered_on = min(filter(None, [*dated, *(day for day, _ in row["receipts"]), today]))
        if place := matches.get(position):
            order, line = project.purchase_orders[place.order], line_at(project, place)
            if order.number or not row["ordered_on"]:
                ordered_on = min(ordered_on, order.ordered_on)
            fields, number = _updated(line, row, today), row["order_number"] or order.number
            if number != order.number or fields != dict(line):
                supplier = order.supplier or row["supplier"]
                found.append(News(position, place, number, supplier, ordered_on, fields, True))
            continue
        supplier = _known_as(project, row["supplier"])
        part = finder.find(names.get(name_key(row["part"]), ""), supplier)
        due = not row["closed"] and not row["received"] >= row["quantity"]
        own = name_key(row["order_number"]) in numbers
        recent = ordered_on >= since and row["received"] > 0
        if part is not None and row["quantity"] > 0 and (due or recent):
            blank = OrderLine(**finder.reference(part), quantity=row["quantity"])
            promised = changed(blank, promised_on=row["promised_on"] or row["latest_promise"])
            likely, wanted[part] = wanted.get(part, 0) > 0, wanted.get(part, 0) - row["quantity"]
            order_fields = row["order_number"], supplier or project.components[part].supplier
            fields = _updated(promised, row, today)
            found.append(News(position, None, *order_fields, ordered_on, fields, likely or own))
    return found


def with_news(project: Project, news: Iterable[News]) -> Project:
    orders: list[dict[str, Any]] = [
        {**dict(order), "lines": list(order.lines)} for order in project.purchase_orders
    ]

    def key(number: str, supplier: str, day: date) -> object:
        return name_key(number) or (name_key(supplier), day)

    by_key = {key(o["number"], o["supplier"], o["ordered_on"]): o for o in orders}
    for each in news:
        home = orders[each.place.order] if each.place else None
        if not (home and name_key(home["number"]) == name_key(each.number)):
            name = key(each.number, each.supplier, each.ordered_on)
            if name not in by_key:
                terms = {"number": each.number, "supplier": each.supplier, "lines": []}
                orders.append(by_key.setdefault(name, terms | {"ordered_on": each.ordered_on}))
            if home and each.place:
                home["lines"][each.place.line] = None
            home = by_key[name]
            home["lines"].append(each.line)
        elif each.place:
            home["lines"][each.place.line] = each.line
        home["ordered_on"] = min(home["ordered_on"], each.ordered_on)
    kept = [order | {"lines": list(filter(None, order["lines"]))} for order in orders]
    return changed(project, purchase_orders=[order for order in kept if order["lines"]])


def _doubt(
    project: Project, row: Row, order: PurchaseOrder, line: OrderLine
) -> tuple[object, ...] | None:
    """Orders the ways of pairing a row with a line, the surest first. None if it is not one."""
    apart = abs((row["ordered_on"] or order.ordered_on) - order.ordered_on)
    if order.number and row["order_number"]:
        if name_key(order.number) != name_key(row["order_number"]):
            return None
    else:
        names = {name_key(order.supplier), name_key(_known_as(project, row["supplier"]))}
        if len(names - {""}) > 1 or apart > _SAME_ORDER:
            return None
    if line.line and row["line"] and _line_key("", line.line) != _line_key("", row["line"]):
        return None
    unlike = line.quantity != row["quantity"], line.promised_on != row["promised_on"]
    return not order.number, not line.line, apart, *unlike


def _updated(line: OrderLine, row: Row, today: date) -> dict[str, Any]:
    """The first promise stays. So do receipts that the report does not know of yet."""
    fields = dict(line) | {"line": row["line"] or line.line, "closed": line.closed or row["closed"]}
    if row["quantity"] > 0:
        fields["quantity"] = row["quantity"]
    if not math.isnan(row["unit_cost"]):
        fields["unit_cost"] = row["unit_cost"]
    promise = row["latest_promise"] or row["promised_on"]
    fields["promised_on"] = line.promised_on or row["promised_on"] or promise
    if promise and promise != (line.latest_promise or fields["promised_on"]):
        fields["latest_promise"] = promise
    if round(row["received"], DECIMALS) > line.received:
        dated = [{"on": day, "quantity": pieces} for day, pieces in row["receipts"] if pieces > 0]
        known = changed(line, receipts=dated) if dated else line
        fields["receipts"] = receipts_totalling(known, row["received"], today)
    return fields


def _part_names(project: Project) -> dict[str, str]:
    """A report may give a part under the supplier's number."""
    parts = project.components
    theirs = {name_key(part.supplier_part): part.part for part in parts if part.supplier_part}
    return theirs | {name_key(part.part): part.part for part in parts}


def _known_as(project: Project, supplier: str) -> str:
    """The job's name for a supplier of the ERP's."""
    matched = (s.name for s in project.suppliers if name_key(s.history_name) == name_key(supplier))
    return next(matched, supplier) if supplier else ""


def _line_key(number: str, line: str) -> tuple[str, str]:
    return name_key(number), name_key(line).lstrip("0")
