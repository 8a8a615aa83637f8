from planner.files import read_order_lines
from planner.project.order_import import missing_from, news_in, with_news
from tests.projects import TODAY, came, later, part, placed, project

HEADING = "PO,Line,Supplier,Part,Order date,Quantity,Promised date,Received qty,Status\n"


def imported(made, *rows, to_order=None, heading=HEADING):
    """The project after the likely lines are taken. A second time, nothing more is likely."""
    report = read_order_lines((heading + "\n".join(rows)).encode())
    news = news_in(made, report, later(20), to_order or {})
    after = with_news(made, [each for each in news if each.likely])
    assert not [each for each in news_in(after, report, later(21), {}) if each.likely]
    return after


def test_lines_are_matched_by_order_number_and_line():
    lines = [{"part": "A", "quantity": 25, "line": n, "promised_on": later(14)} for n in ("1", "2")]
    made = project(orders=[placed(number="4501") | {"lines": lines}])
    after = imported(made, f"4501,00002,Maker of A,A,{TODAY},25,{later(30)},10,Open")
    untouched, moved = after.purchase_orders[0].lines
    assert untouched == made.purchase_orders[0].lines[0]
    assert (moved.promised_on, moved.latest_promise, moved.still_due) == (later(14), later(30), 15)


def test_an_order_without_a_number_gets_the_erps_even_if_the_erp_split_it():
    lines = [{"part": name, "quantity": 50, "note": "Mine"} for name in "AB"]
    made = project(part(), part("B"), orders=[placed() | {"lines": lines}])
    rows = [f"{n},1,Maker of A,{p},{later(1)},50,{later(15)},0,Open" for n, p in ("7A", "8B")]
    orders = imported(made, *rows).purchase_orders
    assert [(o.number, [(x.part, x.note) for x in o.lines]) for o in orders] == [
        ("7", [("A", "Mine")]),
        ("8", [("B", "Mine")]),
    ]


def test_only_as_many_unknown_lines_are_taken_as_the_job_needs():
    rows = [f"{n},1,Maker of A,A,{TODAY},30,{later(14)},0,Open" for n in "123"]
    after = imported(project(), *rows, f"4,1,X,Z,{TODAY},5,{later(14)},0,Open", to_order={0: 50})
    assert [order.number for order in after.purchase_orders] == ["1", "2"]


def test_a_stale_report_takes_no_receipt_back_and_a_cancelled_line_closes():
    made = project(orders=[placed(number="1", receipts=came(30, 18))])
    after = imported(made, f"1,1,Maker of A,A,{TODAY},50,{later(14)},10,Cancelled")
    (line,) = after.purchase_orders[0].lines
    assert (line.received, line.closed) == (30, True)


def test_a_report_of_only_what_is_open_keeps_the_quantity_ordered():
    made = project(orders=[placed(number="1", receipts=came(10, 18))])
    after = imported(made, "1,A,20", heading="PO,Part,Open qty\n")
    (line,) = after.purchase_orders[0].lines
    assert (line.quantity, line.received) == (50, 30)


def test_the_line_that_fits_is_taken_under_the_jobs_name_for_its_supplier():
    rows = [f"{n},1,MAKER OF A INC,A,{TODAY},{n},{later(14)},0,Open" for n in (5000, 50)]
    (order,) = imported(project(), *rows, to_order={0: 50}).purchase_orders
    assert (order.number, order.supplier) == ("50", "Maker of A")


def test_a_release_is_known_by_its_date_and_one_that_has_dropped_out_is_named():
    lines = [{"part": "A", "quantity": 25, "line": "1", "promised_on": later(n)} for n in (14, 28)]
    made = project(orders=[placed(number="1") | {"lines": lines}])
    row = f"1,1,Maker of A,A,{TODAY},25,{later(35)},0,Open"
    moved = [line.latest_promise for line in imported(made, row).purchase_orders[0].lines]
    assert moved == [None, later(35)]
    assert missing_from(made, read_order_lines(f"{HEADING}{row}".encode())) == [(0, 0)]
    assert imported(made, f"1,1,Maker of A,Gearbox,{TODAY},7,{later(14)},7,Open") == made
