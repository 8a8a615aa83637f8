import numpy as np
import pytest

from planner.errors import InputError
from planner.forecast import demand_pmf
from planner.project.demand import (
    FixedDemand,
    NormalDemand,
    PoissonDemand,
    RecordDemand,
    TableDemand,
    ThreePointDemand,
)
from tests.forecast.made_up import mean, sd


@pytest.mark.parametrize(
    ("demand", "expected_mean", "expected_sd"),
    [
        (FixedDemand(quantity=100), 100, 0),
        (FixedDemand(quantity=0), 0, 0),
        (PoissonDemand(mean=0.5), 0.5, 0.5**0.5),
        (PoissonDemand(mean=1e6), 1e6, 1e3),
        (NormalDemand(mean=500, sd=40), 500, 40),
        (NormalDemand(mean=500, sd=0), 500, 0),
        (TableDemand(quantities=(10, 30, 10), chances=(0.25, 0.5, 0.25)), 20, 10),
        # PERT: mean (a + 4m + b) / 6, variance (mean - a)(b - mean) / 7.
        (ThreePointDemand(lowest=400, likely=500, highest=1200), 600, (200 * 600 / 7) ** 0.5),
    ],
)
def test_each_kind_has_its_textbook_moments(demand, expected_mean, expected_sd):
    pmf = demand_pmf(demand)
    assert pmf.sum() == pytest.approx(1)
    assert (mean(pmf), sd(pmf)) == pytest.approx((expected_mean, expected_sd), rel=0.002)


def test_a_normal_below_zero_means_no_demand():
    assert demand_pmf(NormalDemand(mean=10.5, sd=10))[0] == pytest.approx(0.1587, abs=1e-4)


def record(finals, **limits):
    firsts = (100,) * len(finals)
    demand = RecordDemand(quantity=500, first_quantities=firsts, final_quantities=finals, **limits)
    return demand_pmf(demand)


def test_the_record_is_scaled_to_this_order_and_keeps_unchanged_and_cancelled_exact():
    finals = (100, 100, 100, 100, 0, 70, 80, 120, 130, 150)
    pmf = record(finals)
    assert pmf[[0, 500]] == pytest.approx([0.1, 0.4], abs=0.002)
    assert mean(pmf) == pytest.approx(5 * np.mean(finals), rel=0.001)
    assert pmf[751:].sum() > 0.01


def test_the_customer_takes_the_limit_where_the_record_passes_it():
    pmf = record((0, 100, 100, 300), lowest=400, highest=600)
    assert len(pmf) == 601
    assert pmf[[400, 500, 600]] == pytest.approx([0.25, 0.5, 0.25])


def test_demand_past_the_limit_is_refused():
    with pytest.raises(InputError, match="limit of 5,000,000"):
        record((100, 1e9))
    with pytest.raises(InputError, match="limit of 5,000,000"):
        demand_pmf(NormalDemand(mean=5e6, sd=5e6))
