from datetime import timedelta

import pytest

from planner import wording
from planner.ui import session
from tests.pages.reading import button, edit_table, figure, labelled, texts
from tests.projects import EVERY_DAY, TODAY, part, placed, project, table

ERRATIC = table({14: 0.6, 24: 0.2, 44: 0.2})


def due_in(days, *parts, **order):
    return project(*parts, calendar=EVERY_DAY, due_date=TODAY + timedelta(days), **order)


def overdue(open_page):
    order = placed(number="4501", on=TODAY - timedelta(20))
    return open_page("track", due_in(10, part("A", lead_time=ERRATIC), orders=[order]))


def row(app):
    return app.dataframe[-1].value.iloc[0]


def choose_first_order(app):
    first = next(iter(app.session_state["browser tab"].desk.book.orders))
    labelled(app.selectbox, "Show").set_value(first).run()


def test_todays_order_is_placed_from_the_list(open_page):
    app = open_page("track", due_in(14, part("A"), part("B", quoted_days=3)))
    assert "Place 1 order today." in texts(app.markdown)
    app.session_state["step in job 1 order a 0 of 1"] = True
    button(app.run(), "Mark as placed").click()
    app.session_state["step in job 1 order a 0 of 1"] = True
    app.run()
    assert (row(app)["Part"], row(app)["Still due"]) == ("A", 50)


def test_an_overdue_order_is_chased_and_its_receipts_settle_it(open_page):
    app = overdue(open_page)
    assert "1 order line is overdue" in texts(app.markdown)
    assert (figure(app, "On-time chance"), row(app)["Days overdue"]) == ("50%", 6)
    assert "to gain" in texts(app.markdown)
    assert "50 still due" in texts(app.code)
    edit_table(app, {0: {"Received": "30"}})
    assert (figure(app, "On-time chance"), row(app)["Still due"]) == ("50%", 20)
    edit_table(app, {0: {"Received": "53"}})
    assert (figure(app, "On-time chance"), row(app)["Still due"]) == ("100%", 0)
    receipts = app.project().purchase_orders[0].lines[0].receipts
    assert [each.quantity for each in receipts] == [30, 23]


def test_a_new_promise_keeps_the_first_and_a_cancellation_brings_a_new_order(open_page):
    app, promise = overdue(open_page), TODAY + timedelta(3)
    edit_table(app, {0: {"Latest promise": f"{promise}T00:00:00"}})
    assert row(app)["First promise"].date() == TODAY - timedelta(6)
    assert row(app)["Latest promise"].date() == promise
    edit_table(app, {0: {"Latest promise": f"{promise}T00:00:00", "Closed": True}})
    assert "Place 1 order today." in texts(app.markdown)


def test_a_bad_entry_names_its_order_and_line_and_the_rest_is_saved(open_page):
    app = overdue(open_page)
    app.date_input(key=f"receipt day {TODAY}").set_value(TODAY - timedelta(30)).run()
    edit_table(app, {0: {"Received": "5", "Ordered": "-1", "Note": "Called them"}})
    assert "order 4501, line 1 (A) is received on" in texts(app.error)
    assert "order 4501, line 1 (A): quantity must be 0 or more" in texts(app.error)
    (line,) = app.project().purchase_orders[0].lines
    assert (line.quantity, line.received, line.note) == (50, 0, "Called them")


def test_receipts_are_recorded_while_the_job_cannot_be_planned(open_page):
    app = open_page(
        "track", due_in(30, part(), part("B", unit_cost=None), orders=[placed(on=TODAY)])
    )
    assert "a unit cost for B" in texts(app.info)
    edit_table(app, {0: {"Received": "30"}})
    assert row(app)["Still due"] == 20


def test_a_whole_order_is_received_in_one_step(open_page):
    app = overdue(open_page)
    choose_first_order(app)
    button(app, "All has come").click().run()
    assert "The kit is complete" in texts(app.markdown)


def test_of_two_orders_with_one_name_the_chosen_one_is_received(open_page):
    orders = [{**placed(name, on=TODAY), "supplier": "Acme"} for name in "AB"]
    app = open_page("track", due_in(30, part("A"), part("B"), orders=orders))
    choose_first_order(app)
    button(app, "All has come").click().run()
    assert [order.lines[0].received for order in app.project().purchase_orders] == [50, 0]


