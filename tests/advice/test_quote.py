from itertools import product

import numpy as np
import pytest

import planner
from planner.advice import quote_tips
from planner.advice.advice import followed, trifle
from planner.advice.promise import earliest_due_date, promises
from planner.advice.quote import Costing
from planner.advice.winning import material_cost, won
from planner.planning import make_plan
from planner.planning.options import Options
from planner.project import Project
from planner.project.edit import build, changed, with_components, with_order
from planner.report.notice import Weight
from planner.report.quote import Quote, against_the_quote, gaps, pointers
from tests.made_up.projects import made_up_project, with_every_rule, with_sources
from tests.planning.random_contracts import random_contract
from tests.planning.random_jobs import random_job
from tests.projects import EVERY_DAY, TODAY, later, part, table

FIXED = {"kind": "fixed"}
BROKER = {"supplier": "Broker", "unit_cost": 55, "quoted_days": 7, "lead_time": FIXED}


def enquiry(*parts, quantities=(100,), order=None, **terms):
    fields = {"order": {"holding_rate": 0, **(order or {})}, "calendar": EVERY_DAY}
    quote = {"quantities": quantities, **terms}
    return build(Project, {"status": "quote", "components": parts, "quote": quote, **fields})


def two_ways(**terms):
    gearbox = part("Gearbox", quoted_days=56, other_sources=[BROKER], cancel_days="never")
    clip = part("Clip", unit_cost=0.5, quoted_days=21, pack_size=500)
    return enquiry(gearbox, clip, order={"order_cost": 25, "assembly_cost": 7}, **terms)


def quote_of(project):
    return Quote.of(project, Costing.of(project, TODAY))


def said(project):
    return " ".join(x.text for x in pointers(quote_of(project)) if x.weight > Weight.ASIDE)


def random_enquiry(seed):
    made = random_contract(seed, sources=True) if seed % 3 else random_job(seed)
    if seed % 2:  # With the assumed delays, which have long tails.
        rows = range(len(made.components))
        made = with_components(made, {row: {"lead_time": None} for row in rows})
    terms = {"quantities": [1 + seed % 23], "chance": [0.6, 0.8, 0.9, 0.95, 0.99][seed % 5]}
    made = with_order(made, salvage=0, tardiness_cost=None, demand_spread=1)
    return changed(made, purchase_orders=(), status="quote", quote=terms)


def test_a_quote_that_can_be_checked_by_hand():
    cheapest, quickest = quote_of(two_ways()).ways
    # 100 gearboxes, a pack of clips and two orders, and then assembly.
    assert cheapest.unit_cost == pytest.approx((4000 + 250 + 50) / 100 + 7)
    assert quickest.unit_cost == pytest.approx((5500 + 250 + 50) / 100 + 7)
    assert (cheapest.spares_cost, cheapest.price(0.2)) == pytest.approx((200, 62.5))
    assert (cheapest.ship_date, cheapest.weeks, cheapest.limiting_part) == (later(56), 8, "Gearbox")
    assert (quickest.ship_date, quickest.weeks, quickest.limiting_part) == (later(21), 3, "Clip")


def test_the_date_is_the_first_with_the_chance_and_waiting_parts_are_held():
    unsure = {"quoted_days": 10, "lead_time": table({10: 0.9, 20: 0.1})}
    parts = part("A", **unsure), part("B", **unsure)
    [likely] = quote_of(enquiry(*parts, chance=0.81)).ways
    [sure] = quote_of(enquiry(*parts, chance=0.82, order={"holding_rate": 0.365})).ways
    assert (likely.ship_date, sure.ship_date) == (later(10), later(20))
    # One part must be ordered at once and waits 9 days. The other waits 1, and holds up both.
    assert 0 < sure.holding <= 8000 * 0.001 * 9 + 1e-6


def test_a_part_for_a_later_stage_does_not_set_the_date():
    stages = [{"name": "Boards", "days": 20}, {"name": "Box", "days": 1}]
    parts = part("Chip"), part("Case", quoted_days=30, stage="Box")
    [way] = quote_of(enquiry(*parts, order={"stages": stages})).ways
    assert (way.ship_date, way.limiting_part) == (later(35), "Chip")


def test_one_order_less_outweighs_a_slightly_better_price():
    other = BROKER | {"supplier": "Maker of A", "unit_cost": 40.1, "quoted_days": 14}
    [way] = quote_of(
        enquiry(part(), part("B", other_sources=[other]), order={"order_cost": 50})
    ).ways
    assert way.unit_cost == pytest.approx(80.1 + 0.5)


