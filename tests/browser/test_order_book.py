"""One order for two jobs, from the chase to the day that the first job ships."""

from playwright.sync_api import expect

from planner.cli import main as command
from planner.storage.file import project_json
from tests.browser.actions import choose, main, select_cell, type_into_cell, upload
from tests.browser.driver import click, enter, open_tab, redrawn, visit
from tests.desk.desks import job, report_text
from tests.projects import later, part, placed, table

MOTOR = part("Motor", lead_time=table({14: 0.7, 24: 0.3}))


def test_a_shared_order_is_chased_received_and_rejected_once(server, page, tmp_path, monkeypatch):
    monkeypatch.setenv("KIT_PLANNER_HOME", str(server.store.path.parent))

    def bring(kind, text):
        (tmp_path / "file").write_text(text)
        assert command(["import", kind, str(tmp_path / "file")]) == 0

    def line():
        ((_, only),) = server.store.snapshot().book.lines()
        return only.quantity, only.received, only.rejected, only.still_due

    overdue = placed("Motor", 100, later(-16), number="4501", promised_on=later(-2))
    bring("project", project_json(job("Pumps", MOTOR, due=3, kits=40, orders=[overdue])))
    bring("project", project_json(job("Fans", MOTOR, due=30, kits=60)))
    fans = next(each.id for each in server.store.listings() if each.name == "Fans")
    page.set_viewport_size({"width": 1366, "height": 1000})
    visit(page, f"{server.url}/projects")

    visit(page, f"{server.url}/track?project={fans}")
    choose(page, "Show", "4501")
    expect(main(page)).to_contain_text("This order serves Pumps and Fans.")
    page.get_by_role("button", name="Reminder").last.click()
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text("100 still due")
    page.keyboard.press("Escape")
    select_cell(page, page.get_by_test_id("stDataFrame").first, 4, 0, 340)
    with redrawn(page):
        type_into_cell(page, "1000", "Enter")
    expect(main(page)).to_contain_text("Have 1,000 Motor really come, against 100 ordered?")
    assert line() == (100, 0, 0, 100)
    click(page, "All has come")
    expect(main(page)).to_contain_text("The kit is complete")

    page.get_by_role("button", name="Reject or return").click()
    page.get_by_label("Pieces that cannot be used").fill("130")
    page.get_by_text("Are credited").click()
    click(page, "Record it")
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text(
        "order 4501, line 1 (Motor) has 130"
    )
    page.get_by_label("Pieces that cannot be used").fill("30")
    click(page, "Record it")
    expect(main(page)).to_contain_text("$1,200 to spend")
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    assert line() == (100, 100, 30, 0)
    click(page, "Undo rejecting")
    expect(main(page)).to_contain_text("The kit is complete")
    click(page, "Undo receiving")
    expect(main(page)).not_to_contain_text("The kit is complete")

    # The nightly import, with the page still open.
    bring("orders", report_text(("4501", "Motor", 100, 25)))
    visit(page, f"{server.url}/projects")
    open_tab(page, "Open orders")
    (tmp_path / "old.csv").write_text(report_text(("4501", "Motor", 100, 10), ("9", "Z", 1, 0)))
    upload(page, "Open orders", tmp_path / "old.csv")
    click(page, "Use this report")
    expect(main(page)).to_contain_text("1 difference needs checking")
    click(page, "Discard this file")
    open_tab(page, "Stock")

    visit(page, f"{server.url}/projects?project={fans}")
    open_tab(page, "Manage")
    page.get_by_role("button", name="Close as shipped").click()
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text("Motor on order 4501")
    click(page, "They have come")
    expect(page.get_by_role("button", name="Reopen")).to_be_visible()
    assert line() == (100, 85, 0, 15)


def test_opening_change_leaves_an_order_as_it_is_and_an_undone_number_stays_undone(server, page):
    def number():
        ((order, _),) = server.store.snapshot().book.lines()
        return order.number

    def open_change():
        with redrawn(page):
            main(page).get_by_role("button", name="Change").click()
        return page.get_by_label("Order number", exact=True)

    saved = server.store.create(job("Pumps", MOTOR, orders=[placed("Motor", number="4501")]))
    visit(page, f"{server.url}/track?project={saved.id}")
    choose(page, "Show", "4501")
    click(page, "All has come")
    expect(open_change()).to_have_value("4501")
    enter(page, "Order number", "4502")
    with redrawn(page):
        page.keyboard.press("Escape")
    click(page, "Undo “Order number”")
    click(page, "Undo receiving")
    assert number() == "4501"

    # A click elsewhere both ends the entry and closes the popover.
    open_change().fill("4503")
    page.get_by_role("heading", name="Track", level=2).click()
    expect(page.get_by_role("button", name="Undo “Order number”")).to_be_visible()
    assert number() == "4503"
