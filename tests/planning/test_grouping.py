import pytest

from tests.planning.groupings import costs_of_ways, small_job
from tests.projects import TODAY, later, part, plan_of, table

NORTH = {"supplier": "North"}


@pytest.mark.slow
def test_the_grouping_is_all_but_the_best_and_never_worse_than_a_simple_rule():
    ways = [costs_of_ways(small_job(seed)) for seed in range(12)]
    assert sum(way["plan"] / way["best of all"] for way in ways) / len(ways) <= 1.005
    for way in ways:
        simple = min(way["one order for each supplier"], way["each line on its own day"])
        assert way["best of all"] - 1e-9 <= way["plan"] <= simple + 1e-9


@pytest.mark.parametrize(("cost", "orders"), [(0, 30), (5, 10), (1000, 1)])
def test_the_dearer_an_order_the_fewer_there_are(cost, orders):
    parts = [part(f"P{week}", quoted_days=7 * week, unit_cost=7, **NORTH) for week in range(30)]
    plan = plan_of(*parts, order_cost=cost, due_date=later(212))
    assert len(plan.orders) == orders
    assert plan.breakdown["Placing orders"] == -cost * orders


def test_a_suppliers_order_cost_outranks_the_jobs():
    parts = part(**NORTH), part("B", quoted_days=42, **NORTH)
    assert len(plan_of(*parts, order_cost=100).orders) == 1
    free = [{"name": "north", "order_cost": 0}]
    assert len(plan_of(*parts, order_cost=100, suppliers=free).orders) == 2


def test_many_lines_on_one_order_are_nearly_as_sure_as_one():
    lines = [
        part(f"P{n}", unit_cost=1, lead_time=table({14: 0.97, 30: 0.03}), **NORTH)
        for n in range(200)
    ]
    plan = plan_of(*lines, due_date=later(14))
    assert plan.on_time_probability == pytest.approx(0.8 * 0.97 + 0.2 * 0.97**200)


def test_lines_join_a_pinned_order_but_never_move_it():
    pins = {0: TODAY, 1: later(21)}
    parts = [part(f"P{n}", unit_cost=1, pinned_date=pins.get(n), **NORTH) for n in range(30)]
    plan = plan_of(*parts, order_cost=50)
    assert [(order.order_date, len(order.lines)) for order in plan.orders] == [
        (TODAY, 1),
        (later(21), 29),
    ]
