from datetime import UTC, date, datetime

import numpy as np
import pytest

from planner.advice.agenda import agenda
from planner.advice.cutting import to_cut, with_cut
from planner.advice.hurrying import hurrying
from planner.advice.putting_off import with_later
from planner.advice.variations import gain
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order
from planner.planning.waits import AT_ONCE
from planner.project.edit import with_order
from planner.report.actions import actions
from planner.report.calendar import as_calendar
from tests.planning.random_jobs import random_job
from tests.projects import TODAY, came, later, part, placed, plan_of, table, texts

HOLDING, PENALTY = 50 * 40 * 0.2 / 365, 50 * 3
A_WEEK_LATE = {"latest_promise": later(65)}


def words(plan):
    return [f"{each.verb} {each.text}" for each in actions(plan, agenda(plan))]


def test_todays_orders():
    plan = plan_of(part(quoted_days=58), part("B", quoted_days=55), part("C"))
    assert [order.supplier for order in agenda(plan).orders] == ["Maker of A", "Maker of B"]


def test_two_equally_late_lines_are_worth_hurrying_together_and_not_alone():
    lines = [{"part": name, "quantity": 50, **A_WEEK_LATE} for name in "AB"]
    parts = [part(name, supplier="Maker of A") for name in "AB"]
    plan = plan_of(*parts, orders=[placed(number="7") | {"lines": lines}])
    (hurry,) = hurrying(plan).orders
    assert hurry.worth == pytest.approx(7 * PENALTY)
    assert [worth for _, worth in hurry.lines] == [0, 0]
    assert words(plan) == [
        "Chase A and B on order 7: needed by Wed 28 Apr 2027, likely Wed 5 May 2027. "
        "No line helps alone"
    ]


def test_two_orders_that_hide_each_other_are_valued_together():
    plan = plan_of(part(), part("B"), orders=[placed(name, **A_WEEK_LATE) for name in "AB"])
    *each, together = actions(plan, agenda(plan))
    assert [action.meaning for action in each] == ["at risk", "at risk"]
    assert together.money == pytest.approx(7 * PENALTY)


def test_trifles_are_left_out():
    assert not words(plan_of(orders=[placed(**A_WEEK_LATE)], tardiness_cost=0.01))
    assert not to_cut(plan_of(part(unit_cost=0.02), orders=[placed(quantity=100)]))


def test_an_order_is_not_put_off_in_silence_for_a_part_that_is_being_hurried():
    shaky = part("B", lead_time=table({14: 0.5, 21: 0.5}))
    plan = plan_of(part(), shaky, orders=[placed(**A_WEEK_LATE)])
    assert plan.lines[1].order_date == date(2027, 4, 14)
    assert "B is put off, as A may hold up the kit" in texts(plan)
    assert "place it by Wed 7 Apr 2027" in texts(plan)
    assert words(plan)[1:] == [
        "Order B, on Wed 7 Apr 2027 if you chase what is late, else on Wed 14 Apr 2027"
    ]
    assert b"DTSTART;VALUE=DATE:20270407" in as_calendar(plan, "a job", datetime.now(UTC))
    (sooner,) = agenda(plan).orders
    assert as_purchase_order(plan, sooner, TODAY).lines[0].promised_on == date(2027, 4, 21)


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
    assert (cut.keep, cut.saving) == (keep, saving)
    after = make_plan(with_cut(plan.project, cut), TODAY)
    assert after.expected_profit - plan.expected_profit == pytest.approx(saving)
    assert not to_cut(after)


def test_a_line_for_a_removed_part_is_one_to_cancel():
    plan = plan_of(orders=[placed("Old", 5, number="9", unit_cost=0.1)])
    assert words(plan) == ["Cancel The 5 Old due on order 9: it has left the bill"]
    assert plan.expected_profit == plan_of().expected_profit - 0.5


