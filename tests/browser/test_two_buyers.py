"""Two browsers on one desk. Each types a value and clicks, without pressing Enter."""

import pytest
from playwright.sync_api import expect

from planner.desk.model import Job, Link
from planner.storage.browser_tab import BrowserTab
from tests.browser.actions import choose, main, upload
from tests.browser.driver import click, new_visitor, open_tab, redrawn, visit
from tests.browser.servers import FixedDayServer
from tests.projects import TODAY, later, part, placed, project


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    with FixedDayServer(tmp_path_factory.mktemp("team"), KIT_PLANNER_TEAM="1") as server:
        yield server


@pytest.fixture
def job(server):
    made = project(part("A"), part("B", quoted_days=3), due_date=later(14))
    tab = BrowserTab(server.store, made, lambda: TODAY)
    tab.start_job(Job(made, Link()), join=True)
    return tab.saved.id


@pytest.fixture
def colleague(browser):
    page = new_visitor(browser)
    yield page
    page.context.close()


def type_and_click(page, label, text, button):
    """The button is let go only once leaving the field has had its run."""
    page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name=button, exact=True).hover()
    with redrawn(page):
        page.mouse.down()
    with redrawn(page):
        page.mouse.up()


def open_stock(server, job, *pages):
    for page in pages:
        visit(page, f"{server.url}/projects?project={job}")
        open_tab(page, "Stock")
        choose(page, "Part", "A")


def count(server):
    return server.store.snapshot().settings.content.stock.pieces("A")


def test_a_count_does_not_overwrite_one_that_was_not_seen(server, job, page, colleague):
    open_stock(server, job, page, colleague)
    type_and_click(colleague, "Pieces", "55", "Set as the stock count")
    type_and_click(page, "Pieces", "130", "Set as the stock count")
    expect(main(page)).to_contain_text("somebody else got there first, with the count of A")
    assert count(server) == 55
    click(page, "Set as the stock count")
    expect(main(page)).not_to_contain_text("Not saved")
    assert count(server) == 130

    visit(colleague, colleague.url)
    open_tab(colleague, "Stock")
    choose(colleague, "Part", "A")
    type_and_click(colleague, "Pieces", "10", "Reserve")
    type_and_click(page, "Pieces", "40", "Reserve")
    expect(main(page)).to_contain_text("somebody else got there first, with reserving A")
    assert server.store.load(job).content.link.reserved == {"a": 10}


def test_nor_does_a_stock_list(server, job, page, colleague, tmp_path):
    open_stock(server, job, page, colleague)
    (tmp_path / "stock.csv").write_text("Part,On hand\nA,130\n")
    upload(page, "Stock list", tmp_path / "stock.csv")
    type_and_click(colleague, "Pieces", "55", "Set as the stock count")
    click(page, "Use this stock")
    expect(main(page)).to_contain_text("somebody else got there first")
    assert count(server) == 55
    click(page, "Use this stock after all")
    expect(main(page)).not_to_contain_text("Use this stock after all")
    assert count(server) == 130


@pytest.mark.parametrize("address", ["plan", "projects"])
def test_the_second_to_place_an_order_is_told_that_it_is_placed(
    server, job, page, colleague, address
):
    for each in (page, colleague):
        visit(each, f"{server.url}/{address}?project={job}")
        if address == "projects":
            click(each, "Open the order")
    type_and_click(colleague, "Order number", "4501", "Mark as placed")
    type_and_click(page, "Order number", "4502", "Mark as placed")
    expect(main(page)).to_contain_text("already placed, as order 4501, so order 4502 is not")
    assert [each.number for each in server.store.load(job).project.purchase_orders] == ["4501"]


def type_a_line_by_hand(page):
    """A click can miss a button whose fold is still opening, so this waits for the fold."""
    page.get_by_text("Enter an order by hand").click()
    page.wait_for_function("document.querySelector('details[open]')?.style.overflow === ''")
    page.get_by_label("Pieces", exact=True).fill("7")


@pytest.mark.parametrize("milliseconds", [0, 400])
def test_a_double_click_counts_once(server, job, page, milliseconds):
    def double_click(name):
        page.get_by_role("button", name=name).hover()
        with redrawn(page):
            for number in (1, 2):
                page.mouse.down(click_count=number)
                page.mouse.up(click_count=number)
                page.wait_for_timeout(milliseconds)  # The gap between the clicks.

    page.set_viewport_size({"width": 1366, "height": 1200})  # So that nothing scrolls meanwhile.
    visit(page, f"{server.url}/plan?project={job}")
    double_click("Mark as placed")
    visit(page, f"{server.url}/track?project={job}")
    type_a_line_by_hand(page)
    double_click("Add this line")
    expect(page.get_by_label("Pieces", exact=True)).to_have_value("")
    orders = server.store.load(job).project.purchase_orders
    assert [line.quantity for order in orders for line in order.lines] == [50, 7]


def test_a_double_click_counts_even_if_its_first_click_misses(server, page):
    saved = server.store.create(project(orders=[placed()]))
    page.set_viewport_size({"width": 1366, "height": 1200})
    visit(page, f"{server.url}/track?project={saved.id}")
    type_a_line_by_hand(page)
    with redrawn(page):
        page.get_by_role("heading", name="Track", level=2).click()
    page.get_by_role("button", name="Add this line").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    expect(page.get_by_label("Pieces", exact=True)).to_have_value("")
