"""A bill's own figures choose how it is read, whatever its headings and labels."""

import io
from datetime import date

import pytest
import xlsxwriter

from planner import InputError, read_components
from planner.files.components.costing import Costing, costings_in_words
from tests.files.made_up import bill, cost, parts, reasons, warned, xlsx

LINES = "Item,Qty,Price\nBoard,1,15.10\nHeader,5,3.00\nJack,2,2.50\n"


@pytest.mark.parametrize(
    ("total", "expected"),
    [
        ("TOTAL per Board,,{}", None),
        ("What it all comes to,,{}", None),
        ("Overall,8,20.60", 20.6),
        (",,{}", None),
        ("Total Price: ~€{},,", None),
        ("Sum for one\n,,{}", None),
    ],
)
@pytest.mark.parametrize("figure", [20.6, 35.1], ids=["a sum", "a sum of products"])
def test_any_figure_under_the_table_says_what_a_price_is_for(total, expected, figure):
    read = bill(LINES + total.format(f"{figure:.2f}"))
    assert (cost(read), read.own_total) == (expected or figure, expected or figure)
    assert not read.costings


def test_a_total_above_or_beside_the_table_counts_too():
    assert cost(bill("Budget,$20.60\n" + LINES)) == 20.6
    read = bill("Item,Qty,Price,All in\nBoard,1,15.10,20.60\nHeader,5,3,\nJack,2,2.5,\nPin,1,0,")
    assert (cost(read), read.costings) == (20.6, {})


def test_parts_with_bare_numbers_for_names_are_not_taken_for_sums():
    read = bill("Part,Qty,Price,Total\n17,2,1,2\n18,3,1,3\nP-1,5,1,5\n20,2,4,8")
    assert (cost(read), len(read.left_out)) == (18, 0)


def test_a_part_may_have_the_word_total_in_its_name():
    assert cost(bill("Part,Qty,Unit price\nA,1,2\nTotal Phase probe,2,40\nB,1,1")) == 83


def test_subtotals_count_together():
    read = bill(LINES + "Electronics,,20.60\nBolt,8,1.20\nNut,8,0.90\nHardware,,2.10")
    assert cost(read) == 22.7
    assert reasons(read.left_out) == {5: "A total", 8: "A total"}


def test_sections_with_no_total_for_the_whole_may_be_versions():
    table = LINES + "Total,,20.60\nBolt,8,1.20\nNut,8,0.90\nTotal,,2.10"
    assert warned(bill(table), "totals (rows 5 and 8) covers only some of its sections")
    assert bill(table + "\nGrand total,,22.70").warnings == []


def test_a_total_that_counts_parts_that_are_not_fitted_is_pointed_out():
    table = "Part,Qty,Unit price\nChip,2,3.5\nLED,3,1.1\nStrap (DNP),1,5\nTotal,,{}"
    assert warned(bill(table.format(15.3)), "counts parts that are left out as not fitted")
    assert bill(table.format(10.3)).warnings == []


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Part,Ea. unit,Price,Sub Total\nA,2,1.5,3\nB,6,0.1,0.6", [(2, 1.5), (6, 0.1)]),
        ("Part,Refs,Anz.,Unit cost\nA,R1 R2,2,1.5\nB,C1-C6,6,0.1", [(2, 1.5), (6, 0.1)]),
        ("Part,Qty,Sold as,Unit cost,Total\nA,2,10,15,3\nB,6,50,5,0.6", [(2, 1.5), (6, 0.1)]),
        ("Part,Qty,Pack size,Unit cost,Total\nA,2,10,15,15\nB,60,50,5,10", [(2, 1.5), (60, 0.1)]),
        ("Part,Needed,Order qty,Price,Total\nA,2,10,1.5,15\nB,6,50,0.1,5", [(2, 1.5), (6, 0.1)]),
        ("Part,Qty,Price,Total\nA,2,1.5,30\nB,6,0.1,6\nC,1,1,10", [(2, 1.5), (6, 0.1), (1, 1)]),
    ],
    ids=["line totals", "designators", "lots", "whole packs", "rounded up", "a batch"],
)
def test_the_reading_that_the_figures_single_out_raises_nothing(table, expected):
    read = bill(table)
    assert (parts(read, "per_unit", "unit_cost"), read.warnings) == (expected, [])


