import numpy as np
import pytest
from scipy import stats

from planner.errors import InputError
from planner.forecast.deliveries import deliveries_of
from planner.forecast.families import FAMILY_NAMES, fit_family
from planner.forecast.pmf import quantile
from tests.forecast.made_up import history

TRUTHS = {
    "negative_binomial": stats.nbinom(4, 0.12),
    "lognormal": stats.lognorm(0.5, scale=30),
    "gamma": stats.gamma(3, scale=10),
    "weibull": stats.weibull_min(3, scale=35),
}


def record(*arguments, **options):
    return deliveries_of(history(*arguments, **options))[0]


def censored(truth):
    random = np.random.default_rng(9)
    days = truth.rvs(3000, random_state=random).astype(int)
    return record(days, ordered=random.integers(100, size=3000), end=100)


@pytest.mark.parametrize("family", TRUTHS)
def test_recovers_its_own_family_from_censored_orders(family):
    lines = censored(TRUTHS[family])
    assert lines.is_open.mean() > 0.25
    pmf = fit_family(lines, family).pmf(20)
    truth = TRUTHS[family].cdf(np.arange(len(pmf)) + 0.999)
    assert np.abs(np.cumsum(pmf) - truth).max() < 0.02


@pytest.mark.parametrize("family", ["lognormal", "weibull"])
def test_the_true_family_ranks_first(family):
    lines = censored(TRUTHS[family])
    assert min(FAMILY_NAMES, key=lambda rival: fit_family(lines, rival).aic) == family


def test_agrees_with_scipys_own_censored_fit():
    lines = censored(TRUTHS["weibull"])[::10]
    done = lines.days[~lines.is_open]
    sample = stats.CensoredData(
        interval=np.column_stack([done, done + 1]), right=lines.days[lines.is_open] + 1
    )
    reference = stats.weibull_min(*stats.weibull_min.fit(sample, 3, floc=0, scale=35))
    pmf = fit_family(lines, "weibull").pmf(20)
    assert np.cumsum(pmf) == pytest.approx(reference.cdf(np.arange(len(pmf)) + 1), abs=0.001)


def test_the_empirical_fit_is_kaplan_meier_by_hand():
    # The order still open on day 12 passes its quarter to the two that took longer.
    lines = record([10, 12, 15, 20], is_open=[False, True, False, False])
    pmf = fit_family(lines, "empirical").pmf(20)
    assert pmf[[10, 15, 20]] == pytest.approx([0.25, 0.375, 0.375])


def test_a_fit_scales_with_the_quote():
    fit = fit_family(record([18, 20, 22, 25, 30]), "gamma")
    assert quantile(fit.pmf(200), 0.5) == pytest.approx(10 * quantile(fit.pmf(20), 0.5), rel=0.06)


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (record([20, 25]), "needs 3 or more completed deliveries and has 2"),
        (record([20] * 9), "every delivery took the same time"),
        (record([5, 20, 90] + [9999] * 200, end=2000), "too many orders are still open"),
    ],
)
def test_a_failure_is_explained(lines, reason):
    fit = fit_family(lines, "lognormal")
    assert reason in fit.failure
    with pytest.raises(InputError, match=f"{reason}.*Choose another"):
        fit.pmf(20)
