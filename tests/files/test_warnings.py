"""A right reading raises no warning, and the same cells do where nothing bears the reading out."""

import pytest

from planner import read_components
from planner.files.report import bill_in_brief
from tests.files.made_up import bill, cost, parts, warned

ROWS = ["Motor,2,30", "Rod,3,4", "Belt,1,6.5", "Hub,4,2"]
TOTAL = "\nTotal,,86.50,"


def with_column(heading, *cells):
    rows = (f"{row},{cell}" for row, cell in zip(ROWS, cells, strict=True))
    return "\n".join([f"Part,Qty,Unit price,{heading}", *rows])


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (("Notes", "", "optional", "", ""), "“optional”"),
        (("Grant money", "$50", "$0", "$0", "$7"), "“Grant money”"),
        (("Acme number", "295-355", "275-130", "005-60", "027-426"), "“Acme number”"),
        (("", "7", "12", "3", "40"), "“Column D”"),
        (("Why", "turns the belt", "holds the hub", "moves the arm", "joins two rods"), "“Why”"),
    ],
    ids=["a remark", "other money", "codes", "workings", "phrases"],
)
def test_the_files_own_total_settles_what_could_only_change_the_cost(column, words):
    assert warned(bill(with_column(*column)), words)
    read = bill(with_column(*column) + TOTAL)
    assert (cost(read), read.warnings) == (86.5, [])


@pytest.mark.parametrize(
    "column",
    [
        ("Wait", "10-12 wks", "14-16 wks", "20-22 wks", "30-32 wks"),
        ("Arrives", "2025-01-10", "2025-02-11", "2025-03-12", "2025-04-13"),
        ("Smallest lot", "10", "25", "50", "100"),
        ("Owned", "Yes", "No", "No", "Yes"),
        ("Via", "North", "South", "East", "West"),
    ],
    ids=lambda column: column[0],
)
def test_a_total_does_not_settle_what_could_change_dates_or_orders(column):
    assert warned(bill(with_column(*column) + TOTAL), f"may matter: “{column[0]}”")


@pytest.mark.parametrize("remark", ["We already have these", "DNP on rev B", "Instead of the belt"])
def test_a_total_does_not_settle_a_remark_against_buying(remark):
    assert warned(bill(with_column("Notes", "", remark, "", "") + TOTAL), f"“{remark}”")


def test_one_price_in_two_currencies_is_no_question():
    read = bill("Part,Qty,Unit price (SEK),Unit price (USD)\nA,2,100,10\nB,1,50,5")
    assert (cost(read), read.currency, read.costings) == (250, "SEK", {})


def test_a_remark_on_a_row_that_the_total_does_not_count_is_still_a_warning():
    table = with_column("Notes", "", "", "", "") + "\nLamp,1,,optional" + TOTAL
    assert warned(bill(table), "“optional”")


def test_a_file_with_no_prices_or_lead_times_says_so_without_a_warning():
    read = bill("Part,Qty\nA,1\nB,2")
    assert read.warnings == []
    assert "The file gives no prices or lead times." in bill_in_brief(read.components, "")[1]


def test_a_price_in_another_currency_is_warned_of_once():
    [warning] = bill("Part,Qty,Unit price\nA,1,$2\nB,1,$3\nC,1,€4").warnings
    assert "mixes currencies" in warning


def test_notes_in_the_margin_raise_nothing_but_marks_and_terms_do():
    assert bill(with_column("", "", "ask Jo about it", "", "")).warnings == []
    assert warned(bill(with_column("", "", "x", "", "")), "“Column D”")
    assert warned(bill(with_column("", "", "6 weeks", "", "")), "“Column D”")


def test_unquoted_commas_in_a_last_note_do_not_lose_the_part():
    read = bill(with_column("Notes", "a", "screws, washers, nuts", "b", "c"))
    assert (cost(read), read.warnings) == (86.5, [])
    for shifted in ("Pin,1,2,50,cheap", "Pin, long,1,2,cheap"):
        read = bill(with_column("Notes", "a", "b", "c", "d") + f"\n{shifted}")
        assert (cost(read), warned(read, "more cells than headings in row 6")) == (86.5, True)


