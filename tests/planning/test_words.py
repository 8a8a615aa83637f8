"""What the plan says of itself must be true, and must leave out no bad news."""

import pytest

from planner.planning import explain, make_plan, outlook
from planner.project.edit import changed
from tests.projects import TODAY, part, plan_of, project, table, texts


def test_building_from_stock_alone_is_flagged_and_is_the_surfaces_lowest_point():
    plan = plan_of(part(quoted_days=400, on_hand=20), part("B"))
    assert plan.quantity == 20
    assert "only 20 kits, and the customer will likely want 50" in texts(plan)
    assert "the stock of A" in texts(plan)
    assert outlook.surface(plan).costs.min() == pytest.approx(plan.optimum.cost)


def test_the_cap_on_the_quantity_is_said_where_salvage_might_pay():
    assert "fix a higher quantity" in texts(plan_of(part(min_order=500), salvage=50))
    assert "fix a higher quantity" not in texts(plan_of(part(min_order=500), salvage=5))


def test_a_pin_is_priced():
    pinned, free = plan_of(part(pinned_date=TODAY)), plan_of(part())
    assert f"costs ${free.expected_profit - pinned.expected_profit:.0f}." in texts(pinned)


def test_a_long_quote_from_an_early_supplier_is_not_out_of_reach():
    assert explain.out_of_reach(plan_of(part(quoted_days=90, lead_time=table({20: 1})))) is None


def test_a_late_part_is_named_though_another_has_its_name():
    assert "A (32 days late)" in explain.out_of_reach(plan_of(part(quoted_days=90), part()))


@pytest.mark.parametrize(
    ("fields", "order", "reason"),
    [
        ({"quoted_days": 10}, {}, "would put its order on a day off"),
        ({"quoted_days": None, "lead_time": table({7: 0.2, 14: 0.8})}, {}, "likely to take 14"),
        ({"lead_time": table({14: 0.999, 35: 0.001})}, {"on_time_target": 1}, "on-time target"),
    ],
)
def test_a_line_gives_its_real_reason(fields, order, reason):
    assert reason in explain.reasons(plan_of(part(**fields), **order))[0]


def test_doubts_about_the_history_reach_the_plan():
    orders = {"days": [14] * 12 + [400], "quoted_days": [14] * 13, "is_open": [False] * 12 + [True]}
    made = changed(project(part(lead_time=None)), history={"orders": orders, "as_of": "2020-01-06"})
    notes = texts(make_plan(made, TODAY))
    assert "overwritten the promises" in notes
    assert "1 open order line long overdue" in notes
    assert "ends on Mon 6 Jan 2020" in notes
    assert "long overdue" not in texts(make_plan(changed(made, ignored_rows=[14]), TODAY))
