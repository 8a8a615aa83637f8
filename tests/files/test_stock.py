from datetime import date

import pytest

from planner import InputError
from planner.files import read_stock
from planner.limits import MAX_STOCK_ROWS
from tests.files.made_up import content, reasons, tuples, warned


def test_bins_are_added_up_without_what_cannot_be_used():
    found = read_stock(
        content("""
            Item code,Bin,Status,Qty on hand,Stock value
            007,A1,Unrestricted,30,60
            pin,A2,,0,0
            007,B1,,12,24
            007,Quarantine,,5,10
            PIN,B2,Blocked,9,9
            PIN,B3,,-4,-4
        """)
    )
    assert tuples(found.stock) == [("007", 42), ("pin", 0)]
    assert reasons(found.merged) == {4: "Added to row 2"}
    assert reasons(found.left_out) == {
        5: "Not free to use: “Quarantine”",
        6: "Not free to use: “Blocked”",
        7: "The stock is negative",
    }
    assert found.warnings == []


def test_what_is_available_beats_what_is_on_hand():
    found = read_stock(b"Part,On hand,Reserved,Available\nA,30,10,20")
    assert tuples(found.stock) == [("A", 20)]
    assert found.warnings == []


@pytest.mark.parametrize(
    "table",
    [
        b"Material,Unrestricted,Blocked\nA,20,5",
        b"Part,On hand,Blocked qty\nA,25,5",
        b"Part,Stock,On hold\nA,20,No\nA,5,Yes",
    ],
)
def test_blocked_pieces_do_not_count(table):
    assert tuples(read_stock(table).stock) == [("A", 20)]


def test_reserved_and_expired_pieces_are_not_free():
    table = b"Part,Qty,Reserved Qty,Expiry Date\nA,100,80,\nA,7,0,2025-02-28\nB,5,,2025-03-01"
    found = read_stock(table, date(2025, 3, 1))
    assert tuples(found.stock) == [("A", 20), ("B", 5)]
    assert reasons(found.left_out) == {3: "Expired on “2025-02-28”"}
    assert warned(read_stock(table), "may matter: “Expiry Date”")


def test_unread_columns_and_packs_are_named():
    found = read_stock(b"Part,Description,Qty,UOM,Owner\nA,Nut,3,box,Us\nB,Bolt,4,ea,Acme")
    assert warned(found, "may matter: “Owner”.")
    assert warned(found, "“box” is taken for pieces (row 2)")


def test_a_list_without_quantities_or_past_the_limit_is_refused():
    with pytest.raises(InputError, match="quantity in stock"):
        read_stock(b"Part,Bin\nA,B1")
    with pytest.raises(InputError, match="200,000 rows"):
        read_stock(b"Part,Qty\n" + b"A,1\n" * (MAX_STOCK_ROWS + 1))
