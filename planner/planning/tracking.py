"""Recording what has been ordered and received."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from planner.history import History
from planner.limits import MAX_DEMAND
from planner.names import name_key
from planner.planning.plan import Plan
from planner.project import Project
from planner.project.edit import with_components, with_order

# New values for some components' fields, by position.
Changes = Mapping[int, Mapping[str, Any]]


def record(plan: Plan, changes: Changes) -> Project:
    """Apply `changes`. The first order fixes the kit quantity, and taking back the last frees it.

    An order with no quantity given is taken to be for the planned one.
    """
    project = with_components(plan.project, changes)
    completed: dict[int, dict[str, Any]] = {}
    for index in changes:
        part, before = project.components[index], plan.project.components[index]
        if part.placed and part.ordered_quantity is None:
            completed[index] = {"ordered_quantity": plan.lines[index].buy_quantity or None}
        elif before.placed and not part.placed:
            completed[index] = {"ordered_quantity": None, "promised_on": None}
    project = with_components(project, completed)
    kits = plan.project.order.ordered_kits if plan.project.under_way else None
    kits = min(plan.quantity, MAX_DEMAND) if kits is None else kits
    return with_order(project, ordered_kits=kits if project.under_way else None)


def mark_ordered(plan: Plan, parts: Iterable[int], day: date) -> Project:
    return record(plan, {part: {"ordered_on": day} for part in parts})


def mark_received(plan: Plan, parts: Iterable[int], day: date) -> Project:
    return record(plan, {part: {"received_on": day} for part in parts})


def changes_in_export(plan: Plan, export: History, since: date) -> Changes:
    """What a fresh export says about the project's parts, where that is news.

    An export also lists orders for other jobs. A part that is marked as ordered is matched to its
    line of that date. Any other is matched to its latest order placed on or after `since`, unless
    the plan buys none of it.
    """
    project = plan.project
    orders = export.orders.dropna(subset="ordered")
    known = [part.ordered_on for part in project.components if part.ordered_on]
    orders = orders[orders["ordered"] >= pd.Timestamp(min([since, *known]))]
    keys = {
        name: name_key(name) for name in {*orders["part"].unique(), *orders["supplier"].unique()}
    }
    rows_of = orders.groupby(orders["part"].map(keys)).indices
    sellers = orders["supplier"].map(keys).to_numpy()
    days = orders["ordered"].to_numpy().astype("datetime64[D]")
    aliases = {name_key(each.name): name_key(each.history_name) for each in project.suppliers}

    changes = {}
    for index, part in enumerate(project.components):
        rows = np.asarray(rows_of.get(name_key(part.part), []), dtype=np.int64)
        if supplier := name_key(part.supplier):
            rows = rows[np.isin(sellers[rows], [supplier, aliases.get(supplier, ""), ""])]
        if part.ordered_on:
            rows = rows[days[rows] == np.datetime64(part.ordered_on)]
        elif not plan.lines[index].buy_quantity:
            continue
        else:
            rows = rows[days[rows] >= np.datetime64(since)]
        if len(rows):
            said = _progress(orders.iloc[rows[days[rows] == days[rows].max()]], part.quoted_days)
            if news := {name: new for name, new in said.items() if new != getattr(part, name)}:
                changes[index] = news
    return changes


def _progress(lines: pd.DataFrame, quote: int | None) -> dict[str, Any]:
    """One part's lines of one day, as one order that is complete when its last line is."""
    ordered = lines["ordered"].iloc[0].date()
    progress: dict[str, Any] = {"ordered_on": ordered}
    if lines["quantity"].notna().all():
        progress["ordered_quantity"] = float(lines["quantity"].sum())
    promised = lines["latest_quoted_days"].fillna(lines["quoted_days"]).max()
    if not lines["is_open"].any():
        progress["received_on"] = ordered + timedelta(days=int(lines["days"].max()))
    elif promised >= 0 and promised != quote:
        progress["promised_on"] = ordered + timedelta(days=int(promised))
    return progress
