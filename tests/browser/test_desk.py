"""A made-up week with three jobs, and who shares a desk."""

import re

import pandas as pd
from playwright.sync_api import expect

from tests.browser.actions import download, main, upload
from tests.browser.driver import click, enter, go_to, new_visitor, open_tab, redrawn, visit
from tests.desk.desks import job
from tests.projects import part, table

SHAKY = table({14: 0.85, 16: 0.1, 24: 0.05})


def jobs():
    motor = part("Motor", supplier="Volta", lead_time=SHAKY, min_order=100)
    seal = part("Seal", supplier="Gasketry", unit_cost=5, quoted_days=2)
    frame = part(
        "Frame", supplier="Bender", unit_cost=60, quoted_days=20, lead_time={"kind": "fixed"}
    )
    return [
        job("Pumps", motor, seal, due=16, kits=40, order_cost=50),
        job("Fans", motor, seal, due=18, kits=60, order_cost=50),
        job("Racks", frame, due=20, kits=10, order_cost=50),
    ]


def morning(server, page, days):
    """The day is the browser's, so a time zone far enough east makes it any day that we like."""
    page.add_init_script(f"Date.prototype.getTimezoneOffset = () => {-1440 * days}")
    visit(page, server.url)
    expect(page.get_by_role("heading", name="Jobs", level=2)).to_be_visible()


def place_first_order(page, number):
    click(page, "Open the order")
    enter(page, "Order number", number)
    with redrawn(page):
        page.get_by_role("button", name="Mark as placed", exact=True).click()


def import_orders(page, path, *rows):
    heading = "PO number,Supplier,Part,Order date,Quantity ordered,Quantity received,Promised date"
    path.write_text("\n".join([heading, *rows]))
    open_tab(page, "Open orders")
    upload(page, "Open orders", path)
    click(page, "Use this report")


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    with redrawn(page):
        page.get_by_role("option", name=option).click()


def test_a_week_with_three_jobs(server, page, tmp_path):
    ids = {each.name: server.store.create(each).id for each in jobs()}

    def lines(name):
        orders = server.store.load(ids[name]).project.purchase_orders
        return [
            (order.number, x.part, x.quantity, x.received) for order in orders for x in order.lines
        ]

    # Monday: the jobs go on the desk, stock is uploaded, and two jobs share the motors' minimum.
    morning(server, page, 0)
    expect(main(page)).to_contain_text("Today, place 2 orders.")
    click(page, "Share settings")
    open_tab(page, "Stock")
    (tmp_path / "stock.csv").write_text("Material;Unrestricted\nseal;70\nGrease;3\n")
    upload(page, "Stock list", tmp_path / "stock.csv")
    click(page, "Use this stock")
    expect(main(page)).to_contain_text("Live jobs use 1 of the 2 parts on the list.")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Pumps: 1 line to order differently")
    open_tab(page, "Today")
    expect(main(page)).to_contain_text(
        re.compile(r"Volta\s+for Pumps and Fans.*One order instead of 2", re.S)
    )
    place_first_order(page, "4501")
    place_first_order(page, "4502")
    expect(main(page)).to_contain_text("Nothing to order or chase today.")
    assert (lines("Pumps"), lines("Fans")) == (
        [("4501", "Motor", 40, 0)],
        [("4501", "Motor", 60, 0)],
    )

    # Tuesday: one report brings 60 of the 100 motors, and a later promise for the frames.
    morning(server, page, 1)
    motors, frames = (
        "4501,Volta,Motor,2027-03-01,100,60,2027-03-15",
        "4502,Bender,Frame,2027-03-01,10,0,2027-03-29",
    )
    import_orders(page, tmp_path / "orders.csv", motors, frames)
    click(page, "Update 2 lines")
    assert (lines("Pumps")[0][3], lines("Fans")[0][3]) == (40, 20)
    open_tab(page, "Today")
    expect(main(page)).to_contain_text("Racks will probably ship late.")
    expect(main(page)).to_contain_text("down from 100% to 0%: Frame got a later promise")
    expect(main(page)).to_contain_text("40 of 40")
    todo = pd.read_excel(download(page, "Excel"), "To do", engine="calamine")
    assert todo.loc[0, ["Supplier", "Do", "Job"]].tolist() == ["Bender", "Chase", "Racks"]

    # Wednesday: Pumps ships, and its seals go with it.
    morning(server, page, 2)
    click(page, "Close as shipped")
    expect(main(page)).not_to_contain_text("Pumps")
    assert server.store.snapshot().settings.content.stock.pieces("Seal") == 30

    # Thursday: the customer repeats Fans, and a new order for seals could be either job's.
    morning(server, page, 3)
    click(page, "Fans")
    go_to(page, "Jobs")
    open_tab(page, "Manage")
    page.get_by_role("button", name="Repeat this job").click()
    page.get_by_role("spinbutton", name="year, New due date").click()
    page.keyboard.type("20270601")
    page.get_by_label("New quantity").fill("25")
    page.keyboard.press("Enter")
    expect(main(page)).to_contain_text("25 kits")
    go_to(page, "Jobs")
    import_orders(
        page, tmp_path / "more.csv", motors, "4503,Gasketry,Seal,2027-03-04,28,0,2027-03-08"
    )
    expect(main(page)).to_contain_text("1 line could belong to more than one job")
    expect(main(page)).to_contain_text("1 difference needs checking")  # The frames are not in it.
    choose(page, "Row 3", re.compile("^Fans$"))
    click(page, "Update 1 line")
    assert lines("Fans") == [("4501", "Motor", 60, 20), ("4503", "Seal", 28, 0)]

    # Friday: the plant's holding rate is changed once for all, and taken back.
    morning(server, page, 4)
    click(page, "Racks")
    go_to(page, "Order and parts")
    page.get_by_role("tab", name="Costs").click()
    enter(page, "Holding rate (% a year)", "40")
    expect(page.get_by_test_id("stSidebar")).to_contain_text(
        re.compile(r"What this changed:\s+Fans: profit −")
    )
    click(page, "for all jobs")
    assert server.store.snapshot().settings.content.costs.holding_rate == 0.2


def count_stock(page, url, name):
    visit(page, f"{url}/projects")
    open_tab(page, "Stock")
    page.get_by_role("combobox", name="Part").fill(name)
    with redrawn(page):
        page.keyboard.press("Enter")
    enter(page, "Pieces", "7")
    click(page, "Set as the stock count")


def test_hosted_visitors_have_a_desk_each_unless_they_are_a_team(start_server, browser, page):
    for team, parts in (("0", "1 part"), ("1", "2 parts")):
        server, colleague = (
            start_server(KIT_PLANNER_HOSTED="1", KIT_PLANNER_TEAM=team),
            new_visitor(browser),
        )
        count_stock(page, server.url, "Mine")
        count_stock(colleague, server.url, "Theirs")
        expect(main(colleague)).to_contain_text(f"of the {parts} on the list")
        open_tab(colleague, "Manage")
        expect(main(colleague)).to_contain_text("Saved jobs")
        expect(main(colleague)).not_to_contain_text("Back up or restore")
        colleague.context.close()
        page.goto("about:blank")
        server.kill()
