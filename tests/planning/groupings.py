"""Small made-up jobs, and the cost of every way to group their lines into orders."""

from datetime import date, timedelta
from itertools import product

import numpy as np

from planner.planning import make_plan
from planner.planning.grouping import partitions
from planner.planning.schedule import Schedule, grouped
from planner.planning.schedule import timed as best_days
from planner.project import Project
from planner.project.edit import build

TODAY = date(2027, 3, 1)


def small_job(seed: int) -> Project:
    """Five or six lines from one supplier or two, with too many groupings to be tried in turn."""
    random = np.random.default_rng(seed)
    components = []
    for line in range(random.integers(5, 7)):
        worst = int(random.integers(2, 40))
        components.append(
            {
                "part": f"P{line}",
                "supplier": "South" if line > 4 and random.random() < 0.5 else "North",
                "unit_cost": float(10 ** random.uniform(-1, 2.3)),
                "quoted_days": int(random.integers(5, 85)),
                "lead_time": {"kind": "three_point", "from_quote": True}
                | {"best": -2, "likely": 0, "worst": worst}
                if random.random() < 0.5
                else None,
            }
        )
    order = {
        "due_date": TODAY + timedelta(days=int(random.integers(60, 200))),
        "demand": {"kind": "fixed", "quantity": int(random.choice([20, 100, 500]))},
        "price": 800,
        "tardiness_cost": float(10 ** random.uniform(-0.5, 1.2)),
        "order_cost": float(random.choice([0, 10, 50, 200])),
    }
    return build(Project, {"order": order, "components": components})


def cost(schedule: Schedule) -> float:
    """Holding, lateness and ordering."""
    ordering = schedule.model.ordering_costs(np.array([schedule.quantity]))
    return schedule.timing.cost + float(ordering[0])


def costs_of_ways(project: Project) -> dict[str, float]:
    plan = make_plan(project, TODAY)
    inputs, quantity = plan.inputs, plan.quantity

    def cost_with(labels: list[int]) -> float:
        return cost(best_days(grouped(inputs, quantity, np.array(labels)), quantity, None))

    own = [np.flatnonzero(inputs.supplier_of == each).tolist() for each in set(inputs.supplier_of)]
    every = []
    for grouping in product(*map(partitions, own)):
        orders = [order for partition in grouping for order in partition]
        labels = {line: label for label, order in enumerate(orders) for line in order}
        every.append(cost_with([labels[line] for line in range(len(inputs.new))]))
    return {
        "plan": cost(plan.schedule),
        "best of all": min(every),
        "one order for each supplier": cost_with([0] * len(inputs.new)),
        "each line on its own day": cost_with(list(range(len(inputs.new)))),
    }
