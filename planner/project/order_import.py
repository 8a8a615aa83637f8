"""Bringing an ERP's open-order report into a job. Doing it twice changes nothing."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from planner.files import OrderLines, near_matches, same_currency
from planner.names import name_key
from planner.project.edit import changed
from planner.project.model import Project
from planner.project.ordering import Place, line_at, order_lines, totalling
from planner.project.purchase_order import DECIMALS, OrderLine, PurchaseOrder

# An order that was recorded without its number is the ERP's if their dates are this close.
_SAME_ORDER = timedelta(days=7)
# A complete line is taken to be another job's if it is this much older than the job's first order.
_RECENT = timedelta(days=30)
# A line for over this many times what the job has to order is probably another's.
_MOST_OVER = 2

Row = dict[Any, Any]


@dataclass(frozen=True, eq=False)
class News:
    """What one line of the report would change.

    Attributes:
        row: Its position in the report's `lines`.
        place: The job's line that it is. None for a line that the job does not have.
        number, supplier, ordered_on: The order that it is on.
        line: The line as it would be, as fields.
        likely: It is the job's line, or it fits what the job still has to order.
    """

    row: int
    place: Place | None
    number: str
    supplier: str
    ordered_on: date
    line: Mapping[str, Any]
    likely: bool


def matched_rows(project: Project, report: OrderLines) -> dict[int, Place]:
    """The report's rows that are lines of this job: by their order, line and part."""
    rows, names = report.lines.to_dict("records"), _part_names(project)
    by_part: dict[str, list[tuple[Place, PurchaseOrder, OrderLine]]] = {}
    for place, order, line, _ in order_lines(project):
        # A row that names no part can still be known by its numbers.
        for key in (line.part, *([f"{order.number}/{_line_key(line.line)}"] if line.line else [])):
            by_part.setdefault(name_key(key), []).append((place, order, line))
    pairs, spelling = [], _spellings(project, rows)
    for position, row in enumerate(rows):
        part = names.get(name_key(row["part"]), row["part"])
        key = part or f"{row['order_number']}/{_line_key(row['line'])}"
        for place, order, line in by_part.get(name_key(key), []):
            if (doubt := _doubt(row, spelling[row["supplier"]], order, line)) is not None:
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
    rows = report.lines.to_dict("records")
    since = min([today, *(order.ordered_on for order in project.purchase_orders)]) - _RECENT
    priced = not report.currency or same_currency(report.currency, project.currency)
    spelling, known, unknown = _spellings(project, rows), [], []
    for position, row in enumerate(rows):
        row = row if priced else row | {"unit_cost": math.nan}
        dated = [row["ordered_on"], row["promised_on"], row["latest_promise"]]
        ordered_on = min(filter(None, [*dated, *(day for day, _ in row["receipts"]), today]))
        supplier = spelling[row["supplier"]]
        if place := matches.get(position):
            order, line = project.purchase_orders[place.order], line_at(project, place)
            if order.number or not row["ordered_on"]:
                ordered_on = min(ordered_on, order.ordered_on)
            if report.only_rests:
                whole = max(line.quantity, row["quantity"])
                row = row | {"quantity": whole, "received": whole - row["quantity"]}
            fields, number = _updated(line, row, today), row["order_number"] or order.number
            if number != order.number or fields != dict(line):
                supplier = order.supplier or supplier
                known.append(News(position, place, number, supplier, ordered_on, fields, True))
            continue
        key = name_key(names.get(name_key(row["part"]), ""))
        part = next((i for i, x in enumerate(project.components) if name_key(x.part) == key), None)
        due = not row["closed"] and not row["received"] >= row["quantity"]
        recent = ordered_on >= since and row["received"] > 0
        if part is not None and row["quantity"] > 0 and (due or recent):
            line = OrderLine(part=project.components[part].part, quantity=row["quantity"])
            terms = row["order_number"], supplier or project.components[part].supplier, ordered_on
            unknown.append((part, News(position, None, *terms, _updated(line, row, today), False)))
    return sorted([*known, *_likeliest(project, unknown, to_order)], key=lambda news: news.row)


def missing_from(project: Project, report: OrderLines) -> list[Place]:
    """The open lines that the report does not have. Perhaps they have come, or were cancelled."""
    found = set(matched_rows(project, report).values())
    return [at for at, _, line, _ in order_lines(project) if line.still_due and at not in found]


