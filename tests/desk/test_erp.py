import pytest

from planner import read_history
from planner.desk.erp import compare, with_differences
from planner.desk.orders import rejection, with_book_lines
from planner.files import read_order_lines
from planner.project import StoredHistory
from planner.report.open_orders import difference_in_words
from tests.desk import desks
from tests.desk.desks import job, lines, new_desk, whole_lines
from tests.projects import TODAY, came, later, part, placed

HEADING = "PO,Line,Supplier,Part,Order date,Quantity,Promised date,Received qty,Status\n"
OPEN_ONLY = "PO,Line,Part,Open qty,Promised date\n"


def report(*rows, heading=HEADING):
    return read_order_lines((heading + "\n".join(rows)).encode(), today=later(20))


def row(number="1", line="1", quantity=50, received=0, name="A", day=14, status="Open"):
    return f"{number},{line},Maker of A,{name},{TODAY},{quantity},{later(day)},{received},{status}"


def desk_with(*orders, parts=(), **terms):
    return new_desk(job("J", *parts, orders=orders, **terms), today=later(20))


def imported(desk, *rows, heading=HEADING, **options):
    return desks.imported(desk, report(*rows, heading=heading), **options)


def reasons_to_ask(desk, *rows, heading=HEADING):
    return [
        x.reason_to_ask
        for x in compare(desk, report(*rows, heading=heading)).differences
        if x.reason_to_ask
    ]


def book(desk):
    return [line for _, line in desk.book.lines()]


@pytest.mark.slow
@pytest.mark.parametrize("number", ["4501", "0004501", '"4,501"', "4501.0"])
def test_lines_are_known_by_their_numbers_however_those_and_the_part_are_spelt(number):
    own = [{"part": "A", "quantity": 25, "line": n, "promised_on": later(14)} for n in ("1", "2")]
    desk = desk_with(placed(number="4501") | {"lines": own})
    untouched, moved = book(imported(desk, row(number, "00002", 25, 10, "A-rev2", day=30)))
    assert untouched == book(desk)[0]
    assert (moved.promised_on, moved.latest_promise, moved.still_due) == (later(14), later(30), 15)
    (note,) = compare(desk, report(row(number, "2", 25, name="Gearbox"))).notes
    assert "Line 2 of order 4501 is A here and Gearbox in the file" in note


def test_an_order_without_a_number_gets_the_erps_even_if_the_erp_split_it():
    own = [{"part": name, "quantity": 50, "note": "Mine"} for name in "AB"]
    desk = desk_with(placed() | {"lines": own}, parts=[part(), part("B")])
    rows = [f"{n},1,Maker of A,{p},{later(1)},50,{later(15)},0,Open" for n, p in ("7A", "8B")]
    after = imported(desk, *rows)
    assert whole_lines(after) == [("7", "A", 50, 0), ("8", "B", 50, 0)]
    assert [line.note for line in book(after)] == ["Mine", "Mine"]


def test_a_shared_order_without_a_number_stays_shared_when_the_erp_names_and_splits_it():
    def share(pieces):
        return [placed(quantity=pieces) | {"order_cost": 25}]

    jobs = job("1", kits=40, orders=share(40)), job("2", kits=60, due=70, orders=share(60))
    desk = imported(new_desk(*jobs, today=later(20)), row("7", "1", 70), row("7", "2", 30, day=28))
    assert whole_lines(desk) == [("7", "A", 70, 0), ("7", "A", 30, 0)]
    desk = imported(desk, row("7", "1", 70, 70), row("7", "2", 30, day=28))
    assert lines(desk) == {
        "1": [("7", "A", 40, 40)],
        "2": [("7", "A", 30, 30), ("7", "A", 30, 0)],
    }


def test_only_as_many_unknown_lines_are_taken_as_the_job_needs():
    after = imported(desk_with(), *(row(n, quantity=30) for n in "123"), row("4", name="Z"))
    assert [number for number, *_ in whole_lines(after)] == ["1", "2"]