def test_a_guessed_encoding_is_named_only_if_it_could_misspell_a_word():
    assert read_components("Part,Qty\nBelt – 6 mm ±1,1".encode("cp1252")).warnings == []
    assert warned(read_components("Part,Qty\nGehäuse,1".encode("cp1252")), "“Gehäuse”")


def test_a_total_rules_out_a_dearer_reading():
    rows = "Servo,20,150,1\nSensor,2,8.92,3\nFuse,5,9.99,1\nTotal,,186.75,"
    read = bill(f"Item,Qty,Unit price,Orders required\n{rows}")
    assert (cost(read), read.costings) == (186.75, {})
    assert warned(read, "may matter: “Qty”")


def test_dear_parts_in_numbers_are_asked_about_where_there_are_no_totals():
    table = "Part,Qty,Unit price\nBoard,1,6\nServo,1,2\nLead,1,3\nCard,5,{}"
    assert list(bill(table.format(25)).costings.values()) == [136, 36]
    assert bill(table.format(25) + "\nTotal,,136").warnings == []
    assert bill(table.format(0.5)).warnings == []


def test_units_under_a_heading_for_packs_are_units():
    read = bill("Part,Qty,VPE,Unit price\nA,1,Pkg,2\nB,4,Stk,3")
    assert (parts(read, "pack_size"), read.warnings) == ([(None,), (None,)], [])


def test_several_pieces_from_a_marketplace_may_be_one_pack():
    table = "Part,Qty,Unit price,Link\nBoard,1,60,https://{0}/a\nResistor,3,4,https://{0}/b"
    assert list(bill(table.format("amazon.example")).costings.values()) == [72, 64]
    assert bill(table.format("north.example")).warnings == []


def test_two_totals_for_two_quantities_are_a_question():
    rows = "A,1,10,2.5\nB,3,20,1.1\nC,2,5,4\nTotal,13.80,67.00,"
    read = bill(f"Part,Min qty,Qty,Unit price\n{rows}")
    assert list(read.costings.values()) == pytest.approx([67, 13.8])


@pytest.mark.parametrize("heading", ["Shipping cost", "Running total"])
def test_freight_and_running_totals_are_neither_prices_nor_warnings(heading):
    read = bill(with_column(heading, "$60", "$72", "$78.50", "$86.50"))
    assert (cost(read), read.warnings) == (86.5, [])


def test_a_list_with_no_quantities_is_warned_of_only_if_a_column_could_hold_them():
    assert bill("Part,Unit price\nA,2\nB,3").warnings == []
    assert warned(bill("Part,Unit price,Size\nA,2,4\nB,3,7"), "each part counts once")


def test_figures_in_markdown_bold_are_figures():
    assert cost(bill("Part|Qty|Total\nA|2|**$11.00**\nB|1|**$4.00**")) == 15


def test_line_totals_choose_among_price_tiers():
    read = bill("Part,Qty,Price @1,Price @100,Total\nA,2,1,0.8,1.6\nB,3,5,4,12")
    assert (cost(read), read.warnings) == (13.6, [])


@pytest.mark.parametrize(
    "table",
    [
        "Part,Qty,Unit price (€),In USD\nMotor,2,30,$33\nRod,3,4,$5\nBelt,1,14.5,$15",
        "Part,Qty,Unit price,Artikelnr\nMotor,2,30,995610\nRod,3,4,129658\nBelt,1,14.5,133148",
        "Part,Qty,Cost\nMotor,2,60\nRod,3,12\nBelt,1,14.5\n~Shipping,---,9\nTOTAL,---,95.50",
        "Part,Qty,Unit price\nMotor,2,30 TL\nRod,3,4TL\nBelt,1,14.50TL",
        "Part,Qty,Unit price\nMotor,2,EGP 30\nRod,3,EGP4\nBelt,1,EGP 14.50",
        "Part,Qty,Unit price\nMotor,2,30\nRod,3,400 (100 pcs)\nBelt,1,14.5",
        "Part,Qty,Unit price\nMotor,2,30元/个\nRod,3,4/根\nBelt,1,±14.5",
        "Part,Qty,Unit price,Total\nMotor,2,43.24,86.48\nResistor,5,0.00,0.02",
    ],
    ids=["another currency", "part numbers", "dashes", "lira", "pounds", "a pack", "units", "0.00"],
)
def test_plain_bills_raise_nothing(table):
    read = bill(table)
    assert (cost(read), read.warnings) == (86.5, [])


