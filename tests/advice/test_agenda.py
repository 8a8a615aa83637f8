from datetime import UTC, date, datetime

import pytest

from planner.advice.advice import followed, worth
from planner.advice.agenda import agenda
from planner.advice.cutting import to_cut
from planner.advice.rescheduling import PutOff, hurrying
from planner.advice.suppliers import NewSource
from planner.report.actions import actions
from planner.report.calendar import as_calendar
from tests.projects import came, later, part, placed, plan_of, table, texts

HOLDING, PENALTY = 50 * 40 * 0.2 / 365, 50 * 3
A_WEEK_LATE = {"latest_promise": later(65)}


def words(plan):
    return [f"{each.verb} {each.text}" for each in actions(plan, agenda(plan))]


def test_todays_orders():
    plan = plan_of(part(quoted_days=58), part("B", quoted_days=55), part("C"))
    assert [order.supplier for order in agenda(plan).orders] == ["Maker of A", "Maker of B"]


def test_two_equally_late_lines_are_hurried_together_to_the_day_that_they_are_needed():
    lines = [{"part": name, "quantity": 50, **A_WEEK_LATE} for name in "AB"]
    parts = [part(name, supplier="Maker of A") for name in "AB"]
    plan = plan_of(*parts, orders=[placed(number="7") | {"lines": lines}])
    (hurry,) = hurrying(plan).paying
    assert worth(plan, hurry) == pytest.approx(7 * PENALTY)
    assert words(plan) == [
        "Chase A and B on order 7: ask for Wed 28 Apr 2027. They are promised for Wed 5 May 2027 "
        "and needed by Wed 28 Apr 2027. The job would then ship about Wed 28 Apr 2027",
        "Ask A later due date: ask for Wed 5 May 2027. You can keep that date 19 times in 20",
    ]


def test_an_unsteady_supplier_is_asked_for_an_earlier_day_than_the_kit_needs():
    shaky = part(lead_time=table({14: 0.7, 21: 0.25, 40: 0.05}))
    (hurry,) = hurrying(plan_of(shaky, orders=[placed(**A_WEEK_LATE)])).paying
    assert hurry.promises[0][1] == date(2027, 4, 21)


def test_a_line_is_not_hurried_past_a_part_that_will_be_late_anyway():
    late = placed(latest_promise=later(90))
    (hurry,) = hurrying(plan_of(part(), part("B", quoted_days=72), orders=[late])).paying
    assert hurry.promises[0][1] == later(72)


def test_two_orders_that_hide_each_other_are_valued_together():
    plan = plan_of(part(), part("B"), orders=[placed(name, **A_WEEK_LATE) for name in "AB"])
    together, *each = (x for x in actions(plan, agenda(plan)) if x.verb == "Chase")
    assert together.money == pytest.approx(7 * PENALTY)
    assert [(x.meaning, x.text[-44:]) for x in each] == 2 * [
        ("", "With the other late orders, that gains $1,050"[-44:])
    ]


def test_the_part_that_blocks_the_kit_is_valued_as_another_source_would_be():
    sure = [{"name": "Quick", "lead_time": {"kind": "fixed"}}]
    shaky = part("B", quoted_days=56, lead_time=table({56: 0.7, 90: 0.3}))
    plan = plan_of(part(quoted_days=86), shaky, orders=[placed("B")], suppliers=sure)
    gain = worth(plan, NewSource(0, "Quick", 58, 40))
    assert gain > 2500
    assert f"Getting A in 58 days (quoted at 86) gains ${gain:,.0f}" in texts(plan)


def test_trifles_are_left_out():
    assert not words(plan_of(orders=[placed(**A_WEEK_LATE)], tardiness_cost=0.01))
    assert not to_cut(plan_of(part(unit_cost=0.02), orders=[placed(quantity=100)]))


def test_an_order_that_waits_for_a_late_part_has_one_date_and_says_what_would_move_it():
    shaky = part("B", lead_time=table({14: 0.5, 21: 0.5}))
    plan = plan_of(part(), shaky, orders=[placed(**A_WEEK_LATE)])
    assert plan.lines[1].order_date == date(2027, 4, 14)
    assert b"DTSTART;VALUE=DATE:20270414" in as_calendar(plan, "a job", datetime.now(UTC))
    assert "B waits, as A may hold up the kit" in texts(plan)
    (chase,) = (each for each in words(plan) if each.startswith("Chase"))
    assert "Get an answer by Wed 7 Apr 2027, as B must then be ordered sooner" in chase
    assert followed(plan, hurrying(plan).best).lines[1].order_date == date(2027, 4, 7)