def test_a_shelf_is_quick_only_for_as_many_as_it_holds():
    chip = part(quoted_days=70, other_sources=[BROKER | {"quoted_days": 90, "supplier_stock": 120}])
    ways = quote_of(enquiry(chip, quantities=[100, 200])).ways
    assert [(x.quantity, x.weeks, x.unit_cost) for x in ways] == [
        (100, 10, 40),
        (100, 1, 55),
        (200, 10, 40),
    ]


def test_stock_is_counted_or_not_and_is_never_free():
    stocked = part(on_hand=100, min_order=150)
    [counted], [ignored] = (quote_of(enquiry(stocked, count_stock=x)).ways for x in (True, False))
    assert (counted.unit_cost, counted.ship_date, counted.limiting_part) == (40, TODAY, "")
    assert (ignored.unit_cost, ignored.ship_date) == (60, later(14))


def test_each_week_sooner_costs_the_parts_that_must_then_be_quick():
    parts = [
        part(f"P{weeks}", quoted_days=7 * weeks, other_sources=[BROKER]) for weeks in (3, 5, 8)
    ]
    ways = Costing.of(enquiry(*parts), TODAY).week_by_week(100)
    assert [(way.weeks, way.unit_cost) for way in ways] == [(1, 165), (3, 150), (5, 135), (8, 120)]


def test_a_risk_budget_is_spent_as_brute_force_would():
    random, part_of = np.random.default_rng(0), np.repeat(np.arange(5), 3)
    for _ in range(50):
        costs, risks = random.random((2, 15))
        options = Options(part_of, costs, np.zeros((2, 15), dtype=int), np.zeros(1))
        choices = [np.array(x) + 3 * np.arange(5) for x in product(range(3), repeat=5)]
        least = min((costs[x].sum() for x in choices if risks[x].sum() <= 1.6), default=None)
        found = options.cheapest_within(risks, 1.6)
        assert least == (found if found is None else pytest.approx(options.total(found), rel=0.01))


@pytest.mark.slow
def test_no_fixed_sources_are_quicker_or_cheaper():
    for seed in (each for each in range(45) if each % 3):
        made = with_order(random_enquiry(seed), holding_rate=0)
        ways, rivals = quote_of(made).ways, []
        for names in product(*([x.supplier for x in each.as_bought()] for each in made.components)):
            fixed = with_components(made, {row: {"source": x} for row, x in enumerate(names)})
            rivals += quote_of(fixed).ways
        assert ways[0].unit_cost == pytest.approx(min(x.unit_cost for x in rivals)), seed
        quickest = min((x.ship_date, x.unit_cost) for x in rivals)
        assert (ways[-1].ship_date, ways[-1].unit_cost) == pytest.approx(quickest), seed


@pytest.mark.slow
def test_a_won_quote_keeps_its_date_and_its_material_cost_can_be_had(capfd):
    for seed in range(45):
        made = random_enquiry(seed)
        for way in quote_of(made).ways:
            job = won(made, way, TODAY)
            plan = make_plan(job, TODAY)
            assert (plan.quantity, plan.dates.due) == (way.quantity, way.ship_date)
            assert plan.on_time_probability >= made.quote.chance - 1e-9, seed
            sources = {x.row: {"source": x.part.supplier} for x in way.lines if not x.from_stock}
            as_quoted = make_plan(with_components(job, sources), TODAY)
            assert as_quoted.on_time_probability >= made.quote.chance - 1e-9, seed
            assert plan.expected_profit >= as_quoted.expected_profit - trifle(plan), seed
            assert material_cost(as_quoted) == pytest.approx(way.material), seed
    assert capfd.readouterr().out == ""


@pytest.mark.slow
def test_a_large_job_that_is_won_finds_sources_as_cheap_as_its_quotes_by_itself():
    made = with_sources(with_every_rule(made_up_project(200, TODAY), TODAY))
    made = changed(made, status="quote", quote={"quantities": [100]})
    quickest = quote_of(made).ways[-1]
    job = won(made, quickest, TODAY)
    plan = make_plan(job, TODAY)
    assert not any(each.source for each in job.components)
    assert plan.target.met
    assert material_cost(plan) <= 1.001 * quickest.material


