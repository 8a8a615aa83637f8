"""Made-up projects of any size, for the benchmarks and the browser tests."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from planner.history import ORDER_COLUMNS, History
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project import Project, StoredHistory
from planner.project.edit import build, changed, with_components, with_order, with_supplier

_DELIVERIES_A_SUPPLIER = 120


def made_up_project(
    parts: int, today: date, suppliers: int = 25, seed: int | None = None
) -> Project:
    """Quotes of 1 to 12 weeks, costs from 1 cent to 100, and two years of deliveries."""
    random = np.random.default_rng(parts if seed is None else [parts, seed])
    names = [f"Supplier {number + 1}" for number in range(suppliers)]
    costs = (10 ** random.uniform(-2, 2, parts)).round(2)
    components = [
        {
            "part": f"P-{index + 1:04}",
            "supplier": names[index % suppliers],
            "unit_cost": float(cost),
            "quoted_days": int(random.integers(7, 85)),
        }
        for index, cost in enumerate(costs)
    ]
    kit_cost = float(costs.sum())
    order = {
        "due_date": today + timedelta(weeks=30),
        "demand": {"kind": "normal", "mean": 500, "sd": 60},
        "price": round(1.8 * kit_cost, 2),
        "salvage": round(0.4 * kit_cost, 2),
        "tardiness_cost": round(0.01 * kit_cost, 4),
        "order_cost": 50,
    }
    history = StoredHistory(_history(names, today, random), "made-up deliveries")
    fields = {"order": order, "components": components, "history": history}
    return build(Project, {"name": f"{parts} made-up parts", **fields})


def with_every_rule(project: Project, today: date) -> Project:
    """Each buying rule on a share of the parts, and every option of the order."""
    changes: dict[int, dict[str, Any]] = {}
    for index, part in enumerate(project.components):
        cheaper = {"quantity": 450 + index % 200, "unit_cost": 0.93 * (part.unit_cost or 0)}
        rules: dict[str, tuple[int, Any]] = {
            "min_order": (4, 520),
            "pack_size": (3, 25),
            "price_breaks": (5, [cheaper]),
            "on_hand": (7, 3 * index),
            "scrap": (6, 0.02),
            "shipment": (16, f"Box {index % 3}"),
            "pinned_date": (97, today + timedelta(weeks=8)),
        }
        changes[index] = {name: to for name, (every, to) in rules.items() if index % every == 1}
    project = with_supplier(with_components(project, changes), "Supplier 3", ships_together=True)
    shutdown = {"from": today + timedelta(days=130), "to": today + timedelta(days=143)}
    project = with_supplier(project, "Supplier 5", closures=[shutdown], order_cost=120)
    closed = [today + timedelta(days=100 + day) for day in range(10)]
    project = changed(project, calendar={"country": "US", "holidays": closed})
    terms = {"min_quantity": 300, "shortage_cost": 5, "assembly_days": 5, "on_time_target": 0.97}
    return with_order(project, **terms)


def with_contract(
    project: Project, releases: int = 4, weeks_apart: int = 4, kits: int = 500
) -> Project:
    """The order in equal releases from its due date on, with three stages and capped damages."""
    order = project.order
    assert order.due_date is not None
    dues = [order.due_date + timedelta(weeks=weeks_apart * number) for number in range(releases)]
    stages = [
        {"name": "Boards", "days": 3},
        {"name": "Coating", "days": 10},
        {"name": "Box", "days": 2},
    ]
    own = {row: {"stage": stages[row % 7 // 3]["name"]} for row in range(len(project.components))}
    return with_order(
        with_components(project, own),
        due_date=dues[-1],
        releases=[{"due_date": due, "quantity": kits // releases} for due in dues[:-1]],
        stages=stages,
        damages={"rate": 0.005, "every_days": 7, "grace_days": 5, "cap": 0.05},
    )


def with_sources(project: Project, suppliers: int = 25) -> Project:
    """Each part gets a second source at about its price, and a dear third that takes a week."""
    random, sources = np.random.default_rng(0), {}
    for row, part in enumerate(project.components):
        first, second = (row + 1 + random.choice(suppliers - 1, 2, replace=False)) % suppliers + 1
        cost = part.unit_cost or 0
        others = [
            (first, cost * random.uniform(0.95, 1.1), int(random.integers(7, 85))),
            (second, cost * random.uniform(1.3, 2.5), 7),
        ]
        sources[row] = {
            "other_sources": [
                {
                    "supplier": f"Supplier {number}",
                    "unit_cost": round(price, 4),
                    "quoted_days": days,
                }
                for number, price, days in others
            ]
        }
    return with_components(project, sources)


def under_way(project: Project, today: date) -> Project:
    """The project as if it had begun long enough ago for half its orders to be placed."""
    assert project.order.due_date is not None
    ordered = sorted(line.order_date or today for line in make_plan(project, today).lines)
    elapsed = ordered[len(ordered) // 2] - today
    project = with_order(project, due_date=project.order.due_date - elapsed)
    plan = make_plan(project, today - elapsed)
    due = [order for order in plan.orders if order.order_date < today]
    return with_placed(
        plan.project, plan, [as_purchase_order(plan, order, order.order_date) for order in due]
    )


def _history(names: list[str], today: date, random: np.random.Generator) -> History:
    supplier = np.repeat(np.arange(len(names)), _DELIVERIES_A_SUPPLIER)
    quotes = random.integers(7, 85, len(supplier))
    late = random.random(len(supplier)) < random.uniform(0.05, 0.6, len(names))[supplier]
    delays = quotes * random.gamma(1.5, random.uniform(0.04, 0.16, len(names))[supplier])
    days = quotes + late * np.ceil(delays)
    age = random.integers(1, 730, len(supplier))
    orders = pd.DataFrame(
        {
            "supplier": np.array(names)[supplier],
            "part": "",
            "ordered": pd.Timestamp(today) - pd.to_timedelta(age, unit="D"),
            "quoted_days": quotes,
            "days": np.minimum(days, age),
            "is_open": days > age,
            "order_number": "",
            "quantity": np.nan,
            "latest_quoted_days": quotes,
            "row": np.arange(len(supplier)) + 2,
        }
    )
    return History(orders.assign(line="").astype(ORDER_COLUMNS), as_of=today)
