import pytest

from planner import read_history
from planner.forecast.backtest import FORECAST
from tests.forecast.scoring import LEVELS, scores
from tests.forecast.whole_orders import whole_orders


@pytest.mark.parametrize(("name", "target"), [("olist", 1.25), ("scms", 0.96)])
def test_the_forecast_beats_every_baseline_and_holds_in_the_tail(shared, name, target):
    by_method = scores(read_history(shared / "real-data" / f"history_{name}.csv"))
    ours = by_method.pop(FORECAST)
    assert ours.loss <= target
    assert ours.loss < min(baseline.loss for baseline in by_method.values())
    assert ours.passed[LEVELS == 0.99] <= 0.015


def test_whole_orders_are_complete_about_as_often_as_stated(shared):
    orders = whole_orders(read_history(shared / "real-data" / "history_scms.csv"))
    assert len(orders) > 100
    assert orders["stated"].mean() == pytest.approx(orders["complete"].mean(), abs=0.08)
