import json
from datetime import timedelta

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id

from planner import wording
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.edit import with_components, with_order
from tests.made_up.projects import under_way
from tests.pages.reading import button, labelled, texts
from tests.projects import TODAY, project

FIRM = {"kind": "fixed", "quantity": 500}


def example(**order):
    return with_order(example_project(TODAY), **order)


def slider(app, label):
    return next(each for each in app.slider if each.label == label)


def surface_chart(app):
    return app.get("bidi_component")[0].proto


def traces(app):
    return json.loads(json.loads(surface_chart(app).json)["figure"])["data"]


def click(app, number):
    """As a browser does. AppTest has no public way to select a point."""
    events = json.dumps([{"event": "point", "value": number}])
    states = app._tree.get_widget_states()
    states.widgets.add(
        id=_make_trigger_id(surface_chart(app).id, "events"), json_trigger_value=events
    )
    assert not app._run(states).exception


def test_sliders_change_nothing_until_they_are_adopted(open_page):
    app = open_page("what_if", example())
    slider(app, "Customer's quantity").set_value(200).run()
    assert "The job earns $" in texts(app.markdown)
    assert app.project() == example()
    button(app, "Reset").click().run()
    assert "Your plan is the best one" in texts(app.markdown)

    due = example().order.due_date + timedelta(14)
    slider(app, "Customer's quantity").set_value(200)
    slider(app, "Due date").set_value(due)
    slider(app, "Cost of placing an order").set_value(300.0).run()
    button(app, "Adopt").click().run()
    order = app.project().order
    assert (order.demand.likely, order.due_date, order.order_cost) == (1000, due, 300)
    assert slider(app, "Customer's quantity").value == 100


@pytest.mark.slow
def test_every_slider_gives_a_plan_or_a_message_at_both_ends(open_page):
    app = open_page("what_if", example())
    app.toggle(key="more sliders").set_value(True).run()
    due = example().order.due_date
    assert len(app.slider) == 10
    for label in [each.label for each in app.slider]:
        ends = slider(app, label).min, slider(app, label).max
        for end in (due - timedelta(84), due + timedelta(84)) if label == "Due date" else ends:
            slider(app, label).set_value(end).run()
            assert not app.exception
            assert "The job earns" in texts(app.markdown) or "cannot be planned" in texts(app.error)
        button(app, "Reset").click().run()


def test_a_moved_slider_is_never_hidden(open_page):
    app = open_page("what_if", example())
    assert len(app.slider) == 5
    app.toggle(key="more sliders").set_value(True).run()
    slider(app, "Cost of parts").set_value(110).run()
    app.toggle(key="more sliders").set_value(False).run()
    assert slider(app, "Cost of parts").value == 110


def test_a_clicked_point_is_priced_adopted_and_given_up_again(open_page):
    app = open_page("what_if", example())
    best = make_plan(example(), TODAY)
    click(app, 100)
    said = texts(app.caption)
    assert "fixes the quantity at" in said
    button(app, "Adopt").click().run()
    adopted = make_plan(app.project(), TODAY)
    less = wording.money(best.expected_profit - adopted.expected_profit, "$")
    assert f"on time and a profit of {wording.money(adopted.expected_profit, '$')}" in said
    assert not any(each.pinned_date for each in app.project().components)
    assert f"Your plan earns {less} less" in texts(app.markdown)

    click(app, -1)
    assert "frees the quantity" in texts(app.caption)
    button(app, "Adopt").click().run()
    assert app.project() == example()


def test_the_buffers_are_marked_and_the_papers_methods_are_not(open_page):
    names = [
        trace.get("name", "").split(":")[0] for trace in traces(open_page("what_if", example()))
    ]
    buffers = [name.split(" (")[0] for name in names if name]
    assert buffers == ["Your buffer", "Best single buffer", "No buffer", "Best plan"]


@pytest.mark.parametrize(("certain", "kind"), [(False, "contour"), (True, "scatter")])
def test_a_firm_order_says_what_a_kit_more_or_fewer_costs(open_page, certain, kind):
    fixed = {index: {"lead_time": {"kind": "fixed"}} for index in range(25) if certain}
    app = open_page("what_if", with_components(example(demand=FIRM), fixed))
    assert traces(app)[0]["type"] == kind
    assert "for 1 kit fewer" in texts(app.caption)


def test_more_kits_than_were_ordered_for_are_said_to_be_out_of_reach(open_page):
    assert "cannot be reached" not in texts(open_page("what_if", example()).caption)
    assert "cannot be reached" in texts(open_page("what_if", under_way(example(), TODAY)).caption)


def test_the_sections_rank_the_guesses_and_the_other_ways(open_page):
    app = open_page("what_if", example())
    for section in app.expander:
        app.session_state[section.label] = True
    parts, others = (each.value for each in app.run().dataframe)
    assert len(parts) == 25
    assert len(others) == 9
    assert others["Difference from the best"].max() == 0
    assert "matters most: getting it wrong could cost $" in texts(app.markdown)


def test_a_slider_that_was_adopted_and_undone_is_back_where_it_was(open_page):
    app = open_page("what_if", project())
    labelled(app.slider, "Customer's quantity").set_value(150).run()
    button(app, "Adopt").click().run()
    button(app, "Undo").click().run()
    assert labelled(app.slider, "Customer's quantity").value == 100
    assert button(app, "Adopt").disabled
