import numpy as np
import pandas as pd
import pytest

from planner.forecast import DelayCorrelation, delay_correlation_of, fit_lead_times
from tests.forecast.made_up import history, project, within


def baskets(share, orders=600, **columns):
    """Orders of 2 to 9 lines from good and bad suppliers, of which this share travel as one."""
    random = np.random.default_rng(0)
    order = np.repeat(np.arange(orders), random.integers(2, 10, orders))
    supplier = random.integers(4, size=orders)[order]
    together = (random.random(orders) < share)[order]
    draw = np.where(together, random.random(orders)[order], random.random(len(order)))
    late = draw < np.array([0.02, 0.1, 0.2, 0.5])[supplier]
    fields = {"supplier": supplier.astype(str), "order_number": order.astype(str), **columns}
    return history(20 + 5 * late, ordered=order, **fields)


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_the_correlation_is_recovered(share):
    correlation = delay_correlation_of(project(baskets(share)))
    assert correlation.share == pytest.approx(share, abs=0.08)
    assert correlation.orders == 600


def test_without_evidence_the_default_stands():
    single_lines = history([20, 25] * 30)
    never_late = history([20] * 60, ordered=np.arange(60) // 3)
    for past in (None, single_lines, never_late):
        assert delay_correlation_of(project(past)) == DelayCorrelation(0.8, 0)


def test_a_few_orders_move_the_default_only_a_little():
    assert 0.45 < delay_correlation_of(project(baskets(0, orders=4))).share < 0.8


def test_lines_without_dates_are_one_order_by_their_number():
    past = baskets(0)
    past.orders["ordered"] = pd.Series(pd.NaT, past.orders.index, "datetime64[s]")
    assert delay_correlation_of(project(past)).share < 0.1


def test_one_day_is_not_one_order_when_no_supplier_is_named():
    assert delay_correlation_of(project(baskets(0, supplier="", order_number=""))).orders == 0


def test_dropped_rows_are_no_evidence():
    past = baskets(0, orders=20)
    assert delay_correlation_of(project(past, ignored_rows=past.orders["row"].tolist())).orders == 0


def test_one_late_line_in_ten_is_not_one_late_shipment_in_two():
    order = np.arange(2_000) // 10
    past = history(([20] * 9 + [25]) * 200, ordered=order, order_number=order.astype(str))
    assert within(fit_lead_times(past).pmf("A", 20), 20) == pytest.approx(0.9, abs=0.02)