def test_a_tab_left_open_overnight_dates_receipts_by_the_new_day(open_page, monkeypatch):
    app = overdue(open_page)
    choose_first_order(app)
    monkeypatch.setattr(session, "today", lambda: TODAY + timedelta(1))
    button(app, "All has come").click().run()
    assert app.project().purchase_orders[0].lines[0].receipts[0].on == TODAY + timedelta(1)


def test_far_more_than_was_ordered_is_recorded_only_once_it_is_confirmed(open_page):
    app = overdue(open_page)
    edit_table(app, {0: {"Received": "500"}})
    assert "Have 500 A really come, against 50 ordered?" in texts(app.warning)
    assert app.project().purchase_orders[0].lines[0].received == 0
    button(app, "Yes, record them").click().run()
    assert (row(app)["Received"], texts(app.warning), texts(app.error)) == ("500", "", "")


def test_pieces_are_rejected_in_one_step_and_the_plan_follows(open_page):
    app = overdue(open_page)
    choose_first_order(app)
    button(app, "All has come").click().run()
    labelled(app.text_input, "Pieces that cannot be used").set_value("80")
    labelled(app.radio, "They").set_value("Are credited")
    button(app, "Record it").click().run()
    assert "order 4501, line 1 (A) has 80 rejected, but only 50 received" in texts(app.error)
    labelled(app.text_input, "Pieces that cannot be used").set_value("30")
    button(app, "Record it").click().run()
    assert (row(app)["Rejected"], "Place 1 order today." in texts(app.markdown)) == ("30", True)


def test_an_order_is_entered_by_hand(open_page):
    app = open_page("track", due_in(30, part("A")))
    next(each for each in app.text_input if each.label == "Pieces").set_value("1,200")
    button(app, "Add this line").click().run()
    assert "from 1,200 to 50" in texts(app.markdown)
    button(app, "Mark as agreed").click().run()
    assert app.project().purchase_orders[0].lines[0].quantity == 50


def test_an_export_updates_the_orders_once(open_page):
    ordered, received = TODAY - timedelta(20), TODAY - timedelta(2)
    export = (
        "PO,Line,Supplier,Part,Quantity,Order date,Promised date,Received qty,Received date\n"
        f"4501,10,Maker of A,A,50,{ordered},{TODAY},30,{received}\n"
        f"4502,10,Maker of Z,Z,3,{ordered},{TODAY},,\n"
    )
    app = overdue(open_page)
    app.file_uploader[0].set_value(("orders.csv", export.encode(), "text/csv")).run()
    button(app, "Use this report").click().run()
    assert "30 of 50 received" in app.dataframe[-1].value["What is new"][0]
    button(app, "Update 1 line").click().run()
    assert row(app)["Still due"] == 20
    app.file_uploader[0].set_value(("orders.csv", export.encode(), "text/csv")).run()
    button(app, "Use this report").click().run()
    assert "nothing new" in texts(app.info)


def test_improve_answers_each_question(open_page):
    demand = {"kind": "poisson", "mean": 50}
    made = project(part("A", lead_time=ERRATIC), due_date=TODAY + timedelta(90), demand=demand)
    app = open_page("improve", made)
    for question, answer in {
        "Steadier suppliers": "Late deliveries from Maker of A are expected to cost $",
        "Another source": "Choose a part and another supplier",
        "What date can I promise?": "with a 95% chance",
        "A firm quantity": "fix the quantity now is worth $",
    }.items():
        app.session_state["question"] = question
        assert answer in texts(app.run().markdown)


@pytest.mark.parametrize("page", ["plan", "order", "track"])
@pytest.mark.parametrize("fixed", [40, 60])
def test_a_fixed_quantity_that_is_not_the_customers_is_freed_in_one_click(open_page, page, fixed):
    app = open_page(page, due_in(60, build_quantity=fixed))
    assert f"at {fixed} kits, but the customer has ordered 50." in texts(app.warning)
    button(app, "Let the plan choose").click().run()
    assert app.project().order.build_quantity is None
    assert not app.warning


def test_pins_that_the_due_date_has_left_behind_are_shown_and_hide_no_earlier_date(open_page):
    pinned = part(pinned_date=TODAY + timedelta(20))
    app = open_page("improve", due_in(120, pinned))
    app.session_state["question"] = "What date can I promise?"
    assert f"You can promise {wording.day(TODAY + timedelta(14))}" in texts(app.run().markdown)
    app = open_page("plan", due_in(120, pinned, build_quantity=50))
    assert "Pinning the order date of A costs" in texts(app.info)
    button(app, "Unpin").click().run()
    assert app.project().components[0].pinned_date is None
