import numpy as np
import pytest

from planner.forecast import fit_lead_times, pooling
from planner.forecast.deliveries import UNKNOWN, deliveries_of
from planner.forecast.pmf import quantile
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
    assert learned(steady).fading < 1.2 < 3 < learned(reformed).fading
    assert within(fit_lead_times(reformed).pmf("A", 20), 20) > 0.9


@pytest.fixture(scope="module")
def heedless():
    """Two suppliers who take about 20 and 60 days, whatever the order says."""
    random = np.random.default_rng(8)
    usual = np.tile([20, 60], 400)
    quotes = np.ceil(usual * random.uniform(0.4, 2, 800))
    days = usual + random.integers(-2, 3, 800)
    return fit_lead_times(history(days, quotes, supplier=["Near", "Far"] * 400))


@pytest.mark.parametrize("quote", [25, 60, 115])
def test_quotes_that_suppliers_ignore_are_not_believed(heedless, quote):
    pmf = heedless.pmf("Far", quote)
    assert [quantile(pmf, level) for level in (0.1, 0.9)] == pytest.approx([58, 62], abs=2)


def test_an_unheard_of_quote_and_a_strangers_quote_are_still_believed(heedless):
    assert quantile(heedless.pmf("Near", 240), 0.5) == pytest.approx(220, abs=10)
    stranger = heedless.pmf("Stranger", 40)
    assert quantile(stranger, 0.1) < 30 < 50 < quantile(stranger, 0.9)


@pytest.mark.parametrize("seed", range(4))
def test_quotes_that_are_kept_keep_their_spike_even_in_a_short_history(seed):
    random = np.random.default_rng(seed)
    quotes = random.integers(18, 25, 80)
    model = fit_lead_times(history(quotes + slips(random, 80, 0.5, 10), quotes))
    assert [model.pmf("A", quote).argmax() for quote in (18, 24)] == [18, 24]


def test_a_quiet_spell_makes_delays_rarer_but_not_impossible():
    days = np.where((np.arange(1400) < 400) & (np.arange(1400) % 2 == 0), 80, 20)
    pmf = Pool(deliveries_of(history(days))[0], Settings(fading=4)).pmf(UNKNOWN, UNKNOWN, 20)
    assert 0.98 < within(pmf, 20) < 0.999
    assert 1 - within(pmf, 50) > 0.1 * (1 - within(pmf, 20))


def test_one_mistyped_year_does_not_fade_the_whole_history():
    lines, _ = deliveries_of(history([20] * 200, ordered=np.append(np.arange(199), 20_000)))
    assert Pool(lines, Settings(fading=4)).own_shares(np.array([0]))[0] > 0.9


def test_a_short_history_keeps_the_defaults():
    assert learned(history([20, 90] * 9, supplier=["A", "B"] * 9)) == Settings()


def test_drift_is_a_gamma_factor_on_the_cumulative_hazard(monkeypatch):
    lines, _ = deliveries_of(history(20 + slips(np.random.default_rng(5), 200)))

    def waiting(drift):
        monkeypatch.setattr(pooling, "DRIFT", drift)
        pmf = Pool(lines, Settings()).pmf(0, UNKNOWN, 20)
        return 1 - np.cumsum(pmf)[20:32]  # Bins here are single days.

    plain, drifting = waiting(1e-9), waiting(0.1)
    paces = np.random.default_rng(6).gamma(10, 0.1, (50_000, 1))
    assert drifting == pytest.approx((plain**paces).mean(axis=0), abs=0.002)


def test_the_loss_is_least_at_the_true_quantile_even_with_open_orders():
    random = np.random.default_rng(7)
    days = random.integers(1, 101, 20_000)
    lines, _ = deliveries_of(history(days, ordered=random.integers(150, size=20_000), end=150))
    guesses = np.arange(60, 100)
    losses = pinball(np.tile(guesses, (len(lines), 1)), lines, np.array([0.8])).mean(axis=0)
    assert guesses[losses.argmin()] == pytest.approx(80, abs=1)
