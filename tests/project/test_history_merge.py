from datetime import date

import pandas as pd
import pytest

from planner import read_history
from planner.errors import InputError
from planner.files.history.reader import history_from, open_history
from planner.files.options import Options
from planner.history import History
from planner.project import history_merge
from planner.project.history_merge import merge_histories
from tests.made_up.histories import START, Character, all_delivered, exported_on

HEADER = "PO number,Supplier,Part number,Quantity,Order date,Promised date,Received date"
JANUARY = [
    "1,Alder,A,10,2026-01-01,2026-01-11,2026-01-11",
    "2,Alder,A,10,2026-01-05,2026-01-20,",
    "2,Alder,B,10,2026-01-05,2026-01-20,",
    "3,Birch,C,10,2026-01-06,2026-01-30,2026-01-31",
]
FEBRUARY = [
    "0002,ALDER,a,10,2026-01-05,2026-02-10,2026-02-10",
    "4,Birch,C,10,2026-02-01,2026-02-20,2026-02-22",
]


@pytest.fixture
def export(tmp_path):
    def read(rows, header=HEADER, numbers=True):
        lines = [line if numbers else line.split(",", 1)[1] for line in (header, *rows)]
        (tmp_path / "export.csv").write_text("\n".join(lines))
        orders, _ = open_history(tmp_path / "export.csv", None, Options(), None, None, None)
        return history_from(orders, None)

    return read


def outcomes(history):
    return history.orders[["quoted_days", "days", "is_open"]].to_numpy().tolist()


@pytest.mark.parametrize("numbers", [(True, True), (True, False), (False, True), (False, False)])
def test_a_monthly_export_closes_and_adds_lines_and_the_first_promise_stays(export, numbers):
    old, new = export(JANUARY, numbers=numbers[0]), export(FEBRUARY, numbers=numbers[1])
    merge = merge_histories(old, new, ignored_rows=[4, 6])
    expected = [[10, 10, False], [15, 36, False], [15, 26, True], [24, 25, False], [19, 21, False]]
    assert outcomes(merge.history) == expected
    assert merge.history.orders["latest_quoted_days"][1] == 36
    assert merge.history.orders["row"].tolist() == [2, 3, 4, 5, 6]
    assert merge.history.as_of == date(2026, 2, 22)
    assert (merge.added, merge.closed, merge.promises_kept, merge.unseen_open) == (1, 1, 1, 1)
    assert merge.ignored_rows == (4,)
    for again in (old, new):
        assert outcomes(merge_histories(merge.history, again).history) == expected
    assert merge_histories(merge.history, new).history is merge.history


def test_the_order_of_the_uploads_does_not_matter(export):
    old, new = export(JANUARY), export(FEBRUARY)
    forwards, backwards = merge_histories(old, new), merge_histories(new, old)
    assert sorted(outcomes(backwards.history)) == sorted(outcomes(forwards.history))


@pytest.mark.parametrize(
    "row",
    [
        pytest.param("1,Alder,A,10,2026-02-01,2026-02-11,2026-02-11", id="a second call-off"),
        pytest.param("1,Alder,A,10,2026-01-01,2026-02-11,2026-02-12", id="a second delivery"),
        pytest.param("9,Alder,A,10,2026-01-01,2026-01-11,2026-01-11", id="another number"),
    ],
)
def test_a_line_that_only_looks_like_a_known_one_is_added(export, row):
    merge = merge_histories(export(JANUARY), export([row]))
    assert (merge.added, merge.changed) == (1, 0)


def test_an_order_entered_two_days_later_keeps_its_real_dates(export):
    merge = merge_histories(export(JANUARY), export(["2,Alder Ltd,B,8,2026-01-07,,2026-02-04"]))
    assert outcomes(merge.history)[2] == [15, 30, False]


@pytest.mark.parametrize("numbers", [True, False])
@pytest.mark.parametrize("status", ["Cancelled", "Closed"])
def test_an_open_line_that_will_never_arrive_leaves_the_history(export, numbers, status):
    rows = [f"{JANUARY[0]},{status}", f"{JANUARY[2]},{status}", f"{FEBRUARY[1]},Received"]
    new = export(rows, f"{HEADER},Status", numbers)
    merge = merge_histories(export(JANUARY), new, ignored_rows=[3, 4])
    assert merge.history.orders["row"].tolist() == [2, 3, 5, 6]
    assert (merge.cancelled, merge.unseen_open, merge.ignored_rows) == (1, 1, (3,))
    assert merge_histories(merge.history, new).history is merge.history


