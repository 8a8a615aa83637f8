import numpy as np
import pytest

from planner.forecast import still_waiting
from planner.forecast.pmf import finished, from_table, quantile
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


@pytest.mark.parametrize("tail", [0.7, 0.9, 0.98])
def test_each_day_of_waiting_moves_the_forecast_later_and_never_by_a_leap(tail):
    pmf = finished(np.concatenate([np.zeros(21), [3], (1 - tail) * tail ** np.arange(900)]))
    steps = np.diff([mean(still_waiting(pmf, days)) for days in range(22, 120)])
    assert steps.min() > 0
    assert steps.max() < 7
