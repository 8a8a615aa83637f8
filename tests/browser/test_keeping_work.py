import csv
import json
import re

import pytest
from playwright.sync_api import expect

from planner.project.labels import ORDER_LABELS
from tests.browser.actions import choose, download, main, select_order_cell, type_row, until
from tests.browser.driver import (
    click,
    enter,
    finished_runs,
    go_to,
    new_visitor,
    open_tab,
    redrawn,
    visit,
    wait_for_run,
)
from tests.browser.servers import StreamlitServer
from tests.projects import part, placed, project, table
from tests.storage.tabs import reprice, tab_on

PRICE = "Selling price per unit"
OUTAGE = re.compile("ERR_CONNECTION|WebSocket|Client Error|is not responding")


def test_a_killed_server_loses_nothing(server, page):
    visit(page, f"{server.url}/order")
    enter(page, PRICE, "512.5")
    type_row(page, 24, ["Typed over"])
    page.goto("about:blank")
    server.kill()
    server.start()

    visit(page, f"{server.url}/order")
    expect(page.get_by_label(PRICE, exact=True)).to_have_value("512.5")
    restored = server.store.load(page.url.partition("project=")[2]).project
    assert restored.components[24].part == "Typed over"
    assert restored.history
    click(page, "Undo the change to the parts")
    click(page, f"Undo “{PRICE}”")
    expect(page.get_by_label(PRICE, exact=True)).to_have_value("480")


def test_a_field_that_loads_slowly_is_not_saved_as_cleared(server, page):
    saved, held = server.store.create(project(part("Motor"))), []
    page.route("**/DateInput.*.js", lambda route: held.append(route))
    page.goto(f"{server.url}/order?project={saved.id}")
    page.wait_for_function("window.drawnRuns > 0")
    price = page.get_by_label(PRICE, exact=True)
    price.fill("510")
    price.press("Enter")
    expect(page.get_by_role("button", name=f"Undo “{PRICE}”")).to_be_visible()
    page.wait_for_function("window.drawnRuns > 1")
    (script,) = held
    script.continue_()
    wait_for_run(page, 0)

    enter(page, PRICE, "520")
    order = server.store.load(saved.id).project.order
    assert (order.price, order.due_date) == (520, saved.project.order.due_date)


def test_rows_added_one_after_another_are_all_kept(server, page):
    saved = server.store.create(project(*(part(f"P{number}") for number in range(7))))
    visit(page, f"{server.url}/order?project={saved.id}")
    type_row(page, 7, ["Eighth"])
    type_row(page, 8, ["Ninth"])
    type_row(page, 0, ["First"])
    names = [each.part for each in server.store.load(saved.id).project.components]
    assert (names[0], names[7:]) == ("First", ["Eighth", "Ninth"])


def test_two_tabs_do_not_overwrite_each_other(server, page):
    saved = server.store.create(project())
    other = page.context.new_page()
    for tab in (page, other):
        visit(tab, f"{server.url}/order?project={saved.id}")
    enter(page, PRICE, "111")
    enter(other, PRICE, "222")
    expect(main(other)).to_contain_text("changed or deleted in another tab")
    click(other, "Keep mine as a copy")
    kept = [server.store.load(entry.id).project for entry in server.store.listings()]
    assert sorted(each.order.price for each in kept) == [111, 222]


def test_visitors_to_a_hosted_server_see_only_their_own_projects(start_server, browser, page):
    server = start_server(KIT_PLANNER_HOSTED="1")
    visit(page, f"{server.url}/projects")
    open_tab(page, "Manage")
    enter(page, "Name of the job", "Secret bid")
    address = page.url
    assert "project=" in address

    stranger = new_visitor(browser)
    visit(stranger, address)
    expect(stranger.locator("body")).to_contain_text("There is no live job yet")
    expect(stranger.locator("body")).not_to_contain_text("Secret bid")
    stranger.context.close()

    visit(page, server.url)
    go_to(page, "Jobs")
    expect(main(page)).to_contain_text("Secret bid")


