import json
from datetime import timedelta

from planner import wording
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.edit import with_order
from tests.pages.reading import button, figure, texts
from tests.projects import TODAY, part, project


def example(**order):
    return with_order(example_project(TODAY), **order)


def test_a_first_visit_shows_the_examples_plan_as_made_up(open_page):
    app = open_page("plan")
    plan = make_plan(example(), TODAY)
    assert f"Buy parts for {plan.quantity} kits" in texts(app.markdown)
    assert figure(app, "On-time chance") == wording.percent(plan.on_time_probability)
    assert figure(app, "Expected profit") == wording.money(plan.expected_profit, "$")
    listed, opened = (each.value for each in app.dataframe[:2])
    assert list(listed["Order by"]) == [order.order_date for order in plan.orders]
    assert len(opened) == len(plan.orders[0].lines)
    assert "made up" in texts(app.sidebar.caption)


def test_a_due_date_out_of_reach_is_said_with_its_parts(open_page):
    app = open_page("plan", example(due_date=TODAY + timedelta(75)))
    assert "out of reach" in texts(app.error)
    assert "MCU-M4" in texts(app.error)


def test_an_order_that_would_lose_money_says_what_declining_is_worth(open_page):
    assert "Declining it would earn $" in texts(open_page("plan", example(price=200)).warning)


def test_one_step_marks_an_order_as_placed_under_its_number(open_page):
    app = open_page("plan", example())
    before, first = figure(app, "Expected profit"), make_plan(app.project(), TODAY).orders[0]
    next(each for each in app.text_input if each.label == "Order number").set_value("4501")
    button(app, "Mark as placed").click().run()
    (order,) = app.project().purchase_orders
    assert (order.number, order.supplier, order.ordered_on) == (
        "4501",
        first.supplier,
        TODAY,
    )
    assert figure(app, "Expected profit") == before
    next(each for each in app.text_input if each.label == "Order number").set_value("4501")
    button(app, "Mark as placed").click().run()
    assert "order 4501 is there twice" in texts(app.error)
    assert len(app.project().purchase_orders) == 1


def test_a_pinned_date_is_kept_and_explained(open_page):
    app = open_page("plan", example())
    day = make_plan(app.project(), TODAY).dates.first_order
    app.session_state["why"] = True
    app.run().selectbox(key="explained part").set_value(app.project().components[3].id)
    app.session_state["why"] = True
    app.run().date_input(key=f"pin {app.project().components[3].id}").set_value(day)
    app.session_state["why"] = True
    assert app.run().dataframe[0].value["Order by"][0] == day
    assert "as you pinned its date" in texts(app.markdown)


def test_a_target_is_met_and_priced(open_page):
    app = open_page("plan", example())
    app.toggle(key="options").set_value(True).run().text_input(key="on_time_target").set_value("99")
    app.session_state["risk"] = True
    app.run()
    assert figure(app, "On-time chance").startswith("99.")
    assert "The on-time target of 99% costs $" in texts(app.info)
    assert "simulated outcomes" in texts(app.caption)


def test_an_orders_table_shows_a_price_of_a_fraction_of_a_cent_in_full(open_page):
    app = open_page("plan", project(part(unit_cost=0.00123)))
    assert (
        json.loads(app.dataframe[1].proto.columns)["Unit price"]["type_config"]["format"] == "%,.5f"
    )