def test_unknown_headings_are_read_by_their_products():
    read = bill("Osa,Kpl,Hinta,Yhteensä\nRuuvi,4,0.25,1\nMoottori,2,12.5,25\nLevy,7,3.1,21.7")
    assert parts(read, "part", "per_unit")[:2] == [("Ruuvi", 4), ("Moottori", 2)]
    assert cost(read) == 47.7


def test_a_formula_that_was_never_calculated_still_shows_the_price():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Part", "Qty", "Price", "Price at 100", "Total"])
        sheet.write_row(1, 0, ["A", 8, 1, 0.8])
        sheet.write_formula("E2", "=B2*D2", None, "")
    read = read_components(file.getvalue())
    assert (cost(read), read.costings) == (6.4, {})


def test_readings_that_remain_are_given_with_their_costs_until_one_is_chosen():
    table = "Part,Qty,Lot,Price\nBoard,1,1,20\nButton,30,100,15"
    read = bill(table)
    assert list(read.costings.values()) == [24.5, 470]
    assert "under “Lot”, and a unit costs 24.50" in read.warnings[0]
    assert parts(read, "pack_size") == [(1,), (100,)]
    for costing, expected in read.costings.items():
        chosen = bill(table, columns=costing.columns)
        assert (cost(chosen), chosen.costings) == (expected, {})


def test_a_line_total_corrects_the_price_of_a_pack():
    read = bill("Part,Qty,Unit cost,Total\nMotor,2,30,60\nScrew,4,5,5\nHub,3,1,3\nRod,2,2,4")
    assert cost(read) == 72
    assert warned(read, "less than quantity times price in row 3")


def test_a_total_that_misses_rows_names_them():
    assert warned(bill(LINES.replace("Price", "Unit price") + "Total,,30.10"), "leave out row 4")


def test_a_cost_above_the_table_is_checked_whatever_it_is_called():
    assert warned(bill("System cost,30\n" + LINES.replace("Price", "Unit price")), "total is 30.00")


def test_asides_in_a_quantity_or_a_price():
    read = bill("Part,Qty,Unit price\nA,2 (one spare),3\nB,4,6 (pack of 10)\nC,1,1\nD,1,1")
    assert parts(read, "per_unit", "unit_cost")[:2] == [(2, 3), (4, 0.6)]
    assert warned(read, "“2 (one spare)” is read as its first number")
    read = bill("Part,Qty,Estimated price\nA,1 set of 90,$9 per 3 pcs\nB,1,$8 for 20pcs")
    assert parts(read, "per_unit", "unit_cost") == [(1, 3), (1, 0.4)]


def test_a_list_with_no_header_is_read_by_its_total():
    assert parts(bill("Board,0.79\nWires,3\nServo,2\nTotal,5.79"), "part", "unit_cost") == [
        ("Board", 0.79),
        ("Wires", 3),
        ("Servo", 2),
    ]


def test_one_figure_under_total_is_the_bills():
    assert warned(bill("Part,Price,Total\nA,35,85\nB,50,\nC,7,"), "leave out row 4")


def test_among_sheets_that_fit_the_bill_is_known_by_its_name():
    links = [["Part", "Qty", "Price", "Supplier"], ["A", 9, 1, "North"]]
    book = xlsx(Links=links, BOM=[row[:3] for row in links[:1]] + [["B", 1, 2]])
    assert parts(read_components(book), "part") == [("B",)]


def test_a_long_first_sheet_with_no_header_is_not_passed_over_in_silence():
    book = xlsx(Main=[["Bolt", 4, 1]] * 9, Summary=[["Item", "Cost"], ["Frame", 36]])
    assert warned(read_components(book), "“Main” could be read too")


def test_a_charge_is_no_part_under_any_heading():
    assert cost(bill("Things,Price\nMotor,5\nWheel,2\ntax,1")) == 7
    assert cost(bill("Item,Price\nPCB with shipping,5\nNorth shipping fees,2\nShipping box,1")) == 6


