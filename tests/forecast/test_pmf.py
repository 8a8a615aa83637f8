import pytest

from planner.forecast import still_waiting
from planner.forecast.pmf import from_table, quantile
from tests.forecast.made_up import mean

LUMPY = from_table([14, 21, 35], [0.7, 0.2, 0.1])


def test_a_quantile_is_the_first_value_that_reaches_the_level():
    assert [quantile(LUMPY, level) for level in (0.1, 0.7, 0.71, 0.9, 1)] == [14, 14, 21, 21, 35]


def test_waiting_conditions_on_not_having_arrived():
    assert still_waiting(LUMPY, 14) is LUMPY
    assert still_waiting(LUMPY, 15)[[14, 21, 35]] == pytest.approx([0, 2 / 3, 1 / 3])


def test_a_wait_beyond_the_forecast_is_expected_to_last_as_long_again():
    pmf = still_waiting(LUMPY, 54)
    assert not pmf[:54].any()
    assert mean(pmf) == pytest.approx(54 + 40, abs=0.5)
