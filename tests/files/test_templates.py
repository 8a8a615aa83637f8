from planner import read_components, read_history
from planner.examples import templates
from planner.files import read_order_changes
from tests.files.made_up import parts, waits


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
