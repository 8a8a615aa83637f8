from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from planner.advice.adopting import adoption, freed
from planner.advice.policies import gain_over_buffer
from planner.advice.sensitivity import guesses, harmless_penalties
from planner.advice.surface import Ladder, surface
from planner.advice.what_if import Scenario, with_scenario
from planner.examples import example_project
from planner.planning import make_plan
from planner.planning.model import OrderModel
from planner.planning.plan import plan_for
from planner.planning.schedule import schedule_on
from planner.project.edit import with_components, with_order, with_supplier
from tests.made_up.projects import under_way
from tests.projects import EVERY_DAY, TODAY, later, part, plan_of, table, texts

EXAMPLE = example_project(TODAY)
CLOSED = [{"from": later(60), "to": later(74)}]
JOBS = {
    "example": lambda: EXAMPLE,
    "firm": lambda: with_order(EXAMPLE, demand={"kind": "fixed", "quantity": 500}),
    "half placed": lambda: under_way(EXAMPLE, TODAY),
    "with rules": lambda: with_supplier(
        with_components(
            EXAMPLE,
            {6: {"on_hand": 480}, 7: {"on_hand": 600}, 12: {"min_order": 560}}
            | {21: {"pinned_date": later(20)}},
        ),
        "Dunmore Metalwork",
        closures=CLOSED,
    ),
}


@pytest.fixture(scope="module", params=JOBS)
def plan(request):
    return make_plan(JOBS[request.param](), TODAY)


def some_cells(grid, count):
    random = np.random.default_rng(1)
    return zip(*(random.integers(size, size=count) for size in grid.given_up.shape), strict=True)


def test_the_example_shows_the_idea():
    plan = make_plan(EXAMPLE, TODAY)
    assert plan.quantity >= 1.05 * EXAMPLE.order.demand.likely
    assert len(plan.orders) <= 10


def test_the_best_plan_is_the_lowest_point_and_the_demand_is_spanned(plan):
    grid = surface(plan)
    assert grid.given_up.min() == pytest.approx(0, abs=1e-6)
    assert grid.given_up[:, grid.best_column].min() == grid.given_up.min()
    assert grid.quantities[0] < plan.quantity < grid.quantities[-1]
    assert plan.inputs.demand.pmf[grid.quantities[0] : grid.quantities[-1] + 1].sum() > 0.97
    assert len(grid.ladder.rungs) >= 8


def test_each_cell_is_priced_as_its_plan_is_unless_orders_are_joined(plan):
    grid, exact = surface(plan), 0
    for row, column in some_cells(grid, 40):
        schedule = grid.schedule_at(row, column)
        given_up = plan.expected_profit - schedule.profit
        quantity = np.array([schedule.quantity])
        apart = OrderModel(plan.inputs, grid.ladder.order_of).ordering_costs(quantity)
        if schedule.model.ordering_costs(quantity) == apart:
            exact += 1
            assert given_up == pytest.approx(grid.given_up[row, column], abs=1e-6)
            assert schedule.on_time_chance == pytest.approx(grid.chances[row, column])
        else:
            assert given_up < grid.given_up[row, column]
    assert exact >= 15


@pytest.mark.slow
def test_a_point_that_is_adopted_gives_a_plan_as_sure_and_as_profitable_with_no_pins(plan):
    free = make_plan(freed(plan).project, TODAY)
    grid = surface(free)
    for row, column in some_cells(grid, 6):
        point = grid.schedule_at(row, column)
        adopted = make_plan(adoption(plan, point).project, TODAY)
        assert adopted.quantity == point.quantity
        assert adopted.expected_profit >= point.profit - 0.05 * point.timing.cost
        assert adopted.on_time_probability >= point.on_time_chance - 1e-3
        assert not any(part.pinned_date for part in adopted.project.components)
        assert make_plan(freed(adopted).project, TODAY).expected_profit == free.expected_profit