def test_the_line_that_fits_is_taken_under_the_jobs_name_for_its_supplier():
    rows = [f"{n},1,MAKER OF A INC,A,{TODAY},{n},{later(14)},0,Open" for n in (5000, 50)]
    (order,) = imported(desk_with(), *rows).book.orders.values()
    assert (order.number, order.supplier) == ("50", "Maker of A")


def test_a_report_takes_a_receipt_back_only_with_consent_and_a_cancelled_line_closes():
    desk, stale = desk_with(placed(number="1", line="1", receipts=came(30, 18))), row(received=10)
    assert reasons_to_ask(desk, stale) == ["the file has 10 received, and you have 30"]
    assert book(imported(desk, stale, trusting=True))[0].received == 10
    (line,) = book(imported(desk, row(received=10, status="Cancelled")))
    assert (line.received, line.closed) == (30, True)


@pytest.mark.parametrize("here", [{"closed": True}, {"receipts": came(50, 18)}])
def test_a_line_that_is_open_in_the_erp_but_not_here_is_shown(here):
    desk = desk_with(placed(number="1", line="1", **here))
    for rows, heading in (([row()], HEADING), ([f"1,1,A,50,{later(14)}"], OPEN_ONLY)):
        assert len(reasons_to_ask(desk, *rows, heading=heading)) == 1
        assert book(imported(desk, *rows, heading=heading))[0].still_due == 0
        assert book(imported(desk, *rows, heading=heading, trusting=True))[0].still_due == 50


@pytest.mark.parametrize(
    ("open_pieces", "expected"),
    [([20], [(100, 80)]), ([60, 40], [(60, 0), (40, 0)]), ([30, 40], [(60, 30), (40, 0)])],
)
def test_a_report_of_only_what_is_open_is_compared_by_the_orders_total(open_pieces, expected):
    desk = desk_with(placed(number="1", quantity=100), kits=100)
    rows = [f"1,{n + 1},A,{pieces},{later(14 + 7 * n)}" for n, pieces in enumerate(open_pieces)]
    assert [line[2:] for line in whole_lines(imported(desk, *rows, heading=OPEN_ONLY))] == expected


def test_what_has_come_stays_when_the_erp_splits_it_off_and_lists_only_the_rest():
    desk = desk_with(placed(number="1", quantity=100, receipts=came(60, 14)), kits=100)
    after = imported(desk, row(line="2", quantity=40))
    assert whole_lines(after) == [("1", "A", 40, 0), ("1", "A", 60, 60)]
    unseen = desk_with(placed(number="1", quantity=100), kits=100)
    assert reasons_to_ask(unseen, row(line="2", quantity=40)) == [
        "the file has only 40 of the 100, and may lack a line"
    ]


def test_a_release_is_known_by_its_date_and_one_that_has_dropped_out_is_named():
    own = [{"part": "A", "quantity": 25, "line": "1", "promised_on": later(n)} for n in (14, 28)]
    desk, moved = desk_with(placed(number="1") | {"lines": own}), row(quantity=25, day=35)
    promises = {line.promised_on: line.latest_promise for line in book(imported(desk, moved))}
    assert promises == {later(14): None, later(28): later(35)}
    assert reasons_to_ask(desk, moved) == ["it is open here, but not in the file"]


RECEIPTS = "PO,Line,Part,Order date,Quantity,Receipt date,Received qty,Rejected qty\n"


@pytest.mark.parametrize(
    ("rows", "rejected"),
    [
        ([f"{later(14)},50,50"], 50),
        ([f"{later(14)},50,", f"{later(16)},-30,"], 30),
        ([f"{later(14)},20,5", f"{later(16)},30,5"], 10),
    ],
)
@pytest.mark.parametrize("known", [[], came(50, 14)])
def test_rejected_and_returned_pieces_are_due_again(rows, rejected, known):
    desk = desk_with(placed(number="1", receipts=known))
    rows = [f"1,1,A,{TODAY},50,{each}" for each in rows]
    (difference,) = compare(desk, report(*rows, heading=RECEIPTS)).differences
    assert f"{rejected} rejected or returned" in difference_in_words(desk, difference)
    after = imported(desk, *rows, heading=RECEIPTS)
    assert [(x.received, x.rejected, x.still_due) for x in book(after)] == [
        (50, rejected, rejected)
    ]
    assert not after.plan("J").complete


