import pytest

from planner.desk.jobs import OpenOrders, as_uploaded, closed, downloaded, reopened, with_job
from planner.desk.morning import morning_of
from planner.desk.orders import all_received, rejection, with_book_lines, with_heading
from planner.desk.sharing import with_edit, with_shares
from planner.errors import InputError
from planner.planning import make_plan
from planner.project.edit import changed, with_order
from planner.project.ordering import with_parts
from planner.report.result import plan_document
from planner.storage.file import parse_project, project_json
from tests.desk.desks import job, lines, new_desk, on_a_desk, to_order, whole_lines
from tests.planning.random_jobs import random_job
from tests.projects import TODAY, came, later, part, placed

CHIP = part(min_order=1000, pack_size=1000)


def reel(**line):
    return job("First", CHIP, kits=250, orders=[placed(quantity=1000, number="1", **line)])


def only_line(desk):
    ((_, line),) = desk.book.lines()
    return line


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_a_job_plans_the_same_from_the_book_as_from_its_own_orders(seed):
    made = random_job(seed, 6)
    plans = (make_plan(each, TODAY) for each in (made, on_a_desk(made)))
    assert plan_document(next(plans)) == plan_document(next(plans))


@pytest.mark.parametrize(
    ("rest", "line", "spares"),
    [
        (OpenOrders.RECEIVED, (1000, 200), 550),
        (OpenOrders.KEPT, (1000, 0), 750),
        (OpenOrders.CANCELLED, (800, 0), 550),
    ],
)
def test_closing_also_asks_about_the_spares_that_a_job_was_waiting_for(rest, line, spares):
    desk = closed(new_desk(reel(), job("Second", CHIP, kits=200, due=90)), "Second", rest)
    assert whole_lines(desk) == [("1", "A", *line)]
    (portion,) = desk.portions("First")
    assert (portion.here, portion.spare) == (0, spares)


@pytest.mark.parametrize("receipts", [[], came(1000, 0)])
def test_spares_go_to_the_next_job_with_their_cost_whether_they_have_come_or_not(receipts):
    desk = new_desk(reel(receipts=receipts), job("Second", CHIP, kits=200, due=90))
    assert to_order(desk) == {"First": [0], "Second": [0]}
    spent = [desk.plan(name).breakdown["Parts bought"] for name in ("First", "Second")]
    assert spent == [-800 * 40, -200 * 40]
    for apart in ("First", "Second"):
        assert to_order(with_shares(desk, apart, []))["Second"] == [1000]


def test_a_job_keeps_all_that_its_customer_may_still_take():
    wide = with_order(
        reel(), demand={"kind": "table", "quantities": [250, 900], "chances": [0.9, 0.1]}
    )
    assert lines(new_desk(wide, job("Second", kits=200, due=90)))["Second"] == [("1", "A", 100, 0)]


def test_spares_that_come_too_late_are_not_waited_for():
    desk = new_desk(reel(promised_on=later(50)), job("Second", kits=200, due=30))
    assert to_order(desk)["Second"] == [200]


def joint(**line):
    def share(name, kits, due):
        order = placed(quantity=kits, number="7", **line)
        return job(name, kits=kits, due=due, orders=[order])

    return new_desk(share("Pumps", 40, 20), share("Fans", 60, 25))


def test_a_shared_line_is_received_once_and_serves_the_earlier_job_first():
    desk = joint()
    some = with_book_lines(desk, {only_line(desk).id: {"receipts": came(50, 0)}})
    assert lines(some) == {"Pumps": [("7", "A", 40, 40)], "Fans": [("7", "A", 60, 10)]}
    everything = with_book_lines(some, all_received([only_line(some)], TODAY))
    assert all(everything.plan(name).complete for name in everything.live)


def test_downloaded_shares_plan_the_same_alone_and_are_joined_again():
    desk = joint(promised_on=later(14))
    desk = with_heading(desk, next(iter(desk.book.orders)), number="")
    desk = with_book_lines(desk, {only_line(desk).id: {"receipts": came(50, 0)}})
    files = [parse_project(project_json(downloaded(desk, name))) for name in ("Fans", "Pumps")]
    for each in files:
        assert plan_document(make_plan(each, TODAY)) == plan_document(desk.plan(each.name))
    again = new_desk(*files)
    assert (whole_lines(again), lines(again)) == (whole_lines(desk), lines(desk))