def test_totals_for_minimum_orders_bear_out_the_price_of_a_piece():
    read = bill("Part,Qty,Price/unit @ MOQ,MOQ,Cost\nA,6,0.5,10,5\nB,3,2,1,6\nC,2,0.1,50,5")
    assert cost(read) == 9.2


def test_a_column_is_a_lot_only_if_the_rows_that_it_changes_show_it():
    read = bill("Part,Qty,Spares,Cost,Total\nA,6,3,1,9\nB,2,0,4,8\nC,3,0,2,6\nD,2,1,5,15")
    assert (cost(read), read.costings) == (30, {})


def test_a_quantity_for_one_unit_beats_the_quantity_ordered():
    read = bill("Part,Qty/Instrument,Qty Ordered,Price,Total\nA,1,58,2,116\nB,2,120,3,360")
    assert (cost(read), read.warnings) == (8, [])
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Part", "Qty/unit", "Qty to order", "Price", "Total"])
        sheet.write_row(1, 0, ["A", 2, 50, 3])
        sheet.write_formula("E2", "=C2*D2", None, 150)
    assert cost(read_components(file.getvalue())) == 6


def test_a_line_total_stands_in_for_a_price_that_cannot_be_read():
    read = bill("Part,Qty,Unit price,Tot price\nA,2,3,6\nB,4,N/A,2\nC,1,1 or 2,2\nD,1,5,5")
    assert (cost(read), read.warnings) == (15, [])
    read = bill("Part,Qty per board,Order qty,Price,Total\nA,1,50,2,100\nB,2,100,,5")
    assert parts(read, "per_unit", "unit_cost") == [(1, 2), (2, 0.05)]
    read = bill("Part,Qty,MOQ,Price,Total\nA,1,1,2,2\nB,2,100,,5")
    assert warned(read, "line total in row 3, which may be for more")


def test_a_sum_that_counts_a_row_with_no_quantity_is_evidence_too():
    read = bill(LINES + "Import fees,,9.00\nTotal,,29.60")
    assert (parts(read, "unit_cost")[1], read.costings) == ((0.6,), {})


def test_of_two_quantity_columns_the_full_one_counts_the_parts():
    read = bill("Part,Qty,Qty,Unit price\nBoard,5,,\nA,,2,1\nB,,1,1\nC,,1,1\nD,,3,1")
    assert cost(read) == 7


def test_a_part_with_no_quantity_is_bought_if_the_total_counts_it():
    table = "Part,Qty,Unit price\nA,2,1.5\nB,3,2\nCase,,7.25\nTotal,,{}\nTax (10%),,1.62"
    read = bill(table.format(16.25))
    assert parts(read, "part", "per_unit")[2:] == [("Case", 1)]
    assert read.warnings == []
    unsummed = "Part,Qty,Unit price,Total\nA,2,1.5,3\nB,3,2,6\nCase,,7.25,7.25"
    assert warned(bill(unsummed), "bought as one piece (row 4)")
    assert warned(bill(table.format(9)), "without a usable quantity are left out (row 4)")


def test_a_name_alone_is_a_part_unless_parts_follow_it():
    read = bill("Part,Qty,Unit price\nBoards\nA,2,1\nSolder\n\nCase\nB,1,2\nGlue\nAsk Jo first.")
    assert parts(read, "part", "per_unit", "unit_cost") == [
        ("A", 2, 1),
        ("Solder", 1, None),
        ("B", 1, 2),
        ("Glue", 1, None),
    ]
    assert warned(bill("Part,Qty,Unit price\nA,2,1\nGlue\nB,1,2"), "Row 3 is taken for a heading")


def test_rows_of_spaces_are_blank():
    rows = [["Part", "Qty"], ["A", 1], *[[" ", "\xa0"]] * 21_000]
    text = "\n".join(",".join(map(str, row)) for row in rows * 2).encode()
    assert len(read_components(xlsx(A=rows)).components) == 1
    assert len(read_components(text).components) == 1


