"""Each term of a contract, on a job that is small enough to work out by hand."""

from datetime import date

import pytest

from planner import InputError
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import with_order
from planner.project.schedule import schedule_of, with_confirmed, with_schedule
from planner.report import documents, tables
from planner.report.actions import confirmations, today_in_words
from tests.planning.random_contracts import random_contract
from tests.projects import (
    EVERY_DAY,
    TODAY,
    came,
    later,
    part,
    placed,
    plan_of,
    project,
    table,
    texts,
)

DAILY = 0.2 / 365


def blanket(*parts, **order):
    """Three releases of 20, 30 days apart."""
    releases = [{"due_date": later(day), "quantity": 20} for day in (60, 90)]
    terms = {
        "releases": releases,
        "due_date": later(120),
        "demand": {"kind": "fixed", "quantity": 60},
    }
    return project(*parts, calendar=EVERY_DAY, **terms | order)


def bought(plan):
    return [
        ((o.order_date - TODAY).days, plan.part_name(x), x.pieces)
        for o in plan.orders
        for x in o.lines
    ]


def test_a_dear_part_is_ordered_for_each_release_and_a_reel_once():
    reel = part("B", unit_cost=1, pack_size=100)
    plan = make_plan(blanket(part(unit_cost=200), reel, order_cost=10), TODAY)
    assert bought(plan) == [(46, "A", 20), (46, "B", 100), (76, "A", 20), (106, "A", 20)]
    # The reel's spares wait with the last release.
    assert plan.breakdown["Holding"] == pytest.approx(-DAILY * (20 * 30 + 60 * 60))
    assert [each.quantity for each in plan.releases] == [20, 20, 20]
    assert tables.schedule_table(plan)["Quantity"].tolist() == [20, 100, 20, 20]


def test_releases_share_an_order_once_that_costs_more_than_holding():
    holding = 20 * 200 * DAILY * 30
    assert len(make_plan(blanket(part(unit_cost=200), order_cost=0.9 * holding), TODAY).orders) == 3
    assert len(make_plan(blanket(part(unit_cost=200), order_cost=1.1 * holding), TODAY).orders) == 2
    assert len(make_plan(blanket(part(unit_cost=200), order_cost=2.1 * holding), TODAY).orders) == 1


def test_a_scheduled_order_earns_the_break_and_has_a_date_for_each_release():
    dear = part(unit_cost=200, price_breaks=[{"quantity": 60, "unit_cost": 150}])
    made = blanket(dear, suppliers=[{"name": "Maker of A", "schedules": True}], order_cost=10)
    plan = make_plan(made, TODAY)
    (order,) = plan.orders
    assert (order.order_date, order.spend, plan.breakdown["Holding"]) == (later(46), 60 * 150, 0)
    sent = as_purchase_order(plan, order, TODAY)
    items = documents.own_items(made.parts(), sent)
    assert documents.order_table(items)["Delivery date"].tolist() == [
        later(x) for x in (60, 90, 120)
    ]
    after = make_plan(with_placed(made, plan, [sent]), TODAY)
    assert (after.orders, after.expected_profit) == ([], pytest.approx(plan.expected_profit))


def test_placing_a_later_releases_order_first_leaves_the_earlier_ones_as_they_were():
    made = blanket(part(unit_cost=200))
    plan = make_plan(made, TODAY)
    after = make_plan(
        with_placed(made, plan, [as_purchase_order(plan, plan.orders[1], TODAY)]), TODAY
    )
    assert bought(after) == [(46, "A", 20), (106, "A", 20)]
    assert after.expected_profit == pytest.approx(plan.expected_profit)


def test_a_late_line_delays_only_the_releases_that_it_is_late_for():
    late = placed(quantity=60, promised_on=later(14), latest_promise=later(100))
    plan = make_plan(blanket(orders=[late], holding_rate=0), TODAY)
    assert [each.expected_days_late for each in plan.releases] == [40, 10, 0]
    assert [each.on_time_probability for each in plan.releases] == [0, 0, 1]
    assert plan.expected_days_late == pytest.approx(50 / 3)


@pytest.mark.parametrize(("days", "share"), [(2, 0), (3, 0.01), (9, 0.01), (10, 0.02), (90, 0.03)])
def test_damages_count_started_periods_after_the_grace_up_to_the_cap(days, share):
    damages = {"rate": 0.01, "every_days": 7, "grace_days": 2, "cap": 0.03}
    terms = {"damages": damages, "tardiness_cost": None, "calendar": EVERY_DAY}
    plan = plan_of(part(quoted_days=58 + days), **terms)
    assert plan.breakdown["Late penalties"] == pytest.approx(-share * 300 * 50)
    assert ("reach their cap" in texts(plan)) == (days == 90)


def test_capped_damages_never_put_an_order_off():
    terms = {"damages": {"rate": 0.01, "cap": 0.01}, "tardiness_cost": 0, "respect_quotes": False}
    assert plan_of(part(quoted_days=100), **terms).orders[0].order_date == TODAY


def test_with_partial_shipments_only_the_late_units_are_charged():
    order = placed(on=later(-20), receipts=came(45, -1), latest_promise=later(68))
    plan = plan_of(orders=[order], partial_shipments=True, calendar=EVERY_DAY, holding_rate=0)
    assert plan.breakdown["Late penalties"] == -5 * 10 * 3
    assert today_in_words(plan).startswith("Ship 45 on Wed 28 Apr 2027 and 5 on Sat 8 May 2027.")


