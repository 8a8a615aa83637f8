import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from planner import wording
from planner.examples import example_project
from planner.planning import make_plan
from planner.planning.readiness import unit_cost
from planner.project.edit import changed, with_order
from tests.browser.actions import at_rest, main
from tests.browser.driver import click, enter, finished_runs, new_visitor, redrawn, visit
from tests.projects import TODAY

CURRENCY = "<b>$"


def test_a_point_is_read_clicked_and_adopted(server, page):
    today = TODAY
    saved = server.store.create(changed(example_project(today), currency=CURRENCY))
    visit(page, f"{server.url}/what_if?project={saved.id}")
    ground, _, *_ = (each.bounding_box() for each in page.locator(".nsewdrag").all())
    assert ground["width"] > 550
    assert ground["height"] > 350
    assert ground["y"] + ground["height"] < 768

    spot = ground["x"] + 0.3 * ground["width"], ground["y"] + 0.25 * ground["height"]
    page.mouse.move(*spot)
    hover = page.locator(".hovertext")
    expect(hover).to_contain_text(f"Gives up about {CURRENCY}")
    kits, chance = re.match(r"(\d+) kits, (\S+) on time", hover.text_content()).groups()
    with redrawn(page):
        page.mouse.click(*spot)
    expect(main(page)).to_contain_text(f"Adopt fixes the quantity at {kits} and sets")
    expect(page.get_by_role("row", name="On-time chance")).to_contain_text(chance)
    promised = page.get_by_text("The dates are then planned again").text_content()

    click(page, "Adopt")
    expect(page.get_by_role("button", name="Undo the adopted plan")).to_be_visible()
    adopted = make_plan(server.store.load(saved.id).project, today)
    assert str(adopted.quantity) == kits
    assert f"to {wording.percent(adopted.on_time_probability)} on time" in promised
    assert promised.endswith(f"profit of {wording.money(adopted.expected_profit, CURRENCY)}.")


def test_in_3_d_a_drag_turns_the_view_a_click_chooses_and_a_slider_keeps_the_camera(server, page):
    visit(page, f"{server.url}/what_if")
    with redrawn(page):
        page.get_by_text("3-D", exact=True).click()
    chart = page.locator(".js-plotly-plot").first
    box = chart.bounding_box()
    x, y = box["x"] + 0.42 * box["width"], box["y"] + 0.47 * box["height"]

    def eye():
        found = chart.evaluate("chart => chart._fullLayout.scene._scene.getCamera().eye")
        return pytest.approx(found, abs=0.01)

    start, runs = eye(), finished_runs(page)
    page.mouse.move(x - 30, y)
    page.mouse.down()
    page.mouse.move(x, y, steps=3)
    page.mouse.up()
    page.mouse.move(x + 1, y + 1)
    hover = page.locator(".hovertext")
    expect(hover).to_contain_text("Gives up about")
    at_rest(page, lambda: eye().expected)
    turned = eye()
    assert turned.expected != start
    assert finished_runs(page) == runs

    kits, chance = re.match(r"(\d+) kits, (\S+) on time", hover.text_content()).groups()
    with redrawn(page):
        page.mouse.click(x + 1, y + 1)
    expect(main(page)).to_contain_text(f"Adopt fixes the quantity at {kits}")
    expect(page.get_by_role("row", name="On-time chance")).to_contain_text(chance)
    with redrawn(page):
        page.get_by_role("slider", name="Late penalty").press("ArrowRight")
    assert eye().expected == turned


def test_a_chart_follows_its_column(server, page):
    visit(page, f"{server.url}/what_if")
    drawing = page.locator(".js-plotly-plot .main-svg").first
    before = drawing.bounding_box()["width"]
    page.set_viewport_size({"width": 1166, "height": 768})
    page.wait_for_function(
        "most => document.querySelector('.main-svg').clientWidth < most", arg=before - 150
    )
    assert drawing.bounding_box()["height"] == 576


def test_any_click_on_the_star_gives_the_best_plan(server, page):
    saved = server.store.create(with_order(example_project(TODAY), build_quantity=450))
    visit(page, f"{server.url}/what_if?project={saved.id}")
    for across, down in [(0, 0), (6, 2), (-5, -4)]:
        star = page.locator(".js-plotly-plot").first.locator(".scatterlayer .point").last
        box = star.bounding_box()
        x, y = box["x"] + box["width"] / 2 + across, box["y"] + box["height"] / 2 + down
        page.mouse.move(x, y)
        expect(page.locator(".hovertext")).to_contain_text("Best plan")
        with redrawn(page):
            page.mouse.click(x, y)
        expect(main(page)).to_contain_text("Adopt frees the quantity")
        click(page, "Reset")


def move(page, slider, key="ArrowRight"):
    with redrawn(page):
        page.get_by_role("slider", name=re.compile(f"^{slider}")).press(key)


def test_a_slider_takes_over_what_another_browser_has_saved(server, browser, page):
    saved = server.store.create(example_project(TODAY))
    other = new_visitor(browser)
    visit(page, f"{server.url}/what_if?project={saved.id}")
    visit(other, f"{server.url}/order?project={saved.id}")
    enter(other, "Selling price per unit", "777")
    other.context.close()

    move(page, "Customer's quantity")
    expect(page.get_by_test_id("stToast")).to_contain_text("changed in another tab")
    expect(page.get_by_role("button", name="Undo “Selling price per unit”")).to_be_visible()
    move(page, "Due date")
    click(page, "Adopt")
    order = server.store.load(saved.id).project.order
    assert (order.price, order.due_date) == (777, saved.project.order.due_date + timedelta(7))


def test_values_that_cannot_be_planned_leave_no_old_surface(server, page):
    example = example_project(TODAY)
    saved = server.store.create(with_order(example, salvage=0.9 * unit_cost(example)))
    visit(page, f"{server.url}/what_if?project={saved.id}")
    with redrawn(page):
        page.get_by_text("More sliders").click()
    move(page, "Cost of parts", "Home")
    expect(main(page)).to_contain_text("These values cannot be planned")
    expect(page.locator(".js-plotly-plot")).to_have_count(0)
    click(page, "Reset")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