def test_a_report_that_does_not_know_of_a_rejection_invents_no_replacement():
    desk = desk_with(placed(number="1", line="1", receipts=came(50, 14), promised_on=later(14)))
    desk = with_book_lines(desk, rejection(book(desk)[0], 30, later(15), later(40)))
    assert "may still count those that you rejected" in reasons_to_ask(desk, row(received=50))[0]
    assert book(imported(desk, row(received=50))) == book(desk)
    assert book(imported(desk, row(received=20))) == book(desk)


def test_a_date_after_today_is_questioned_and_changes_nothing():
    found = report(f"1,1,A,{TODAY},50,{later(400)},50,", heading=RECEIPTS)
    assert "after today, so it is probably mistyped (row 2)" in found.warnings[0]
    assert book(desks.imported(desk_with(placed(number="1")), found))[0].received == 0


@pytest.mark.parametrize(("delivered", "came_on"), [(50, [later(16)]), (20, [])])
def test_the_history_shows_that_a_line_which_left_the_report_has_come(delivered, came_on):
    desk = desk_with(placed(number="1"), placed(number="2"), kits=100)
    text = "PO,Supplier,Part,Quantity,Order date,Receipt date\n"
    text += f"001,X,A,{delivered},{TODAY},{later(16)}"
    desk = desk.with_settings(history=StoredHistory(read_history(text.encode())))
    gone, listed = book(imported(desk, row("2")))
    assert ([each.on for each in gone.receipts], listed.received) == (came_on, 0)
    assert len(reasons_to_ask(desk, row("2"))) == 1 - len(came_on)


@pytest.mark.parametrize("days", [[40], [30, 40]])
def test_a_report_does_not_bring_back_a_promise_that_the_buyer_has_replaced(days):
    desk = desk_with(placed(number="1", line="1", promised_on=later(14)))
    for day in days:
        desk = with_book_lines(desk, {book(desk)[0].id: {"latest_promise": later(day)}})
    for stale in [14, *days[:-1]]:
        assert reasons_to_ask(desk, row(day=stale)) == ["you have a newer promise than the file"]
        assert book(imported(desk, row(day=stale)))[0].promise == later(40)
    assert book(imported(desk, row(day=35)))[0].promise == later(35)


def test_nor_pieces_that_were_credited():
    desk = desk_with(placed(number="1", line="1", receipts=came(30, 14), promised_on=later(14)))
    desk = with_book_lines(desk, rejection(book(desk)[0], 20, later(15), None))
    assert book(imported(desk, row(received=30))) == book(desk)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (f"{row(received=500)},40", "500 received, which is far more than the 50 ordered"),
        (f"{row()},4000", "its price is far from your 40"),
        (f"{row(name='Washer', quantity=900)},40", "900 Washer on this line"),
        (f"{row(day=-351)},40", "the date Sun 15 Mar 2026, long before you ordered on Mon 1 Mar"),
        (f"{row(day=16_450)},40", "promise, Mon 14 Mar 2072, is over three years away"),
    ],
)
def test_a_likely_slip_is_not_taken_without_asking(cells, words):
    desk, heading = desk_with(placed(number="1", line="1")), f"{HEADING[:-1]},Unit price\n"
    (reason,) = reasons_to_ask(desk, cells, heading=heading)
    assert words in reason
    assert imported(desk, cells, heading=heading).book == desk.book


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (f"{row(received=50)},60", "order 1, line 1 (A) has more rejected or returned than"),
        (f"{row('3', received=5)},60", "order 3, line 1 (A) has more rejected or returned than"),
        (f"{row(name='Z').replace('Maker of A', 'Bolt')},0", "order 1, line 1 (Z) is from Bolt"),
    ],
)
def test_a_row_that_cannot_be_right_is_named_and_the_others_are_taken(cells, words):
    desk = desk_with(placed(number="1", line="1"), placed(number="2"), kits=150)
    rows, heading = (cells, f"{row('2', received=10)},0"), f"{HEADING[:-1]},Rejected qty\n"
    (fault,) = compare(desk, report(*rows, heading=heading)).faults
    assert words in fault
    after = imported(desk, *rows, heading=heading)
    assert whole_lines(after) == [("1", "A", 50, 0), ("2", "A", 50, 10)]


