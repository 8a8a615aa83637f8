import numpy as np
import pytest

from planner.forecast import backtest as backtesting
from planner.forecast import overconfidence
from planner.forecast.backtest import FORECAST, LEVELS, backtest
from planner.forecast.baselines import (
    EMPIRICAL_SLIP,
    LOGNORMAL_DAYS,
    NORMAL_SLIP,
    QUOTE,
    baseline_quantiles,
)
from planner.forecast.deliveries import UNKNOWN, deliveries_of
from planner.forecast.model import Fit
from planner.forecast.pmf import quantile
from planner.forecast.pooling import Pool, Settings
from planner.forecast.verdict import HEADLINE, KIT_HEADLINE, said_and_held
from tests.forecast.made_up import history, project, slips, within


def checked(past):
    return backtest(Fit(*deliveries_of(past)))


def steady(count=3000, **options):
    random = np.random.default_rng(10)
    days = 20 + slips(random, count, 0.6, 12)
    return history(days, ordered=np.arange(count) // 4, end=count // 4, **options)


def test_promises_about_a_steady_supplier_come_true_for_orders_and_kits():
    result = checked(steady())
    ours = result.methods[FORECAST]
    assert ours.orders.held == pytest.approx(ours.orders.promised, abs=0.04)
    assert ours.kits.held == pytest.approx(ours.kits.promised, abs=0.08)
    assert ours.score == min(method.score for method in result.methods.values())
    assert result.methods[QUOTE].orders.held == pytest.approx(0.4, abs=0.03)
    assert overconfidence(project(steady())) is None


def test_suppliers_that_keep_getting_worse_are_reported_as_overconfidence():
    random = np.random.default_rng(11)
    days = 20 + slips(random, 1200, 0.8, 1.008 ** (np.arange(1200) // 2))
    past = history(days, ordered=np.arange(1200) // 4)
    ours = checked(past).methods[FORECAST].orders
    assert ours.held[HEADLINE] < 0.9
    assert said_and_held(ours, HEADLINE) in overconfidence(project(past))


def test_shared_bad_months_make_kits_likelier_on_time_than_independence_says():
    ordered = np.arange(2400) // 2
    kits = checked(history(np.where(ordered // 60 % 4 == 1, 30, 20), ordered=ordered))
    assert kits.methods[QUOTE].kits.held[0] > 0.5 > 0.75**10


def test_nothing_after_a_cut_reaches_its_forecast(monkeypatch):
    seen = []
    monkeypatch.setattr(backtesting, "tuned", lambda known: seen.append(known) or Settings())
    days = np.tile([20, 45], 100)
    checked(history(days))
    # The first cut is day 79. Whatever had not arrived by then now takes far longer.
    checked(history(np.where(np.arange(200) + days > 79, 300, days)))
    first, altered = seen[0], seen[4]
    assert first.is_open.any()
    for column, values in vars(first).items():
        assert np.array_equal(values, getattr(altered, column))


@pytest.mark.parametrize("settings", [Settings(), Settings(short_pull=1, long_pull=0.5)])
def test_the_backtest_reads_the_same_distribution_as_the_plan(settings):
    random = np.random.default_rng(12)
    quotes = random.choice([5, 30, 120], 300)
    lines, _ = deliveries_of(history(quotes + slips(random, 300, 0.6, 15), quotes))
    pool = Pool(lines, settings)
    suppliers, asked = np.tile([0, UNKNOWN, 7], 3), np.repeat([5.0, 30, 120], 3)
    days, chances = pool.promises(suppliers, np.full(9, UNKNOWN), asked, LEVELS)
    for supplier, quote, row, stated in zip(suppliers, asked, days, chances, strict=True):
        pmf = pool.pmf(supplier, UNKNOWN, int(quote))
        assert [quantile(pmf, level) for level in LEVELS] == row.tolist()
        assert [within(pmf, int(day)) for day in row] == pytest.approx(stated, abs=1e-6)


def test_baselines_fit_each_supplier_alone_unless_it_is_thin():
    lines, _ = deliveries_of(history([18, 20, 22, 40, 0, 0], supplier=[*"AAABAB"]))
    days = baseline_quantiles(lines[:4], lines[4:], np.array([0.5, 0.8413447]))
    assert days[NORMAL_SLIP][0] == pytest.approx([20, 22])
    assert days[NORMAL_SLIP][1, 0] == pytest.approx(25)
    assert days[EMPIRICAL_SLIP][:, 0] == pytest.approx([20, 21])
    assert days[LOGNORMAL_DAYS][0, 0] == pytest.approx((18 * 20 * 22) ** (1 / 3))


def test_a_history_without_quotes_is_checked_against_the_baseline_that_needs_none():
    result = checked(steady(1200, quote=None))
    assert list(result.methods) == [FORECAST, LOGNORMAL_DAYS]
    assert result.methods[FORECAST].orders.held[HEADLINE] == pytest.approx(0.95, abs=0.04)


def test_a_lower_level_speaks_while_the_cautious_promises_are_not_yet_due():
    days = np.where(np.arange(200) % 8, 5, 999)  # One order in eight never comes.
    ordered = np.append(np.arange(40), 200 + np.arange(160) // 4)
    ours = checked(history(days, quote=5, ordered=ordered, end=246)).methods[FORECAST]
    assert np.isnan(ours.orders.held[HEADLINE])
    assert "88% came in time" in said_and_held(ours.orders, HEADLINE)
    assert "too few" in said_and_held(ours.kits, KIT_HEADLINE)


@pytest.mark.parametrize("past", [None, history([20] * 30), history([999] * 99, end=100)])
def test_too_little_history_gives_no_verdict(past):
    assert past is None or checked(past) is None
    assert overconfidence(project(past)) is None
