from planner.desk.looks import look_at
from planner.report.moves import movement
from tests.projects import came, later, part, placed, plan_of


def moved(before, now):
    looks = (look_at(plan_of(part(), part("B"), orders=orders)) for orders in (before, now))
    return movement(*looks).partition(": ")[2]


def test_a_top_up_is_no_later_promise():
    first = placed(quantity=30)
    assert moved([first], [first, placed(quantity=20, promised_on=later(70))]) == "you ordered A."


def test_the_part_that_holds_up_the_kit_is_named_first():
    before = [placed(), placed("B", latest_promise=later(70))]
    now = [placed(latest_promise=later(20)), placed("B", receipts=came(50, 0))]
    assert moved(before, now) == "B arrived; A got a later promise."


def test_a_part_receipt_is_not_called_an_arrival():
    now = [placed(receipts=came(10, 0), latest_promise=later(70))]
    assert moved([placed()], now) == "A got a later promise; some of A arrived."
