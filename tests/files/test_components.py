"""Bills of materials from CAD tools, distributors, ERPs and hand-made sheets."""

import pytest

from planner import InputError, read_components
from tests.files.made_up import bill, parts, reasons, warned, xlsx


@pytest.mark.parametrize(
    "table",
    [
        "Index,Quantity,Digi-Key Part Number,Manufacturer Part Number,Quantity Available,"
        "Unit Price,Extended Price,Lead Free Status,Mfg Std Lead Time\n"
        "1,4,9-ND,007,5000,0.25,$1.00,Yes,2 Weeks",
        "Mouser No,Mfr. No,Order Qty.,Price (GBP),Ext.: (GBP),Lead Time in Weeks\n"
        "9-007,007,4,£0.25,£1.00,2",
        "Pos.;Artikel-Nr.;Menge;Preis;PE;Lieferzeit (AT)\n10;007;4;25,00 €;100;10",
        "Component,Comp. Qty,Net Price,Per,Planned Deliv. Time (days)\n007,4,250,1000,14",
        "Item,Number,Total cost,Lead time,Lead time unit\n007A,4,1.00,2,weeks",
        "MPN,Qty,Qty per board,Cost per board,Unit price,Lead time (days)\n007,40,4,1,0.25,14",
        "Part,Qty,Pack size,Price per pack,Lead time\n007,4,50,12.50,10 working days",
        "Part,Qty,Price,Lead time (wks)\n007,4 pcs,$25/C,14 days",
        "component,quantity,holding_cost,purchase_cost,lead_time_days\n007,4,0.01,0.25,14",
        "Part,Qty,Cost/1000,Lead time\n007,4,250,1-2 weeks",
    ],
    ids=range(10),
)
def test_four_pieces_at_a_quarter_in_two_weeks(table):
    [(part, *figures)] = parts(bill(table))
    assert (part[:3], figures) == ("007", [4, 0.25, 14])


def test_part_numbers_stay_text():
    read = bill('Part,Description,Qty\n1,Bolt,1\n2,Nut,1\n02,Pin,1\n1E5,Cap,1\n="007",Lid,1')
    assert read.components["part"].tolist() == ["1", "2", "02", "1E5", "007"]
    assert warned(bill("Part,Qty\n1.23457E+12,1"), "lost digits")


def test_a_part_without_a_price_or_lead_time_is_kept_and_flagged():
    read = bill("Part,Qty,Price,Lead time (days)\nA,1,,5\nB,2,3,Not Available\nC,1,call,2000")
    assert parts(read) == [("A", 1, None, 5), ("B", 2, 3, None), ("C", 1, None, None)]
    assert warned(read, "no price for 2 parts: “A” and “C”")
    assert warned(read, "no lead time for 2 parts")
    assert warned(read, "past the limit of 1,100 days")


def test_a_pack_price_is_never_taken_for_a_piece():
    read = bill("Part,Qty,Pack price\nA,8,9.50")
    assert parts(read, "unit_cost") == [(None,)]
    assert warned(read, "pack of unknown size")
    assert warned(bill("Part,Qty,Price,Total\nA,8,9.50,95"), "far from the line total")


def test_a_choice_among_prices_is_pointed_out():
    table = "Part,Qty,List price,Member price\nA,8,1.00,0.80"
    assert warned(bill(table), "“Member price” is for one piece, and a unit costs 6.40")
    assert parts(bill(table, columns={"unit_cost": "D"}), "unit_cost") == [(0.8,)]


def test_the_decimal_mark_comes_from_the_column_or_the_file_or_the_user():
    assert parts(bill("Part;Qty;Price\nA;1;1.250\nB;1;0,5"), "unit_cost") == [(1250,), (0.5,)]
    assert parts(bill("Part;Qty;Price\nA;0.5;1.250"), "unit_cost") == [(1.25,)]
    doubtful = "Part;Qty;Price\nA;1;1.250"
    with pytest.raises(InputError, match=r"“1.250” under “Price”.*decimal"):
        bill(doubtful)
    assert parts(bill(doubtful, decimal=","), "unit_cost") == [(1250,)]
    assert parts(read_components(xlsx(A=[["Part", "Price"], ["A", 1.125]])), "unit_cost") == [
        (1.125,)
    ]


def test_a_bare_lead_time_among_weeks_is_asked_about():
    table = "Part,Qty,Lead time\nA,1,3 weeks\nB,1,4"
    with pytest.raises(InputError, match="unit of “4”"):
        bill(table)
    assert parts(bill(table, lead_time_unit="weeks"), "quoted_days") == [(21,), (28,)]


EURO, POUND = "#,##0.00\\ [$€-407]", '"£"0.00'


