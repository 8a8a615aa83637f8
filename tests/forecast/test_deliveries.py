import numpy as np
import pandas as pd
import pytest

from planner.forecast.deliveries import deliveries_of
from planner.forecast.long_delays import long_delays
from planner.forecast.model import Fit
from planner.forecast.scorecard import scorecard
from planner.history import History
from tests.forecast.made_up import history, slips


def shipments(past):
    return deliveries_of(past)[0].shipments


@pytest.mark.parametrize("number", ["PO-1", ""])
def test_lines_that_shipped_together_count_once(number):
    past = history(
        [50] * 30 + [20] * 10,
        ordered=[0] * 30 + list(range(1, 11)),
        order_number=number,
        part=[f"P{line}" for line in range(40)],
    )
    assert shipments(past).days.tolist() == [50] + [20] * 10
    assert len(deliveries_of(past)[0]) == 40  # Each still speaks for its own part.


def test_equal_dates_by_coincidence_are_not_merged():
    random = np.random.default_rng(8)
    days = 20 + slips(random, 1000)
    past = history(days, ordered=random.integers(100, size=1000), order_number="")
    assert len(shipments(past)) == 1000


def test_separate_orders_and_bare_day_counts_are_not_merged():
    assert len(shipments(history([20] * 5, ordered=0))) == 5
    undated = history([20] * 5, order_number="").orders.assign(ordered=pd.NaT)
    assert len(shipments(History(undated))) == 5


def test_an_earlier_day_knows_only_how_long_its_orders_had_waited():
    lines, _ = deliveries_of(history([5, 30, 4, 1], ordered=[0, 2, 6, 11]))
    known = lines.known_on(lines.ordered[0] + 10)
    assert known.days.tolist() == [5, 8, 4]
    assert known.is_open.tolist() == [False, True, False]


def test_an_earlier_day_does_not_know_that_an_orders_lines_will_part_ways():
    lines, _ = deliveries_of(history([30, 40, 50], ordered=0, order_number="PO-1"))
    counted = [len(lines.known_on(lines.ordered[0] + day).shipments) for day in (20, 35, 60)]
    assert counted == [1, 2, 3]


def test_a_sample_keeps_suppliers_whole():
    lines, _ = deliveries_of(history([20] * 1000, supplier=np.arange(1000) % 20))
    assert set(np.bincount(lines.thinned(200).supplier)) == {0, 50}


def test_the_scorecard_counts_overdue_orders_as_late_and_no_record_as_unknown():
    past = history(
        [18, 20, 26, 999, 999, 999, 7],
        quote=[20, 20, 20, 20, 20, 20, np.nan],
        supplier=["A", "a ", "A", "A", "A", "New", "Unquoted"],
        ordered=[0, 1, 2, 3, 95, 96, 4],
        end=100,
    )
    card = scorecard(Fit(*deliveries_of(past))).set_index("supplier")
    figures = ["deliveries", "open_orders", "overdue", "on_time_share", "typical_slip"]
    assert card.loc["A", figures].tolist() == [3, 2, 1, 0.5, 0]
    assert card.loc["A", "own_share"] == pytest.approx(3 / 13, abs=0.02)
    assert card.loc["A", "bad_case_slip"] == 77
    assert card.loc["New", "own_share"] == 0
    assert card.loc[["New", "Unquoted"], "on_time_share"].isna().all()
    assert card.loc["Unquoted", "typical_days"] == 7


def test_a_reformed_suppliers_record_stays_whole_beside_its_forecast():
    past = history([50, 20] * 100 + [20] * 400, ordered=3 * np.arange(600))
    card = scorecard(Fit(*deliveries_of(past))).iloc[0]
    assert (card["on_time_share"], card["bad_case_slip"]) == (pytest.approx(5 / 6), 30)
    assert card["next_on_time"] > 0.95


def test_long_delays_are_flagged_against_the_quote_or_the_usual_time():
    past = history(
        [20, 41, 42, 280, 300, 10, 10, 60, 999],
        quote=[20, 20, 20, 200, 200, np.nan, np.nan, np.nan, 20],
        supplier=[*"AAAAABBBA"],
        end=400,
    )
    flagged = long_delays(past)
    assert flagged["row"].tolist() == [10, 6, 9, 4]
    assert flagged["days_late"].tolist() == [372, 100, 50, 22]