def test_warnings_come_with_the_most_money_first():
    read = bill("""
        Part,Qty,Unit price,Total,Notes,Lead time (days)
        Nut,2,0.1,5,,
        Motor,1,90,90,optional,5
        Rod,1,4,4,,5
    """)
    assert [warning[:12] for warning in read.warnings] == [
        "Parts with a",
        "Quantity tim",
        "There is no ",
    ]


def test_the_buyer_decides_about_any_row():
    table = "Part,Qty,Unit price,DNP\nA,1,1,\nB,1,2,x\nGlue\nA,1,1,\nC,1,8,"
    read = bill(table, rows={3: True, 4: True, 5: True, 6: False})
    assert parts(read, "part") == [("A",), ("B",), ("Glue",), ("A",)]
    with pytest.raises(InputError, match="nothing in row 9"):
        bill(table, rows={9: False})


def test_parts_and_prices_that_are_not_valid_today():
    table = """
        Part,Qty,Valid from,Valid to,Quote expiry
        Old,1,2020-01-01,2025-02-28,
        Now,1,2025-03-01,9999-12-31,2025-01-31
        Next,1,2025-06-01,,
    """
    read = bill(table, today=date(2025, 3, 1))
    assert parts(read, "part") == [("Now",)]
    assert warned(read, "valid only until “2025-01-31”")
    assert warned(bill(table), "may matter: “Valid from”, “Valid to” and “Quote expiry”")


def test_a_row_with_a_supplier_and_a_cost_but_no_quantity_is_one_piece():
    read = bill("Part,Supplier,Qty,Unit price,Total\nA,North,2,3,6\nWood,Yard,,,5\nB,North,1,4,4")
    assert (cost(read), warned(read, "bought as one piece (row 3)")) == (15, True)


BARE = "Part,Qty,Price{}\nSwitch,60,26{}\nDiode,60,1.5{}\nBoard,1,30{}"


@pytest.mark.parametrize(("total", "expected"), [("~60", 57.5), ("1700", 1680)])
def test_a_total_that_is_only_near_says_what_a_price_is_for(total, expected):
    read = bill(BARE.format(*[""] * 4) + f"\nTotal,,{total}")
    assert (cost(read), read.costings) == (expected, {})
    assert warned(read, "the file's own total is")


def test_a_reading_far_above_the_total_is_not_the_first():
    assert cost(bill(BARE.format(*[""] * 4) + "\nTotal,,50")) == 57.5


def test_a_bare_price_is_a_pieces_in_a_cad_export_and_likelier_the_lines_on_a_marketplace():
    read = bill(BARE.format(",Footprint", ",MX", ",SOD-123", ","))
    assert (cost(read), read.warnings) == (1680, [])
    read = bill(BARE.format(",Link", *[",https://aliexpress.example/a"] * 3))
    assert list(read.costings.values()) == [57.5, 1680]


def test_a_price_beside_line_totals_is_not_the_lines():
    read = bill("Part,Qty,Cost,Amount\nA,1,25,25\nB,3,0.5,4\nC,2,13.5,27\nD,1,6,6")
    assert (cost(read), read.costings) == (59.5, {})


def test_a_second_suppliers_total_is_no_question():
    rows = "A,1,42.8,42.8,29.9,29.9\nB,3,40,120,28,84\nC,2,5,10,4,8\n,,,172.8,,121.9"
    read = bill(f"Part,Qty,Unit cost,Cost,Unit cost,Cost\n{rows}")
    assert (cost(read), read.costings) == (172.8, {})


@pytest.mark.parametrize(
    "table",
    [
        "Part,Qty,Unit price\nA,4,2.5\nB,1,30\nC,2,1.2\nTotal,,33.70",
        "Part,Price per unit,Paid ($)\nA,37,39.61\nB,180,189.43\nC,5.5,5.5\nTotal,,234.54",
        "Part,Qty,Price,Lead time (days)\nA,4,2.5,7\nB,1,30,7\nC,2,1.2,14\nTotal,7,33.70,28",
        "Part,Qty,Price @1,Price @100\nA,4,2.5,2\nB,1,30,28\nC,2,1.2,1\nTotal,7,33.70,31",
    ],
    ids=["a sum of unit prices", "a sum of another column", "lead times", "price breaks"],
)
def test_a_total_does_not_overrule_a_unit_price_without_asking(table):
    assert len(bill(table).costings) == 2