def test_a_download_has_what_was_typed_without_enter(server, page):
    saved = server.store.create(project(part("Only")))
    visit(page, f"{server.url}/plan?project={saved.id}")
    with redrawn(page):
        page.get_by_text("Options").click()
    for quantity in ("150", "7", "31"):
        page.get_by_label(ORDER_LABELS["build_quantity"], exact=True).fill(quantity)
        page.get_by_role("button", name="Download", exact=True).click()
        [row] = csv.DictReader(download(page, "CSV").read_text("utf-8-sig").splitlines())
        assert row["Quantity"] == quantity
        page.keyboard.press("Escape")

    go_to(page, "Jobs")
    open_tab(page, "Manage")
    page.get_by_label("Name of the job").fill("Just typed")
    assert json.loads(download(page, "Download job file").read_text())["name"] == "Just typed"


def restart(server, page):
    with redrawn(page):
        server.kill()
        server.start()
    # The browser rightly complains while the server is away.
    page.faults[:] = [fault for fault in page.faults if not OUTAGE.search(str(fault))]


def go_deaf(page):
    """As after a sleep: the connection is dead, and the browser has not noticed."""
    page.evaluate("() => { window.unheard = 0; window.socket.send = () => window.unheard++ }")


def names(server, saved):
    return [each.part for each in server.store.load(saved.id).project.components]


@pytest.fixture
def saved(server, page):
    saved = server.store.create(project(*(part(f"P{number}") for number in range(7))))
    visit(page, f"{server.url}/order?project={saved.id}")
    return saved


def test_the_first_edit_and_download_after_a_restart_work(server, page, saved):
    restart(server, page)
    assert server.store.load(saved.id).version == saved.version
    enter(page, PRICE, "333")
    assert server.store.load(saved.id).project.order.price == 333
    type_row(page, 7, ["Eighth"])
    type_row(page, 8, ["Ninth"])
    restart(server, page)
    type_row(page, 0, ["First"])
    assert names(server, saved) == ["First", *(f"P{n}" for n in range(1, 7)), "Eighth", "Ninth"]
    go_to(page, "Jobs")
    open_tab(page, "Manage")
    restart(server, page)
    assert "Ninth" in download(page, "Download job file").read_text()


def test_edits_that_the_old_session_never_heard_are_saved_by_the_new(server, page, saved):
    type_row(page, 7, ["Eighth"])
    go_deaf(page)
    for label, text in ((PRICE, "333"), ("Customer's quantity", "1,200")):
        page.get_by_label(label, exact=True).fill(text)
        page.keyboard.press("Enter")
    type_row(page, 8, ["Ninth"], wait=False)
    type_row(page, 0, ["First"], wait=False)
    assert names(server, saved)[0] == "P0"

    restart(server, page)
    expect(main(page)).to_contain_text("9 parts")
    expect(page.get_by_label("Customer's quantity")).to_have_value("1200")
    order = server.store.load(saved.id).project.order
    assert (order.price, order.demand.quantity) == (333, 1200)
    assert names(server, saved) == ["First", *(f"P{n}" for n in range(1, 7)), "Eighth", "Ninth"]


def test_a_tab_that_wakes_does_not_undo_what_another_changed(server, page, saved):
    reprice(tab_on(server.store, saved.id), 999)
    restart(server, page)
    expect(page.locator("body")).to_contain_text("Check your last entry")
    expect(page.get_by_label(PRICE, exact=True)).to_have_value("999")
    assert server.store.load(saved.id).project.order.price == 999


