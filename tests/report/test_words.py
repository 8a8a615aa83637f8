"""What the plan says of itself must be true, and must leave out no bad news."""

import pytest

from planner.advice.promise import DueDate
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import changed, with_order
from planner.report import explain
from planner.report.contract import note_to_customer
from planner.report.explain import proof
from planner.report.notices import notices
from tests.projects import TODAY, later, part, plan_of, project, table, texts


def test_a_firm_order_is_built_in_full_and_the_ways_out_are_priced():
    slow = part(quoted_days=400, on_hand=20)
    plan = plan_of(slow, part("B"))
    assert plan.quantity == 50
    short = plan_of(slow, part("B"), build_quantity=20).expected_profit - plan.expected_profit
    assert f"Shipping only 20 of the 50 would earn ${short:,.0f} more" in texts(plan)
    assert f"Declining it would earn ${-plan.expected_profit:,.0f} more" in texts(plan)
    assert "would earn" not in texts(plan_of(slow, part("B"), min_quantity=50))
    assert "would earn" not in texts(plan_of())


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ({"demand": {"kind": "fixed", "quantity": 80}}, "to 80 kits, as the customer now wants 80"),
        ({"demand": {"kind": "fixed", "quantity": 20}}, "to 20 kits, as the customer now wants 20"),
        ({"build_quantity": 60}, "to 60 kits, as you fixed it there"),
    ],
)
def test_a_quantity_that_has_moved_says_from_what_and_why(order, words):
    first = plan_of(part(), part("B"))
    made = with_placed(first.project, first, [as_purchase_order(first, first.orders[0], TODAY)])
    assert "has moved" not in texts(make_plan(made, TODAY))
    assert f"has moved from 50 {words}" in texts(make_plan(with_order(made, **order), TODAY))


def test_proven_best_is_said_only_when_every_grouping_was_tried():
    few, many = ([part(f"P{n}", supplier="North") for n in range(count)] for count in (4, 5))
    assert explain.proof(plan_of(*few)).startswith("Proven best")
    assert "Not every other grouping was tried" in explain.proof(plan_of(*many))
    assert "Proven" not in explain.proof(plan_of(*many))


def test_a_line_on_an_order_of_its_own_says_why():
    frame = part("Frame", supplier="North", quoted_days=56)
    plan = plan_of(frame, part("Motor", supplier="North", unit_cost=100), order_cost=50)
    holding = 42 * 50 * 100 * 0.2 / 365
    assert explain.why_apart(plan, plan.orders[1]) == (
        "This is kept apart from the supplier's other orders. On the order of Wed 3 Mar 2027 it "
        f"would come 42 days sooner. That would cost ${holding:.0f} more to hold, and save only "
        "$50."
    )
    alone = plan_of()
    assert explain.why_apart(alone, alone.orders[0]) is None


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
        ({"quoted_days": 10}, {}, "would otherwise fall on a day off"),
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


def test_a_top_up_that_is_only_for_scrap_says_so():
    assert "enough of A for 50 kits" in texts(plan_of(part(scrap=0.1, on_hand=54)))
    assert "enough of A" not in texts(plan_of(part(scrap=0.1, on_hand=49)))


@pytest.mark.parametrize(("wanted", "chance"), [(0.95, 0.9499), (0.8, 0.799)])
def test_a_target_is_not_out_of_reach_by_a_chance_that_reads_the_same(wanted, chance):
    made = part(lead_time=table({14: chance, 90: 1 - chance}))
    said = " ".join(each.text for each in notices(plan_of(made, on_time_target=wanted)))
    assert f"all but meets the on-time target of {wanted:.0%}, at {chance:.2%}." in said
    assert "out of reach" not in said


def test_a_plan_that_will_be_late_is_not_called_proven_best():
    assert proof(plan_of(part())).startswith("Proven best")
    assert proof(plan_of(part(quoted_days=90))).startswith("It will probably be late, but")


def test_the_note_to_the_customer_names_each_release_that_moves():
    plan = plan_of(releases=[{"due_date": later(30), "quantity": 20}])
    note = note_to_customer(plan, DueDate(later(60), later=((1, later(70)),)))
    assert "shipping by Fri 30 Apr 2027" in note
    assert "move too: that of Wed 28 Apr 2027 to Mon 10 May 2027." in note
    assert "move too" not in note_to_customer(plan, DueDate(later(40)))
