from datetime import timedelta

import pytest

from planner.storage.store import Store, database_path
from tests.desk.desks import job
from tests.pages.reading import button, in_tab, texts
from tests.projects import EVERY_DAY, TODAY, part, placed


def due_in(name, days, *parts, **terms):
    return job(name, *parts, due_date=TODAY + timedelta(days), calendar=EVERY_DAY, **terms)


@pytest.fixture
def on_the_desk(open_page):
    def run(*jobs):
        for each in jobs[1:]:
            Store(database_path(), "local").create(each)
        app = open_page("projects", jobs[0])
        return button(app, "Share settings").click().run()

    return run


def goes_to(app):
    return app.dataframe[0].value[["In stock", "Goes to"]].values.tolist()


def type_stock(app, pieces, label):
    app.selectbox(key="stock part").set_value("A")
    app.text_input(key="stock pieces").set_value(pieces).run()
    next(each for each in app.button if each.label == label).click().run()


def test_a_job_that_cannot_be_planned_gives_its_reason_beside_the_others(on_the_desk):
    cancel = placed("Gone", on=TODAY, unit_cost=2)
    app = on_the_desk(due_in("*Draft*", 30, price=None), due_in("Fans", 14, orders=[cancel]))
    assert "The plan needs the selling price" in texts(app.markdown)
    assert "Today, place 1 order and cut or cancel 1 order." in texts(app.markdown)
    button(app, "Mark as agreed").click().run()
    assert "Today, place 1 order." in texts(app.markdown)
    button(app, "Undo the cut").click().run()
    assert "cancel 1 order" in texts(app.markdown)


def test_stock_is_typed_and_moved_to_where_it_earns_more(on_the_desk):
    app = on_the_desk(due_in("Waiting", 5, orders=[placed(on=TODAY)]), due_in("Later", 60))
    type_stock(in_tab(app, "Stock"), "fifty", "Set as the stock count")
    assert "Not saved" in texts(app.error)
    type_stock(app, "50", "Set as the stock count")
    assert goes_to(app) == [[50, "Later: 50"]]
    assert "Giving Waiting 50 A would earn $1,350 more" in texts(app.markdown)
    button(app, "Reserve them").click().run()
    assert goes_to(app) == [[50, "Waiting: 50 (50 reserved)"]]
    type_stock(app, "0", "Reserve")
    assert goes_to(app) == [[50, "Later: 50"]]


def test_received_pieces_are_counted_once_and_spares_go_to_the_next_job(on_the_desk):
    here = placed(quantity=60, on=TODAY, receipts=[{"on": TODAY, "quantity": 60}])
    app = in_tab(on_the_desk(due_in("Done", 5, orders=[here]), due_in("Later", 60)), "Stock")
    app.file_uploader[0].set_value(("s.csv", b"Part,On hand\nA,65\n", "text/csv")).run()
    button(app, "Use this stock").click().run()
    assert "Your jobs have received A" in texts(app.warning)
    button(app, "Yes, take them off").click().run()
    assert goes_to(app) == [[5, "Later: 5"]]
    assert app.dataframe[-1].value[["Bought for", "Goes to"]].values.tolist() == [
        ["Done", "Later: 10"]
    ]


def test_a_new_project_starts_with_the_desks_settings_and_can_leave_them(on_the_desk):
    app = on_the_desk(due_in("First", 30, part(), order_cost=77))
    button(app, "New job").click().run()
    assert (app.project().name, app.project().order.order_cost) == ("Untitled job", 77)
    in_tab(app.switch_page("pages/projects.py"), "Manage")
    next(box for box in app.checkbox if "costs" in box.label).uncheck().run()
    app.switch_page("pages/order.py").run().text_input(key="order_cost").set_value("5").run()
    assert app.project().order.order_cost == 5
    assert Store(database_path(), "local").snapshot().settings.content.costs.order_cost == 77


def test_receipts_that_the_stock_list_may_hold_are_pointed_out(on_the_desk):
    some = placed(on=TODAY, number="7", receipts=[{"on": TODAY, "quantity": 10}])
    app = on_the_desk(due_in("Waiting", 30, orders=[some]), due_in("Later", 60))
    type_stock(in_tab(app, "Stock"), "40", "Set as the stock count")
    assert "have received 10, and count them already" in texts(app.caption)
    report = (
        "PO number,Supplier,Part,Order date,Quantity ordered,Quantity received\n"
        f"7,Maker of A,A,{TODAY},50,50\n"
    )
    del app._run  # Or it stays in the first tab.
    upload = in_tab(app, "Open orders").file_uploader[0]
    upload.set_value(("o.csv", report.encode(), "text/csv")).run()
    button(app, "Use this report").click().run()
    assert "This records receipts of A" in texts(app.warning)


def test_what_if_uses_the_free_stock_and_adopts_what_it_showed(on_the_desk):
    app = on_the_desk(due_in("First", 30), due_in("Other", 60, part("B")))
    type_stock(in_tab(app, "Stock"), "80", "Set as the stock count")
    app.switch_page("pages/what_if.py").run()
    sliders = {each.label: each for each in app.slider}
    sliders["Customer's quantity"].set_value(150)
    sliders["Cost of placing an order"].set_value(100.0).run()
    # The 75 kits come from the shelf, so no order is placed.
    assert ":small[Orders to place]|:small[0]|:small[0]" in texts(app.markdown)
    assert "hold for your other jobs too" in texts(app.caption)
    button(app, "Adopt").click().run()
    assert app.project().components[0].on_hand == 75
    assert app.session_state["browser tab"].own.components[0].on_hand == 0
