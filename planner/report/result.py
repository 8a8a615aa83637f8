"""The plan as programs get it: the JSON document, and the same for Python."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.planning import Plan, make_plan
from planner.project import Project
from planner.project.fields import FIRST_DAY, LAST_DAY
from planner.report.tables import remarks

_RELEASE = ["due_date", "quantity", "on_time_probability", "expected_days_late"]
_FALLBACK = ["part", "supplier", "decide_on", "chance", "spend"]


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanResult:
    """The keys of `kit-planner plan --json`. The lists of records are tables."""

    quantity: int
    expected_profit: float
    on_time_probability: float
    expected_days_late: float
    optimality_gap: float
    notes: list[str]
    lines: pd.DataFrame
    orders: pd.DataFrame
    releases: pd.DataFrame
    fallbacks: pd.DataFrame


def plan(project: Project, today: date | str | None = None) -> PlanResult:
    """The best plan for a project, as `read_project` returns it.

    Args:
        today: The day to plan from, as a date or as 2027-01-04. By default the present one.

    Raises:
        InputError: The project lacks something that a plan needs.
    """
    if not isinstance(project, Project):
        raise InputError("project must be what read_project returns; read the file with it first.")
    document = plan_document(make_plan(project, planning_day(today, "today")))
    lines = pd.DataFrame(document.pop("lines"))
    orders = pd.DataFrame(
        document.pop("orders"), columns=["supplier", "order_date", "spend", "lines"]
    )
    releases = pd.DataFrame(document.pop("releases"), columns=_RELEASE)
    fallbacks = pd.DataFrame(document.pop("fallbacks"), columns=_FALLBACK)
    return PlanResult(
        **document, lines=lines, orders=orders, releases=releases, fallbacks=fallbacks
    )


def planning_day(given: object, name: str) -> date:
    day = date.today() if given is None else given
    if isinstance(day, str):
        try:
            day = date.fromisoformat(day)
        except ValueError:
            day = None
    if not isinstance(day, date) or pd.isna(day):
        raise InputError(f"{name} is {given!r}; give a date such as 2027-01-04.")
    day = day.date() if isinstance(day, datetime) else day
    if not FIRST_DAY <= day <= LAST_DAY:
        raise InputError(f"{name} must lie between {FIRST_DAY} and {LAST_DAY}.")
    return day


def plan_document(plan: Plan) -> dict[str, Any]:
    lines = [
        {
            "part": line.component.part,
            "supplier": line.component.supplier,
            "order_date": line.order_date,
            "deliver_by": line.deliver_by,
            "buy_quantity": 0 if line.component.customer_supplied else _pieces(line.buy_quantity),
            "to_order": 0 if line.component.customer_supplied else _pieces(line.to_order),
            "spend": line.spend,
            "safety_days": round(line.safety_days, 9) + 0.0,
            "safety_days_over_quote": line.buffer_days,
        }
        for line in plan.lines
    ]
    orders = [
        {
            "supplier": order.supplier,
            "order_date": order.order_date,
            "spend": order.spend,
            "lines": [
                {
                    "part": plan.part_name(line),
                    "quantity": _pieces(line.pieces),
                    "unit_cost": line.unit_cost,
                    "deliver_by": line.deliver_by,
                }
                for line in order.lines
            ],
        }
        for order in plan.orders
    ]
    releases = [
        dict(
            zip(
                _RELEASE,
                (x.due, x.quantity, x.on_time_probability, x.expected_days_late),
                strict=True,
            )
        )
        for x in plan.releases
    ]
    fallbacks = [
        dict(
            zip(
                _FALLBACK,
                (
                    plan.part_name(x.line),
                    x.order.supplier,
                    x.order.order_date,
                    x.chance,
                    x.order.spend,
                ),
                strict=True,
            )
        )
        for x in plan.reserves
    ]
    return {
        "quantity": plan.quantity,
        "expected_profit": plan.expected_profit,
        "on_time_probability": plan.on_time_probability,
        "expected_days_late": plan.expected_days_late,
        "optimality_gap": plan.gap + (plan.target.cost if plan.target else 0),
        "notes": remarks(plan),
        "lines": lines,
        "orders": orders,
        "releases": releases,
        "fallbacks": fallbacks,
    }


def _pieces(count: float) -> float:
    return int(count) if count % 1 == 0 else count
