from datetime import timedelta

import numpy as np
import pytest

from planner.advice import promise
from planner.advice.advice import followed, outcome, worth
from planner.advice.quantity import value_of_firm_quantity
from planner.advice.suppliers import NewSource, break_even, guarantees
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.edit import with_components, with_order, with_supplier
from tests.advice.busy_jobs import busy_job
from tests.projects import EVERY_DAY, TODAY, later, part, placed, plan_of, project, table

EXAMPLE = example_project(TODAY)


def test_a_suppliers_value_is_the_gain_if_it_kept_its_quote():
    plan, kept = (
        plan_of(part(lead_time=table(x)), part("B")) for x in ({14: 0.5, 42: 0.5}, {14: 1})
    )
    (shaky,) = guarantees(plan)
    assert shaky.supplier == "Maker of A"
    assert worth(plan, shaky) == pytest.approx(kept.expected_profit - plan.expected_profit)


def test_under_a_target_a_supplier_is_worth_what_entering_its_guarantee_gains():
    made = with_order(EXAMPLE, on_time_target=0.95)
    plan = make_plan(made, TODAY)
    best = guarantees(plan)[0]
    entered = make_plan(with_supplier(made, best.supplier, lead_time={"kind": "fixed"}), TODAY)
    assert worth(plan, best) == pytest.approx(entered.expected_profit - plan.expected_profit)


def test_with_no_slack_a_suppliers_lateness_costs_the_whole_penalty():
    plan = plan_of(part(lead_time=table({14: 0.7, 44: 0.3})), due_date=later(14))
    assert worth(plan, guarantees(plan)[0]) == pytest.approx(0.3 * 30 * 50 * 3)


def test_progress_is_reported():
    shares = []
    guarantees(make_plan(EXAMPLE, TODAY), progress=shares.append)
    assert shares == [count / 8 for count in range(8)]


@pytest.mark.parametrize("cost", [30, 60])
def test_another_source_breaks_even_at_the_price_given(cost):
    plan = make_plan(EXAMPLE, TODAY)
    source = NewSource(7, "Alder Distribution", 28, cost)
    even = break_even(plan, source)
    assert (worth(plan, source) > 0) == (cost < even)
    assert 46 < even < 48
    assert worth(plan, NewSource(7, source.supplier, 28, even)) == pytest.approx(0, abs=3)


def test_a_hopeless_source_has_no_break_even():
    plan = plan_of()
    assert break_even(plan, NewSource(0, "Slow", 300, 40)) is None


def test_switching_a_pinned_part_to_its_own_supplier_gains_nothing():
    plan = make_plan(with_components(EXAMPLE, {7: {"pinned_date": TODAY}}), TODAY)
    own = EXAMPLE.components[7]
    assert worth(plan, NewSource(7, own.supplier, own.quoted_days, own.unit_cost)) == 0


def test_a_cheaper_source_does_not_reprice_the_stock():
    plan = plan_of(part(on_hand=40, lead_time=None))
    assert worth(plan, NewSource(0, "New", 14, 15)) == pytest.approx(10 * 25, abs=5)


@pytest.mark.parametrize(("terms", "refund"), [(None, 0), ("never", 0), (5, 50 * 40)])
def test_a_part_that_is_on_order_and_late_is_covered_from_a_new_source(terms, refund):
    suppliers = [
        {"name": "Maker of A", "cancel_days": terms},
        {"name": "Quick", "lead_time": {"kind": "fixed"}},
    ]
    plan = plan_of(orders=[placed(latest_promise=later(86))], holding_rate=0, suppliers=suppliers)
    other = followed(plan, NewSource(0, "Quick", 1, 41))
    assert [(order.supplier, order.spend) for order in other.orders] == [("Quick", 50 * 41)]
    assert other.expected_profit - plan.expected_profit == pytest.approx(
        28 * 150 - 50 * 41 + refund
    )


@pytest.mark.parametrize("level", range(3))
def test_the_promised_date_is_the_first_that_reaches_its_level(level):
    plan = make_plan(EXAMPLE, TODAY)
    offer = promise.promises(plan)[level]
    assert outcome(plan, offer).on_time_chance >= offer.target == promise.LEVELS[level]
    days = EXAMPLE.calendar.working_days(TODAY, offer.due)
    sooner = np.busday_offset(offer.due, -1, busdaycal=days).item()
    assert not followed(plan, promise.DueDate(sooner, offer.target)).target.met
    best = promise.best_chances(plan, offer.due)
    assert best[sooner] < offer.target <= best[offer.due]


def test_profit_never_falls_as_the_due_date_moves_out():
    lead_time = table({14: 0.7, 21: 0.2, 42: 0.1})
    plan = make_plan(project(part(lead_time=lead_time), calendar=EVERY_DAY), TODAY)
    dates = promise.other_due_dates(plan)
    assert dates[0].due == TODAY + timedelta(14)
    assert (np.diff([worth(plan, each) for each in dates]) > -1e-9).all()
    assert worth(plan, dates[-1]) == pytest.approx(0, abs=1e-6)


def test_a_firm_quantity_is_worth_the_average_of_planning_for_each():
    def plan_for(demand):
        return plan_of(part(lead_time=table({14: 0.5, 21: 0.5})), demand=demand)

    plan = plan_for({"kind": "three_point", "lowest": 10, "likely": 20, "highest": 60})
    pmf = plan.inputs.demand.pmf
    known = sum(
        pmf[units] * plan_for({"kind": "fixed", "quantity": units}).expected_profit
        for units in range(10, 61)
    )
    assert value_of_firm_quantity(plan) == pytest.approx(known - plan.expected_profit, rel=2e-3)


def test_knowing_the_quantity_is_worth_something_even_if_more_would_come_too_late():
    """Half the time the customer wants 100, which is not worth the wait for a top-up of A."""
    demand = {"kind": "table", "quantities": [20, 100], "chances": [0.5, 0.5]}
    slow = part(quoted_days=200, on_hand=50)
    plan = plan_of(slow, part("B"), demand=demand, holding_rate=0)
    assert plan.quantity == 50
    assert value_of_firm_quantity(plan) == pytest.approx(0.5 * 30 * 100)


@pytest.mark.slow
def test_knowing_the_quantity_never_costs_money():
    plans = [make_plan(busy_job(seed), TODAY) for seed in range(12)]
    values = [value_of_firm_quantity(x) for x in plans if len(x.inputs.quantities) > 1]
    assert min(values) >= 0 < np.median(values)
