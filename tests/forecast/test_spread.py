import numpy as np
import pytest

from planner.forecast import scale_spreads
from planner.forecast.pmf import from_table
from tests.forecast.made_up import mean, sd

LUMPY = from_table([14, 21, 35], [0.7, 0.2, 0.1])


@pytest.mark.parametrize("factor", [0.5, 1.5, 2])
def test_scaling_keeps_the_mean_and_multiplies_the_spread(factor):
    [scaled] = scale_spreads([LUMPY], factor)
    assert mean(scaled) == pytest.approx(mean(LUMPY))
    assert sd(scaled) == pytest.approx(factor * sd(LUMPY), rel=0.02)


def test_widening_stops_at_zero_and_still_keeps_the_mean():
    [scaled] = scale_spreads([from_table([1, 9], [0.5, 0.5])], 3)
    assert scaled[0] == pytest.approx(0.5)
    assert mean(scaled) == pytest.approx(5)


def test_no_spread_is_the_whole_number_nearest_the_mean():
    [scaled] = scale_spreads([from_table([10, 20], [0.3, 0.7])], 0)
    assert np.flatnonzero(scaled).tolist() == [17]


@pytest.mark.parametrize("factor", [0.3, 1.7])
def test_what_is_certain_stays_so_beside_what_is_not(factor):
    at_once, _, fixed = scale_spreads([from_table([0], [1]), LUMPY, from_table([9], [1])], factor)
    assert at_once.tolist() == [1]
    assert fixed.tolist() == [0] * 9 + [1]


@pytest.mark.parametrize("factor", [0.3, 1.7, 4])
def test_each_of_many_is_scaled_as_it_would_be_alone(factor):
    random = np.random.default_rng(0)
    pmfs = [from_table(random.integers(1 + most, size=5), random.random(5)) for most in range(130)]
    for pmf, scaled in zip(pmfs, scale_spreads(pmfs, factor), strict=True):
        assert scaled == pytest.approx(scale_spreads([pmf], factor)[0], abs=1e-12)
