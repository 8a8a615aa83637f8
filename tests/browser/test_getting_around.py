from playwright.sync_api import expect

from tests.browser.actions import main
from tests.browser.driver import click, enter, go_to, new_visitor, visit
from tests.projects import project


def expect_at(page, title, name):
    expect(page.get_by_role("heading", name=title, level=2)).to_be_visible()
    expect(page.get_by_test_id("stSidebarUserContent")).to_contain_text(name)


def test_back_returns_to_the_previous_page_and_job(server, page):
    first, second = (
        server.store.create(project().model_copy(update={"name": name}))
        for name in ("First job", "Second job")
    )
    visit(page, f"{server.url}/order?project={first.id}")
    enter(page, "Selling price per unit", "333")
    go_to(page, "Jobs")
    page.locator(f".st-key-open-{second.id} button").click()
    expect_at(page, "Plan", "Second job")

    page.go_back()
    expect_at(page, "Jobs", "First job")
    page.go_back()
    expect_at(page, "Order and parts", "First job")
    page.go_forward()
    expect_at(page, "Jobs", "First job")
    page.go_forward()
    expect_at(page, "Plan", "Second job")
    assert server.store.load(second.id).project == second.project


def test_a_new_project_takes_the_browsers_country_and_back_leads_to_the_example(server, browser):
    page = new_visitor(browser, timezone_id="Europe/Berlin", locale="en-US")
    visit(page, f"{server.url}/order")
    click(page, "Start my own job")
    expect(main(page)).to_contain_text("Germany holidays")
    expect(page.get_by_label("Assembly time (working days)", exact=True)).to_have_value("5")
    page.go_back()
    expect_at(page, "Order and parts", "The example's")
    page.context.close()


def test_on_a_phone_the_title_is_clear_of_the_logo_and_a_date_reads_as_elsewhere(server, browser):
    saved = server.store.create(project())
    page = new_visitor(browser, viewport={"width": 390, "height": 800})
    visit(page, f"{server.url}/order?project={saved.id}")
    logo = page.get_by_test_id("stHeaderLogo").bounding_box()
    assert page.get_by_role("heading", level=2).bounding_box()["y"] >= logo["y"] + logo["height"]
    expect(page.locator("[data-worded]").first).to_have_attribute("data-worded", "Wed 28 Apr 2027")
    page.context.close()
