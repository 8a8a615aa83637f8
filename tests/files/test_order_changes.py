import pytest

from planner import InputError
from tests.files.made_up import content, read_order_changes, reasons, warned


def test_first_and_final_quantities_with_a_cancelled_order():
    changes = read_order_changes(
        content("""
            Order date;Shipped qty;Original qty
            2025-01-06;1.150;1.200
            2025-02-06;0;80
            2025-03-06;;90
            2025-04-06;10;0
        """)
    )
    assert (changes.first_quantities, changes.final_quantities) == ((1200, 80), (1150, 0))
    assert reasons(changes.left_out) == {
        4: "No final quantity",
        5: "The quantity first ordered is zero",
    }


def test_a_record_in_which_nothing_changed_is_suspect():
    assert warned(read_order_changes(b"First,Final\n5,5\n7,7"), "overwrites")


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match="no column for the final quantity"):
        read_order_changes(b"Order,Quantity ordered\nA,5")