def test_whole_numbers_in_a_list_with_no_header_are_its_quantities():
    read = bill("Sensor,1,$14.95\nRadio,2,$9.95\nVane,1,$45.00\nDisplay,4,$4.95")
    assert parts(read, "per_unit") == [(1,), (2,), (1,), (4,)]


def test_a_priced_row_with_a_word_for_its_quantity_is_one_piece():
    read = bill("Part,Qty,Price,Total\nA,2,3,6\nScrews,Assorted,4,4\nB,1,5,5")
    assert cost(read) == 15
    assert warned(read, "bought as one piece (row 3)")


def test_a_part_with_no_name_goes_by_its_designator():
    read = bill("Designator,Value,Qty,Unit price\nR1,10k,1,0.1\nC1,1u,1,0.2\nJ1,,1,2")
    assert parts(read, "part") == [("10k",), ("1u",), ("J1",)]


def test_line_totals_are_not_multiplied_again_to_fit_a_total():
    read = bill("Part,Qty,Unit price,Cost\nA,1,25,25\nB,3,2,6\nC,3,1,3\nTotal,,,52")
    assert (cost(read), read.costings) == (34, {})
    assert warned(read, "own total is 52.00")


def test_one_line_total_that_was_not_multiplied_is_a_slip_and_not_a_pack():
    rows = "".join(f"P{n},2,3,6\n" for n in range(4))
    read = bill(f"Part,Qty,Unit cost,Total\n{rows}Display,3,5,5")
    assert cost(read) == 39
    assert warned(read, "far from the line total in row 6")


def test_charges_below_a_total_with_only_a_currency_are_no_parts():
    read = bill("Part,Qty,Price\nA,2,EGP 60\nB,1,EGP 5.50\n,,EGP 65.50\nCourier,,EGP 9")
    assert (cost(read), read.warnings) == (65.5, [])


def test_words_in_place_of_a_part_number_do_not_make_two_parts_one():
    read = bill("Item,MPN,Qty,Unit price\n330 R,thick film,3,0.01\n10k,thick film,3,0.01")
    assert parts(read, "per_unit") == [(3,), (3,)]


def test_a_price_and_a_quantity_that_explain_the_line_totals_are_read():
    read = bill("Part,unit,px,total\nMic,1,98,98\nAmp,2,167,334\nLead,6,8.5,51\n,,,483")
    assert parts(read, "per_unit", "unit_cost") == [(1, 98), (2, 167), (6, 8.5)]


def test_amounts_of_money_under_an_unknown_heading_are_the_prices():
    read = bill("Product,Shipping costs,Paid (incl. GST)\nStrip,$5,$8.50\nCell,$0,$20\nFoil,$0,$9")
    assert (cost(read), read.warnings) == (37.5, [])


def test_a_total_for_whole_packs_does_not_overrule_the_price_of_a_pack():
    rows = "Screw,4,50,2,2\nPin,8,20,1.8,1.8\nMotor,1,1,15,15\nTotal,,,,18.80"
    read = bill(f"Item,Qty needed,Qty per pack,Price per pack,Price\n{rows}")
    assert sorted(read.costings.values()) == pytest.approx([15.88, 18.8])


def test_a_question_names_the_column_of_each_reading():
    costs = {Costing("Qty", None, name, None): cost for name, cost in (("Paid", 9), ("List", 12))}
    assert costings_in_words(costs, "$") == [
        "“Paid” is for the whole line, and a unit costs $9.00",
        "“List” is for the whole line, and a unit costs $12.00",
    ]


def test_a_total_that_is_near_by_chance_does_not_make_line_totals_a_pieces_price():
    read = bill("Part,Qty,Total price\nA,5,3\nB,5,1\nC,2,3\nD,1,9\nTotal,,37")
    assert (cost(read), read.costings) == (16, {})