@pytest.mark.parametrize("orders", [[], [placed(number="1", line="1")]])
def test_a_repeated_row_counts_once(orders):
    desk, rows = desk_with(*orders), [row(received=20)] * 2
    assert whole_lines(imported(desk, *rows)) == [("1", "A", 50, 20)]
    assert compare(desk, report(*rows)).notes == [
        "Row 3 repeats order 1, line 1 (A), and is left out."
    ]


def test_the_history_of_a_rejected_lot_does_not_deliver_its_replacement():
    own = [
        {"part": "A", "quantity": 50, "line": "1", "receipts": came(50, 14)},
        {"part": "B", "quantity": 50, "line": "2"},
    ]
    desk = desk_with(placed(number="1") | {"lines": own}, parts=[part(), part("B")])
    desk = with_book_lines(desk, rejection(book(desk)[0], 30, later(15), later(40)))
    text = "PO,Line,Supplier,Part,Quantity,Order date,Receipt date\n"
    text += "".join(f"1,{at},X,{x},50,{TODAY},{later(14)}\n" for at, x in enumerate("AB", 1))
    desk = desk.with_settings(history=StoredHistory(read_history(text.encode())))
    assert [line.still_due for line in book(imported(desk, row("9", name="Z")))] == [30, 0]


@pytest.mark.parametrize("orders", [[], [placed(number="1", line="1")]])
def test_a_promise_years_away_is_in_question_until_it_is_accepted(orders):
    desk, far = desk_with(*orders), row(day=16_450)
    assert imported(desk, far).book == desk.book
    differences = compare(desk, report(far)).differences
    assert "2072" in differences[-1].reason_to_ask
    accepted = with_differences(desk, differences)
    assert book(accepted)[0].promise == later(16_450)
    assert compare(accepted, report(far)).differences == []
    assert reasons_to_ask(desk, row(day=700)) == []


def dated(days, **cells):
    return row(**cells).replace(str(TODAY), str(later(days)))


def order_date(desk):
    (order,) = desk.book.orders.values()
    return order.ordered_on


@pytest.mark.parametrize(
    ("days", "words", "in_question"),
    [
        (-3, "ordered on Fri 26 Feb 2027", False),
        (2, "ordered on Wed 3 Mar 2027", False),
        (10, "ordered on Thu 11 Mar 2027", True),
        (-365, "ordered on Sun 1 Mar 2026", True),
    ],
)
def test_an_order_date_that_the_erp_has_changed_is_a_difference(days, words, in_question):
    desk = desk_with(placed(number="1", line="1", promised_on=later(14)))
    (difference,) = compare(desk, report(dated(days))).differences
    assert (difference.title, difference_in_words(desk, difference)) == ("order 1", words)
    assert bool(difference.reason_to_ask) == in_question
    assert order_date(imported(desk, dated(days))) == later(0 if in_question else days)
    after = imported(desk, dated(days, received=20), trusting=True)
    assert (order_date(after), book(after)[0].received) == (later(days), 20)


def test_an_order_has_the_earliest_date_of_its_lines_even_if_the_report_lacks_that_line():
    own = [{"part": "A", "quantity": 25, "line": n, "promised_on": later(14)} for n in "12"]
    desk, added = desk_with(placed(number="1") | {"lines": own}), dated(4, line="2", quantity=25)
    whole = compare(desk, report(dated(0, quantity=25), added))
    assert (whole.differences, whole.notes) == ([], [])
    assert order_date(imported(desk, added, trusting=True)) == TODAY
    assert "later order date for order 1 (Fri 5 Mar 2027)" in compare(desk, report(added)).notes[0]


def test_an_order_is_not_dated_after_its_own_receipt():
    desk = desk_with(placed(number="1", line="1", promised_on=later(14), receipts=came(20, 2)))
    found = compare(desk, report(dated(5, received=20)))
    assert found.differences == []
    assert "Yours is kept" in found.notes[0]