def test_a_lower_price_in_the_same_currency_is_named():
    assert warned(bill(with_column("After rebate ($)", "27", "3.6", "5.85", "1.8")), "After rebate")


def test_line_totals_may_count_the_spares():
    read = bill("Part,Qty,Spares,Unit price,Total\nA,2,1,3,9\nB,4,4,2,16\nC,1,0,5,5")
    assert cost(read) == 19
    assert read.warnings == [w for w in read.warnings if "“Spares”" in w] != []


def test_a_row_with_no_name_is_a_warning_only_if_money_may_be_lost():
    table = "Part,Qty,Unit price,Total\nA,2,3,6\n{}\nB,1,4.5,4.5\nTotal,,,10.50"
    assert bill(table.format(",1,,0")).warnings == []
    assert warned(bill(table.format(",1,2,2")), "name no part")


@pytest.mark.parametrize(
    "table",
    [
        with_column("Total", "60", "72", "78.5", "86.5"),
        "Part,Qty,Unit price,Shipping price,Total\nA,2,30,5,65\nB,3,4,0,12\nC,1,14.5,2,16.5",
        "Part,Qty,Unit price,Total\nA,2,30,60\nP&P,1,9,9\nB,1,26.5,26.5\nTotal,,,€95.50 ($100)",
        "Part,#,Unit price,Line cost,Total qty\nA,2,30,60,6\nB,3,4,12,\nC,1,14.5,14.5,",
    ],
    ids=["running totals", "totals with freight", "postage", "a count of all pieces"],
)
def test_totals_that_hold_more_than_one_line_do_not_mislead(table):
    read = bill(table)
    assert cost(read) == 86.5
    assert [w for w in read.warnings if "“Total qty”" not in w] == []


@pytest.mark.parametrize(
    "name", ["Postage - North", "Shipping: South", "VAT (20%)", "S&H", "North shipping + VAT"]
)
def test_a_charge_is_left_out(name):
    read = bill(f"Part,Qty,Unit price\nMotor,2,30\n{name},1,9")
    assert (cost(read), read.warnings) == (60, [])


@pytest.mark.parametrize("name", ["Board import fee", "Shipping box", "Express delivery surcharge"])
def test_what_may_be_a_charge_is_bought_and_named(name):
    read = bill(f"Part,Qty,Unit price\nHeavy duty motor,2,30\n{name},1,9")
    assert cost(read) == 69
    assert warned(read, f"“{name}” is bought as a part (row 3)")


def test_a_part_that_calls_itself_an_alternate_is_named():
    read = bill("Part,Qty,Unit price\nButton,1,2\nAlternate button,1,3\nAlternator,1,50")
    assert warned(read, "“Alternate button” are bought like the others (row 3)")


def test_freight_within_a_price_is_pointed_out():
    table = with_column(
        "Notes", "", "$2 for the rod + ~$2 for global shipping", "", "free shipping"
    )
    assert warned(bill(table + TOTAL), "may include freight, as “$2 for the rod")
    assert bill(with_column("Notes", "", "", "", "free shipping") + TOTAL).warnings == []


def test_numbered_items_go_by_their_names_so_that_charges_are_seen():
    read = bill("Item #,Component,Qty,Unit price\n1,Cell,2,5\n2,Shipping,1,7\n3,Motor,1,30")
    assert parts(read, "part") == [("Cell",), ("Motor",)]


def test_a_total_cost_is_checked_in_whichever_column_it_stands():
    read = bill(with_column("Rating", "1", "2", "2", "1") + "\nTotal cost,,,61.50")
    assert warned(read, "own total is 61.50")


def test_a_charge_with_a_part_number_is_known_by_its_description():
    table = "Part,Description,Qty,Unit price\nP-1,Board,1,9\nS-1,Express shipping to York,1,12"
    assert warned(bill(table), "“S-1” is bought as a part (row 3)")


