from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

import planner
from planner.advice import outlook, policies
from planner.advice.what_if import Scenario, with_scenario
from planner.examples import example_project
from planner.forecast import demand_pmf, forecast_components
from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import changed, with_components, with_order
from planner.report import explain
from tests.projects import EVERY_DAY, TODAY, part, plan_of, project, table, texts

SHAKY = table({14: 0.7, 21: 0.2, 42: 0.1})


def test_without_buying_rules_the_plan_is_the_papers_optimum():
    made = example_project(TODAY)
    made = with_components(made, {index: {"pack_size": 1} for index in range(25)})
    # Each part from a supplier of its own, which the history knows by its old name.
    names = [{"name": p.part, "history_name": p.supplier} for p in made.components]
    made = with_components(made, {i: {"supplier": each["name"]} for i, each in enumerate(names)})
    made = with_order(changed(made, suppliers=names), order_cost=0)
    made = with_order(changed(made, calendar=EVERY_DAY), respect_quotes=False, assembly_days=0)
    order = made.order
    costs = np.array([each.per_unit * each.unit_cost for each in made.components])
    problem = planner.Problem(
        [forecast.pmf for forecast in forecast_components(made)],
        costs * order.holding_rate / 365,
        demand_pmf(order.demand),
        costs.sum() + order.assembly_cost,
        order.price,
        order.salvage,
        order.tardiness_cost,
        max_lead_times=[(order.due_date - TODAY).days] * 25,
    )
    policy, plan = planner.solve(problem), make_plan(made, TODAY)
    assert plan.quantity == policy.quantity
    assert plan.expected_profit == pytest.approx(-policy.expected_cost)
    days = tuple((order.due_date - line.order_date).days for line in plan.lines)
    assert days == policy.planned_lead_times


@pytest.mark.parametrize("days_on", [0, 1, 5, 6, 400, 3000])
def test_the_example_never_goes_stale(days_on):
    today = TODAY + timedelta(days_on)
    plan = make_plan(example_project(today), today)
    assert plan.on_time_probability > 0.85
    assert not plan.gap
    assert all(line.order_date >= today and line.order_date.weekday() < 5 for line in plan.lines)


def test_an_empty_project_says_all_that_it_needs():
    with pytest.raises(planner.InputError, match=r"due date.*quantity.*price.*at least one part"):
        make_plan(Project(), TODAY)
    with pytest.raises(planner.InputError, match="a unit cost for B; a quoted lead time for B"):
        plan_of(part(), part("B", unit_cost=None, quoted_days=None, lead_time=None))


def test_salvage_above_cost_is_refused():
    with pytest.raises(planner.InputError, match=r"salvage value, \$61.00, is more than the \$60"):
        plan_of(salvage=61)


def test_public_holidays_move_the_kit_date_and_the_order():
    # Easter 2027: Good Friday is 26 March and Easter Monday 29 March.
    german = {"calendar": {"country": "DE"}, "due_date": "2027-03-30", "assembly_days": 1}
    assert plan_of(**german).dates.kit == date(2027, 3, 25)
    plan = plan_of(part(quoted_days=30), calendar={"country": "DE"})
    assert plan.lines[0].order_date == date(2027, 3, 25)


def test_a_due_date_out_of_reach_names_its_causes():
    plan = plan_of(part("Slow", quoted_days=70), part("Quick"))
    assert plan.lines[0].order_date == TODAY
    assert plan.expected_days_late == 12
    assert "Slow (12 days late)" in explain.out_of_reach(plan)
    assert "Quick" not in explain.out_of_reach(plan)
    assert "Mon 10 May 2027" in explain.out_of_reach(plan)
    assert explain.out_of_reach(plan_of()) is None


def test_stock_cannot_meet_a_due_date_that_has_passed():
    plan = plan_of(part(on_hand=50), due_date=TODAY - timedelta(3))
    assert plan.expected_days_late == 3
    assert "past" in explain.out_of_reach(plan)


def test_an_early_supplier_still_gets_its_quote_unless_the_buyer_says_otherwise():
    early = part(lead_time=table({7: 1}))
    cautious, bold = plan_of(early), plan_of(early, respect_quotes=False)
    assert (cautious.lines[0].buffer_days, bold.lines[0].buffer_days) == (0, -7)
    week_of_holding = 7 * 50 * 40 * 0.2 / 365
    for plan in (cautious, bold):
        assert policies.gain_from_ignoring_quotes(plan) == pytest.approx(week_of_holding)


def test_a_price_break_is_reached_when_that_is_cheaper():
    breaks = [{"quantity": 55, "unit_cost": 30}, {"quantity": 1000, "unit_cost": 10}]
    (line,) = plan_of(part(price_breaks=breaks)).lines
    assert (line.buy_quantity, line.spend, line.spares, line.spares_cost) == (55, 1650, 5, 150)


def test_packs_feed_into_the_quantity():
    demand = {"kind": "table", "quantities": [40, 52], "chances": [0.02, 0.98]}
    plan = plan_of(part(pack_size=50, unit_cost=200), demand=demand)
    assert plan.quantity == 50


