"""Small made-up projects for tests."""

from datetime import date

from planner.planning import make_plan
from planner.planning.notices import notices
from planner.project import Project
from planner.project.edit import build

TODAY = date(2027, 3, 1)  # A Monday.
EVERY_DAY = {"workdays": ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]}


def table(chances):
    """A lead time from {days: chance}."""
    return {"kind": "table", "days": list(chances), "chances": list(chances.values())}


def part(name="A", **fields):
    return {
        "part": name,
        "supplier": f"Maker of {name}",
        "unit_cost": 40,
        "quoted_days": 14,
        "lead_time": {"kind": "fixed"},
        **fields,
    }


def project(*parts, calendar=None, suppliers=(), **order):
    order = {
        "due_date": "2027-04-28",  # A Wednesday.
        "demand": {"kind": "fixed", "quantity": 50},
        "price": 300,
        "assembly_cost": 20,
        "tardiness_cost": 3,
        **order,
    }
    fields = {"order": order, "components": parts or [part()], "suppliers": suppliers}
    return build(Project, fields | {"calendar": calendar or {}})


def plan_of(*parts, **order):
    return make_plan(project(*parts, **order), TODAY)


def texts(plan):
    return " ".join(notice.text for notice in notices(plan))
