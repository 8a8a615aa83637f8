from datetime import date, timedelta

from tests.pages.reading import button, edit_table, figure, texts
from tests.projects import EVERY_DAY, part, project, table

TODAY = date.today()
ERRATIC = table({14: 0.6, 24: 0.2, 44: 0.2})


def due_in(days, *parts):
    return project(*parts, calendar=EVERY_DAY, due_date=TODAY + timedelta(days))


def test_placing_todays_orders_fixes_the_quantity(open_page):
    app = open_page("track", due_in(14, part("A"), part("B", quoted_days=3)))
    assert "Order 1 part today." in texts(app.markdown)
    button(app, "Mark the 1 part due now").click().run()
    assert [each.ordered_on for each in app.project().components] == [TODAY, None]
    assert app.project().order.ordered_kits == 50


def test_an_overdue_order_is_listed_and_a_receipt_settles_it(open_page):
    overdue = part("A", lead_time=ERRATIC, ordered_on=TODAY - timedelta(20))
    app = open_page("track", due_in(10, overdue))
    assert "1 order is overdue" in texts(app.markdown)
    assert figure(app, "On-time chance") == "50%"
    assert "Getting A 7 days sooner is worth up to $" in texts(app.markdown)
    edit_table(app, {0: {"received_on": f"{TODAY}T00:00:00"}})
    assert figure(app, "On-time chance") == "100%"


def test_a_receipt_before_its_order_is_refused(open_page):
    app = open_page("track", due_in(10, part("A")))
    ordered = {"ordered_on": str(TODAY - timedelta(5))}
    edit_table(app, {0: ordered})
    edit_table(app, {0: ordered | {"received_on": str(TODAY - timedelta(9))}})
    assert "before it was ordered" in texts(app.error)
    saved = app.project().components[0]
    assert (saved.ordered_on, saved.received_on) == (TODAY - timedelta(5), None)


def test_the_table_follows_a_smaller_first_order(open_page):
    app = open_page("track", due_in(30, part("A"), part("B")))
    edit_table(app, {0: {"ordered_on": str(TODAY), "ordered_quantity": 30}})
    assert app.dataframe[-1].value["ordered_quantity"].tolist() == [30, 30]
    assert "The orders placed for A cover only 30 kits, not 50" in texts(app.warning)


def test_an_export_updates_the_parts_that_it_names(open_page):
    ordered, received = TODAY - timedelta(12), TODAY - timedelta(2)
    export = (
        "Supplier,Part,Quantity,Order date,Promised date,Received date\n"
        f"Maker of A,A,50,{ordered},{TODAY},{received}\n"
        f"Maker of B,B,3,{ordered},{TODAY},{received}\n"
    )
    app = open_page("track", due_in(30, part("A"), part("B")))
    app.file_uploader[0].set_value(("orders.csv", export.encode(), "text/csv")).run()
    button(app, "Use these orders").click().run()
    assert "The lines for B are for fewer pieces" in texts(app.warning)
    button(app, "Update 1 part").click().run()
    assert [each.received_on for each in app.project().components] == [received, None]


def test_improve_answers_each_question(open_page):
    demand = {"kind": "poisson", "mean": 50}
    made = project(part("A", lead_time=ERRATIC), due_date=TODAY + timedelta(90), demand=demand)
    app = open_page("improve", made)
    for question, answer in {
        "Steadier suppliers": "Maker of A: unreliable lead times cost $",
        "Another source": "Choose a part and another supplier",
        "What date can I promise?": "with a 95% chance",
        "A firm quantity": "fix the quantity now is worth $",
    }.items():
        app.session_state["question"] = question
        assert answer in texts(app.run().markdown)
