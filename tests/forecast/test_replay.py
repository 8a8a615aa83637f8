import numpy as np
import pytest

from planner.forecast.deliveries import deliveries_of
from planner.forecast.model import Fit
from planner.forecast.payoff import SAMPLE_COSTS, KitCosts, costs_of, payoff
from planner.forecast.replay import Kits, Outcome, Stakes, best_buffer
from planner.project import Component
from tests.forecast.made_up import history, project, slips
from tests.forecast.replaying import FLAT, OURS, RIVAL, replayed_made_up
from tests.made_up.histories import CHARACTERS

STAKES = Stakes(holding=2, penalty=30)


def replayed(past, buffer=None):
    return payoff(Fit(*deliveries_of(past)), STAKES, buffer)


def test_a_kit_pays_for_each_parts_wait_and_for_its_latest_part():
    orders, _ = deliveries_of(history([18, 27]))
    kits = Kits(orders, np.array([[0, 1]]), np.array([[0.75, 0.25]]))
    # Three days late, so the first part waits 4 + 3 days and the second none.
    assert kits.charged(np.array([[22, 24]]), STAKES) == Outcome(2 * 0.75 * 7, 30 * 3, 0)


def test_the_best_buffer_is_the_cheapest_when_all_are_tried():
    orders, _ = deliveries_of(history(20 + slips(np.random.default_rng(0), 2_000)))
    kits = Kits.drawn(orders, 4_000, 10, seed=0)
    costs = [kits.charged(kits.quotes + days, STAKES).total for days in range(60)]
    assert best_buffer(orders, 10, STAKES) == pytest.approx(np.argmin(costs), abs=1)


def test_telling_good_suppliers_from_bad_wins_about_what_it_should():
    result = replayed(history([20, 60] * 300, supplier=["Good", "Bad"] * 300))
    assert set(result.buffers) == {40}
    # The flat buffer holds the punctual half of the parts for 40 days.
    assert result.flat.total == pytest.approx(2 * 40 / 2, rel=0.1)
    assert result.verdict == "wins"


def test_a_buffer_that_happens_to_be_exactly_right_is_said_to_win():
    # From the first cut on, every order is five days late. The forecast has yet to learn it.
    result = replayed(history([20] * 240 + [25] * 360), buffer=5)
    assert result.flat.total < 0.1 < result.forecast.total
    assert result.verdict == "loses"


@pytest.mark.parametrize("past", [history([20, 30] * 25), history([20, 30] * 200, quote=None)])
def test_too_few_promises_give_no_replay(past):
    assert replayed(past) is None


def test_the_stakes_are_the_jobs_once_it_has_them():
    parts = [Component(part="P", unit_cost=3, per_unit=2)]
    order = {"demand": {"kind": "fixed", "quantity": 100}, "tardiness_cost": 0.5}
    assert costs_of(project(components=parts, order=order)) == KitCosts(600, 0.2, 50)
    assert costs_of(project(components=parts)) is SAMPLE_COSTS


@pytest.mark.slow
@pytest.mark.parametrize(
    "title", ["freak delays, old", "freak delays that recur", "some suppliers get worse"]
)
def test_plans_cost_less_than_the_simple_rivals(title):
    costs = replayed_made_up(CHARACTERS[title], seeds=1).sum()
    assert costs[OURS] < min(costs[FLAT], costs[RIVAL])
