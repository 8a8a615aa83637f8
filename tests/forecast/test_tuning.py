import numpy as np
import pytest

from planner.forecast import fit_lead_times
from planner.forecast.deliveries import deliveries_of
from planner.forecast.pooling import Pool, Settings
from planner.forecast.tuning import pinball, tuned
from tests.forecast.made_up import history, slips, within


def learned(past):
    return tuned(deliveries_of(past)[0])


def test_suppliers_are_pooled_more_when_they_are_alike():
    random = np.random.default_rng(2)
    supplier = np.arange(1200) % 60
    alike = history(20 + slips(random, 1200, 0.4), supplier=supplier)
    unlike = history(20 + slips(random, 1200, 0.9 * (supplier % 2)), supplier=supplier)
    assert learned(unlike).supplier_weight < 4
    assert learned(alike).supplier_weight > 10


@pytest.mark.parametrize("power", [0, 1])
def test_learns_how_delays_grow_with_the_quote(power):
    random = np.random.default_rng(3)
    quotes = random.choice([7, 35, 140], 1500)
    days = quotes + slips(random, 1500, 0.5, 8 * ((quotes + 7) / 42) ** power)
    assert learned(history(days, quotes)).power == pytest.approx(power, abs=0.1)


def test_recent_orders_weigh_more_only_where_that_predicts_better():
    random = np.random.default_rng(4)
    steady = history(20 + slips(random, 900, 0.5, 10))
    reformed = history(20 + slips(random, 900, np.where(np.arange(900) < 450, 0.9, 0.05), 10))
    assert learned(steady).fading < 0.2
    assert within(fit_lead_times(reformed).pmf("A", 20), 20) > 0.9


def test_one_mistyped_year_does_not_fade_the_whole_history():
    lines, _ = deliveries_of(history([20] * 200, ordered=np.append(np.arange(199), 20_000)))
    assert Pool(lines, Settings(fading=4)).own_shares(np.array([0]))[0] > 0.9


def test_a_short_history_keeps_the_defaults():
    assert learned(history([20, 90] * 9, supplier=["A", "B"] * 9)) == Settings()


def test_drift_is_a_gamma_factor_on_the_cumulative_hazard():
    lines, _ = deliveries_of(history(20 + slips(np.random.default_rng(5), 200)))
    codes = np.array([0]), np.array([-1])
    plain, drifting = (1 - Pool(lines, Settings(drift=d)).cdfs(*codes)[0] for d in (0, 0.1))
    paces = np.random.default_rng(6).gamma(10, 0.1, (50_000, 1))
    assert drifting == pytest.approx((plain**paces).mean(axis=0), abs=0.002)


def test_the_loss_is_least_at_the_true_quantile_even_with_open_orders():
    random = np.random.default_rng(7)
    days = random.integers(1, 101, 20_000)
    lines, _ = deliveries_of(history(days, ordered=random.integers(150, size=20_000), end=150))
    guesses = np.arange(60, 100)
    losses = pinball(np.tile(guesses, (len(lines), 1)), lines, np.array([0.8])).mean(axis=0)
    assert guesses[losses.argmin()] == pytest.approx(80, abs=1)
