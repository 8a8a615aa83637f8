"""From a bill to a complete kit, through everything that happens to a job on the way."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    choose,
    download,
    figure,
    main,
    type_cell,
    unfold,
    upload,
)
from tests.browser.driver import click, enter, go_to, wait_for_run
from tests.browser.test_journeys import saved_project, start_an_order
from tests.projects import TODAY

MADE_UP = (
    "Manufacturer Part Number,Digi-Key Part Number,Quantity,Unit Price,Mfg Std Lead Time\n"
    "MOTOR-1,M-1-ND,1,41.50,12 Weeks\nSEAL-2,S-2-ND,2,0.80,12 Weeks\n"
    "LABEL-3,L-3-ND,1,2.05,4 Weeks\n"
)


@pytest.fixture(params=["made up", "real"])
def bills(request, tmp_path):
    """A bill, and its revision: the last part makes way for another."""
    text = MADE_UP
    if request.param == "real":
        text = (
            request.getfixturevalue("shared") / "real-data/bom_digikey_lead_times.csv"
        ).read_text()
    *kept, last = text.splitlines()
    (tmp_path / "A.csv").write_text(text)
    other = last.replace("-ND", "9-ND").replace(last.split(",")[0], "NEW-9", 1)
    (tmp_path / "B.csv").write_text("\n".join([*kept, other]))
    return tmp_path / "A.csv", tmp_path / "B.csv"


def expected_profit(page):
    return float(figure(page, "Expected profit").inner_text().lstrip("$").replace(",", ""))


def place_every_order(page, server):
    go_to(page, "Plan")
    while page.get_by_role("button", name="Mark as placed").count():
        number = f"PO-{len(saved_project(server).purchase_orders) + 1}"
        enter(page, "Order number", number)
        click(page, "Mark as placed")
        # The click saves and then draws the page again. Until it has, the old button still counts.
        expect(page.get_by_test_id("stSidebar")).to_contain_text(f"placing order {number}")
        wait_for_run(page, 0)
    expect(main(page)).to_contain_text("is on order")


def test_a_job_stays_right_from_its_bill_to_a_complete_kit(server, page, bills):
    start_an_order(page, server)
    unfold(page, "Upload a bill of materials")
    upload(page, "Bill of materials", bills[0])
    click(page, "Use these parts")
    go_to(page, "Plan")
    profit = expected_profit(page)
    assert "-ND" in download(page, "Cart file").read_text("utf-8-sig")
    place_every_order(page, server)
    # Orders sent ahead keep their delivery dates, but one moved off a closed day is a new promise.
    assert expected_profit(page) == pytest.approx(profit, rel=1e-3)

    go_to(page, "Track")
    type_cell(page, 4, "120")
    first = saved_project(server).purchase_orders[0].lines[0]
    assert (first.received, first.still_due) == (120, first.quantity - 120)

    go_to(page, "Order and parts")
    enter(page, "Customer's quantity", "250")
    expect(main(page)).to_contain_text("moved from 200 to 250 kits, as the customer now wants 250")
    unfold(page, "Upload a revised bill")
    upload(page, "Bill of materials", bills[1])
    click(page, "Use these parts")
    expect(main(page)).to_contain_text("1 part is new and 1 part is gone")
    click(page, "Revise the parts")
    assert saved_project(server).purchase_orders[0].lines[0] == first
    place_every_order(page, server)

    go_to(page, "Track")
    expect(main(page)).to_contain_text("has left the bill")
    click(page, "Mark as agreed")
    type_cell(page, 7, str(TODAY + timedelta(weeks=64)))
    expect(main(page)).to_contain_text("to gain")
    assert saved_project(server).purchase_orders[0].lines[0].promised_on == first.promised_on

    for order in saved_project(server).purchase_orders:
        if any(line.still_due for line in order.lines):
            choose(page, "Show", f"{order.number} ")
            click(page, "All has come")
            expect(page.get_by_role("button", name="All has come")).to_be_disabled()
            expect(page.locator("[data-stale=true]")).to_have_count(0)
    expect(main(page)).to_contain_text("The kit is complete: everything for 250 units is here.")
    expect(figure(page, "On-time chance")).to_have_text("100%")
