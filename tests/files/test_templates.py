from planner import read_components, read_history
from planner.examples import templates
from planner.files import read_order_lines, read_stock
from tests.files.made_up import parts, read_order_changes, tuples, waits


def test_the_history_template_reads_without_a_warning():
    history = read_history(templates.history_template())
    assert waits(history) == [(14, 17, False), (28, 35, False), (14, 13, True)]
    assert (history.warnings, len(history.left_out)) == ([], 0)


def test_the_parts_template_reads_without_a_warning():
    bill = read_components(templates.components_template())
    assert parts(bill) == [("0017", 1, 12.5, 14), ("0042", 4, 0.8, 28)]
    assert parts(bill, "min_order", "pack_size", "scrap")[1] == (500, 100, 0.02)
    assert bill.warnings == []


def test_the_order_changes_template_reads_without_a_warning():
    changes = read_order_changes(templates.order_changes_template())
    assert (changes.first_quantities, changes.final_quantities) == (
        (500, 200, 400),
        (450, 200, 480),
    )
    assert changes.warnings == []


def test_the_open_order_and_stock_templates_read_without_a_warning():
    report = read_order_lines(templates.order_lines_template())
    assert tuples(report.lines[["part", "received"]]) == [("0017", 0), ("0042", 300)]
    found = read_stock(templates.stock_template())
    assert tuples(found.stock) == [("0017", 12), ("0042", 40)]
    assert report.warnings == found.warnings == []
