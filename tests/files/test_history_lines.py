"""From the rows of an export to one observation for each order line."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import InputError
from tests.files.made_up import history, reasons, waits, warned

START = date(2025, 1, 6)


def on(day):
    return "" if day is None else START + timedelta(day)


def export(*rows, as_of=50):
    """Each row is a line number, the quantity ordered, the day and size of a receipt, a status."""
    header = "PO,Line,Supplier,Order date,Promised,Qty ordered,Receipt date,Qty received,Status"
    lines = [
        f"7,{line},N,{START},{on(10)},{quantity},{on(day)},{pieces},{status}"
        for line, quantity, day, pieces, status in rows
    ]
    return history("\n".join([header, *lines]), on(as_of))


@pytest.mark.parametrize(
    ("receipts", "days", "is_open"),
    [
        pytest.param([(10, 60, ""), (24, 40, "")], 24, False, id="split"),
        pytest.param([(24, 40, ""), (10, 60, "")], 24, False, id="split, newest first"),
        pytest.param([(10, 100, ""), (24, 5, "")], 10, False, id="extras follow"),
        pytest.param([(10, 60, ""), (24, 100, "")], 24, False, id="running totals"),
        pytest.param([(10, 100, ""), (12, -20, ""), (30, 20, "")], 30, False, id="replaced"),
        pytest.param([(10, 100, ""), (12, 20, "Returned")], 50, True, id="returned"),
        pytest.param([(10, 60, "")], 50, True, id="short"),
        pytest.param([(10, 60, "Closed")], 10, False, id="closed short"),
        pytest.param([(10, 60, ""), (None, 0, "Cancelled")], 10, False, id="rest cancelled"),
        pytest.param([(10, 60, "Received"), (None, 0, "Open")], 50, True, id="rest open"),
        pytest.param([(10, "", ""), (None, "", "")], 50, True, id="rest undated"),
        pytest.param([(None, 0, "Open")], 50, True, id="open"),
        pytest.param([(10, 60, ""), (70, 40, "Closed")], 50, True, id="after the export"),
    ],
)
def test_a_line_ends_when_it_is_whole(receipts, days, is_open):
    read = export(*((1, 100, *receipt) for receipt in receipts))
    assert waits(read) == [(10, days, is_open)]
    assert len(read.merged) + len(read.left_out) == len(receipts) - 1


def test_a_nearly_whole_line_that_has_gone_quiet_is_complete():
    assert waits(export((1, 100, 10, 98, ""), as_of=30)) == [(10, 30, True)]
    read = export((1, 100, 10, 98, ""), as_of=200)
    assert waits(read) == [(10, 10, False)]
    assert warned(read, "ended short")


def test_lines_that_say_nothing_about_a_lead_time_are_left_out_with_the_reason():
    read = export(
        (1, 5, 12, 5, "Closed"),
        (2, 5, None, 0, "Cancelled"),
        (3, 0, None, 0, "Open"),
        (4, 5, None, 0, "Draft"),
        (5, 5, -3, 5, "Closed"),
        (6, 5, None, 5, "Closed"),
        (7, 5, -3, 2, ""),
        (7, 5, 9, 3, ""),
    )
    assert waits(read) == [(10, 12, False)]
    assert reasons(read.left_out) == {
        3: "Cancelled",
        4: "The quantity ordered is zero",
        5: "Not yet ordered: its status is “Draft”",
        6: "Received before it was ordered",
        7: "Received, but with no receipt date",
        8: "Received before it was ordered",
        9: "Another receipt of the same order line is left out",
    }


ROWS = st.tuples(
    st.integers(1, 3),
    st.sampled_from([0, 10, 10, 4, -4, ""]),
    st.none() | st.integers(-5, 70),
    st.sampled_from([0, 4, 6, 10, -4, ""]),
    st.sampled_from(["", "", "Open", "Closed", "Cancelled", "Partial", "Return"]),
)


@settings(max_examples=25)
@given(st.lists(ROWS, max_size=8))
def test_every_row_is_used_merged_or_left_out_exactly_once(rows):
    read = export((9, 5, 12, 5, ""), *rows)
    numbers = [*read.orders["row"], *read.merged["row"], *read.left_out["row"]]
    assert sorted(numbers) == list(range(2, len(rows) + 3))
    assert read.orders["days"].between(0, 50).all()


def test_a_file_with_no_usable_row_gives_the_reason():
    with pytest.raises(InputError, match="Row 2: Received before it was ordered"):
        export((1, 5, -3, 5, ""))


def test_releases_of_one_line_each_keep_their_promise():
    read = history(f"""
        PO,Line,Order date,Due date,Receipt date
        7,1,{START},{on(10)},{on(12)}
        7,1,{START},{on(40)},{on(41)}
        7,1,{START},{on(70)},
    """)
    assert waits(read) == [(10, 12, False), (40, 41, False), (70, 41, True)]


def test_receipts_that_may_be_one_line_are_pointed_out_and_can_be_joined():
    table = f"""
        PO,Part,Order date,Due date,Receipt date,Qty
        7,A,{START},{on(10)},{on(12)},60
        7,A,{START},{on(10)},{on(30)},40
    """
    assert waits(history(table)) == [(10, 12, False), (10, 30, False)]
    assert warned(history(table), "pieces of one line")
    assert waits(history(table, columns={"quantity_received": "Qty"})) == [(10, 30, False)]


def test_the_first_promise_is_the_quote():
    read = history(f"""
        Order date,Current promise,Original promise,Received
        {START},{on(30)},{on(10)},{on(30)}
        {START},{on(20)},,{on(21)}
    """)
    assert waits(read) == [(10, 30, False), (20, 21, False)]
    assert read.orders["latest_quoted_days"].tolist() == [30, 20]


def test_open_lines_run_to_the_export_date_which_is_by_default_the_last_event():
    table = f"""
        Order date,Promised,Received
        {START},{on(90)},{on(12)}
        {on(5)},{on(15)},
        {on(400)},{on(410)},{on(9)}
    """
    assert (waits(history(table))[1], history(table).as_of) == ((10, 7, True), on(12))
    assert reasons(history(table).left_out) == {4: "Received before it was ordered"}
    assert waits(history(table, on(30)))[1] == (10, 25, True)


def test_a_mistyped_year_that_would_age_every_open_line_is_pointed_out():
    read = history(f"Order date,Received\n{START},{on(12)}\n{on(5)},\n2029-01-09,")
    assert warned(read, "counted up to 2029-01-09 (row 4)")


@pytest.mark.parametrize(("late", "suspect"), [(1, True), (8, False)])
def test_promises_that_nearly_all_come_true_are_suspect(late, suspect):
    rows = [f"{START},{on(10)},{on(10 + (row < late))}" for row in range(20)]
    read = history("\n".join(["Order date,Promised,Received", *rows]))
    assert warned(read, "overwritten") == suspect


def test_a_file_needs_neither_suppliers_nor_promises():
    read = history(f"Order date,Received\n{START},{on(12)}")
    assert waits(read) == [(None, 12, False)]
    assert warned(read, "no suppliers")
    assert warned(read, "no promised dates")


def test_only_case_and_spacing_make_two_names_one_supplier():
    names = ["North Co", "NORTH  CO", "North Co", "northco", "North Co.", "n/a"]
    read = history("\n".join(["Supplier,Actual days", *(f"{name},3" for name in names)]))
    assert read.orders["supplier"].tolist() == ["North Co"] * 4 + ["North Co.", ""]


def test_further_lines_and_receipts_continue_the_order_above():
    read = history(f"""
        PO,Supplier,Order date,Due date,Part,Qty ordered,Receipt date,Qty received
        7,N,{START},{on(10)},A,100,{on(11)},60
        ,,,,,,{on(20)},40
        ,,,,B,5,,
        8,S,{on(1)},{on(9)},C,5,{on(30)},5

        ,,,,D,5,{on(30)},5
    """)
    assert waits(read) == [(10, 20, False), (10, 30, True), (8, 29, False)]
    assert read.orders["supplier"].tolist() == ["N", "N", "S"]
    assert reasons(read.left_out) == {7: "No order date"}
    assert warned(read, "continue the order above (rows 3 and 4)")


def test_odoo_gives_the_arrival_once_for_the_whole_order():
    read = history(f"""
        Vendor,Confirmation Date,Expected Arrival,Arrival,Order Lines/Product,Order Lines/Quantity
        N,{START},{on(10)},{on(12)},Desk,1
        ,,,,Chair,4
    """)
    assert waits(read) == [(10, 12, False)] * 2


def test_suppliers_from_a_pivot_table_or_from_section_headings():
    def suppliers(table, **options):
        return history(table, **options).orders["supplier"].tolist()

    assert suppliers("Supplier,Part,Actual days\nN,A,3\n,B,4\nS,C,5\n,D,6") == list("NNSS")
    assert suppliers("Supplier,Part,Actual days\nN,A,3\n,B,4\nN,C,5\n,D,6") == ["N", "", "N", ""]
    grouped = "Part,Quoted days,Actual days\nVendor: N\nA,3,4\nB,3,4\nVendor: S\nC,3,5"
    assert suppliers(grouped) == list("NNS")
    unlabelled = grouped.replace("Vendor: ", "")
    assert warned(history(unlabelled), "pick “Section headings”")
    assert suppliers(unlabelled, columns={"supplier": "Section headings"}) == list("NNS")
