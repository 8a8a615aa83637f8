from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from benchmarks.projects import under_way
from planner.advice.adopting import adoption, freed
from planner.advice.sensitivity import guesses, harmless_penalties
from planner.advice.surface import Ladder, surface
from planner.advice.what_if import Scenario, with_scenario
from planner.examples import example_project
from planner.planning import make_plan
from planner.planning.model import OrderModel
from planner.planning.plan import plan_for
from planner.planning.schedule import schedule_on
from planner.project.edit import with_components, with_order, with_supplier
from tests.projects import EVERY_DAY, TODAY, later, part, plan_of, table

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


def test_a_point_that_is_adopted_becomes_the_plan_and_can_be_set_free(plan):
    grid = surface(plan)
    for row, column in some_cells(grid, 6):
        point = grid.schedule_at(row, column)
        adopted = make_plan(adoption(plan, point).project, TODAY)
        assert adopted.quantity == point.quantity
        assert adopted.expected_profit == pytest.approx(point.profit, abs=1e-6)
        assert adopted.on_time_probability == pytest.approx(point.on_time_chance)
        unpinned = make_plan(freed(adopted).project, TODAY)
        assert unpinned.expected_profit >= plan.expected_profit - 1e-6


def test_adopting_says_what_it_sets_and_pins_only_if_it_must():
    free = make_plan(EXAMPLE, TODAY)
    wished = make_plan(with_order(EXAMPLE, on_time_target=0.99), TODAY)
    fewer = plan_for(EXAMPLE, replace(free.inputs, allowed=range(500, 501))).schedule
    assert adoption(free, fewer).project == with_order(EXAMPLE, build_quantity=500)
    assert adoption(wished, surface(free).schedule_at(-1, 0)).settings[1:] == [
        "drops the on-time target",
        "pins the order date of 25 parts",
    ]
    one_pin = make_plan(with_components(EXAMPLE, {3: {"pinned_date": later(9)}}), TODAY)
    assert freed(one_pin).project == one_pin.project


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


def test_at_the_ends_of_the_harmless_penalties_replanning_gains_about_the_loss():
    plan = make_plan(EXAMPLE, TODAY)
    low, high = harmless_penalties(surface(plan), 100)
    assert low < EXAMPLE.order.late_penalty < high
    for penalty in (low, high):
        best = make_plan(with_order(EXAMPLE, tardiness_cost=penalty), TODAY)
        kept = schedule_on(best.inputs, plan.quantity, plan.best.planned)
        assert 99.99 < best.expected_profit - kept.profit < 115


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
