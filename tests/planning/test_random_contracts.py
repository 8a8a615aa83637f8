"""Jobs with contract terms and sources, against a simulation and brute force."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from planner.planning import make_plan
from planner.planning.buying import Buying
from planner.planning.choosing import cheapest_sources
from planner.planning.grouping import best_schedule
from planner.planning.lots import ALL, Lots
from planner.planning.schedule import timed
from planner.planning.solver_input import SolverInput
from planner.project.edit import with_components
from tests.planning.brute_force import LOTS, SOURCES, shares_over_the_best
from tests.planning.random_contracts import Simulation, random_contract
from tests.planning.random_jobs import random_job
from tests.projects import TODAY


def check_against_a_simulation(plan, seed, draws=20_000):
    profits, late = Simulation(plan, np.random.default_rng(seed), draws).run()
    assert plan.expected_profit == pytest.approx(
        profits.mean(), abs=4 * stats.sem(profits) + 1e-6
    ), seed
    assert sum(plan.breakdown.values()) == pytest.approx(plan.expected_profit), seed
    chances = [plan.on_time_probability, *(each.on_time_probability for each in plan.releases)]
    seen = [1 - np.any(list(late.values()), axis=0).mean(), *(1 - x.mean() for x in late.values())]
    assert chances == pytest.approx(seen, abs=2 / draws**0.5), seed


@pytest.mark.slow
def test_profit_and_each_releases_chance_agree_with_a_simulation():
    waiting = split = 0
    for seed in range(70):
        plan = make_plan(random_contract(seed), TODAY)
        check_against_a_simulation(plan, seed)
        waiting += any(each.waits for each in plan.deliveries)
        split += any(len(line.new) > 1 for line in plan.lines)
    assert min(waiting, split) >= 5


@pytest.mark.slow
def test_sources_and_fallbacks_agree_with_a_simulation():
    held = 0
    for seed in range(60):
        plan = make_plan(random_contract(seed, most_releases=2, sources=True), TODAY)
        check_against_a_simulation(plan, seed)
        held += bool(plan.reserves)
    assert held >= 5


def test_checkpoints_price_the_papers_case_as_its_own_formula_does():
    for seed in range(40):
        schedule = make_plan(random_job(seed, 6), TODAY).schedule
        general = schedule.model.checkpoints(schedule.quantity).price(schedule.timing.planned)
        for figure in ("holding_cost", "late_cost", "tardiness", "on_time_chance"):
            assert getattr(general, figure) == pytest.approx(
                getattr(schedule.timing, figure), abs=1e-9
            )


@pytest.mark.slow
def test_the_dates_for_given_orders_are_the_best_of_all_and_proven_so():
    checked = proven = 0
    for seed in range(60):
        schedule = make_plan(random_contract(seed, most_parts=2, most_releases=2), TODAY).best
        window, timing = (
            schedule.problem.window,
            timed(schedule.model, schedule.quantity, None).timing,
        )
        bounds = enumerate(zip(window.lowest, window.highest, strict=True))
        days = [window.days_between(at, a, b) if a < b else [a] for at, (a, b) in bounds]
        if np.prod(list(map(len, days))) <= 500:
            least = min(schedule.problem.price(np.array(x)).cost for x in product(*days))
            assert timing.cost - timing.gap <= least + 1e-9, seed
            assert timing.cost <= least * 1.001 + 1e-9, seed
            checked, proven = checked + 1, proven + (timing.gap < 1e-6)
    assert checked >= 30
    assert proven >= 0.9 * checked


@pytest.mark.slow
def test_lots_are_within_a_percent_of_brute_force():
    assert shares_over_the_best(range(25), **LOTS).mean() <= 0.01


@pytest.mark.slow
def test_sources_are_within_a_percent_of_brute_force():
    assert shares_over_the_best(range(25), **SOURCES).mean() <= 0.01


@pytest.mark.slow
def test_the_plan_never_loses_to_one_order_or_to_an_order_for_each_release():
    for seed in range(100, 140):
        plan = make_plan(random_contract(seed), TODAY)
        inputs = SolverInput.of(plan.project, TODAY)
        upto = np.append(inputs.lots.starts[1:], ALL)
        offer = inputs.offers.usual.repeat(len(upto))
        each = Buying(offer, np.resize(upto, len(offer)), np.full(len(offer), ALL), offer < 0)
        for buying in (inputs.buying, each):
            assert (
                plan.expected_profit
                >= best_schedule(inputs.with_buying(buying)).schedule.profit - 1e-6
            ), seed


@pytest.mark.slow
def test_the_plan_never_loses_to_the_cheapest_sources_or_the_cheapest_that_fit():
    for seed in range(100, 140):
        made = random_contract(seed, most_releases=1, sources=True)
        plan, fitting = make_plan(made, TODAY), {}
        cheapest = cheapest_sources(SolverInput.of(made, TODAY), plan.quantity).schedule
        assert plan.expected_profit >= cheapest.profit - 1e-6, seed
        for row, (part, line) in enumerate(zip(made.components, plan.lines, strict=True)):
            room = (
                plan.dates.need_days[0, plan.inputs.offers.supplies[row].stage]
                + (plan.dates.kit - TODAY).days
            )
            pieces = np.array([[line.buy_quantity - line.spares]])
            ranks = [
                (x.quoted_days > room, Lots.of([x]).for_pieces(pieces)[1].item(), x.supplier)
                for x in part.as_bought()
            ]
            fitting[row] = {"source": min(ranks)[2]}
        assert (
            plan.expected_profit
            >= make_plan(with_components(made, fitting), TODAY).expected_profit - 1e-6
        ), seed
