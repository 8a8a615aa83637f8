"""A workbook is read as a spreadsheet shows it."""

import io

import pytest
import xlsxwriter

from planner import read_components, read_history
from tests.files.made_up import ods, parts, reasons, waits, warned, xlsx

BILL = [["Part number", "Qty", "Price"], ["A", 4, 1.5], ["B", 5, 2.5], ["C", 1, 9]]


def edited(rows, edit):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        edit(book, sheet)
    return file.getvalue()


@pytest.mark.parametrize(
    ("stored", "shown"),
    [("#REF!", "#REF!"), ("#N/A", "#N/A"), ("", "#UNCALCULATED!"), (0, "#UNCALCULATED!")],
)
def test_a_failed_formula_is_not_an_open_order(stored, shown):
    rows = [["Order date", "Receipt date"], [45700, 45710], [45700]]
    read = read_history(edited(rows, lambda _, s: s.write_formula("B3", "=Z1", None, stored)))
    assert waits(read) == [(None, 10, False)]
    assert shown in reasons(read.left_out)[3]


@pytest.mark.parametrize("error", ["#N/A", "#REF!"])
def test_a_failed_formula_in_an_ods_file_is_not_an_open_order(error):
    read = read_history(ods([["Order date", "Receipt date"], [45700, 45710], [45700, error]]))
    assert waits(read) == [(None, 10, False)]
    assert error in reasons(read.left_out)[3]


def test_a_row_of_nothing_but_errors_is_accounted_for():
    def break_links(_, sheet):
        for column in "ABC":
            sheet.write_formula(f"{column}3", "=Z1", None, "#REF!")

    read = read_components(edited(BILL, break_links))
    assert parts(read, "part") == [("A",), ("C",)]
    assert list(reasons(read.left_out)) == [3]
    assert warned(read, "an error such as “#REF!” is read as blank (row 3)")


def test_an_error_is_not_a_name():
    read = read_components(edited(BILL, lambda _, s: s.write_formula("A2", "=Z1", None, "#REF!")))
    assert parts(read, "part") == [("B",), ("C",)]
    assert warned(read, "an error such as “#REF!”")


def test_a_merged_quantity_counts_once():
    def merge(_, sheet):
        sheet.merge_range("A2:A3", "A")
        sheet.merge_range("B2:B3", 4)

    assert parts(read_components(edited(BILL, merge)), "part", "per_unit") == [("A", 4), ("C", 1)]


def test_headings_that_are_merged_down_are_not_a_second_header():
    def merge(_, sheet):
        sheet.merge_range("B1:B2", "Qty")
        sheet.merge_range("C1:C2", "Price")

    rows = [BILL[0], ["Hardware"], *BILL[1:]]
    assert parts(read_components(edited(rows, merge)), "per_unit") == [(4,), (5,), (1,)]


def test_percentages_and_leading_zeros():
    rows = [["Part", "Scrap %", "Qty"], [(17, "0000"), (0.05, "0%"), 1]]
    rows += [[(17, "00\\-000"), (0.3, "0.0%"), 1], [17, (2, '0"%"'), 1]]
    read = read_components(xlsx(A=rows))
    assert parts(read, "part", "scrap") == [("0017", 0.05), ("00-017", 0.3), ("17", 0.02)]


def test_indented_cells_are_levels():
    def indent(book, sheet):
        sheet.write("A3", "B", book.add_format({"indent": 1}))

    read = read_components(edited([row[:2] for row in BILL], indent))
    assert parts(read, "part", "per_unit") == [("B", 20), ("C", 1)]


def test_hidden_and_struck_rows_are_pointed_out():
    def withdraw(book, sheet):
        sheet.set_row(1, options={"hidden": True})
        sheet.write("A4", "C", book.add_format({"font_strikeout": True}))

    file = edited(BILL, withdraw)
    assert warned(read_components(file), "(rows 2 and 4)")
    assert warned(read_components(file, rows={2: False}), "(row 4)")
    assert not warned(read_components(file, rows={2: False, 4: True}), "hidden")
    unneeded = [BILL[0], [BILL[1][0], 0, 1], BILL[2], [BILL[3][0], 0, 1]]
    assert not warned(read_components(edited(unneeded, withdraw)), "hidden")


def test_a_hidden_sheet_does_not_beat_the_visible_one():
    def add_hidden(book, _):
        old = book.add_worksheet("Parts")
        old.write_row(0, 0, BILL[0])
        old.write_row(1, 0, ["Old", 1, 1])
        old.hide()

    assert len(read_components(edited(BILL, add_hidden)).components) == 3


@pytest.mark.parametrize("order", [1, -1])
def test_true_is_not_taken_for_one(order):
    rows = [["R1", True], ["R2", 1]][::order]
    read = read_components(xlsx(Bill=[["Part", "Qty"], *rows, ["R3", 2]]))
    assert parts(read, "part", "per_unit") == [("R2", 1), ("R3", 2)]


def test_a_price_that_spans_several_parts_is_pointed_out():
    read = read_components(edited(BILL, lambda _, sheet: sheet.merge_range("C2:C3", 150)))
    assert warned(read, "holds the price of several parts. Each gets all of it (row 3)")


def test_a_part_on_two_rows_with_all_its_figures_merged_counts_once():
    def merge(_, sheet):
        for column, figure in zip("BCD", (4, 1.5, 6), strict=True):
            sheet.merge_range(f"{column}2:{column}3", figure)

    rows = [["Part number", "Qty", "Unit price", "Line total"], ["A-ND"], ["A"], ["C", 1, 9, 9]]
    read = read_components(edited(rows, merge))
    assert (parts(read, "part", "per_unit"), read.warnings) == ([("A-ND", 4), ("C", 1)], [])


def test_a_price_that_spans_several_parts_is_pointed_out_in_a_list_with_no_quantities():
    rows = [[name, price] for name, _, price in BILL]
    read = read_components(edited(rows, lambda _, sheet: sheet.merge_range("B2:B3", 150)))
    assert warned(read, "holds the price of several parts. Each gets all of it (row 3)")


def test_a_line_total_that_spans_several_parts_counts_once():
    rows = [["Part", "Qty", "Line total"], ["Frame", 1], ["Screw", 8], ["Motor", 2, 60]]
    read = read_components(edited(rows, lambda _, sheet: sheet.merge_range("C2:C3", 150)))
    assert parts(read, "part", "unit_cost") == [("Frame", 150), ("Screw", 0), ("Motor", 30)]
    assert read.warnings == []
