from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from planner.examples import example_project
from planner.history import ORDER_COLUMNS, History
from planner.planning import agenda, explain, make_plan, tracking
from planner.planning.notices import notices
from planner.project.edit import with_components
from tests.projects import TODAY, part, project, table

SHAKY = table({14: 0.6, 21: 0.3, 35: 0.1})
UNCERTAIN = {"kind": "poisson", "mean": 50}


def later(days):
    return TODAY + timedelta(days)


def under_way(*others, today=16, **fields):
    made = project(part(lead_time=SHAKY, ordered_on=TODAY, **fields), *others, due_date=later(23))
    return make_plan(made, later(today))


def test_an_order_that_has_not_come_is_conditioned_on_that():
    assert under_way(today=14).on_time_probability == pytest.approx(0.9)
    plan = under_way(today=15)
    assert plan.on_time_probability == pytest.approx(0.75)
    assert plan.expected_days_late == pytest.approx(3)
    assert (plan.ship_date(0.5), plan.ship_date(0.95)) == (later(23), later(35))


def test_a_received_part_is_no_longer_a_risk():
    assert under_way(received_on=later(15)).on_time_probability == 1
    assert under_way(received_on=later(25), today=30).expected_days_late == 2


def test_a_new_promise_moves_the_forecast_with_it():
    plan = under_way(promised_on=later(20))
    assert plan.on_time_probability == pytest.approx(0.6)
    assert not agenda.overdue(plan)
    assert agenda.overdue(under_way())


def test_an_order_overdue_beyond_its_forecast_is_not_taken_to_come_today():
    plan = under_way(today=60)
    assert plan.on_time_probability == 0
    assert later(60) < plan.ship_date(0.5) < plan.ship_date(0.95)
    assert explain.out_of_reach(plan).startswith("The due date has passed")


def test_tracked_chances_agree_with_simulation():
    """Draw whole lead times, and keep the worlds in which nothing has come by today."""
    start = make_plan(example_project(TODAY), TODAY)
    kit = start.model.dates.kit
    today = kit - timedelta(12)
    ordered = {i: kit - timedelta(start.lines[i].quote + 13) for i in (7, 12, 13, 21)}
    changes = {i: {"on_hand": 10**6} for i in range(25) if i not in ordered}
    changes |= {i: {"ordered_on": day} for i, day in ordered.items()}
    plan = make_plan(with_components(start.project, changes), today)
    random, late = np.random.default_rng(0), []
    for index, day in ordered.items():
        pmf = start.lines[index].forecast.pmf
        days = random.choice(len(pmf), 1_000_000, p=pmf)
        late.append(days[days >= (today - day).days][:50_000] - (kit - day).days)
    late = np.max(late, axis=0).clip(0)
    assert 0.05 < plan.on_time_probability < 0.8
    assert plan.on_time_probability == pytest.approx(np.mean(late == 0), abs=0.008)
    assert plan.expected_days_late == pytest.approx(late.mean(), rel=0.03)


def test_the_first_order_fixes_the_quantity_and_taking_it_back_frees_it():
    plan = make_plan(project(part(), part("B"), demand=UNCERTAIN), TODAY)
    ordered = tracking.mark_ordered(plan, [0], TODAY)
    assert ordered.order.ordered_kits == ordered.components[0].ordered_quantity == plan.quantity
    assert tracking.record(make_plan(ordered, TODAY), {0: {"ordered_on": None}}) == plan.project


def test_an_order_that_is_too_small_limits_the_kits_and_says_so():
    plan = make_plan(project(part(per_unit=2), part("B")), TODAY)
    short = make_plan(
        tracking.record(plan, {0: {"ordered_on": TODAY, "ordered_quantity": 81}}), TODAY
    )
    assert short.quantity == short.lines[1].buy_quantity == 40
    assert "A cover only 40 kits, not 50" in notices(short)[0].text


def test_todays_orders():
    plan = make_plan(project(part(quoted_days=58), part("B", quoted_days=55), part("C")), TODAY)
    assert [line.component.part for line in agenda.to_order(plan)] == ["A"]
    assert [line.component.part for line in agenda.to_order(plan, 7)] == ["A", "B"]


