"""Made-up jobs in the middle of their lives: orders placed, promises broken, quantities changed."""

from datetime import timedelta

import numpy as np

from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import with_components, with_order
from planner.project.ordering import order_lines, with_lines
from tests.projects import TODAY, later, part, project, table


def busy_job(seed, *, contract=False):
    """With `contract`, it may have releases, stages, damages, a firm day and second sources."""
    random = np.random.default_rng(seed)

    def sometimes(value, default, chance=0.3):
        return value if random.random() < chance else default

    def between(low, high):
        return int(random.integers(low, high + 1))

    def demand(units):
        spread = {"lowest": units * 6 // 10, "likely": units, "highest": units * 3 // 2}
        return sometimes(
            {"kind": "three_point", **spread}, {"kind": "fixed", "quantity": units}, 0.5
        )

    parts = []
    for name in "ABCDEFG"[: between(2, 7)]:
        quote, cost = between(7, 70), round(10 ** random.uniform(0, 2.2), 2)
        own = table({quote: 0.8, quote + between(3, 30): 0.2})
        fields = {
            "supplier": "NSW"[between(0, 2)],
            "unit_cost": cost,
            "quoted_days": quote,
            "lead_time": sometimes(own, sometimes({"kind": "fixed"}, None)),
            "min_order": sometimes(between(20, 150), 0),
            "pack_size": sometimes(between(2, 25), 1),
            "price_breaks": sometimes(
                [{"quantity": between(60, 140), "unit_cost": 0.9 * cost}], []
            ),
        }
        parts.append(part(name, **fields))
    cost, began = sum(each["unit_cost"] for each in parts), -between(0, 70)
    made = project(
        *parts,
        due_date=later(began + between(50, 130)),
        demand=demand(100),
        price=round(cost * random.uniform(1.3, 2.2), 2),
        assembly_cost=0,
        salvage=sometimes(0.3 * cost, 0),
        tardiness_cost=cost * 10 ** random.uniform(-3, -1.7),
        order_cost=sometimes(60, 0, 0.6),
        on_time_target=sometimes(float(random.choice([0.9, 0.95])), None),
    )
    if contract:
        made = with_terms(made, sometimes, between)
    plan = make_plan(made, later(began))
    sent = [as_purchase_order(plan, x, x.order_date) for x in plan.orders if x.order_date < TODAY]
    made = with_placed(made, plan, sent) if sent else made

    news = {}
    for place, _, line, _ in order_lines(made):
        if line.promised_on < TODAY and random.random() < 0.7:
            news[place] = {"receipts": [{"on": line.promised_on, "quantity": line.quantity}]}
        elif random.random() < 0.3:
            news[place] = {"latest_promise": max(line.promised_on, TODAY) + (later(30) - TODAY)}
    shelf = {
        row: {
            "on_hand": sometimes(between(5, 60), 0, 0.2),
            "pinned_date": sometimes(later(between(0, 20)), None, 0.1),
        }
        for row in range(len(parts))
    }
    made = with_components(with_lines(made, news), shelf)
    made = sometimes(with_order(made, demand=demand(int(random.choice([60, 75, 130])))), made, 0.5)
    due = made.order.due_date + (later(between(-15, 40)) - TODAY)
    return sometimes(with_order(made, due_date=due), made)


def with_terms(made, sometimes, between):
    due = made.order.due_date
    releases = [{"due_date": due + timedelta(30 * month), "quantity": 15} for month in range(2)]
    terms = sometimes({"releases": releases, "due_date": due + timedelta(60)}, {}, 0.6)
    stages = [{"name": "Boards", "days": 8}, {"name": "Box", "days": 2}]
    own = {
        row: {
            "stage": sometimes("Box", ""),
            "cancel_days": sometimes("never", sometimes(10, None)),
            "other_sources": sometimes(
                [{"supplier": "Broker", "unit_cost": 1.5 * part.unit_cost, "quoted_days": 7}], []
            ),
        }
        for row, part in enumerate(made.components)
    }
    return with_order(
        with_components(made, own),
        **terms,
        stages=stages,
        partial_shipments=sometimes(True, False),
        firm_days=sometimes(between(30, 60), None),
        damages=sometimes({"rate": 0.005, "cap": 0.05}, None),
    )
