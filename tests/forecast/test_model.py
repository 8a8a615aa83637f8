import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from planner.errors import InputError
from planner.forecast import fit_lead_times, pooling
from planner.forecast.backtest import backtest
from planner.forecast.deliveries import UNKNOWN, deliveries_of
from planner.forecast.model import Fit
from planner.forecast.pmf import quantile
from planner.forecast.pooling import Pool, Settings
from planner.forecast.scorecard import scorecard
from planner.limits import MAX_LEAD_DAYS
from tests.forecast.made_up import history, slips, within


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture
def censored(random):
    """Gamma lead times, of which about a third are still open."""
    truth = stats.gamma(6, scale=7)
    days = truth.rvs(4000, random_state=random).astype(int)
    past = history(days, quote=35, ordered=random.integers(120, size=4000), end=120)
    assert 0.3 < past.orders["is_open"].mean() < 0.4
    return truth, past


@pytest.mark.parametrize("quote", [35, None])
def test_recovers_a_known_distribution_from_censored_orders(censored, quote):
    truth, past = censored
    pmf = fit_lead_times(past).pmf("A", quote)
    assert np.abs(np.cumsum(pmf) - truth.cdf(np.arange(len(pmf)) + 1)).max() < 0.025
    assert quantile(pmf, 0.99) == pytest.approx(truth.ppf(0.99), rel=0.1)


def test_agrees_with_scipys_kaplan_meier_estimate(censored, monkeypatch):
    monkeypatch.setattr(pooling, "DRIFT", 1e-9)
    _, past = censored
    sample = stats.CensoredData.right_censored(past.orders["days"], past.orders["is_open"])
    reference = stats.ecdf(sample).cdf
    pool = Pool(deliveries_of(past)[0], Settings(fading=0))
    pmf = pool.pmf(0, UNKNOWN, 35)
    gaps = np.abs(np.cumsum(pmf) - reference.evaluate(np.arange(len(pmf))))
    assert gaps[23:48].max() < 0.002  # Bins here are single days.
    assert gaps.max() < 0.01


def test_overdue_open_orders_lengthen_the_forecast():
    days = np.where(np.arange(100) % 4, 20, 500)
    pmf = fit_lead_times(history(days, end=200)).pmf("A", 20)
    assert within(pmf, 90) == pytest.approx(0.75, abs=0.03)


def test_short_and_long_quotes_from_one_supplier_both_make_sense(random):
    quotes = random.choice([14, 140], 2000)
    days = quotes + slips(random, 2000, mean_delay=np.where(quotes == 14, 3, 21))
    model = fit_lead_times(history(days, quotes))
    for quote in (14, 140):
        pmf = model.pmf("A", quote)
        assert pmf[quote] == pytest.approx(0.7, abs=0.04)
        truth = np.quantile(days[quotes == quote], 0.95) - quote
        assert quantile(pmf, 0.95) - quote == pytest.approx(truth, rel=0.25, abs=1)


def test_three_lucky_deliveries_do_not_make_a_perfect_supplier(random):
    days = np.append(20 + slips(random, 300, late_share=0.4), [20, 20, 20])
    model = fit_lead_times(history(days, supplier=[*"ABC" * 100, "Lucky", "Lucky", "Lucky"]))
    assert within(model.pmf("unseen", 20), 20) < within(model.pmf("Lucky", 20), 20) < 0.8


def test_long_records_speak_for_themselves_and_a_stranger_gets_the_pool(random):
    late_share = np.tile([0.05, 0.85], 300)
    past = history(20 + slips(random, 600, late_share), supplier=["Good", "Bad"] * 300)
    model = fit_lead_times(past)
    on_time = [within(model.pmf(name, 20), 20) for name in (" GOOD ", "Bad", "Stranger")]
    assert on_time == pytest.approx([0.95, 0.15, 0.55], abs=0.05)


def test_a_troublesome_part_gets_its_own_forecast(random):
    late_share = np.tile([0.9, 0.1, 0.1, 0.1], 150)
    model = fit_lead_times(history(20 + slips(random, 600, late_share), part=[*"WXYZ"] * 150))
    on_time = [within(model.pmf("A", 20, part), 20) for part in ("W", "X", "new")]
    assert on_time == pytest.approx([0.1, 0.9, 0.7], abs=0.08)


def test_a_blank_supplier_is_not_a_supplier_but_its_parts_are_known():
    past = history([20, 40] * 100, supplier=["A", ""] * 100, part=["X", "Y"] * 100)
    model = fit_lead_times(past)
    assert model.pmf("", 20) is model.pmf("Stranger", 20)
    assert within(model.pmf("Stranger", 20, "Y"), 20) < 0.2


def test_keeps_the_spike_and_has_a_tail_beyond_the_worst_delay(random):
    days = 20 + slips(random, 400, late_share=0.1)
    pmf = fit_lead_times(history(days)).pmf("A", 20)
    assert pmf[20] == pytest.approx(np.mean(days == 20), abs=0.02)
    assert 1e-4 < 1 - within(pmf, days.max()) < 0.01


