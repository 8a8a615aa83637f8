import pytest

from planner.advice.winning import won
from planner.desk.morning import morning_of
from planner.desk.sharing import with_edit
from planner.errors import InputError
from planner.project.edit import changed
from tests.advice.test_quote import quote_of
from tests.desk.desks import job, new_desk, to_order
from tests.projects import TODAY, part, placed


def asked(name, *parts, **order):
    """With an earlier date than a live job's, so that it would be served first."""
    return changed(job(name, *parts, due=20, **order), status="quote", quote={"quantities": [50]})


def on_hand(desk, name):
    return [each.on_hand for each in desk.project(name).components]


def test_a_quote_sees_only_the_free_stock_and_holds_none():
    desk = new_desk(job("Live"), asked("One", part(), part()), asked("Two"), stock={"A": 80})
    assert to_order(desk) == {"Live": [0]}
    assert (on_hand(desk, "One"), on_hand(desk, "Two")) == ([30, 0], [30])
    assert desk.quotes == ["One", "Two"]


def test_a_quote_is_not_in_the_morning_and_takes_no_spares():
    desk = new_desk(job("Live", orders=[placed(quantity=500)]), job("Other", part("B")))
    desk = new_desk(*map(desk.project, desk.live), asked("Asked", part(), part("B")))
    morning = morning_of(desk, {})
    assert (set(morning.jobs), morning.joint) == ({"Live", "Other"}, [])
    assert not desk.project("Asked").purchase_orders


def test_winning_takes_the_free_stock_and_leaves_the_list_as_it_was():
    desk = new_desk(job("Live"), asked("One"), asked("Two"), stock={"A": 100})
    shown = desk.project("One")
    desk = with_edit(desk, "One", won(shown, quote_of(shown).ways[0], TODAY))
    assert to_order(desk) == {"One": [0], "Live": [0]}
    assert (on_hand(desk, "Two"), desk.jobs["One"].project.components[0].on_hand) == ([0], 0)


def test_a_job_with_orders_cannot_be_a_quote():
    with pytest.raises(InputError, match="orders nothing"):
        asked("Asked", orders=[placed()])