def test_an_order_that_would_sit_in_stock_can_come_later():
    plan = plan_of(orders=[placed()])
    (put_off,) = agenda(plan).later
    assert (*put_off.until, put_off.saving) == (later(58), pytest.approx(44 * HOLDING))
    after = make_plan(with_later(plan.project, put_off), TODAY)
    assert after.expected_profit - plan.expected_profit == pytest.approx(put_off.saving)
    assert not agenda(after).later


def test_other_orders_can_wait_for_a_kit_that_is_late_whatever_is_done():
    plan = plan_of(part(quoted_days=72), part("B"))
    (put_off,) = agenda(plan).later
    assert (*put_off.until, put_off.saving) == (later(58), pytest.approx(14 * HOLDING))
    assert not agenda(plan_of()).later


def test_nothing_is_put_off_to_a_day_on_which_the_plant_is_closed():
    lines = [{"part": "A", "quantity": 50}, {"part": "B", "quantity": 50, "promised_on": later(10)}]
    parts = [part(name, supplier="Maker of A") for name in "AB"]
    (put_off,) = agenda(plan_of(*parts, orders=[placed() | {"lines": lines}])).later
    assert put_off.until == (later(58), date(2027, 4, 23))


def test_under_an_uncertain_demand_the_cut_goes_to_what_would_be_bought_afresh():
    demand = {"kind": "three_point", "lowest": 20, "likely": 40, "highest": 70}
    afresh = plan_of(part(unit_cost=200), demand=demand).quantity
    plan = plan_of(part(unit_cost=200), orders=[placed(quantity=100)], demand=demand)
    assert plan.quantity > afresh + 10
    (cut,) = agenda(plan).cuts
    after = make_plan(with_cut(plan.project, cut), TODAY)
    assert after.quantity == cut.keep == pytest.approx(afresh, abs=1)
    assert cut.saving == pytest.approx(after.expected_profit - plan.expected_profit, rel=0.02)


def test_an_order_that_is_being_chased_is_not_put_off():
    motor = part(unit_cost=200, quoted_days=28, lead_time=table({28: 0.6, 35: 0.3, 70: 0.1}))
    plan = plan_of(
        motor, part("B", quoted_days=42), orders=[placed(on=later(-14))], due_date=later(14)
    )
    todo = agenda(plan)
    assert [hurry.order for hurry in todo.hurrying.orders] == [0]
    assert not any(each.placed for each in todo.later)


def test_agreeing_to_put_off_saves_at_least_what_was_said():
    offered = 0
    for seed in range(150):
        made = with_order(random_job(seed), due_date=later(40))
        plan = make_plan(made, TODAY)
        for each in agenda(plan).later:
            after = make_plan(with_later(made, each), TODAY)
            assert after.expected_profit - plan.expected_profit >= each.saving - 1e-6, seed
            offered += 1
    assert offered > 20


def test_cancelling_an_order_does_not_refund_the_work_of_placing_it():
    plan = plan_of(orders=[placed(), placed(quantity=10, on=later(1))], order_cost=75)
    (cut,) = to_cut(plan)
    after = make_plan(with_cut(plan.project, cut), TODAY)
    assert after.expected_profit - plan.expected_profit == pytest.approx(cut.saving)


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


def test_no_hurrying_gains_more_than_the_bound_that_rules_it_out():
    gains = []
    for seed in range(60):
        plan = make_plan(random_job(seed, 6), TODAY)
        awaited = [x.number for x in plan.deliveries if x.needed and x.supply.awaited]
        boxes = plan.inputs.box_of[awaited]
        here = {int(x): AT_ONCE for x in np.flatnonzero(np.isin(plan.inputs.box_of, boxes))}
        gains.append(gain(plan, plan.inputs.with_waits(here)))
        assert gains[-1] <= plan.best.problem.most_lost_to(plan.best.model.order_of[boxes]) + 1e-6
    assert sum(each > 1 for each in gains) >= 5