def test_one_freak_delay_is_mostly_not_planned_for_but_a_recurring_one_is(random):
    days = 20 + slips(random, 600)

    def chance_of_a_freak(every):
        freaks = np.where(np.arange(600) % every == 100 % every, 190, days)
        return 1 - within(fit_lead_times(history(freaks)).pmf("A", 20), 170)

    assert chance_of_a_freak(every=600) < 0.25 / 600
    assert chance_of_a_freak(every=25) > 0.6 / 25


def test_a_breakdown_on_a_short_quote_is_not_multiplied_for_a_long_one():
    days = np.where(np.arange(200) % 10, 7, 107)
    pool = Pool(deliveries_of(history(days, quote=7))[0], Settings(power=1))
    # Four weeks of the delay are stretched threefold, and the other 72 days are not.
    assert quantile(pool.pmf(0, UNKNOWN, 35), 0.95) - 35 == pytest.approx(3 * 28 + 72, abs=12)


def test_an_only_suppliers_clean_record_is_not_counted_twice():
    pmf = fit_lead_times(history([20] * 60, part="P")).pmf("A", 20, "P")
    assert 0.1 / 61 < 1 - within(pmf, 20) < 1 / 61


def test_without_quotes_each_supplier_has_its_own_time(random):
    days = np.tile([10, 60], 150) + random.integers(-2, 3, 300)
    model = fit_lead_times(history(days, quote=None, supplier=["Near", "Far"] * 150))
    assert quantile(model.pmf("Near", None), 0.5) == pytest.approx(10, abs=1)
    assert quantile(model.pmf("Far", None), 0.5) == pytest.approx(60, abs=1)
    # A short quote is not believed against the record; a long one is.
    assert quantile(model.pmf("Far", 14), 0.5) == pytest.approx(60, abs=1)
    assert quantile(model.pmf("Far", 120), 0.5) == pytest.approx(120, abs=2)


@pytest.mark.parametrize(
    ("past", "quote", "median", "most_on_time"),
    [
        pytest.param(history([20]), 20, 20, 0.9, id="one delivery"),
        pytest.param(history([25] * 60), 20, 25, 0.05, id="identical deliveries"),
        pytest.param(history([0] * 60, quote=0), 0, 0, 0.999, id="same-day deliveries"),
        pytest.param(history([99] * 5, end=8), 20, 20, 0.8, id="only open orders, none due"),
    ],
)
def test_thin_histories_give_a_sensible_forecast(past, quote, median, most_on_time):
    pmf = fit_lead_times(past).pmf("A", quote)
    assert quantile(pmf, 0.5) == median
    assert within(pmf, quote) < most_on_time
    assert median <= quantile(pmf, 0.99) < 120


def test_only_overdue_orders_forecast_at_least_the_wait_so_far():
    pmf = fit_lead_times(history([999] * 10, end=70)).pmf("A", 20)
    assert within(pmf, 60) < 0.25


def test_delays_past_the_limit_stay_in_the_forecast_at_the_limit():
    pmf = fit_lead_times(history([20, 5000] * 50)).pmf("A", 20)
    assert len(pmf) == MAX_LEAD_DAYS + 1
    assert 0.35 < pmf[-1] < 0.5


@pytest.mark.parametrize("quote", [-1, 1101, "soon", float("inf")])
def test_an_impossible_quote_is_refused(quote):
    with pytest.raises(InputError, match=r"quoted_days.*0 to 1,100"):
        fit_lead_times(history([20])).pmf("A", quote)


@pytest.mark.parametrize("missing", [float("nan"), np.float32("nan"), pd.NA])
def test_a_missing_quote_from_a_table_means_no_quote(missing):
    model = fit_lead_times(history([20]))
    assert model.pmf("A", missing) is model.pmf("A", None)


def test_an_empty_history_is_refused():
    with pytest.raises(InputError, match="no order lines"):
        fit_lead_times(history([]))


LINES = st.tuples(
    st.sampled_from(["A", "B", ""]),
    st.sampled_from([np.nan, -3, 0, 1, 20, 1100, 40_000]),
    st.sampled_from([0, 1, 20, 25, 400, 75_000]),
    st.integers(0, 400),
    st.booleans(),
)


@settings(max_examples=25)
@given(st.lists(LINES, min_size=1, max_size=12))
def test_any_short_history_gives_distributions_and_a_finite_scorecard(lines):
    assert_usable(lines)


@pytest.mark.slow
@settings(max_examples=4)
@given(st.lists(LINES, min_size=8, max_size=8, unique=True))
def test_so_does_any_history_long_enough_to_be_tuned_and_checked(lines):
    assert_usable(lines * 12)


def assert_usable(lines):
    supplier, quote, days, ordered, is_open = map(list, zip(*lines, strict=True))
    past = history(days, quote, supplier, np.add(ordered, range(len(days))), is_open=is_open)
    model = fit_lead_times(past)
    for name in ("A", "unseen"):
        for asked in (None, 0, 20, 1100):
            pmf = model.pmf(name, asked)
            assert pmf.min() >= 0
            assert pmf.sum() == pytest.approx(1)
            assert len(pmf) <= MAX_LEAD_DAYS + 1
    fit = Fit(*deliveries_of(past))
    assert np.isfinite(scorecard(fit)["own_share"]).all()
    if result := backtest(fit):
        assert np.isfinite([method.score for method in result.methods.values()]).all()