def test_cancelling_one_release_leaves_the_others_open(export):
    first, second = (f"5,Alder,A,10,2026-01-05,2026-0{month}-20," for month in (2, 3))
    new = export([f"{second},Cancelled", f"{JANUARY[3]},Received"], f"{HEADER},Status")
    merged = merge_histories(export([first, second, JANUARY[3]]), new).history
    assert outcomes(merged) == [[46, 26, True], [24, 25, False]]
    assert merge_histories(merged, new).history is merged


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([f"{JANUARY[2]},Cancelled", f"{JANUARY[0]},Received"], id="an older export"),
        pytest.param([f"{JANUARY[2]}soon,Closed", f"{FEBRUARY[1]},Received"], id="a bad date"),
    ],
)
def test_a_line_that_may_not_be_cancelled_stays(export, rows):
    merge = merge_histories(export(JANUARY), export(rows, f"{HEADER},Status"))
    assert (merge.cancelled, merge.unseen_open) == (0, 2)


def test_the_public_history_has_only_its_documented_fields():
    history = read_history("\n".join([HEADER, *JANUARY]).encode())
    assert list(vars(history)) == ["orders", "left_out", "merged", "warnings", "as_of"]


def test_day_counts_alone_match_only_as_a_repeated_file(export):
    def counts(*days):
        return export([f"A,20,{taken}" for taken in days], "Supplier,Quoted days,Actual days")

    merge = merge_histories(counts(20, 25, 21), counts(21, 20))
    assert merge.added == 2
    assert merge_histories(merge.history, counts(21, 20)).history is merge.history
    assert merge_histories(counts(20, 25), counts(20, 25, 20)).added == 1


@pytest.mark.slow
@pytest.mark.parametrize("numbers", [True, False])
def test_monthly_exports_with_overwritten_promises_add_up_to_the_whole_history(numbers):
    whole = all_delivered(Character(200, 5, lines=3))
    orders = whole.orders.assign(quantity=whole.orders["row"] * 1.0)
    whole = History(orders if numbers else orders.assign(order_number=""))
    merged = History(orders[:0])
    for day in pd.date_range(START, periods=20, freq="60D"):
        lines = exported_on(whole, day).orders
        ends = lines["ordered"] + pd.to_timedelta(lines["days"], unit="D")
        lines = lines[ends > day - pd.Timedelta(days=90)]
        seen = lines["quantity"].isin(merged.orders["quantity"])
        promise = lines["quoted_days"].mask(seen, lines[["days", "quoted_days"]].max(axis=1))
        month = lines.assign(quoted_days=promise, latest_quoted_days=promise)
        merged = merge_histories(merged, History(month, as_of=day.date())).history
    assert outcomes(History(merged.orders.sort_values("quantity"))) == outcomes(whole)


def test_too_many_lines_together_are_refused(export, monkeypatch):
    monkeypatch.setattr(history_merge, "MAX_HISTORY_ROWS", 4)
    with pytest.raises(InputError, match="5 order lines, past the limit of 4"):
        merge_histories(export(JANUARY), export(FEBRUARY))


def test_a_history_that_was_stored_with_a_mistyped_year_takes_the_corrected_file(export):
    mistyped = export([*JANUARY[:3], JANUARY[3].replace("2026-01-31", "2027-01-31")]).history()
    assert mistyped.as_of == date(2027, 1, 31)
    merged = merge_histories(mistyped, export(JANUARY), (), date(2026, 2, 1)).history
    assert (merged.as_of, outcomes(merged)) == (date(2026, 1, 31), outcomes(export(JANUARY)))


def test_a_line_number_outranks_the_name_of_its_part(export):
    header = f"Line,{HEADER}"
    first = export([f"{at},{row}" for at, row in enumerate(JANUARY, 1)], header).history()
    renamed = export(["2,2,Alder,A rev 2,10,2026-01-05,2026-01-20,2026-02-10"], header)
    merge = merge_histories(first, renamed)
    assert (merge.added, merge.closed, outcomes(merge.history)[1]) == (0, 1, [15, 36, False])