def test_a_won_job_is_compared_with_the_quote():
    made = two_ways()
    job = won(made, quote_of(made).ways[0], TODAY)
    assert (job.status, job.order.price) == ("order", 66.67)
    assert against_the_quote(make_plan(job, TODAY)) == "Material costs $4,250, as quoted."
    dearer = with_components(job, {0: {"unit_cost": 42}})
    assert "$200 more than the $4,250" in against_the_quote(make_plan(dearer, TODAY))
    larger = with_order(job, demand={"kind": "fixed", "quantity": 500})
    assert "$2.00 less than the $42.50" in against_the_quote(make_plan(larger, TODAY))
    with pytest.raises(planner.InputError, match="won already"):
        won(job, quote_of(made).ways[0], TODAY)


def test_the_date_to_promise_is_the_quickest_way():
    made = two_ways()
    cheapest, quickest = quote_of(made).ways
    plan = make_plan(won(made, cheapest, TODAY), TODAY)
    assert earliest_due_date(plan, 0.95) == quickest.ship_date


def test_a_price_break_or_a_full_pack_nearby_is_pointed_out():
    breaks = part(price_breaks=[{"quantity": 250, "unit_cost": 30}])
    assert "250 units reach a price break" in said(enquiry(breaks, quantities=[220]))
    assert "price would be $40.00, against $45.45" in said(enquiry(breaks, quantities=[220]))
    assert "100 units leave fewer spares" in said(enquiry(part(pack_size=50), quantities=[105]))
    assert said(enquiry(breaks, quantities=[220, 250])) == ""
    assert said(enquiry(part(), quantities=[20], order={"order_cost": 500})) == ""


def test_the_few_parts_that_hold_up_the_date_are_pointed_out():
    days = {"A": 14, "B": 140, "C": 21, "D": 133, "E": 20}
    made = enquiry(*(part(name, quoted_days=each) for name, each in days.items()))
    assert "B and D ($8,000). With them at hand, 100 units would ship in 3 weeks" in said(made)
    alike = enquiry(*(part(name, quoted_days=100) for name in days))
    costing = Costing.of(alike, TODAY)
    assert quote_tips.head_start(costing, costing.ways(100)[0]) is None


def test_what_is_missing_is_named_and_cannot_be_won():
    unquoted = part("C", quoted_days=None, lead_time=None)
    made = enquiry(part(), part("B", unit_cost=None, quoted_days=30), unquoted)
    [way] = quote_of(made).ways
    assert (way.unit_cost, way.limiting_part) == (80, "B")
    assert [x.split(" yet")[0] for x in gaps(made)] == ["B has no price", "C has no lead time"]
    with pytest.warns(UserWarning, match="has no") as caught:
        planner.quote(made, today=TODAY)
    assert len(caught) == 2
    with pytest.raises(planner.InputError, match="needs a price for B to be won"):
        won(made, way, TODAY)
    assert "entered for A is zero" in said(enquiry(part(unit_cost=0)))


def test_a_price_that_rises_with_the_quantity_is_explained():
    made = enquiry(part(pack_size=100), quantities=[100, 150])
    assert "higher for 150 than for 100: minimums and packs" in said(made)


@pytest.mark.parametrize(("parts", "seed"), [(40, 1), (60, 3)])
def test_without_lots_a_unit_never_costs_more_at_a_larger_quantity(parts, seed):
    suppliers = 25 if parts > 50 else 5
    made = with_sources(made_up_project(parts, TODAY, suppliers, seed), suppliers)
    ways = quote_of(changed(made, status="quote", quote={"quantities": [500, 1000, 2500]})).ways
    for name in ("cheapest", "quickest"):
        costs = [way.unit_cost for way in ways if way.name == name]
        assert costs == sorted(costs, reverse=True)
        assert len(costs) == 3


def test_a_distributors_shelf_is_offered_and_then_watched():
    line = part(quoted_days=140, lead_time=None, supplier_stock=150)
    made = enquiry(line | {"as_read": line})
    [remedy] = [notice.remedy for notice in pointers(quote_of(made)) if notice.remedy]
    shipped = remedy.edit(made)
    assert quote_of(shipped).ways[0].weeks <= 3 < 20 <= quote_of(made).ways[0].weeks
    assert "holds too few" in said(changed(shipped, quote={"quantities": [200]}))


@pytest.mark.slow
def test_a_date_to_promise_is_kept_whatever_the_contract():
    for seed in range(25):
        plan = make_plan(random_contract(seed, sources=True), TODAY)
        for offer in promises(plan):
            assert followed(plan, offer).releases[0].on_time_probability >= offer.target - 1e-9, (
                seed
            )