def test_money_in_place_of_a_quantity_is_named():
    read = bill("Part,Qty,Unit price,Total\nMotor,2,$7,$14\nBoard,$20,$20")
    assert warned(read, "“$20” is an amount of money (row 3)")


@pytest.mark.parametrize("pieces", [2, 40])
def test_a_sum_of_a_cad_exports_prices_does_not_make_them_line_totals(pieces):
    rows = f"C1,A,0.45,1\nD1-D{pieces},B,0.31,{pieces}\nU1,C,6.94,1\n,SUM,7.70,"
    read = bill("Designator,Part,Price,Qty\n" + rows)
    assert cost(read) == 7.39 + 0.31 * pieces
    assert warned(read, "the file's own total is 7.70")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Total,,9.50\nBuzzer,,4.50", "below the total are left out (row 5)"),
        ("Adapter,1,1.67-", "negative price are left out, as discounts (row 4)"),
        ("Cell (option 2),1,6.00", "“Cell (option 2)” are bought like the others (row 4)"),
    ],
)
def test_money_that_may_be_lost_or_doubled_is_named(rows, words):
    assert warned(bill("Item,Qty,Unit price\nBoard,1,5.00\nCell,2,3.10\n" + rows), words)


def test_the_total_of_a_table_beside_the_bill_does_not_end_it():
    read = bill("""
        Item,Qty,Unit price,Supplier,,Tools,Spent
        Board,1,5.00,North,,Saw,12.00
        Cell,2,3.10,North,,File,8.00
        Buzzer,,4.50,South,,Total,20.00
        Wire,,1.25,South,,,
        """)
    assert cost(read) == 16.95


def test_a_total_with_no_prices_to_match_is_named():
    read = bill("Board,$160\nMotors,$52\nTotal,$212\n\nQuantity,Comment,Designator\n2,1uF,C1 C2")
    assert warned(read, "the file's own total is 212.00. Choose the column that holds the prices")


def test_a_socket_may_share_its_parts_designator_if_the_total_counts_both():
    table = "Designator,Part,Qty,Unit price\nB1,Cell,1,3.82\nB1,Holder,1,1.79\nD1,Diode,1,0.47"
    assert warned(bill(table), "has the designators or line number of an earlier row")
    assert not bill(table + "\nTotal,,,6.08").warnings


@pytest.mark.parametrize(("totals", "expected"), [((6, 10), 16), ((0.6, 1), 1.6)])
def test_line_totals_say_whether_a_price_for_ten_is_that_of_one(totals, expected):
    table = "Part,Qty,Price for 10,Line total\nA,12,0.5,{}\nB,20,0.5,{}".format(*totals)
    assert (cost(bill(table)), bill(table).warnings) == (expected, [])


def test_a_sum_of_unit_prices_that_is_nearly_right_does_not_halve_a_price():
    read = bill("""
        Item,Qty,Cost per Unit,Link
        Lidar,1,1600,https://shop.example/1
        Bag,2,9.99,https://www.amazon.com/2
        Cable,1,6.95,https://shop.example/3
        Total,,1616.94,
        """)
    assert parts(read, "unit_cost") == [(1600,), (9.99,), (6.95,)]
    assert warned(read, "the file's own total is 1,616.94")


def test_a_mark_that_names_some_designators_leaves_the_others_to_buy():
    table = """
        Designator,Value,Qty,Unit price,Total,DNP
        D4 D5 D6 D7,LED,4,0.5,2.0,D4 D5
        J2,Header,1,0.3,0.3,J2
        R1-R3,1k,3,0.1,0.3,
        """
    assert (parts(bill(table), "part", "per_unit"), bill(table).warnings) == (
        [("LED", 2), ("1k", 3)],
        [],
    )
    assert parts(bill(table, rows={2: True}), "per_unit") == [(4,), (3,)]


