"""Open-order reports, and histories read for where each line stands."""

from datetime import date

import pytest

from planner import InputError
from planner.files import read_order_lines
from tests.files.made_up import content, reasons, tuples, warned


def lines(text, *names, **options):
    return tuples(read_order_lines(content(text), **options).lines[list(names)])


def march(day):
    return date(2025, 3, day)


def test_a_report_with_no_receipt_dates():
    report = read_order_lines(
        content("""
            PO,Line,Vendor,Part,Order date,Original promise,Current promise,Qty,Qty received,Price
            7,1,North,A,2025-03-03,2025-03-17,2025-03-24,100,40,$2.50
            7,2,North,B,2025-03-03,2025-03-17,,5,,
        """)
    )
    assert tuples(report.lines.drop(columns=["rejected", "last_movement"])) == [
        ("7", "1", "North", "A", march(3), 100, 2.5, march(17), march(24), 40, (), False, 2),
        ("7", "2", "North", "B", march(3), 5, None, march(17), march(17), 0, (), False, 3),
    ]
    assert (report.as_of, report.currency, report.warnings) == (march(3), "$", [])


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Qty", "100", (100, None, False)),
        ("Qty,Open qty", "100,30", (100, 70, False)),
        ("Qty,Open qty", "100,0", (100, 100, False)),
        ("Qty received,Open qty", "70,30", (100, 70, False)),
        ("Open qty", "30", (30, None, False)),
        ("Qty,Status", "100,Received", (100, 100, False)),
        ("Qty,Status", "100,Cancelled", (100, None, True)),
        ("Qty,Open qty,Status", "100,0,Cancelled", (100, None, True)),
        ("Qty,Qty received,Status", "100,90,Closed", (100, 90, True)),
        ("Qty,Qty received,Status", "100,100,Closed", (100, 100, False)),
        ("Qty,Receipt date", "100,", (100, 0, False)),
        ("Qty,Receipt date", "100,2025-03-20", (100, 100, False)),
        ("Qty,Open qty,Delivery date", "100,100,2025-03-20", (100, 0, False)),
        ("Qty,Qty received,Delivery date", "100,0,2025-03-20", (100, 0, False)),
    ],
)
def test_what_has_come_is_known_only_if_the_file_says(headings, cells, expected):
    table = f"PO,Part,Due date,{headings}\n7,A,2025-03-17,{cells}"
    assert lines(table, "quantity", "received", "closed") == [expected]


def test_receipts_of_one_line_are_gathered_and_releases_are_not():
    table = """
        PO,Line,Part,Due date,Qty,Receipt date,Qty received
        7,1,A,2025-03-17,100,2025-03-20,30
        7,1,A,2025-03-17,100,2025-03-18,60
        8,1,B,2025-03-17,50,,0
        8,1,B,2025-03-24,50,,0
    """
    assert lines(table, "quantity", "received", "receipts", "ordered_on") == [
        (100, 90, ((march(18), 60), (march(20), 30)), None),
        (50, 0, (), None),
        (50, 0, (), None),
    ]
    assert reasons(read_order_lines(content(table)).merged) == {3: "Same order line as row 2"}
    assert lines(table, "received", as_of=march(19))[0] == (60,)


def test_what_cannot_be_read_is_named():
    report = read_order_lines(content("Part,Qty,Due date\nA,5,2025-03-17\nB,5,soon\nC,,2025-03-17"))
    assert warned(report, "“soon” cannot be read")
    assert reasons(report.left_out) == {4: "No quantity ordered"}
    with pytest.raises(InputError, match="no column for the quantity"):
        read_order_lines(content("PO,Part,Due date\n7,A,2025-03-17"))


@pytest.mark.parametrize(
    ("headings", "cells", "expected", "words"),
    [
        ("Qty,Received,Pack Quantity", "4,1,100", (400, 100, 0.09), "count packs of this size"),
        ("Qty,Received,Pack size", "400,100,100", (400, 100, 9), "count pieces, not packs"),
        ("Qty,Received,Pack size,UOM", "100,0,100,box", (10_000, 0, 0.09), None),
        ("Qty,Received,Pack size,UOM", "4,0,100,pcs", (4, 0, 9), None),
        ("Qty,Received,UOM", "4,0,box", (4, 0, 9), "a pack of unknown size"),
        ("Qty,Received,Conversion", "4,0,100", (4, 0, 9), "may matter: “Conversion”"),
    ],
)
def test_an_order_in_packs_is_counted_in_pieces(headings, cells, expected, words):
    report = read_order_lines(content(f"PO,Part,Unit price,{headings}\n7,A,9,{cells}"))
    assert tuples(report.lines[["quantity", "received", "unit_cost"]]) == [expected]
    assert [words in warning for warning in report.warnings] == [True] * bool(words)