def test_a_file_of_a_job_that_is_on_the_desk_opens_as_a_copy_that_holds_nothing():
    desk = joint()
    stored, (warning,) = as_uploaded(desk, downloaded(desk, "Fans"))
    after = with_job(desk, "again", stored)
    assert "is one of your jobs already" in warning
    assert (after.book, after.live) == (desk.book, desk.live)
    assert after.project("again").purchase_orders[0].lines[0].quantity == 60


def test_one_number_cannot_be_two_suppliers_orders():
    desk = new_desk(job("1", orders=[placed(number="007")]), job("2", part("B")))
    other = changed(desk.project("2"), purchase_orders=[placed("B", number="7")])
    with pytest.raises(
        InputError, match="order 007 is from Maker of A, so an order from Maker of B"
    ):
        with_edit(desk, "2", other)
    (warning,) = as_uploaded(desk, changed(other, name="3"))[1]
    assert (
        "Order 7 is from Maker of B in this file and from Maker of A in your order book" in warning
    )


def test_a_renamed_part_keeps_its_share_and_the_other_job_keeps_its_name():
    desk = joint()
    fans = desk.project("Fans")
    after = with_edit(desk, "Fans", with_parts(fans, [changed(fans.components[0], part="A2")]))
    assert lines(after) == {"Pumps": [("7", "A", 40, 0)], "Fans": [("7", "A2", 60, 0)]}


@pytest.mark.parametrize(
    ("rest", "line", "next_job_orders"),
    [
        (OpenOrders.RECEIVED, (70, 0), 30),
        (OpenOrders.KEPT, (0, 70), 0),
        (OpenOrders.CANCELLED, (0, 0), 50),
    ],
)
def test_a_closed_jobs_open_order_has_come_is_kept_or_is_cancelled(rest, line, next_job_orders):
    desk = new_desk(job("1", orders=[placed(quantity=70)]), job("2", due=90))
    after = closed(desk, "1", rest)
    assert (only_line(after).received, only_line(after).still_due) == line
    assert to_order(after) == {"2": [next_job_orders]}
    assert lines(reopened(after, "1"))["1"][0][3] == line[0] * 50 / 70


def test_spares_that_shipped_with_another_job_are_gone_until_that_is_reopened():
    desk = new_desk(
        reel(receipts=came(1000, 0)), job("2", kits=700, due=70), job("3", kits=90, due=90)
    )
    assert to_order(desk)["3"] == to_order(closed(desk, "2"))["3"] == [40]
    assert reopened(closed(desk, "2"), "2").book == desk.book


def delivered():
    return new_desk(job("1", orders=[placed(number="7", on=later(-14), receipts=came(50, -1))]))


def test_rejected_pieces_are_awaited_until_their_new_promise_or_bought_again():
    desk = delivered()
    replaced = with_book_lines(desk, rejection(only_line(desk), 30, TODAY, later(70)))
    assert morning_of(replaced, {}).standings["1"].buildable == 20
    assert (to_order(replaced)["1"], replaced.plan("1").ship_date(0.5)) == ([0], later(70))
    credited = with_book_lines(desk, rejection(only_line(desk), 30, TODAY, None))
    assert to_order(credited)["1"] == [30]
    assert credited.plan("1").breakdown["Parts bought"] == -50 * 40


def test_a_credit_cancels_nothing_that_is_still_due():
    desk = new_desk(job("1", orders=[placed(on=later(-14), receipts=came(20, -1))]))
    after = with_book_lines(desk, rejection(only_line(desk), 5, TODAY, None))
    assert (only_line(after).still_due, to_order(after)["1"]) == (30, [5])


@pytest.mark.parametrize(
    ("pieces", "day", "fault"),
    [(51, 0, "has 51 rejected, but only 50 received"), (5, -2, "before they were received")],
)
def test_an_impossible_rejection_names_its_order_and_line(pieces, day, fault):
    desk = delivered()
    with pytest.raises(InputError, match=rf"order 7, line 1 \(A\) .*{fault}"):
        with_book_lines(desk, rejection(only_line(desk), pieces, later(day), None))
