"""Choosing among sources, fallbacks and cancellation terms, on jobs worked out by hand."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from planner import InputError
from planner.advice.advice import followed, worth
from planner.advice.agenda import agenda
from planner.advice.cutting import to_cut
from planner.advice.promise import DueDate, earliest_due_date, moved_to, promises
from planner.advice.recovery import ways_out
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.report.actions import actions
from planner.report.claim import claim_workbook, excess_table
from tests.planning.random_contracts import random_contract
from tests.projects import EVERY_DAY, TODAY, came, later, part, placed, plan_of, table, texts

SURE = {"kind": "fixed"}
BROKER = {"supplier": "Broker", "unit_cost": 60, "quoted_days": 7, "lead_time": SURE}
SIMPLY = {"calendar": EVERY_DAY, "holding_rate": 0}


def suppliers(plan):
    return [(order.supplier, order.lines[0].pieces) for order in plan.orders]


def test_the_cheap_source_wins_if_it_fits_and_the_quick_one_with_its_own_minimum_if_not():
    assert suppliers(plan_of(part(other_sources=[BROKER]))) == [("Maker of A", 50)]
    plan = plan_of(part(quoted_days=88, min_order=55, other_sources=[BROKER]), **SIMPLY)
    assert suppliers(plan) == [("Broker", 50)]
    assert (
        "That gains $3,700 over taking the cheapest. Maker of A is cheaper, but it takes 88 days, "
        "and only 58 are left."
    ) in texts(plan)


def test_the_buyer_can_fix_a_source():
    assert suppliers(plan_of(part(other_sources=[BROKER], source="broker"))) == [("Broker", 50)]
    with pytest.raises(InputError, match="A is to be bought from Nobody, which is not among"):
        plan_of(part(other_sources=[BROKER], source="Nobody"))


def test_a_source_with_no_price_is_named_and_not_used():
    plan = plan_of(part(quoted_days=88, other_sources=[BROKER | {"unit_cost": None}]))
    assert suppliers(plan) == [("Maker of A", 50)]
    assert "is not used: Broker for A" in texts(plan)
    assert suppliers(plan_of(part(unit_cost=None, other_sources=[BROKER]))) == [("Broker", 50)]


def test_a_dearer_source_that_saves_an_order_wins():
    screw = part(
        "B", unit_cost=1, other_sources=[BROKER | {"supplier": "Maker of A", "unit_cost": 1.2}]
    )
    plan = plan_of(part(), screw, order_cost=50)
    assert len(plan.orders) == 1
    assert "Maker of B is cheaper, but would take an order of its own" in texts(plan)


def test_a_shelf_covers_the_first_release_and_the_factory_the_rest():
    shelf = BROKER | {"quoted_days": 200, "supplier_stock": 20}
    terms = {"releases": [{"due_date": later(30), "quantity": 20}], "due_date": later(100)}
    plan = plan_of(part(quoted_days=80, other_sources=[shelf]), **terms, **SIMPLY)
    assert sorted(suppliers(plan)) == [("Broker", 20), ("Maker of A", 30)]
    assert plan.on_time_probability == 1
    sent = [as_purchase_order(plan, order, TODAY) for order in plan.orders]
    after = make_plan(with_placed(plan.project, plan, sent), TODAY)
    assert after.expected_profit == pytest.approx(plan.expected_profit)


def test_a_target_is_met_with_a_quicker_source_if_dates_cannot_meet_it():
    shaky = part(quoted_days=56, lead_time=table({56: 0.8, 60: 0.2}), other_sources=[BROKER])
    assert suppliers(plan_of(shaky)) == [("Maker of A", 50)]
    assert plan_of(shaky, on_time_target=0.95).on_time_probability == 1


def factory():
    return part(quoted_days=40, lead_time=table({40: 0.75, 120: 0.25}), other_sources=[BROKER])


def test_a_broker_is_held_in_reserve_and_ordered_once_its_day_has_come():
    plan = plan_of(factory(), **SIMPLY)
    (reserve,) = plan.reserves
    assert (reserve.order.order_date, reserve.chance) == (later(51), 0.25)
    assert plan.expected_profit == pytest.approx(50 * (280 - 40 - 0.25 * 60))
    assert (suppliers(plan), plan.lines[0].to_order) == ([("Maker of A", 50)], 50)

    waiting = with_placed(plan.project, plan, [as_purchase_order(plan, plan.orders[0], TODAY)])
    assert make_plan(waiting, TODAY).expected_profit == pytest.approx(plan.expected_profit)
    late = make_plan(waiting, later(51))
    assert suppliers(late) == [("Broker", 50)]
    both = with_placed(waiting, late, [as_purchase_order(late, late.orders[0], later(51))])
    after = make_plan(both, later(51))
    assert (after.orders, after.on_time_probability) == ([], 1)
    assert after.expected_profit == pytest.approx(late.expected_profit)
    (cut,) = to_cut(after)
    assert both.purchase_orders[cut.place.order].supplier == "Maker of A"


def test_of_two_orders_for_the_same_pieces_the_kit_takes_the_first_and_the_backup_stays():
    shaky = part(quoted_days=50, lead_time=table({50: 0.7, 150: 0.3}))
    plan = plan_of(shaky, orders=[placed(number="1"), placed(number="2")])
    assert plan.on_time_probability == pytest.approx(0.91)
    assert not to_cut(plan)


@pytest.mark.parametrize(
    ("terms", "meaning"),
    [(None, "not spent if the supplier agrees"), (14, "not spent"), (15, None), ("never", None)],
)
def test_a_cut_is_offered_only_where_the_terms_allow_it(terms, meaning):
    plan = plan_of(
        part(cancel_days=terms), orders=[placed(quantity=80)], holding_rate=0, ordered_demand=80
    )
    assert [each.meaning for each in actions(plan, agenda(plan))] == [meaning] * bool(meaning)
    assert excess_table(plan)["Amount"].sum() == (0 if terms == 14 else 1200)


def test_the_claim_has_what_has_come_and_what_cannot_be_cancelled():
    orders = [
        placed(quantity=80, receipts=came(60, 0)),
        placed("Gone", 5, unit_cost=2, receipts=came(5, 0)),
    ]
    plan = plan_of(part(cancel_days="never"), orders=orders, ordered_demand=80)
    table = excess_table(plan)[["Part number", "State", "Quantity", "Amount"]]
    assert table.values.tolist() == [
        ["A", "Cannot be cancelled", 20, 800],
        ["A", "Received", 10, 400],
        ["Gone", "Received", 5, 10],
    ]
    assert 1210 in pd.read_excel(io.BytesIO(claim_workbook(plan)), engine="calamine").values
    assert excess_table(
        plan_of(part(min_order=80), orders=[placed(quantity=80)], ordered_demand=50)
    ).empty


def test_the_ways_out_of_a_delay_are_ranked_with_their_money_and_ship_date():
    order = placed(on=later(-20), receipts=came(40, -1), latest_promise=later(78))
    plan = plan_of(
        orders=[order], **SIMPLY, suppliers=[{"name": "A second source", "lead_time": SURE}]
    )
    rows = actions(plan, agenda(plan))
    assert [(row.verb, round(row.money)) for row in rows] == [
        ("Chase", 3000),
        ("Ask", 3000),
        ("Replace", 3000 - 400),
        ("Ask", 2400),
    ]
    assert rows[0].text.endswith("The job would then ship about Wed 28 Apr 2027")
    assert "worth paying up to $300.00 a piece" in rows[2].text
    assert followed(plan, rows[1].subject).dates.due == later(78)


def test_chasing_and_a_shorter_quote_are_offered_together_where_neither_helps_alone():
    plan = plan_of(
        part(), part("B", quoted_days=78), orders=[placed(latest_promise=later(78))], **SIMPLY
    )
    (both,) = [row for row in actions(plan, agenda(plan)) if "Neither does much alone" in row.text]
    assert worth(plan, both.subject) == 20 * 150


@pytest.mark.parametrize("seed", [8, 39, 58])
def test_a_target_that_the_quickest_sources_can_just_keep_is_kept(seed):
    plan = make_plan(random_contract(seed, sources=True), TODAY)
    offer = replace(moved_to(plan, earliest_due_date(plan, 0.8)), target=0.8)
    assert followed(plan, offer).target.met


def test_a_target_is_met_with_sources_for_a_due_date_beyond_every_lead_time():
    shaky = part(lead_time=table({14: 0.5, 20: 0.5}), other_sources=[BROKER])
    plan = plan_of(shaky, due_date=later(8000), tardiness_cost=0, on_time_target=0.9)
    assert (suppliers(plan), plan.on_time_probability) == ([("Maker of A", 50)], 1)


def test_a_hopeless_target_buys_no_dearer_source():
    long_shot = BROKER | {"lead_time": table({7: 0.05, 60: 0.95})}
    slow = part(quoted_days=60, other_sources=[long_shot])
    assert suppliers(plan_of(slow, on_time_target=0.9, **SIMPLY)) == [("Maker of A", 50)]


def test_a_target_takes_only_as_many_dear_sources_as_it_needs():
    shaky = {"quoted_days": 56, "lead_time": table({56: 0.9, 60: 0.1}), "other_sources": [BROKER]}
    parts = [part(name, **shaky) for name in "ABCD"]
    plan = plan_of(*parts, on_time_target=0.8, tardiness_cost=0.01, **SIMPLY)
    assert [line.component.supplier for line in plan.lines].count("Broker") == 2
    assert plan.on_time_probability == pytest.approx(0.81)


@pytest.mark.parametrize(
    ("dues", "moved"), [((10, 70, 100), (30, 70, 100)), ((10, 20, 100), (30, 31, 100))]
)
def test_a_new_due_date_moves_a_later_release_only_as_far_as_it_must(dues, moved):
    releases = [{"due_date": later(day), "quantity": 10} for day in dues[:-1]]
    plan = plan_of(part(quoted_days=30), releases=releases, due_date=later(dues[-1]), **SIMPLY)
    (way_out,) = [each for each in ways_out(plan) if isinstance(each, DueDate)]
    for offer in (way_out, *promises(plan)):
        after = followed(plan, offer)
        assert (after.dates.dues, after.on_time_probability) == (tuple(map(later, moved)), 1)


def test_a_later_release_that_is_late_for_its_own_reason_gets_its_own_date():
    releases = [{"due_date": later(10), "quantity": 10}]
    parts = part(quoted_days=15), part("B", quoted_days=60, on_hand=10)
    plan = plan_of(*parts, releases=releases, due_date=later(40), **SIMPLY)
    assert followed(plan, promises(plan)[1]).dates.dues == (later(15), later(60))
