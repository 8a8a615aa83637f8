"""How a job stood when the buyer last looked, to tell them what has moved it since."""

import zlib
from collections.abc import Mapping
from datetime import date

from pydantic import TypeAdapter, ValidationError

from planner.advice.rescheduling import overdue
from planner.desk.plans import with_own_suppliers
from planner.planning import Plan
from planner.project.fields import Record

LOOKS_KEY = "last looks"

# The fields of a part whose change is reported as a change to the parts.
_RULES = {
    *("part", "supplier", "per_unit", "unit_cost", "quoted_days", "lead_time", "scrap"),
    *("min_order", "pack_size", "price_breaks", "shipment", "other_sources", "source", "stage"),
    *("extra_pieces", "customer_supplied"),
}
# The fields of the customer's order that are not reported as a change to its terms.
_TOLD_APART = {"due_date", "demand", "build_quantity", "ordered_kits", "ordered_demand"}


class Look(Record):
    """A summary of a job's plan on one day, to compare a later plan with.

    Attributes:
        inputs: A checksum for each kind of input.
        due, received, promised: By part: the pieces, and the last promise that is still open.
        to_order: The parts still to order, with their days.
        culprit: The part that is likeliest to make the kit late.
    """

    day: date
    on_time: float
    ships: date
    inputs: dict[str, int]
    due: dict[str, float]
    received: dict[str, float]
    promised: dict[str, date]
    overdue: list[str]
    to_order: dict[str, date]
    culprit: str = ""


# By job: the look to compare with, and the latest.
Looks = dict[str, tuple[Look, Look]]
_LOOKS = TypeAdapter(Looks)


def look_at(plan: Plan) -> Look:
    project, order = with_own_suppliers(plan.project), plan.project.order
    inputs = {
        "due date": order.due_date,
        "quantity": (order.demand, order.build_quantity),
        "terms": order.model_dump_json(exclude=_TOLD_APART),
        "parts": project.model_dump_json(include={"components": {"__all__": _RULES}}),
        "pins": [part.pinned_date for part in project.components if part.pinned_date],
        "stock": [(part.part, part.on_hand) for part in project.components if part.on_hand],
        "calendar": project.calendar,
        "suppliers": project.suppliers,
        "history": (project.history and project.history.digest, project.ignored_rows),
        "assumption": project.assumption,
    }
    due: dict[str, float] = {}
    received: dict[str, float] = {}
    promised: dict[str, date] = {}
    for each in plan.deliveries:
        if each.supply.placed:
            name, pieces = plan.part_name(each), due if each.supply.awaited else received
            pieces[name] = pieces.get(name, 0) + each.pieces
            if each.supply.awaited:
                promised[name] = max(promised.get(name, date.min), each.deliver_by)
    culprit = max(plan.deliveries, key=lambda each: each.blame, default=None)
    return Look(
        day=plan.dates.today,
        on_time=plan.on_time_probability,
        ships=plan.ship_date(0.5),
        inputs={name: zlib.crc32(repr(given).encode()) for name, given in inputs.items()},
        due=due,
        received=received,
        promised=promised,
        overdue=list(dict.fromkeys(map(plan.part_name, overdue(plan)))),
        to_order={plan.part_name(x): each.order_date for each in plan.orders for x in each.lines},
        culprit=plan.part_name(culprit) if culprit else "",
    )


def with_looks(looks: Looks, seen: Mapping[str, Look]) -> Looks:
    """The looks, updated with those just `seen`.

    All day, a job is compared with its last look of an earlier day, or else with its first look.
    """
    updated = {}
    for job_id, look in seen.items():
        before, latest = looks.get(job_id, (look, look))
        updated[job_id] = latest if latest.day < look.day else before, look
    return updated


def parse_looks(text: str | None) -> Looks:
    """Read the note that `looks_json` wrote. A missing or damaged one gives no looks."""
    try:
        return _LOOKS.validate_json(text or "{}")
    except ValidationError:
        return {}


def looks_json(looks: Looks) -> str:
    return _LOOKS.dump_json(looks).decode()