def test_adopting_says_what_it_sets():
    free = make_plan(EXAMPLE, TODAY)
    wished = make_plan(with_order(EXAMPLE, on_time_target=0.99), TODAY)
    fewer = plan_for(EXAMPLE, replace(free.inputs, allowed=range(500, 501))).schedule
    assert adoption(free, fewer).project == with_order(EXAMPLE, build_quantity=500)
    assert adoption(wished, fewer).settings[1:] == ["drops the on-time target"]
    surest = adoption(free, surface(free).schedule_at(0, 0))
    assert (
        surest.settings[1] == f"sets an on-time target of {surest.project.order.on_time_target:.2%}"
    )


def test_pins_that_hold_the_plan_back_are_named_and_count_against_the_buffer():
    pins = {row: {"pinned_date": TODAY} for row in range(1, len(EXAMPLE.components))}
    free, pinned = (make_plan(x, TODAY) for x in (EXAMPLE, with_components(EXAMPLE, pins)))
    cost = free.expected_profit - pinned.expected_profit
    assert freed(pinned).project == EXAMPLE
    assert EXAMPLE.components[1].part in freed(pinned).settings[0]
    assert f"and 21 more costs ${cost:,.0f}" in texts(pinned)
    assert gain_over_buffer(pinned).amount == pytest.approx(gain_over_buffer(free).amount - cost)


@pytest.mark.parametrize(
    ("scenario", "reused"),
    [
        (Scenario(tardiness_cost=4), True),
        (Scenario(price=520, demand=1.1), True),
        (Scenario(order_cost=0), False),
        (Scenario(tardiness_cost=200), False),
        (Scenario(lead_time_spread=1.1), False),
        (Scenario(due_date=EXAMPLE.order.due_date - timedelta(7)), False),
    ],
)
def test_the_ladder_is_traced_again_only_if_the_values_change_it(scenario, reused):
    ladder = Ladder.of(make_plan(EXAMPLE, TODAY))
    moved = make_plan(with_scenario(EXAMPLE, scenario), TODAY)
    grid = surface(moved, ladder)
    assert (grid.ladder is ladder) == reused
    assert -1e-6 < grid.given_up.min() <= 0.011 * moved.best.timing.cost


def test_the_due_date_changes_the_ladder_only_where_time_is_short():
    def due_in(weeks):
        return make_plan(with_order(EXAMPLE, due_date=later(7 * weeks)), TODAY)

    ample, short = Ladder.of(due_in(60)), Ladder.of(due_in(14))
    assert ample.serves(due_in(62))
    assert not ample.serves(due_in(14))
    assert not short.serves(due_in(60))


@pytest.mark.parametrize("price", [EXAMPLE.order.price, 300])
def test_the_range_of_harmless_penalties_holds_at_both_ends_and_little_further(price):
    made = with_order(EXAMPLE, price=price)
    plan = make_plan(made, TODAY)

    def gain(penalty):
        best = make_plan(with_order(made, tardiness_cost=penalty), TODAY)
        return (
            best.expected_profit - schedule_on(best.inputs, plan.quantity, plan.best.planned).profit
        )

    low, high = harmless_penalties(plan, 100)
    assert low < made.order.late_penalty < high
    assert max(gain(low), gain(high)) <= 100 < min(gain(low / 1.15), gain(high * 1.15))


def test_a_wrong_penalty_costs_what_can_be_worked_out_by_hand():
    # 50 kits hold for $10 a day. One time in ten the part is 10 days late, at $75 a day.
    risky = part(unit_cost=365, lead_time=table({14: 0.9, 24: 0.1}))
    plan = plan_of(risky, price=900, tardiness_cost=1.5, calendar=EVERY_DAY)
    found = {guess.name: guess for guess in guesses(plan)}
    assert found.keys() == {"Late penalty", "Holding rate", "Spread of lead times"}
    lower, higher = found["Late penalty"].lower, found["Late penalty"].higher
    assert (lower.truth, lower.cost) == ("$0.75", 0)
    # At twice the penalty, ten days' safety costs 0.9 * 10 * $10 and saves 0.1 * 10 * $150.
    assert (higher.truth, higher.cost, higher.on_time_chance) == ("$3.00", pytest.approx(60), 1)
    assert [guess.worst for guess in found.values()] == sorted(
        (guess.worst for guess in found.values()), reverse=True
    )
