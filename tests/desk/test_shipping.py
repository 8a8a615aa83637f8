import pytest

from planner import InputError
from planner.desk.borrowing import best_swap
from planner.desk.jobs import downloaded
from planner.desk.shipping import shipped
from planner.planning import make_plan
from planner.project.schedule import schedule_of
from tests.desk.desks import job, lines, new_desk, to_order
from tests.projects import TODAY, came, later, part, placed


def blanket(*parts, **order):
    releases = [{"due_date": later(5), "quantity": 20}, {"due_date": later(30), "quantity": 10}]
    return job("Fans", *parts, releases=releases, **order)


def test_shipping_a_release_takes_it_and_its_pieces_off_the_job():
    order = placed(
        quantity=30, on=later(-20), number="1", receipts=came(25, -2), latest_promise=later(20)
    )
    desk = new_desk(
        blanket(part(), part("B"), orders=[order]), job("Pumps", part("B")), stock={"B": 70}
    )
    after = shipped(desk, "Fans", 20, "gone")
    assert schedule_of(after.project("Fans").order) == [(later(30), 10), (later(58), 20)]
    assert lines(after)["Fans"] == [("1", "A", 10, 5)]
    assert after.settings.stock.pieces("B") == 50
    assert to_order(after) == to_order(desk) == {"Fans": [20, 0], "Pumps": [30]}
    assert (
        make_plan(downloaded(after, "Fans"), TODAY).expected_profit
        == after.plan("Fans").expected_profit
    )


def test_part_of_a_release_can_ship_and_the_pieces_for_setting_up_go_with_its_last():
    desk = new_desk(blanket(part(extra_pieces=2)), stock={"A": 56})
    some = shipped(desk, "Fans", 15, "first")
    assert schedule_of(some.project("Fans").order)[0] == (later(5), 5)
    rest = shipped(some, "Fans", 5, "second")
    assert [each.settings.stock.pieces("A") for each in (some, rest)] == [41, 34]
    assert to_order(some) == to_order(rest) == {"Fans": [0]}


@pytest.mark.parametrize(
    "demand",
    [
        {"kind": "poisson", "mean": 60},
        {"kind": "normal", "mean": 60, "sd": 5},
        {"kind": "three_point", "lowest": 40, "likely": 60, "highest": 70},
    ],
)
def test_what_is_left_of_an_uncertain_order_is_as_uncertain(demand):
    desk = new_desk(blanket(part(on_hand=20), demand=demand))
    before, after = (x.plan("Fans") for x in (desk, shipped(desk, "Fans", 20, "gone")))
    assert after.quantity == before.quantity - 20
    assert after.inputs.demand.mean == pytest.approx(before.inputs.demand.mean - 20, abs=1e-3)


@pytest.mark.parametrize(
    ("units", "words"), [(20, "too little of A"), (21, "only 20 units"), (0, "from 1")]
)
def test_what_cannot_have_shipped_is_refused(units, words):
    with pytest.raises(InputError, match=words):
        shipped(new_desk(blanket(), stock={"A": 19}), "Fans", units, "gone")


def test_a_late_job_can_swap_its_late_pieces_for_those_that_have_come_for_a_later_one():
    late = job(
        "Late", due=20, orders=[placed(number="1", latest_promise=later(40))], holding_rate=0
    )
    easy = job("Easy", due=60, orders=[placed(number="2", receipts=came(50, 0))], holding_rate=0)
    desk = new_desk(late, easy)
    swap, gain = best_swap(desk, "Late")
    after = swap.edit(desk)
    assert gain == -desk.plan("Late").breakdown["Late penalties"] > 0
    assert [after.plan(name).on_time_probability for name in after.live] == [1, 1]
    assert best_swap(after, "Late") is None
    assert (
        best_swap(new_desk(late, job("Easy", due=20, orders=easy.purchase_orders)), "Late") is None
    )
