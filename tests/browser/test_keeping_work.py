import csv
import json

from playwright.sync_api import expect

from benchmarks.driver import click, enter, go_to, new_visitor, redrawn, visit
from planner.project.labels import ORDER_LABELS
from tests.browser.actions import download, main, type_row, unfold
from tests.projects import part, project

PRICE = "Selling price per unit"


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
    enter(page, "Name of this project", "Secret bid")
    address = page.url
    assert "project=" in address

    stranger = new_visitor(browser)
    visit(stranger, address)
    expect(stranger.locator("body")).to_contain_text("Nothing is saved yet")
    expect(stranger.locator("body")).not_to_contain_text("Secret bid")
    stranger.context.close()

    visit(page, server.url)
    go_to(page, "Projects")
    expect(main(page)).to_contain_text("Secret bid")


def test_a_download_has_what_was_typed_without_enter(server, page):
    saved = server.store.create(project(part("Only")))
    visit(page, f"{server.url}/plan?project={saved.id}")
    with redrawn(page):
        unfold(page, "fix the quantity")
    for quantity in ("150", "7", "31"):
        page.get_by_label(ORDER_LABELS["build_quantity"], exact=True).fill(quantity)
        [row] = csv.DictReader(download(page, "CSV").read_text("utf-8-sig").splitlines())
        assert row["Quantity"] == quantity

    go_to(page, "Projects")
    page.get_by_label("Name of this project").fill("Just typed")
    assert json.loads(download(page, "Download project").read_text())["name"] == "Just typed"