def test_a_supplier_can_ship_everything_together():
    parts = [part(name, supplier="North", lead_time=table({14: 0.9, 21: 0.1})) for name in "AB"]
    order = {"due_date": TODAY + timedelta(14)}
    assert plan_of(*parts, **order).on_time_probability == pytest.approx(0.8 * 0.9 + 0.2 * 0.81)
    together = plan_of(*parts, suppliers=[{"name": "north", "ships_together": True}], **order)
    assert together.on_time_probability == pytest.approx(0.9)
    assert [line.blame for line in together.lines] == pytest.approx([0.05, 0.05])


def test_an_on_time_target_is_met_and_priced_at_the_true_penalty():
    order = {"tardiness_cost": 0.05}
    free = plan_of(part(lead_time=SHAKY), **order)
    aimed = plan_of(part(lead_time=SHAKY), on_time_target=0.9, **order)
    assert (free.on_time_probability, aimed.on_time_probability) == pytest.approx((0.7, 0.9))
    pinned = plan_of(part(lead_time=SHAKY, pinned_date=aimed.lines[0].order_date), **order)
    assert aimed.expected_profit == pytest.approx(pinned.expected_profit)
    assert aimed.target.cost == pytest.approx(free.expected_profit - aimed.expected_profit)
    assert "A cheaper one may exist" in explain.proof(aimed)


def test_a_target_out_of_reach_says_so():
    plan = plan_of(part(lead_time=SHAKY), due_date=TODAY + timedelta(22), on_time_target=0.99)
    assert plan.on_time_probability == pytest.approx(0.9)
    assert "99% is out of reach" in texts(plan)


def test_a_learned_forecast_never_claims_certainty():
    plan = plan_of(part(lead_time=None), holding_rate=0)
    assert "over 99.9%" in explain.headline(plan)
    assert "assumption" in texts(plan)


def test_the_rest_is_planned_around_a_pin():
    other = part("B", lead_time=table({14: 0.5, 21: 0.5}))
    assert plan_of(part(), other).lines[1].buffer_days == 7
    # A is pinned to come a week late, so B needs no buffer.
    plan = plan_of(part(pinned_date="2027-04-21"), other)
    assert [line.buffer_days for line in plan.lines] == [-7, 0]
    assert plan_of(build_quantity=30).quantity == 30


@pytest.mark.parametrize(
    ("pin", "used"), [("2027-02-01", TODAY), ("2027-03-14", date(2027, 3, 12))]
)
def test_a_pin_that_cannot_be_kept_is_moved_and_reported(pin, used):
    plan = plan_of(part(pinned_date=pin))
    assert plan.lines[0].order_date == used
    assert "pinned for A" in texts(plan)


def test_a_line_explains_itself():
    (reason,) = explain.reasons(plan_of(part(lead_time=SHAKY)))
    assert reason.startswith("Quoted at 14 days (your own estimate); it gets 28 safety days on top")
    assert "a day sooner costs $1.10, while a day late costs the job $151" in reason


def test_simulated_profits_average_to_the_expected_profit():
    made = with_order(example_project(TODAY), shortage_cost=30, tardiness_cost=0.2)
    plan = make_plan(with_components(made, {6: {"on_hand": 90}}), TODAY)
    profits = outlook.simulated_profits(plan, seed=3, draws=200_000)
    assert profits.mean() == pytest.approx(plan.expected_profit, abs=4 * stats.sem(profits))


def test_no_other_way_of_ordering_beats_the_plan():
    plan = make_plan(with_order(example_project(TODAY), usual_buffer=7), TODAY)
    profits = [each.schedule.profit for each in policies.alternatives(plan)]
    own, week, best_buffer, quotes, *heuristics = profits
    assert quotes < week <= best_buffer
    assert len(heuristics) == 5
    assert max(best_buffer, *heuristics) <= own
    every_buffer = [policies.on_the_quotes(plan, days).profit for days in range(90)]
    assert best_buffer == pytest.approx(max(every_buffer), abs=60)
    assert policies.gain_over_buffer(plan) == policies.BufferGain(own - week, 7, usual=True)
    unsaid = policies.gain_over_buffer(
        make_plan(with_order(plan.project, usual_buffer=None), TODAY)
    )
    assert (unsaid.amount, unsaid.usual) == (pytest.approx(own - best_buffer), False)


def test_safety_costs_more_the_further_from_the_optimum():
    plan = make_plan(example_project(TODAY), TODAY)
    chances, costs = np.transpose(outlook.safety_prices(plan))
    assert chances[costs.argmin()] == plan.on_time_probability
    assert (np.diff(costs[costs.argmin() :]) > 0).all()
    assert (np.diff(costs[: costs.argmin() + 1]) < 0).all()


def test_a_scenario_changes_only_what_its_sliders_say():
    made = project(part(price_breaks=[{"quantity": 9, "unit_cost": 30}]), tardiness_cost=None)
    assert with_scenario(made, Scenario()) == made
    moved = with_scenario(made, Scenario(price=600, part_costs=1.1, demand=2))
    assert (moved.order.late_penalty, moved.order.demand.quantity) == (3, 100)
    (component,) = moved.components
    assert (component.unit_cost, component.price_breaks[0].unit_cost) == (44, 33)


def test_less_spread_never_lowers_the_profit():
    made = example_project(TODAY)
    for slider in ("demand_spread", "lead_time_spread"):
        scenarios = [Scenario(**{slider: factor}) for factor in (0.5, 1, 1.5)]
        profits = [make_plan(with_scenario(made, s), TODAY).expected_profit for s in scenarios]
        assert profits[0] > profits[1] > profits[2]
