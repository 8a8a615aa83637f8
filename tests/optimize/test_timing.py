import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from planner.optimize import best_shortenings as cut_search
from planner.optimize.blame import blame
from planner.optimize.clock import NEVER_CLOSED, Clock
from planner.optimize.lead_times import LeadTimes, any_of
from planner.optimize.schedule import best_timing
from planner.optimize.shortenings import Shortenings
from planner.optimize.timing import TimingProblem
from planner.optimize.window import Window
from tests.optimize.small_problems import days_late, lumpy_pmf


def test_working_days_agree_with_brute_force_or_say_how_far_off_they_may_be():
    proven = 0
    for seed in range(400):
        random = np.random.default_rng(seed)
        count = random.integers(1, 5)
        pmfs = [lumpy_pmf(random, 12) for _ in range(count)]
        holding = 10 ** random.uniform(-2, 0, count)
        penalty = 10 ** random.uniform(-3, 1)
        open_days = np.array([day for day in range(-3, 15) if (day + seed) % 7 < 5])
        lowest, highest = np.sort(random.choice(open_days, (2, count)), axis=0)
        highest[random.random(count) < 0.7] = open_days[-1]
        choices = [
            open_days[(open_days >= low) & (open_days <= high)]
            for low, high in zip(lowest, highest, strict=True)
        ]
        schedules = np.array(list(product(*choices)))
        lead_times = LeadTimes.from_pmfs(pmfs)
        costs = (schedules - lead_times.means) @ holding
        costs += (holding.sum() + penalty) * days_late(pmfs, schedules)

        window = Window(lowest, highest, open_days)
        timing = best_timing(TimingProblem(lead_times, holding, penalty, window))
        (row,) = np.flatnonzero((schedules == timing.planned).all(axis=1))
        assert timing.cost == pytest.approx(costs[row], abs=1e-9)
        assert timing.lower_bound <= costs.min() + 1e-9, seed
        proven += timing.gap < 1e-8
    assert proven >= 398


def arrival_day(planned, lead_time, closed):
    day = -planned
    while lead_time:
        day += 1
        lead_time -= day not in closed
    return day


@pytest.mark.slow
def test_closures_and_slipping_ship_dates_agree_with_brute_force():
    proven = 0
    for seed in range(300):
        random = np.random.default_rng(seed)
        count = random.integers(1, 4)
        pmfs = [lumpy_pmf(random, 9) for _ in range(count)]
        holding, penalty = 10 ** random.uniform(-2, 0, count), 10 ** random.uniform(-3, 1)
        slips = random.choice([0.0, 1, 3, 11], 40, p=[0.3, 0.5, 0.15, 0.05])
        closed = np.sort(random.choice(np.arange(-12, 6), 6, replace=False))
        clock_of = random.integers(0, 2, count)
        days = np.array([day for day in range(-2, 15) if (day + seed) % 7 < 5])
        schedules = np.array(list(product(range(len(days)), repeat=count)))
        costs = np.zeros(len(schedules))
        for outcome in product(*map(np.flatnonzero, pmfs)):
            late = np.array(
                [
                    [arrival_day(x, taken, closed if stops else ()) for x in days]
                    for taken, stops in zip(outcome, clock_of, strict=True)
                ]
            )[np.arange(count), schedules]
            kit = late.max(axis=1).clip(0)
            cost = (kit[:, None] - late) @ holding + penalty * np.append(0, slips.cumsum())[kit]
            costs += np.prod([pmf[day] for pmf, day in zip(pmfs, outcome, strict=True)]) * cost

        clocks = {"clock_of": clock_of, "clocks": (NEVER_CLOSED, Clock(closed))}
        lead_times = replace(LeadTimes.from_pmfs(pmfs), **clocks)
        window = Window(np.full(count, days[0]), np.full(count, days[-1]), days)
        timing = best_timing(TimingProblem(lead_times, holding, penalty, window, slips))
        (row,) = np.flatnonzero((days[schedules] == timing.planned).all(axis=1))
        assert timing.cost == pytest.approx(costs[row], abs=1e-9), seed
        assert timing.lower_bound <= costs.min() + 1e-9, seed
        proven += timing.gap < 1e-8
    assert proven >= 297


@pytest.mark.slow
@pytest.mark.parametrize("queue_rounds", [1, 64])
def test_the_best_cuts_agree_with_trying_every_set(queue_rounds, monkeypatch):
    """One round of the queue leaves the work to Wolfe's method."""
    monkeypatch.setattr(cut_search, "_QUEUE_ROUNDS", queue_rounds)
    sets = np.array(list(product([False, True], repeat=8)))
    for seed in range(150):
        random = np.random.default_rng(seed)
        losses = random.random((8, 5)) * (random.random((8, 5)) < 0.6)
        stakes = random.random(5)
        shortenings = Shortenings(
            stakes, 1 - losses, losses, (losses @ stakes + 0.01) * random.uniform(0.1, 0.7, 8)
        )
        values = [
            stakes @ (1 - (1 - losses[made]).prod(0)) - shortenings.savings @ made for made in sets
        ]
        choice = cut_search.best_shortenings(shortenings, sets[seed])
        for _ in range(10):
            choice = cut_search.best_shortenings(shortenings, choice.made)
        assert shortenings.value(choice.made) == pytest.approx(min(values), abs=1e-9)
        assert choice.gap < 1e-8


def test_blame_shares_ties_and_sums_to_the_chance_of_being_late():
    for seed in range(100):
        random = np.random.default_rng(seed)
        pmfs = [lumpy_pmf(random, 5) for _ in range(4)]
        planned = random.integers(-2, 6, 4)
        expected = np.zeros(4)
        for outcome in product(*map(np.flatnonzero, pmfs)):
            chance = np.prod([pmf[day] for pmf, day in zip(pmfs, outcome, strict=True)])
            late = np.array(outcome) - planned
            last = (late == late.max()) & (late > 0)
            expected += chance * last / max(last.sum(), 1)
        lead_times = LeadTimes.from_pmfs(pmfs)
        chances, days = blame(
            next(
                TimingProblem(
                    lead_times, np.ones(len(planned)), 1, Window(planned, planned)
                ).outlooks(planned, planned)
            )
        )
        assert chances == pytest.approx(expected, abs=1e-9)
        assert days.sum() == pytest.approx(days_late(pmfs, planned[None])[0])
        assert lead_times.on_time_chance(planned) == pytest.approx(1 - expected.sum())


@pytest.mark.parametrize("closed", [[], [-9, -8, -7, -3, 0, 1, 5]])
def test_a_clocks_increments_add_up_to_the_totals_at_each_arrival(closed):
    def totals(days):
        return np.array([days, np.sin(days)])

    clock, planned = Clock(np.array(closed, dtype=np.int64)), np.arange(-4, 13)
    expected = totals(clock.arrival(planned[:, None], np.arange(9)))
    assert clock.increments(totals, planned, 9).cumsum(axis=2) == pytest.approx(expected)


@pytest.mark.parametrize("events", [0, 1, 2, 7, 73])
def test_the_chance_of_any_event_keeps_tiny_risks_and_certainty(events):
    risks = np.random.default_rng(events).random((events, 4)) * [1, 1e-9, 1e-200, 1]
    risks[-1:, -1] = 1
    exact = [float(1 - math.prod(1 - Fraction(risk) for risk in column)) for column in risks.T]
    found = any_of(risks)
    assert found == pytest.approx(exact, rel=1e-14, abs=0)
    assert found[-1] == exact[-1]