@pytest.mark.parametrize(
    "file",
    [
        "Part,Price\nA,€1.125\nB,£2\nC,3.50 EUR".encode(),
        b"Part,Price,Crcy\nA,1.125,EUR\nB,2,GBP\nC,3.5,EUR",
        xlsx(A=[["Part", "Price"], ["A", (1.125, EURO)], ["B", (2, POUND)], ["C", (3.5, EURO)]]),
    ],
    ids=["in the cells", "in a column", "in the cell formats"],
)
def test_mixed_currencies_are_named_and_not_added_up(file):
    read = read_components(file)
    assert parts(read, "unit_cost") == [(1.125,), (None,), (3.5,)]
    assert read.currency in ("EUR", "€")
    assert warned(read, "mixes currencies")


def test_quantities_are_divided_by_the_units_that_they_are_for():
    table = 'Part,Qty,Customer Reference\nA,20,"R1,R2"\nB,10,U1\nC,30,C1-C3'
    assert warned(bill(table), "for 10 units")
    assert parts(bill(table, units=10), "per_unit") == [(2,), (1,), (3,)]
    with pytest.raises(InputError, match="units cannot be 0"):
        bill(table, units=0)


def test_rows_that_are_not_to_be_bought_are_left_out_with_the_reason():
    read = bill("""
        Part,Qty,Price,DNP,Populate
        A,1,2,,Yes
        B,1,2,x,
        C,1,2,,No
        D,0,2,,
        E,some,2,,
        Shipping,1,20,,
        Coupon,1,-5,,
    """)
    assert parts(read, "part") == [("A",)]
    assert reasons(read.left_out) == {
        3: "Marked as not fitted",
        4: "Marked as not fitted",
        5: "The quantity is zero",
        6: "The quantity is not a number: “some”",
        7: "A charge, not a part",
        8: "The price is negative, as for a discount",
    }


def test_a_schematic_lists_values_which_add_up_within_a_footprint():
    read = bill('Reference,Value,Footprint\n"C1,C2",100n,0603\nC3,100n,0805\nC4,100n,0603')
    assert parts(read, "part", "description", "per_unit") == [
        ("100n", "0603", 3),
        ("100n", "0805", 1),
    ]
    assert reasons(read.merged) == {4: "Added to row 2"}


def test_parts_listed_singly_and_again_in_groups_count_once():
    read = bill("""
        Item,Qty,Reference(s),Value
        ,,R1,10k
        ,,R2,10k
        Item,Qty,Reference(s),Value
        1,2,"R1, R2",10k
    """)
    assert parts(read, "part", "per_unit") == [("10k", 2)]
    assert reasons(read.left_out)[2] == "Listed again in the table at row 4"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("heading", "levels"),
    [("Level", "1 2 2 1 2"), ("Level", ".1 ..2 ..2 .1 ..2"), ("ITEM NO.", "1 1.1 1.2 2 2.1")],
)
def test_an_indented_list_gives_what_is_bought_for_one_unit(heading, levels):
    rows = ["Arm,2,30", "Bar,1,5", "Screw,4,0.2", "Motor,3,40", "Rotor,1,"]
    lines = map(",".join, zip(levels.split(), rows, strict=True))
    table = "\n".join([f"{heading},Part number,Qty,Cost", *lines])
    assert parts(bill(table), "part", "per_unit") == [("Bar", 2), ("Screw", 8), ("Motor", 3)]
    assert list(reasons(bill(table).left_out)) == [2, 6]
    assert len(bill(table, columns={"level": None}).components) == 5


def test_buying_rules():
    read = bill("""
        Part,Qty,Min\\Mult Order Qty.,On hand,Scrap,Price breaks,Stock
        A,1,50\\10,7,5%,100: 4.50; 500: 4.10,9000
    """)
    rules = parts(read, "min_order", "pack_size", "on_hand", "scrap", "price_breaks")
    assert rules == [(50, 10, 7, 0.05, ((100, 4.5), (500, 4.1)))]


def test_the_wrong_kind_of_file_is_told_what_it_lacks():
    with pytest.raises(InputError, match=r"unit cost.*delivery history"):
        bill("Part,Qty,Order date,Receipt date\nA,1,2025-01-06,2025-01-16")
    with pytest.raises(InputError, match=r"no column for the part.*“Town”"):
        bill("Town,Population\nAlby,300")
    with pytest.raises(InputError, match="a header but no parts"):
        bill("Item,Quantity,Price")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("MPN,Digi-Key Part Number,Quantity Available,Qty\nA,9-ND,5000,1", ("A", "9-ND", 5000)),
        ('Mouser No,Availability,Qty\n9-A,"1,200 In Stock",1', ("9-A", "9-A", 1200)),
        ("MPN,Supplier Part Number 1,Stock,Qty\nA,n/a,0,1", ("A", "", 0)),
        ("Part,Stock,Qty\nA,30,1", ("A", "", None)),
    ],
)
def test_the_suppliers_number_and_stock(table, expected):
    assert parts(bill(table), "part", "supplier_part", "supplier_stock") == [expected]


def test_a_price_list_is_known_to_have_no_quantities():
    assert not bill("Part,Price\nA,2").has_quantities
    assert bill("Part,Qty\nA,1").has_quantities