def test_expediting_is_worth_the_lateness_it_removes_less_the_holding_it_adds():
    (chase,) = agenda.to_chase(under_way(), 4)
    holding, penalty = 50 * 40 * 0.2 / 365, 50 * 3
    assert chase.money_at_risk == pytest.approx(3 * (holding + penalty))
    assert chase.worth == pytest.approx(0.25 * 4 * penalty - 0.75 * 4 * holding)


def test_expediting_is_worthless_while_another_order_is_later_still():
    stuck = part("B", quoted_days=34, ordered_on=TODAY)
    first, second = agenda.to_chase(under_way(stuck), 30)
    assert first.lines[0].component.part == "B"
    assert first.worth > 0
    assert second.worth < 0.25 * 50 * 3


def test_other_orders_can_wait_for_a_kit_that_is_late_anyway():
    plan = make_plan(project(part(quoted_days=72), part("B")), TODAY)
    waiting = agenda.can_wait(plan)
    assert waiting.until == [(plan.lines[1], date(2027, 4, 28))]
    assert waiting.saving == pytest.approx(14 * 50 * 40 * 0.2 / 365)
    assert not agenda.can_wait(make_plan(project(), TODAY)).until


def test_an_export_updates_only_this_jobs_orders():
    rows = [
        # supplier, part, ordered, quoted, days, open, order, quantity, latest quote, row
        ("maker of a", "a", later(-90), 14, 20, False, "1", 10, 14, 2),
        ("maker of a", "a", later(2), 14, 15, False, "2", 50, 14, 3),
        ("Maker of B", "B", later(3), 14, 17, True, "3", 30, 25, 4),
        ("Maker of B", "B", later(3), 14, 14, False, "3", 25, 14, 5),
        ("Somebody else", "C", later(3), 14, 17, True, "4", 50, 14, 6),
    ]
    export = History(pd.DataFrame(rows, columns=list(ORDER_COLUMNS)).astype(ORDER_COLUMNS))
    made = project(part(), part("B"), part("C"))
    changes = tracking.changes_in_export(make_plan(made, TODAY), export, TODAY)
    assert changes == {
        0: {"ordered_on": later(2), "ordered_quantity": 50, "received_on": later(17)},
        1: {"ordered_on": later(3), "ordered_quantity": 55, "promised_on": later(28)},
    }
    updated = tracking.record(make_plan(made, later(20)), changes)
    assert not tracking.changes_in_export(make_plan(updated, TODAY), export, later(10))


@pytest.mark.parametrize("promise", [None, later(28)])
def test_a_quick_part_in_a_slow_box_is_not_overdue(promise):
    box = {"shipment": "Box", "ordered_on": TODAY, "promised_on": promise}
    slow = part("Slow", quoted_days=28, lead_time=table({28: 0.9, 40: 0.1}), **box)
    made = project(part("Quick", quoted_days=7, **box), slow, due_date=later(30))
    plan = make_plan(made, later(25))
    assert plan.on_time_probability == pytest.approx(0.9)
    assert not agenda.overdue(plan)


def test_the_kit_does_not_wait_for_an_order_that_only_tops_up_its_stock():
    topping_up = part(quoted_days=200, on_hand=500, ordered_on=TODAY, ordered_quantity=100)
    plan = make_plan(project(topping_up, part("B")), TODAY)
    assert (plan.quantity, plan.on_time_probability) == (50, 1)
    assert sum(line.spend for line in plan.lines) == -plan.breakdown["Parts bought"]


def test_an_order_with_no_recorded_quantity_is_for_the_plan_of_its_day():
    wanted = make_plan(project(part(), part("B"), demand=UNCERTAIN), TODAY).quantity
    made = project(part(ordered_on=TODAY), part("B", quoted_days=40), demand=UNCERTAIN)
    assert {make_plan(made, later(days)).quantity for days in (1, 55, 150)} == {wanted}


def test_taking_an_order_back_keeps_the_buyers_own_quantity():
    pinned = project(build_quantity=30)
    ordered = tracking.mark_ordered(make_plan(pinned, TODAY), [0], TODAY)
    assert tracking.record(make_plan(ordered, TODAY), {0: {"ordered_on": None}}) == pinned
