"""Receipts that do not count in full, and receipts that are apart from their orders."""

import pytest

from planner import InputError, read_history
from tests.files.made_up import content, history, reasons, waits, warned, xlsx


def line(headings, *rows):
    """One line, ordered on 1 March, whose rows begin with the day of their receipt."""
    body = "\n".join(f"7,1,N,2025-03-01,2025-03-11,2025-03-{row}" for row in rows)
    start = "PO,Line,Vendor,Order date,Promised date,Receipt date"
    return history(f"{start},{headings}\n{body}", "2025-03-31")


@pytest.mark.parametrize(
    "table",
    [
        ("Qty,Qty received,Qty rejected", "11,10,10,4", "21,10,4,"),
        ("Qty,Qty received,Accepted", "11,10,10,6", "21,10,4,4"),
        ("Qty,UOM,Qty received,Receipt UOM", "11,2,Dozen,6,ea", "21,2,Dozen,18,ea"),
        ("Qty,Qty received,Status", "21,10,6,Finished"),
        ("Qty,Qty received,Is open", "21,10,6,No"),
        ("Qty,Qty received,Status,Final delivery", "21,10,6,Approved,X"),
    ],
    ids=str,
)
def test_a_line_that_ends_on_day_twenty(table):
    assert waits(line(*table)) == [(10, 20, False)]


def test_what_is_not_understood_is_named():
    read = line("Qty,UOM,Qty received,Receipt UOM", "21,50,kg,5,Bag")
    assert (waits(read), warned(read, "“Bag”")) == ([(10, 20, False)], True)
    assert warned(line("Qty,Qty received,Status", "21,10,6,Z9"), "“Z9” is not known")
    assert warned(line("Inspection", "21,Failed"), "may matter: “Inspection”")
    assert line("Qty,Qty received,Status,Returned", "21,10,10,Z9,0").warnings == []


def test_a_payment_date_is_not_the_promise():
    table = "Vendor,Order date,Posting date,Due date,Payment terms{}\nN,45700,45712,45742,30D{}"
    assert waits(history(table.format(",Expected date", ",45710"))) == [(10, 12, False)]
    assert warned(history(table.format("", "")), "may be the day of payment")


ORDERS = """
    PO,Line,Vendor,Order date,Promised date,Qty
    4501,00010,N,2025-03-01,2025-03-11,100
    4501,00020,N,2025-03-01,2025-03-11,5
"""
RECEIPTS = """
    PO,Line,Date,Qty,Movement type
    4501.0,10,2025-03-21,40,101
    4501.0,10,2025-03-11,60,101
    4501.0,20,2025-03-12,5,
    9999.0,10,2025-03-12,5,101
"""


def test_two_files_are_joined_however_their_numbers_were_saved():
    read = history(ORDERS, "2025-03-31", receipts=content(RECEIPTS))
    assert waits(read) == [(10, 20, False), (10, 30, True)]
    assert (read.orders["row"].tolist(), len(read.merged)) == ([2, 3], 0)
    assert reasons(read.left_out) == {
        4: "In the receipts: Not a receipt of goods",
        5: "In the receipts: No such order line",
    }


def test_two_sheets_are_joined_unasked():
    orders, receipts = (
        [row.split(",") for row in content(t).decode().split("\n")] for t in (ORDERS, RECEIPTS)
    )
    read = read_history(xlsx(One=receipts, Two=orders), "2025-03-31")
    assert waits(read) == [(10, 20, False), (10, 30, True)]
    assert not warned(read, "Only the sheet")


def test_receipts_fill_the_releases_of_a_line_in_turn():
    orders = "PO,Part,Vendor,Order date,Due date,Qty\n7,A,N,45700,45730,50\n7,A,N,45700,45710,50"
    receipts = b"PO,Part,In,Qty\n7,A,45735,30\n7,A,45712,70"
    read = history(orders, receipts=receipts, columns={"received": "In"})
    assert waits(read) == [(30, 35, False), (10, 12, False)]


def test_a_join_on_the_order_alone_is_said_and_none_at_all_is_refused():
    read = history(ORDERS, receipts=b"PO,Receipt date,Qty\n4501,2025-03-21,5")
    assert waits(read) == [(10, 20, False)] * 2
    assert warned(read, "share no line number or part")
    with pytest.raises(InputError, match="nothing to join"):
        history(ORDERS, receipts=b"Part,Receipt date\nA,2025-03-21")
    with pytest.raises(InputError, match="No receipt belongs"):
        history(ORDERS, receipts=b"PO,Receipt date\n1,2025-03-21")


def test_an_order_number_saved_as_a_decimal():
    read = history("PO,Order date,Receipt date\n4501.0,2025-03-01,2025-03-11")
    assert read.orders["order_number"].tolist() == ["4501"]


def test_one_line_stays_whole_when_its_rows_are_typed_differently():
    read = history("""
        PO,Line,Vendor,Order date,Receipt date,Qty,Qty received
        7,1,North,45700,45710,10,6
        7,１,North Ltd,45700,45720,10,4
    """)
    assert waits(read) == [(None, 20, False)]
