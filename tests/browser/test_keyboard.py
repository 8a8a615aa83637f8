"""Working without a mouse, and typing faster than the page draws."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from planner.examples import example_project
from planner.project.edit import with_order
from tests.browser.actions import choose, frames, main, select_cell, until
from tests.browser.driver import click, redrawn, visit
from tests.browser.test_journeys import saved_project
from tests.made_up.projects import under_way
from tests.projects import TODAY


def press(page, *keys):
    with redrawn(page):
        for key in keys:
            page.keyboard.press(key)


def tab_to(page, target, key="Tab"):
    for _ in range(8):
        page.keyboard.press(key)
        if target.evaluate("target => target === document.activeElement"):
            return
    raise AssertionError("Tab does not reach it")


def figures(page, name):
    """Of the plan to compare with, and of the one in view."""
    cells = page.get_by_role("row", name=name).get_by_role("cell").all_inner_texts()[1:]
    return [float(cell.strip("%")) for cell in cells]


@pytest.mark.parametrize("view", ["Map", "3-D"])
def test_a_point_and_then_the_best_plan_are_adopted_from_the_keyboard(server, page, view):
    saved = server.store.create(example_project(TODAY))
    visit(page, f"{server.url}/what_if?project={saved.id}")
    if view == "3-D":
        with redrawn(page):
            page.get_by_role("radio", name="3-D").press("Space")
    surface, adopt = page.get_by_role("application"), page.get_by_role("button", name="Adopt").last
    surface.wait_for()
    page.get_by_role("slider").last.focus()
    tab_to(page, surface)
    for key in ("ArrowLeft", "ArrowLeft", "ArrowUp", "ArrowUp"):
        press(page, key)
    (best, fewer), (sure, surer) = figures(page, "Kits to buy"), figures(page, "On-time chance")
    assert fewer < best
    assert surer > sure

    tab_to(page, adopt)
    press(page, "Enter")
    expect(page.get_by_role("button", name="Undo the adopted plan")).to_be_visible()
    assert saved_project(server).order.build_quantity == fewer
    expect(page.locator(".st-key-adopt")).to_be_focused()

    tab_to(page, surface, "Shift+Tab")
    press(page, "Home")
    expect(main(page)).to_contain_text("Adopt frees the quantity")
    tab_to(page, adopt)
    press(page, "Enter")
    expect(main(page)).to_contain_text("Your plan is the best one")
    assert saved_project(server).order == saved.project.order


def test_a_button_shows_the_best_plan(server, page):
    saved = server.store.create(with_order(example_project(TODAY), build_quantity=450))
    visit(page, f"{server.url}/what_if?project={saved.id}")
    click(page, "Show the best plan")
    expect(main(page)).to_contain_text("Adopt frees the quantity")


def test_enter_saves_a_new_promise_in_its_field_and_in_the_table(server, page):
    saved = server.store.create(under_way(example_project(TODAY), TODAY))
    visit(page, f"{server.url}/track?project={saved.id}")

    def promise():
        return saved_project(server).purchase_orders[0].lines[0].latest_promise

    choose(page, "Show", "Brightwater Semi")
    click(page, "Change or new date")
    page.get_by_role("spinbutton", name="year, A new promise").focus()
    page.keyboard.type(f"{TODAY + timedelta(30):%Y%m%d}")
    page.keyboard.press("Enter")
    until(page, promise, TODAY + timedelta(30))

    visit(page, page.url)
    table = page.get_by_test_id("stDataFrame").last
    table.scroll_into_view_if_needed()
    select_cell(page, table, 0, 0, 20)
    for key in [*["ArrowRight"] * 7, "Enter"]:
        page.keyboard.press(key, delay=50)
    expect(page.locator("#portal input")).to_be_focused()
    frames(page)
    page.keyboard.type(f"{TODAY + timedelta(40):%m%d%Y}", delay=50)
    page.keyboard.press("Enter")
    until(page, promise, TODAY + timedelta(40))


def test_fast_typing_loses_no_key_and_no_message_moves_the_table(server, page):
    visit(page, server.url)
    click(page, "Start my own job")
    table = page.get_by_test_id("stDataFrame").filter(visible=True).last
    main(page).evaluate("main => main.scrollTo(0, 200)")
    select_cell(page, table, 1, 0, 70)
    top = table.bounding_box()["y"]
    rows = [(f"AB-{ms}", "Acme Ltd", 12, 1.25 + ms, None) for ms in (0, 15, 40, 80)]
    for row, delay in zip(rows, (0, 15, 40, 80), strict=True):
        for cell, key in zip(row[:4], ("Tab", "Tab", "Tab", "Enter"), strict=True):
            page.keyboard.type(f"{cell}x", delay=delay)
            page.keyboard.press("Backspace", delay=delay)
            page.keyboard.press(key, delay=delay)
        for _ in range(3):
            page.keyboard.press("ArrowLeft", delay=delay)

    def typed():
        parts = saved_project(server).components
        return [(x.part, x.supplier, x.per_unit, x.unit_cost, x.quoted_days) for x in parts]

    until(page, typed, rows)
    expect(page.get_by_label("for the 4 parts without one")).to_be_in_viewport()
    assert table.bounding_box()["y"] == top


@pytest.mark.parametrize("by", ["key", "click"])
def test_a_suppliers_bar_is_chosen_and_its_guarantee_planned_with(server, page, by):
    visit(page, f"{server.url}/improve")
    if by == "key":
        page.get_by_role("application").focus()
        press(page, "ArrowDown")
    else:
        bar = page.locator(".barlayer .point").first.bounding_box()
        with redrawn(page):
            page.mouse.click(bar["x"] + 40, bar["y"] + bar["height"] / 2)
    click(page, "Plan with a guarantee from Brightwater Semi")
    expect(page.get_by_role("button", name="Undo the guarantee")).to_be_visible()
    expect(page.get_by_role("heading", level=4)).not_to_contain_text("Brightwater")
