"""Dates a buyer would question: on a closed day, sooner after bad news, or moved by a click."""

from datetime import timedelta
from itertools import product

import numpy as np
import pytest

from planner.advice.policies import on_the_quotes
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.planning.target import at_once
from planner.project.edit import changed, with_order, with_supplier
from tests.advice.busy_jobs import busy_job
from tests.planning.random_jobs import random_job
from tests.projects import TODAY, later, part, placed, plan_of, project, table


@pytest.mark.parametrize(("first", "last", "day"), [(40, 50, 39), (0, 50, 51), (0, 9, 44)])
def test_an_order_waits_for_its_supplier_to_open_or_goes_before_it_closes(first, last, day):
    closures = [{"from": later(first), "to": later(last)}]
    made = project(part(quoted_days=8 if first else 14), due_date=later(58))
    plan = make_plan(with_supplier(made, "Maker of A", closures=closures), TODAY)
    assert plan.orders[0].order_date == later(day)


@pytest.mark.slow
def test_no_order_is_dated_on_a_day_when_its_supplier_is_closed():
    checked = 0
    for seed in range(80):
        plan = make_plan(
            with_order(random_job(seed, 6), on_time_target=[None, 0.9][seed % 2]), TODAY
        )
        for schedule in (plan.schedule, at_once(plan.schedule), on_the_quotes(plan, 2)):
            boxes = schedule.inputs.boxes(schedule.quantity)
            for box in boxes.to_order.nonzero()[0]:
                day = plan.dates.date_at(schedule.planned[box])
                assert not any(x.first <= day <= x.last for x in boxes.closures[box]), seed
                checked += bool(boxes.closures[box])
    assert checked > 100


def test_a_later_promise_that_is_broken_too_never_brings_the_line_forward():
    def days_late(**promise):
        order = placed(on=later(-65), promised_on=later(-44), **promise)
        made = part(quoted_days=21, lead_time=None)
        return plan_of(made, orders=[order], due_date=later(-5)).expected_days_late

    for day in (-37, -20, -1):
        assert days_late(latest_promise=later(day)) >= days_late() - 1e-6
    assert days_late(latest_promise=later(2)) < days_late()


@pytest.mark.parametrize(("days_ago", "promise"), [(0, 58), (1, 58), (7, 58), (14, 0)])
def test_an_order_that_was_placed_lately_keeps_the_delivery_dates_shown(days_ago, promise):
    plan = plan_of(part(), due_date=later(58))
    sent = as_purchase_order(plan, plan.orders[0], TODAY - timedelta(days_ago))
    assert sent.lines[0].promised_on == later(promise)


@pytest.mark.slow
def test_under_a_target_recording_the_next_order_moves_no_other():
    moves = []
    for seed in range(60):
        made = with_order(
            changed(busy_job(seed), purchase_orders=()), on_time_target=[0.9, 0.97][seed % 2]
        )
        plan = make_plan(with_order(made, due_date=later(110), build_quantity=100), TODAY)
        if plan.schedule is not plan.best and plan.orders[1:]:
            first, day = plan.orders[0], plan.orders[0].order_date
            after = make_plan(
                with_placed(plan.project, plan, [as_purchase_order(plan, first, day)]), day
            )
            pairs = zip(plan.lines, after.lines, strict=True)
            moves.append(max(abs(old.order_date - new.order_date).days for old, new in pairs))
    assert len(moves) > 20
    assert moves == [0] * len(moves)


def test_a_target_is_met_at_the_least_cost_of_any_dates():
    for seed in range(40):
        plan = make_plan(
            with_order(random_job(seed), due_date=later(16), on_time_target=0.9), TODAY
        )
        problem = plan.best.problem
        window = problem.window
        bounds = enumerate(zip(window.lowest, window.highest, strict=True))
        days = [
            window.days_between(at, low, high) if low < high else [low]
            for at, (low, high) in bounds
        ]
        timings = [problem.price(np.array(planned)) for planned in product(*days)]
        if costs := [each.cost for each in timings if each.on_time_chance >= 0.9]:
            assert plan.target.all_but_met, seed
            assert plan.schedule.timing.cost <= min(costs) * 1.001 + 1e-9, seed


def test_an_order_stays_put_while_an_overdue_line_takes_the_target_out_of_reach():
    made = project(
        part(lead_time=None, quoted_days=3, unit_cost=0.06),
        part("B", lead_time=None, quoted_days=21, unit_cost=1),
        orders=[placed()],
        due_date=later(100),
        on_time_target=0.9,
    )
    plans = [make_plan(made, later(day)) for day in range(20, 43)]
    assert plans[0].target.met
    assert not plans[-1].target.all_but_met
    days = [plan.lines[1].order_date for plan in plans]
    assert days == sorted(days, reverse=True)


def test_before_any_order_a_target_that_can_just_be_reached_is_met():
    slow = part(quoted_days=10, lead_time=table({10: 0.9, 90: 0.1}))
    sure = part("B", quoted_days=5, lead_time=table({5: 0.99995, 9: 0.00005}))
    plan = plan_of(slow, sure, due_date=later(10), on_time_target=0.9)
    assert plan.target.met
