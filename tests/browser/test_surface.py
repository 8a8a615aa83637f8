import re
from datetime import date

from playwright.sync_api import expect

from benchmarks.driver import click, redrawn, visit
from planner import wording
from planner.examples import example_project
from planner.planning import make_plan
from planner.project.edit import changed
from tests.browser.actions import main

CURRENCY = "<b>$"


def test_a_point_is_read_clicked_and_adopted(server, page):
    today = date.today()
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
    expect(main(page)).to_contain_text(f"Adopt fixes the quantity at {kits} and pins")
    headline = page.get_by_role("heading", level=5).text_content()

    click(page, "Adopt")
    expect(page.get_by_role("button", name="Undo the adopted plan")).to_be_visible()
    adopted = make_plan(server.store.load(saved.id).project, today)
    assert (str(adopted.quantity), wording.percent(adopted.on_time_probability)) == (kits, chance)
    less = make_plan(example_project(today), today).expected_profit - adopted.expected_profit
    assert headline == f"This point earns {wording.money(less, CURRENCY)} less"
