"""What a cut or a revision has left over, as a claim to send to the customer."""

from datetime import date

import numpy as np
import pandas as pd

from planner import wording
from planner.advice.cutting import may_cancel
from planner.files.export import form_bytes
from planner.names import name_key
from planner.planning.plan import Plan
from planner.project.ordering import order_lines

_HERE, _FIXED, _UNKNOWN = "Received", "Cannot be cancelled", "Cancellation not agreed"
_COLUMNS = ["Line", "Part number", "Description", "Ordered on", "State", "Quantity", "Unit cost"]


def excess_table(plan: Plan) -> pd.DataFrame:
    """Pieces that were bought for the job and that it no longer needs, less those that can go free.

    It is empty unless the customer's quantity has fallen since they were ordered, or a part has
    left the bill.
    """
    rows = [(n, *row) for n, row in enumerate([*_beyond_the_need(plan), *_removed(plan)], start=1)]
    table = pd.DataFrame(rows, columns=_COLUMNS)
    pairs = zip(table["Quantity"], table["Unit cost"], strict=True)
    return table.assign(Amount=[float(wording.line_amount(*pair)) for pair in pairs])


def claim_workbook(plan: Plan) -> bytes:
    project = plan.project
    facts: dict[str, str | date] = {
        "Job": project.name,
        "Date": plan.dates.today,
        "Currency": project.currency,
    }
    formats = {"Quantity": "#,##0.###", "Unit cost": "#,##0.00####", "Amount": "#,##0.00"}
    return form_bytes("Excess material", facts, excess_table(plan), formats, "Amount")


def _beyond_the_need(plan: Plan) -> list[tuple[object, ...]]:
    inputs, order, rows = plan.inputs, plan.project.order, []
    if order.ordered_demand is not None and inputs.demand.mean > order.ordered_demand - 0.5:
        return []
    kits = min(plan.quantity, max(inputs.demand.most, order.min_quantity))
    spares = inputs.lots.committed - inputs.lots.needed(np.array([kits]))[0]
    for line, spare in zip(plan.lines, spares.tolist(), strict=True):
        placed = [each for each in line.deliveries if each.supply.placed and each.spend]
        for each in reversed(placed) if spare > 1e-6 else ():
            pieces, supply = round(min(spare, each.pieces), 6), each.supply
            spare -= pieces
            state = _HERE
            if supply.awaited:
                state = _state(
                    supply.cancel_days,
                    may_cancel(supply.cancel_days, each.deliver_by, plan.dates.today),
                )
            if pieces > 0 and state:
                part = line.component
                rows.append(
                    (part.part, part.description, each.order_date, state, pieces, each.unit_cost)
                )
    return list(rows)


def _removed(plan: Plan) -> list[tuple[object, ...]]:
    suppliers, today, rows = plan.project.supplier_settings(), plan.dates.today, []
    for _, order, line, part in order_lines(plan.project):
        if part is None:
            terms = getattr(suppliers.get(name_key(order.supplier)), "cancel_days", None)
            due = _state(terms, may_cancel(terms, line.promise or today, today))
            rows += [
                (
                    line.part,
                    "No longer in the bill",
                    order.ordered_on,
                    state,
                    pieces,
                    line.unit_cost or 0.0,
                )
                for state, pieces in ((_HERE, line.kept), (due, line.still_due))
                if state and pieces
            ]
    return list(rows)


def _state(terms: object, cancellable: bool) -> str:
    """Whether the pieces still due can be cancelled, in words. Empty if that is free."""
    return _UNKNOWN if terms is None else "" if cancellable else _FIXED
