from datetime import timedelta

import numpy as np
import pytest

from planner.advice import improve, promise
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.edit import with_order
from tests.projects import EVERY_DAY, TODAY, later, part, placed, project, table


def test_a_suppliers_value_is_the_gain_if_it_kept_its_quote():
    def plan_with(chances):
        return make_plan(project(part(lead_time=table(chances)), part("B")), TODAY)

    plan = plan_with({14: 0.5, 42: 0.5})
    shaky, steady = improve.supplier_values(plan)
    halved, gone = plan_with({14: 0.5, 28: 0.5}), plan_with({14: 1})
    assert shaky.supplier == "Maker of A"
    assert shaky.if_halved == pytest.approx(halved.expected_profit - plan.expected_profit)
    assert shaky.if_gone == pytest.approx(gone.expected_profit - plan.expected_profit)
    assert (steady.if_halved, steady.if_gone) == (0, 0)


def test_with_no_slack_a_suppliers_lateness_costs_the_whole_penalty():
    shaky = part(lead_time=table({14: 0.7, 44: 0.3}))
    plan = make_plan(project(shaky, due_date=TODAY + timedelta(14)), TODAY)
    assert improve.supplier_values(plan)[0].if_gone == pytest.approx(0.3 * 30 * 50 * 3)


def test_progress_is_reported():
    shares = []
    improve.supplier_values(make_plan(example_project(TODAY), TODAY), shares.append)
    assert shares == [count / 8 for count in range(8)]


@pytest.mark.parametrize("cost", [30, 60])
def test_another_source_breaks_even_at_the_price_given(cost):
    plan = make_plan(example_project(TODAY), TODAY)
    other = improve.other_source(plan, 7, "Alder Distribution", 28, cost)
    assert (other.plan.expected_profit > plan.expected_profit) == (cost < other.break_even)
    assert 46 < other.break_even < 48
    even = improve.other_source(plan, 7, "Alder Distribution", 28, other.break_even)
    assert even.plan.expected_profit == pytest.approx(plan.expected_profit, abs=0.5)


def test_a_hopeless_source_has_no_break_even():
    plan = make_plan(project(), TODAY)
    assert improve.other_source(plan, 0, "Slow", 300, 40).break_even is None


@pytest.mark.parametrize("level", promise.LEVELS)
def test_the_promised_date_is_the_first_that_reaches_its_level(level):
    made = example_project(TODAY)
    offer = promise.promises(make_plan(made, TODAY))[level]
    kept = make_plan(with_order(made, due_date=offer.due, on_time_target=level), TODAY)
    assert kept.on_time_probability >= level
    assert kept.expected_profit == pytest.approx(offer.expected_profit, rel=1e-3)
    sooner = np.busday_offset(offer.due, -1, busdaycal=made.calendar.working_days(TODAY, offer.due))
    assert not make_plan(
        with_order(made, due_date=sooner.item(), on_time_target=level), TODAY
    ).target.met


def test_profit_never_falls_as_the_due_date_moves_out():
    lead_time = table({14: 0.7, 21: 0.2, 42: 0.1})
    plan = make_plan(project(part(lead_time=lead_time), calendar=EVERY_DAY), TODAY)
    curve = promise.due_date_curve(plan)
    assert curve[0].due == TODAY + timedelta(14)
    assert (np.diff([each.expected_profit for each in curve]) > -1e-9).all()
    assert curve[-1].expected_profit == pytest.approx(plan.expected_profit)


def test_a_firm_quantity_is_worth_the_average_of_planning_for_each():
    def plan_for(demand):
        return make_plan(project(part(lead_time=table({14: 0.5, 21: 0.5})), demand=demand), TODAY)

    plan = plan_for({"kind": "three_point", "lowest": 10, "likely": 20, "highest": 60})
    pmf = plan.inputs.demand.pmf
    known = sum(
        pmf[units] * plan_for({"kind": "fixed", "quantity": units}).expected_profit
        for units in range(10, 61)
    )
    assert improve.value_of_fixed_quantity(plan) == pytest.approx(known - plan.expected_profit)


def test_a_cheaper_source_does_not_reprice_the_stock():
    plan = make_plan(project(part(on_hand=40, lead_time=None)), TODAY)
    other = improve.other_source(plan, 0, "New", 14, unit_cost=15)
    assert other.plan.expected_profit - plan.expected_profit == pytest.approx(10 * 25, abs=5)


def test_a_part_that_is_on_order_and_late_can_be_bought_elsewhere():
    made = project(orders=[placed(latest_promise=later(65))], holding_rate=0)
    plan = make_plan(made, TODAY)
    other = improve.other_source(plan, 0, "Quick", 1, 41).plan
    assert other.project.purchase_orders[0].lines[0].closed
    assert [(order.supplier, order.spend) for order in other.orders] == [("Quick", 50 * 41)]
    assert other.expected_profit - plan.expected_profit == pytest.approx(7 * 50 * 3 - 50)
