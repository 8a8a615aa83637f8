"""A second made-up example: the same product as a blanket order."""

from datetime import date, timedelta
from typing import Any

from planner.examples.controller import example_project
from planner.project import Project
from planner.project.edit import changed, with_components, with_order, with_supplier

BLANKET_NAME = "Example: a blanket order"
_BOXED = ("Dunmore Metalwork", "Harbour Packaging", "Fenwick Cable")


def blanket_project(today: date) -> Project:
    """The example as a blanket order of four monthly releases, of which the last is uncertain.

    It has stages, capped damages, a firm date, a supplier that schedules deliveries and a broker
    for the dearest chip.
    """
    project = example_project(today)
    assert project.order.due_date
    dues = [project.order.due_date + timedelta(weeks=4 * month - 3) for month in range(4)]
    parts: dict[int, dict[str, Any]] = {
        row: {"stage": "Box"}
        for row, part in enumerate(project.components)
        if part.supplier in _BOXED
    }
    chips = [
        row for row, part in enumerate(project.components) if part.supplier == "Brightwater Semi"
    ]
    row = max(chips, key=lambda each: project.components[each].unit_cost or 0)
    cost = round(1.6 * (project.components[row].unit_cost or 0), 2)
    parts[row] = {
        "other_sources": [{"supplier": "Alder Distribution", "unit_cost": cost, "quoted_days": 7}]
    }
    project = with_order(
        with_components(project, parts),
        due_date=dues[-1],
        releases=[{"due_date": due, "quantity": 250} for due in dues[:-1]],
        demand={"kind": "three_point", "lowest": 850, "likely": 1000, "highest": 1200},
        stages=[{"name": "Boards", "days": 10}, {"name": "Box", "days": 3}],
        firm_days=70,
        partial_shipments=True,
        damages={"rate": 0.005, "every_days": 7, "grace_days": 3, "cap": 0.05},
        tardiness_cost=1.5,
        salvage=100,
    )
    return changed(with_supplier(project, "Copperline Circuits", schedules=True), name=BLANKET_NAME)