@pytest.mark.parametrize(
    ("rules", "line", "keep", "saving"),
    [
        ({}, {}, 50, 2000),
        ({"pack_size": 20}, {}, 60, 1600),
        ({"min_order": 70}, {}, 70, 1200),
        ({"price_breaks": [{"quantity": 100, "unit_cost": 30}]}, {}, 50, 1000),
        ({}, {"receipts": came(60, 0)}, 60, 1600),
    ],
)
def test_what_is_no_longer_needed_is_cut_within_the_buying_rules(rules, line, keep, saving):
    plan = plan_of(part(**rules), orders=[placed(quantity=100, **line)], holding_rate=0)
    (cut,) = to_cut(plan)
    assert (cut.keep, cut.cash) == (keep, saving)
    after = followed(plan, cut)
    assert after.expected_profit - plan.expected_profit == pytest.approx(saving)
    assert not to_cut(after)


def test_stock_stands_in_for_pieces_on_order():
    plan = plan_of(part(on_hand=20), orders=[placed(quantity=60, number="1")], holding_rate=0)
    (cut,) = to_cut(plan)
    assert (cut.keep, cut.cash, worth(plan, cut)) == (30, 1200, pytest.approx(400))
    assert words(plan) == ["Cut A on order 1, from 60 to 30. Stock covers the rest"]


def test_an_order_that_is_cheaper_than_the_stock_is_left_as_the_plan_made_it():
    cheap = part(on_hand=20, price_breaks=[{"quantity": 10, "unit_cost": 30}])
    assert plan_of(cheap).lines[0].to_order == 50
    assert not to_cut(plan_of(cheap, orders=[placed()]))


def test_a_cut_says_that_it_loses_a_price_break():
    breaks = [{"quantity": 100, "unit_cost": 30}]
    plan = plan_of(part(price_breaks=breaks), orders=[placed(quantity=100)], holding_rate=0)
    assert words(plan)[0].endswith("It loses a price break: each then costs $40.00")


def test_a_line_for_a_removed_part_is_one_to_cancel():
    plan = plan_of(orders=[placed("Old", 5, number="9", unit_cost=0.1)])
    assert words(plan) == [
        "Cancel The 5 Old due on order 9. The part has left the bill of materials"
    ]
    assert plan.expected_profit == plan_of().expected_profit - 0.5


def test_an_order_that_would_sit_in_stock_can_come_later():
    plan = plan_of(orders=[placed()])
    (put_off,) = agenda(plan).later
    assert (put_off.promises[0][1], worth(plan, put_off)) == (
        later(58),
        pytest.approx(44 * HOLDING),
    )
    assert not agenda(followed(plan, put_off)).later


def test_other_orders_can_wait_for_a_kit_that_is_late_whatever_is_done():
    plan = plan_of(part(quoted_days=72), part("B"))
    (put_off,) = agenda(plan).later
    assert (put_off.day, worth(plan, put_off)) == (later(58), pytest.approx(14 * HOLDING))
    assert not agenda(plan_of()).later


def test_nothing_is_put_off_to_a_day_on_which_the_plant_is_closed():
    (put_off,) = agenda(plan_of(orders=[placed()], due_date=date(2027, 4, 25))).later
    assert put_off.promises[0][1] == date(2027, 4, 23)


def test_under_an_uncertain_demand_the_cuts_are_one_decision_for_what_would_be_bought_afresh():
    demand = {"kind": "three_point", "lowest": 20, "likely": 40, "highest": 70}
    parts = [part(name, unit_cost=70) for name in "ABC"]
    afresh = plan_of(*parts, demand=demand).quantity
    plan = plan_of(*parts, orders=[placed(name, 100) for name in "ABC"], demand=demand)
    assert plan.quantity > afresh + 10
    (fewer,) = agenda(plan).cuts
    after = followed(plan, fewer)
    assert [cut.keep for cut in fewer.cuts] == 3 * [after.quantity]
    assert after.quantity == pytest.approx(afresh, abs=1)
    assert not after.orders
    assert "only if every cut is agreed" in words(plan)[0]


def test_an_order_that_is_being_chased_is_not_put_off():
    motor = part(unit_cost=200, quoted_days=28, lead_time=table({28: 0.6, 35: 0.3, 70: 0.1}))
    plan = plan_of(
        motor, part("B", quoted_days=14), orders=[placed(on=later(-14))], due_date=later(14)
    )
    todo = agenda(plan)
    assert [hurry.orders for hurry in todo.hurrying.paying] == [[0]]
    assert not any(isinstance(each, PutOff) for each in todo.later)


def test_cancelling_an_order_does_not_refund_the_work_of_placing_it():
    plan = plan_of(orders=[placed(), placed(quantity=10, on=later(1))], order_cost=75)
    (cut,) = to_cut(plan)
    after = followed(plan, cut)
    assert after.expected_profit - plan.expected_profit == pytest.approx(cut.cash)


def test_a_later_promise_never_raises_the_on_time_chance():
    """The quote ends on a Saturday, and the Monday is asked for."""
    chances = [
        plan_of(
            part(quoted_days=26, lead_time=None),
            orders=[placed(latest_promise=later(days))],
            due_date=later(30),
        ).on_time_probability
        for days in range(24, 31)
    ]
    assert chances == sorted(chances, reverse=True)
    assert chances[0] > chances[2] == chances[4] > chances[5]
