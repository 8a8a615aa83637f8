import pytest

from benchmarks.forecast import scores
from planner import read_history
from planner.forecast.backtest import FORECAST


@pytest.mark.parametrize(("name", "target"), [("olist", 1.25), ("scms", 0.96)])
def test_the_forecast_beats_every_baseline_and_holds_in_the_tail(shared, name, target):
    by_method = scores(read_history(shared / "real-data" / f"history_{name}.csv"))
    ours = by_method.pop(FORECAST)
    assert ours.loss <= target
    assert ours.loss < min(baseline.loss for baseline in by_method.values())
    assert ours.inside_99 >= 0.985