def test_a_part_is_needed_when_its_stage_begins_and_is_late_by_working_days():
    stages = [{"name": "Boards", "days": 8}, {"name": "Box", "days": 2}]
    box = part("B", stage="box")
    assert [x.order_date for x in plan_of(part(), box, stages=stages).lines] == [
        date(2027, 3, 31),
        date(2027, 4, 12),
    ]
    # It is needed on Monday and comes on Saturday, so boxing takes the next Monday and Tuesday.
    late = plan_of(box, stages=stages, orders=[placed("B", latest_promise=date(2027, 5, 1))])
    assert (late.ship_date(0.5), late.expected_days_late) == (date(2027, 5, 5), 7)


def test_a_part_that_can_wait_for_the_final_quantity_is_bought_only_for_that():
    demand = {"kind": "table", "quantities": [50, 100], "chances": [0.8, 0.2]}
    parts = part(unit_cost=5, quoted_days=50), part("B", unit_cost=200)
    terms = {"demand": demand, "calendar": EVERY_DAY, "salvage": 45}
    assert plan_of(*parts, **terms).quantity == 50
    plan = plan_of(*parts, firm_days=20, **terms)
    # 60 units are sold and assembled. 40 spare A are worth a fifth of their cost, as a unit is.
    assert (plan.quantity, plan.expected_profit) == (100, pytest.approx(60 * 80 - 500 + 40))
    assert [each.waits for each in plan.deliveries] == [False, True]
    assert "You commit $500 to parts before the customer makes the quantity final" in texts(plan)
    assert not confirmations(plan)
    (ask,) = confirmations(make_plan(plan.project, later(38)))
    assert ask.text.endswith("final on Thu 8 Apr 2027. Ask for it, as orders wait for it")
    assert not confirmations(make_plan(with_confirmed(plan.project, 0, 50), later(38)))


def test_the_customers_part_is_asked_for_and_costs_nothing():
    made = project(part(customer_supplied=True, unit_cost=None), part("B"), order_cost=10)
    plan = make_plan(made, TODAY)
    assert [order.supplier for order in plan.orders] == ["Maker of B"]
    assert plan.expected_profit == 50 * (300 - 20 - 40) - 10
    (request,) = [each for each in plan.to_send if each.of_the_customer]
    after = make_plan(with_placed(made, plan, [as_purchase_order(plan, request, TODAY)]), TODAY)
    assert (after.expected_profit, len(after.to_send)) == (plan.expected_profit, 1)


def test_each_release_takes_the_extra_pieces():
    assert make_plan(blanket(part(extra_pieces=3)), TODAY).lines[0].buy_quantity == 69


def test_a_part_that_only_setting_up_uses_is_bought_once_for_each_release():
    stencil = part("Stencil", per_unit=0, extra_pieces=1)
    assert make_plan(project(part(), stencil), TODAY).lines[1].buy_quantity == 1
    assert make_plan(blanket(part(), stencil), TODAY).lines[1].buy_quantity == 3
    on_hand = make_plan(blanket(part(on_hand=60), stencil | {"on_hand": 2}), TODAY)
    assert (on_hand.buildable, on_hand.lines[1].to_order) == (40, 1)
    with pytest.raises(ValueError, match="0 with extra pieces"):
        project(part(per_unit=0))


def test_a_target_holds_for_all_releases_together():
    shaky = part(unit_cost=200, lead_time=table({14: 0.9, 24: 0.1}))
    free = make_plan(blanket(shaky, tardiness_cost=0.2), TODAY)
    aimed = make_plan(with_order(free.project, on_time_target=0.85), TODAY)
    assert (free.on_time_probability, aimed.on_time_probability) == pytest.approx((0.729, 0.9))


def test_a_new_schedule_moves_the_total_and_keeps_its_spread():
    made = blanket(demand={"kind": "three_point", "lowest": 50, "likely": 60, "highest": 80})
    revised = with_schedule(made, [(later(100), 10), (later(70), 25), (later(100), 5)]).order
    assert schedule_of(revised) == [(later(70), 25), (later(100), 15)]
    assert (revised.demand.lowest, revised.demand.highest) == (30, 60)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (
            {"releases": [{"due_date": later(x), "quantity": 5} for x in (50, 40)]},
            "release 2 is due on",
        ),
        (
            {"releases": [{"due_date": later(120), "quantity": 5}]},
            "not before the last release",
        ),
        ({"releases": [{"due_date": later(50), "quantity": 61}]}, "takes at most 60 in total"),
        ({"damages": {"rate": 0.01, "cap": 1.5}}, "damages.cap: is past the limit of 1"),
        ({"stages": [{"name": "Boards", "days": 2}]}, "“Box”, which A should go to, is not among"),
        (
            {"stages": [{"name": x, "days": 2} for x in ("Box", "box")]},
            "box is the name of two stages",
        ),
    ],
)
def test_terms_that_cannot_hold_are_named(terms, words):
    with pytest.raises(InputError, match=words):
        make_plan(blanket(part(stage="Box" * ("stages" in terms)), **terms), TODAY)


@pytest.mark.slow
def test_placing_the_first_order_on_its_day_keeps_the_plans_profit():
    """It may gain a little, as a new search begins. It must not lose."""
    losses = []
    for seed in range(40):
        made = random_contract(seed, sources=seed % 2)
        plan = make_plan(with_order(made, build_quantity=make_plan(made, TODAY).quantity), TODAY)
        today = [x for x in plan.to_send if x.order_date == plan.to_send[0].order_date]
        if today and not any(line.waits for order in today for line in order.lines):
            day = today[0].order_date
            sent = [as_purchase_order(plan, order, day) for order in today]
            after = make_plan(with_placed(plan.project, plan, sent), day)
            loss = (plan.expected_profit - after.expected_profit) / plan.breakdown["Sales"]
            # A scheduled delivery that is moved off a closed day is then held for longer.
            assert loss < (5e-3 if plan.inputs.scheduled.any() else 2e-3), seed
            losses.append(loss)
    assert len(losses) > 30