def test_a_free_part_and_a_stray_zero_raise_nothing_under_a_true_total():
    read = bill("Item,Qty,Unit price,Total\nA,2,4,8\nB,1,Free,\n,,,0\nC,1,3,3\nTotal,,,11")
    assert (parts(read, "unit_cost"), read.warnings) == ([(4,), (0,), (3,)], [])


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Description,Value (€)\nBox,15.98\nCase,3.69", 19.67),
        ("Part,Quantity,Price per,Cost\nA,12,0.15,1.80\nB,17,0.11,1.87\nC,2,0.07,0.14", 3.81),
        ("Part,Qty,Unit price,Shipping\nA,2,4.00,4.98\nB,1,3.00,3.91", 11),
    ],
)
def test_money_is_known_by_its_sign_or_its_cents(table, expected):
    assert (cost(bill(table)), bill(table).warnings) == (expected, [])


def test_words_after_a_price_are_an_aside_unless_they_name_a_pack():
    read = bill("Part,Qty,Unit price\nA,1,$15.78 (buying myself)\nB,20,$6 (pack of 10)")
    assert cost(read) == 27.78
    assert warned(read, "is read as its first number (row 2)")


@pytest.mark.parametrize(
    ("name", "is_count"),
    [("Wheel (2x)", True), ("4x Motor", True), ("Stick x2", True), ("Header 2 x 10", False)],
)
def test_a_count_in_a_name_is_pointed_out(name, is_count):
    assert warned(bill(f"Part,Price\nBoard,19.95\n{name},2.50"), "gives a count") == is_count


@pytest.mark.parametrize("first", [0, 1])
def test_items_that_are_only_numbered_go_by_their_names(first):
    names = ["Plug", "Supply", "Regulator", "Jack"]
    rows = "".join(f"\n{first + at},{name},1,2.50" for at, name in enumerate(names))
    assert bill("Item No.,Name,Qty,Unit price" + rows).components["part"].tolist() == names


@pytest.mark.parametrize(
    ("quantities", "is_batch"),
    [
        ((2000, 1000, 4000, 1000, 3000, 1000), True),
        ((2000, 1000, 4000, 1000, 3000, 1), False),
        ((2000, 1000, 4000), False),
    ],
)
def test_quantities_with_a_common_factor_may_be_for_a_batch(quantities, is_batch):
    rows = "".join(f"\nP{at},{pieces},0.5" for at, pieces in enumerate(quantities))
    assert warned(bill("Part,Qty,Unit price" + rows), "for 1,000 units") == is_batch
    assert not bill("Part,Qty,Unit price" + rows, units=1000).warnings


@pytest.mark.parametrize(
    ("name", "is_tool"),
    [
        ("Soldering iron", True),
        ("Crimping tool (red)", True),
        ("Screwdriver set", True),
        ("Scissor lift arm", False),
        ("Tool holder", False),
        ("Stool", False),
    ],
)
def test_a_tool_is_bought_and_named_whatever_the_total(name, is_tool):
    read = bill(f"Part,Qty,Unit price\nMotor,2,30\n{name},1,9\nTotal,,69")
    assert cost(read) == 69
    assert warned(read, "(row 3). Leave it out if it is a tool") == is_tool


def test_a_part_number_that_starts_like_a_charge_raises_nothing():
    assert bill("Part,Qty,Unit price\nVAT-2A+,2,30\nRod,1,9\nTotal,,69").warnings == []


def test_a_total_that_counts_a_column_of_freight_proves_the_prices():
    table = "Part,Qty,Unit price,Freight $\nA,2,30,5\nB,3,4,\nC,1,14.5,2\nD,1,0,\nTotal,,,{}"
    assert bill(table.format("93.50")).warnings == []
    assert warned(bill(table.format("99.50")), "own total is 99.50")


def test_parts_that_are_numbered_only_generic_go_by_their_descriptions():
    read = bill("MPN,Description,Qty,Unit price\nGeneric,Bolt,2,1\nStd,Nut,2,1\nLM317,Chip,1,2")
    assert parts(read, "part") == [("Bolt",), ("Nut",), ("LM317",)]


def test_places_on_the_board_are_not_names_of_parts():
    read = bill('Part,Description,Qty,Price\n"R1, R2",10k,2,0.1\nC1,100n,1,0.2\nU1,LM317,1,2')
    assert parts(read, "part", "per_unit") == [("10k", 2), ("100n", 1), ("LM317", 1)]
