"""A phone with a touch screen, a tablet and a small laptop."""

import pytest
from playwright.sync_api import expect

from planner.examples import example_project
from planner.ui.navigation import PAGES
from tests.browser.actions import at_rest, main, until
from tests.browser.driver import new_visitor, redrawn, visit
from tests.made_up.projects import under_way
from tests.projects import TODAY

# Text that sticks out of the screen or is cut off, and buttons that a table's toolbar covers.
FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(`[data-testid=stMain] ${selector}`)]
    .filter(each => each.checkVisibility() && each.getBoundingClientRect().width > 1);
  const box = (each) => each.getBoundingClientRect();
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const out = all(':is(p, h2, h4, h5, td, .main-svg text)')
    .filter(each => !each.closest('[role=tablist], .stDataFrame'))
    .filter(each => box(each).right > innerWidth + 1 || each.scrollWidth > each.offsetWidth + 1);
  const toolbars = all('[data-testid=stElementToolbarButtonContainer]');
  const covered = all(':is(.stButton, .stDownloadButton, .stPopover) button')
    .filter(each => toolbars.some(toolbar => meet(box(toolbar), box(each))));
  return [...out, ...covered].map(each => each.textContent);
}"""


@pytest.fixture
def phone(browser):
    page = new_visitor(
        browser, viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True
    )
    yield page
    page.context.close()


def swipe(page, x, y, *, right=0, down=0):
    touches = page.context.new_cdp_session(page)
    for step in range(11):
        point = {"x": x + right * step / 10, "y": y + down * step / 10}
        kind = "touchMove" if step else "touchStart"
        touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("width", [390, 820, 1280])
def test_no_page_cuts_off_its_text_or_covers_a_button(server, browser, width):
    saved = server.store.create(under_way(example_project(TODAY), TODAY))
    page = new_visitor(browser, viewport={"width": width, "height": 800})
    for address in PAGES:
        visit(page, f"{server.url}/{address}?project={saved.id}")
        if address == "what_if":
            with redrawn(page):
                page.get_by_role("application").press("ArrowRight")
            with redrawn(page):
                page.get_by_text("Which guess matters most?").click()
            expect(page.get_by_role("columnheader", name="This point")).to_be_visible()
        if address == "plan" and width > 390:
            orders = page.locator(".dvn-scroller").first
            assert orders.evaluate("list => list.scrollWidth - list.clientWidth") <= 1
        until(page, lambda: page.evaluate(FAULTS), [])
    page.context.close()


def test_on_a_phone_a_slider_and_its_result_share_the_screen(server, phone):
    visit(phone, f"{server.url}/what_if")
    track = phone.locator(".stSlider").first.bounding_box()
    thumb = phone.get_by_role("slider").first.bounding_box()
    with redrawn(phone):
        phone.touchscreen.tap(track["x"] + 0.8 * track["width"], thumb["y"] + thumb["height"] / 2)
    expect(phone.get_by_role("heading", name="The job earns")).to_be_in_viewport()
    expect(phone.get_by_role("button", name="Adopt")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("view", ["Map", "3-D"])
def test_on_the_surface_a_tap_chooses_and_a_swipe_scrolls_the_page(server, phone, view):
    visit(phone, f"{server.url}/what_if")
    if view == "3-D":
        with redrawn(phone):
            phone.get_by_text("3-D", exact=True).tap()
    surface = phone.get_by_role("application")
    surface.evaluate("chart => chart.scrollIntoView({block: 'center'})")
    at_rest(phone, surface.bounding_box)
    box = surface.bounding_box()
    x, y = box["x"] + 0.4 * box["width"], box["y"] + 0.42 * box["height"]
    with redrawn(phone):
        phone.touchscreen.tap(x, y)
    expect(main(phone)).to_contain_text("Adopt fixes the quantity at")

    if view == "3-D":
        eye = "chart => chart._fullLayout.scene._scene.getCamera().eye.x"
        before = surface.evaluate(eye)
        swipe(phone, x, y, right=100)
        until(phone, lambda: abs(surface.evaluate(eye) - before) > 0.5, wanted=True)
    top = surface.bounding_box()["y"]
    swipe(phone, x, y, down=-150)
    until(phone, lambda: surface.bounding_box()["y"] < top - 80, wanted=True)
