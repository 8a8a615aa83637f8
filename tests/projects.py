"""Small made-up projects for tests."""

from datetime import date, datetime, time, timedelta

from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import build
from planner.report.notices import notices

TODAY = date(2027, 3, 1)  # A Monday.
NOW = datetime.combine(TODAY, time(12)).timestamp()  # Noon in the machine's own time zone.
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


def later(days):
    return TODAY + timedelta(days)


def placed(name="A", quantity=50, on=TODAY, number="", **fields):
    """A purchase order of one line, from the part's maker."""
    line = {"part": name, "quantity": quantity, **fields}
    return {"number": number, "supplier": f"Maker of {name}", "ordered_on": on, "lines": [line]}


def came(quantity, day):
    return [{"on": later(day), "quantity": quantity}]


def project(*parts, calendar=None, suppliers=(), orders=(), **order):
    order = {
        "due_date": "2027-04-28",  # A Wednesday.
        "demand": {"kind": "fixed", "quantity": 50},
        "price": 300,
        "assembly_cost": 20,
        "tardiness_cost": 3,
        **order,
    }
    fields = {"order": order, "components": parts or [part()], "suppliers": suppliers}
    return build(Project, fields | {"calendar": calendar or {}, "purchase_orders": orders})


def plan_of(*parts, **order):
    return make_plan(project(*parts, **order), TODAY)


def texts(plan):
    return " ".join(notice.text for notice in notices(plan))