def _likeliest(
    project: Project, unknown: list[tuple[int, News]], to_order: Mapping[int, float]
) -> Iterator[News]:
    """Of lines that may be any job's, mark those that fit what this one has to order."""
    numbers = {name_key(order.number) for order in project.purchase_orders if order.number}
    due, wanted = project.order.due_date or date.max, dict(to_order)

    def misfit(entry: tuple[int, News]) -> tuple[bool, bool, float]:
        part, news = entry
        too_late = (news.line["latest_promise"] or news.line["promised_on"] or due) > due
        size = abs(math.log(news.line["quantity"] / (to_order.get(part) or 1)))
        return name_key(news.number) not in numbers, too_late, size

    for part, news in sorted(unknown, key=misfit):
        pieces = news.line["quantity"]
        fits = wanted.get(part, 0) > 0 and pieces <= _MOST_OVER * to_order[part]
        likely = fits or name_key(news.number) in numbers
        wanted[part] = wanted.get(part, 0) - pieces * likely
        yield replace(news, likely=likely)


def with_news(project: Project, news: Iterable[News]) -> Project:
    """A line that the ERP has under another number moves there. An order left empty goes."""
    placed = project.purchase_orders
    orders: list[dict[str, Any]] = [dict(order, lines=list(order.lines)) for order in placed]
    by_key = dict(zip(map(_order_key, placed), orders, strict=True))
    for each in news:
        place = each.place
        if place and name_key(placed[place.order].number) == name_key(each.number):
            order = orders[place.order]
            order["lines"][place.line] = each.line
        else:
            if place:  # A gap, so that the other lines keep their places until the end.
                orders[place.order]["lines"][place.line] = None
            if (key := _order_key(each)) not in by_key:
                terms = {"number": each.number, "supplier": each.supplier}
                by_key[key] = {**terms, "ordered_on": each.ordered_on, "lines": []}
                orders.append(by_key[key])
            order = by_key[key]
            order["lines"].append(each.line)
        order["ordered_on"] = min(order["ordered_on"], each.ordered_on)
    kept = [order | {"lines": list(filter(None, order["lines"]))} for order in orders]
    return changed(project, purchase_orders=[order for order in kept if order["lines"]])


def _order_key(order: PurchaseOrder | News) -> object:
    return name_key(order.number) or (name_key(order.supplier), order.ordered_on)


def _doubt(
    row: Row, supplier: str, order: PurchaseOrder, line: OrderLine
) -> tuple[object, ...] | None:
    """Orders the ways of pairing a row with a line, the surest first. None if it is not one."""
    apart = abs((row["ordered_on"] or order.ordered_on) - order.ordered_on)
    if order.number and row["order_number"]:
        if name_key(order.number) != name_key(row["order_number"]):
            return None
    else:
        names = {name_key(order.supplier), name_key(supplier)}
        if len(names - {""}) > 1 or apart > _SAME_ORDER:
            return None
    if line.line and row["line"] and _line_key(line.line) != _line_key(row["line"]):
        return None
    # Releases of one line differ in their promises, and one that is complete may have dropped out.
    theirs = [day for day in (row["promised_on"], row["latest_promise"]) if day]
    ours = [day for day in (line.promised_on, line.latest_promise) if day]
    moved = min((abs(one - other) for one in theirs for other in ours), default=timedelta.max)
    reopened = not line.still_due and not row["received"] >= row["quantity"] and not row["closed"]
    unlike = line.quantity != row["quantity"]
    return not order.number, not line.line, apart, reopened, moved, unlike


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
        fields["receipts"] = totalling(known.receipts, row["received"], today)
    return fields


def _part_names(project: Project) -> dict[str, str]:
    """A report may give a part under the supplier's number."""
    parts = project.components
    theirs = {name_key(part.supplier_part): part.part for part in parts if part.supplier_part}
    return theirs | {name_key(part.part): part.part for part in parts}


def _spellings(project: Project, rows: list[Row]) -> dict[str, str]:
    """The job's name for each of the ERP's suppliers, to which "ACME INC" is "Acme"."""
    theirs = {row["supplier"] for row in rows}
    alike = near_matches(theirs, {part.supplier for part in project.components} - {""})
    matched = {name_key(s.history_name): s.name for s in project.suppliers if s.history_name}
    return {name: matched.get(name_key(name)) or alike.get(name, name) for name in theirs}


def _line_key(line: str) -> str:
    return name_key(line).lstrip("0")
