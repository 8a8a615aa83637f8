"""The open-order report: a row for every line that has been placed."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import pandas as pd

from planner import wording
from planner.planning import Plan
from planner.project import OrderLine, Project
from planner.project.edit import build
from planner.project.order_import import News
from planner.project.ordering import Place, line_at
from planner.report.documents import Item, items_of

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
    "Closed",
    "Note",
    "Unit price",
    "Ordered on",
    "Last receipt",
)


def placed_items(plan: Plan) -> dict[Place, Item]:
    """With the first promises that the plan goes by."""
    items = recorded_items(plan.project)
    promised = {s.placed.place: s.placed.first_promise for s in plan.job.sources if s.placed}
    return items | {at: replace(items[at], first_promise=day) for at, day in promised.items()}


def recorded_items(project: Project) -> dict[Place, Item]:
    """In the order in which they were recorded."""
    parts = project.parts()
    return {
        Place(position, row): item
        for position, order in enumerate(project.purchase_orders)
        for row, item in enumerate(items_of(parts, order))
    }


def days_overdue(item: Item, today: date) -> int:
    return max((today - item.promise).days, 0) if item.line.still_due else 0


def open_orders_table(project: Project, items: Mapping[Place, Item], today: date) -> pd.DataFrame:
    rows = []
    for place, item in items.items():
        order, line = project.purchase_orders[place.order], item.line
        counts = line.quantity, line.received, line.still_due
        promises = item.first_promise, item.promise, days_overdue(item, today) or None
        last = max((receipt.on for receipt in line.receipts), default=None)
        rest = "Yes" if line.closed else "", line.note, item.unit_cost, order.ordered_on, last
        rows.append((order.number, order.supplier, line.part, *counts, *promises, *rest))
    return pd.DataFrame(rows, columns=list(COLUMNS))


def news_in_words(project: Project, news: News) -> str:
    """What a line of an imported report changes."""
    new = build(OrderLine, news.line)
    ordered = wording.plain(new.quantity, grouped=True)
    old = line_at(project, news.place) if news.place else OrderLine(part=new.part, quantity=0)
    if news.place:
        number = project.purchase_orders[news.place.order].number
        said = {f"is order {news.number}": news.number != number}
        said[f"now for {ordered}"] = new.quantity != old.quantity
        cost = wording.price(new.unit_cost or 0, project.currency)
        said[f"now at {cost}"] = new.unit_cost != old.unit_cost
    else:
        doubt = "" if news.likely else ", probably another job's"
        said = {f"a new line for {ordered}{doubt}": True}
    came = wording.plain(new.received, grouped=True)
    said[f"{came} of {ordered} received"] = new.received != old.received
    promise, before = (line.latest_promise or line.promised_on for line in (new, old))
    if promise:
        said[f"promised for {wording.day(promise)}"] = promise != before
    said["the rest is cancelled"] = new.closed and not old.closed
    return (
        "; ".join(words for words, true in said.items() if true)
        or f"only its line number, {new.line}"
    )