def test_a_total_for_what_was_ordered_leaves_no_question_about_what_is_needed():
    rows = "A,2,20,0.05,1\nB,1,5,0.4,2\nC,4,50,0.01,0.5\nTotal,,,,3.50"
    read = bill(f"Part,Quantity,Order Qty.,Unit price,Ext. price\n{rows}")
    assert (cost(read), read.warnings) == (0.54, [])


@pytest.mark.parametrize("cell", ["$30 w/ shipping", "$30 (or free)", "30 + 3 (shipping)", "30*"])
def test_a_price_with_a_remark_is_read_with_a_warning_until_a_total_confirms_it(cell):
    table = f"Part,Qty,Unit price\nBoard,1,{cell}\nLED,3,1.5"
    assert cost(bill(table)) == 34.5
    assert warned(bill(table), "read as its first number (row 2)")
    assert bill(table + "\nTotal,,34.50").warnings == []


def test_a_net_price_is_taken_over_a_gross_one():
    rows = "A,2,1.2,1,2.4,2\nB,3,6,5,18,15\nC,4,2.4,2,9.6,8\nSumme,,,,30,25"
    read = bill(f"Teil,Anzahl,Brutto pro VE,Netto pro VE,Brutto ges.,Netto ges.\n{rows}")
    assert (cost(read), read.costings) == (25, {})


def test_a_total_with_tax_and_freight_does_not_overrule_the_headed_price():
    rows = "A,1,200,36,14,250\nB,1,50,9,14,73\nC,1,100,18,14,132\nTotal,,390,,,455.00"
    read = bill(f"Part,Qty,Base price,Tax,Shipping,Total cost\n{rows}")
    assert sorted(read.costings.values()) == [350, 455]


def test_a_price_from_a_line_total_may_be_that_of_the_minimum_order():
    read = bill("Part,Qty,MOQ,Unit price,Total\nA,2,1,5,10\nB,1,1,3,3\nBoard,1,5,,4")
    assert warned(read, "worked out from the line total in row 4")


def test_prices_with_remarks_stay_read_when_they_turn_out_to_be_line_totals():
    read = bill("Part,Qty,Price\nSwitch,80,1560 ($18.19)\nKnob,2,90\nCase,1,300\nTotal,,1950")
    assert (cost(read), read.warnings) == (1950, [])


def test_a_total_is_no_part_though_a_note_stands_where_the_name_would():
    read = bill("Item,Shop,Price\nBoard,North,25.24\nKeys,South,34.96\nIn dollars,Total Price =,55")
    assert (cost(read), reasons(read.left_out)) == (60.2, {4: "A total"})
    assert warned(read, "the file's own total is 55.00")


def test_a_part_with_a_total_beside_it_is_still_a_part():
    read = bill("Item,Price,,\nSensor,5.40,Total:,44.37\nMotor,13.98,,\nFrame,24.99,,")
    assert (cost(read), read.own_total, read.warnings) == (44.37, 44.37, [])


def test_what_is_bought_beyond_the_stock_is_not_what_a_unit_needs():
    read = bill("""
        Part,Quantity,Price,Total Price,Qty on Hand,Qty to Buy,Buy Prices
        A,4,0.25,1.00,0,5,1.25
        B,6,0.50,3.00,0,7,3.50
        C,2,8.00,16.00,9,0,0
        D,3,1.10,3.30,0,4,4.40
        Total,,,,,,9.15
        """)
    assert parts(read, "per_unit") == [(4,), (6,), (2,), (3,)]
    assert not read.costings


def test_a_total_column_that_is_blank_beside_the_parts_holds_no_line_totals():
    read = bill("""
        Item,Quantity,Price,Link,Total Cost
        Fan,1,$4.35,https://a.aliexpress.com/1,
        Header,3,$2.50,https://a.aliexpress.com/2,
        Screen,1,$30.94,https://a.aliexpress.com/3,
        ,,,,$37.79 (without the board)
        """)
    assert (cost(read), read.own_total, read.warnings) == (37.79, 37.79, [])