def test_an_edit_outlives_a_session_that_expires(start_server, page):
    server = start_server(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0")
    saved = server.store.create(project())
    visit(page, f"{server.url}/order?project={saved.id}")
    go_deaf(page)
    page.get_by_label(PRICE, exact=True).fill("333")
    page.keyboard.press("Enter")
    page.wait_for_function("window.unheard > 0")
    page.evaluate("window.socket.close()")
    expect(page.get_by_role("button", name=f"Undo “{PRICE}”")).to_be_visible()
    assert server.store.load(saved.id).project.order.price == 333


@pytest.mark.parametrize("closed", [True, False])
def test_a_click_on_the_menu_straight_from_a_cell_saves_it_and_changes_page(
    server, page, saved, closed
):
    type_row(page, 0, ["First"])
    link = page.get_by_test_id("stSidebarNav").get_by_role("link", name="Improve").bounding_box()
    page.keyboard.press("Enter")
    page.locator("#portal input, #portal textarea").fill("Just typed")
    if closed:
        page.keyboard.press("Enter")
    page.mouse.click(link["x"] + 40, link["y"] + 10)
    expect(page.get_by_role("heading", level=2)).to_have_text("Improve")
    assert server.store.load(saved.id).project.components[0].supplier == "Just typed"


@pytest.mark.parametrize("moment", ["cell open", "cell closed", "edit saved"])
def test_a_button_that_is_clicked_straight_after_a_cell_acts_after_the_edit(server, page, moment):
    # Many parts make the page's runs long enough to be cut short.
    parts = [part(f"P{n}", lead_time=table({10 + n: 0.5, 20 + n: 0.5})) for n in range(30)]
    orders = [placed(f"P{n}", number=f"PO-{n + 100}") for n in range(30)]
    saved = server.store.create(project(*parts, orders=orders))
    visit(page, f"{server.url}/track?project={saved.id}")
    choose(page, "Show", "PO-100")
    select_order_cell(page, 4)
    button, runs = page.get_by_role("button", name="All has come"), finished_runs(page)
    page.keyboard.press("Enter")
    page.locator("#portal input, #portal textarea").fill("20")
    if moment != "cell open":
        page.keyboard.press("Enter")
    if moment == "edit saved":
        page.wait_for_function("runs => window.finishedRuns > runs", arg=runs)
    button.click(force=True)

    def receipts():
        (line,) = server.store.load(saved.id).project.purchase_orders[0].lines
        return [each.quantity for each in line.receipts][:1], line.still_due

    until(page, receipts, ([20], 0))


def test_a_job_is_edited_in_two_tabs_by_turns(server, page, saved):
    other = page.context.new_page()
    visit(other, page.url)
    enter(other, PRICE, "333")
    page.mouse.move(600, 300)
    expect(page.get_by_label(PRICE, exact=True)).to_have_value("333")
    enter(page, "Customer's quantity", "220")
    order = server.store.load(saved.id).project.order
    assert (order.price, order.demand.quantity) == (333, 220)


def test_a_download_has_the_cell_that_is_still_open(server, page, saved):
    server.store.path.write_bytes(b"A disk fault puts the project's download above its table.")
    type_row(page, 0, ["First"])
    page.keyboard.press("Enter")
    page.locator("#portal input, #portal textarea").fill("Still open")
    assert "Still open" in download(page, "Download job file").read_text()


def test_tabs_that_reconnect_together_after_a_restart_keep_their_edits(start_server, page):
    server = start_server(StreamlitServer)
    jobs = [server.store.create(project()) for _ in range(3)]
    tabs = [page, *(page.context.new_page() for _ in jobs[1:])]
    for tab, job, address in zip(tabs, jobs, ["order", "what_if", ""], strict=True):
        visit(tab, f"{server.url}/{address}?project={job.id}")
    runs = list(map(finished_runs, tabs))
    server.kill()
    expect(page.get_by_label(PRICE, exact=True)).to_be_disabled()
    server.start()
    # The field is free again as soon as the tab has reconnected, before anything is imported.
    page.get_by_label(PRICE, exact=True).fill("333")
    page.keyboard.press("Enter")
    for tab, before in zip(tabs, runs, strict=True):
        wait_for_run(tab, before)
        expect(tab.get_by_test_id("stException")).to_have_count(0)
    expect(page.get_by_role("button", name=f"Undo “{PRICE}”")).to_be_visible()
    assert server.store.load(jobs[0].id).project.order.price == 333
    page.faults[:] = [fault for fault in page.faults if not OUTAGE.search(str(fault))]


def test_a_download_goes_through_even_if_streamlit_renames_its_marks(server, page, saved):
    go_to(page, "Plan")
    page.evaluate("""() => {
      const find = document.querySelector.bind(document);
      document.querySelector = text => find(text.replaceAll("script-state", "renamed"));
    }""")
    assert "P0" in download(page, "Cart file").read_text()
