"""The whole job, from an empty project to a plan."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from planner import wording
from planner.planning import make_plan
from planner.storage.daily import desk_of
from tests.browser.actions import chart_data, enter_date, figure, main, type_row, unfold, upload
from tests.browser.driver import click, enter, go_to, redrawn, visit
from tests.projects import TODAY


def start_an_order(page, server):
    visit(page, server.url)
    click(page, "Start my own job")
    expect(main(page)).to_contain_text("The plan still needs the due date")
    enter_date(page, "Due date", TODAY + timedelta(weeks=60))
    enter(page, "Selling price per unit", "300")
    enter(page, "Customer's quantity", "200")


def saved_project(server):
    """With what it takes from the desk."""
    desk = desk_of(server.store, server.store.snapshot(), TODAY, keep=False)
    return desk.project(server.store.listings()[0].id)


def test_typed_parts_and_no_history_give_a_plan_marked_as_assumed(server, page):
    start_an_order(page, server)
    type_row(page, 0, ["007", "Acme", "2", "12.5", "30"])
    type_row(page, 1, ["B", "Bolt", "1", "-5", "21"])
    expect(main(page)).to_contain_text("row 2 (B). Unit cost must be 0 or more.")
    type_row(page, 1, [None, None, None, "40"])
    go_to(page, "Plan")

    project = saved_project(server)
    typed = [(part.part, part.unit_cost, part.quoted_days) for part in project.components]
    assert typed == [("007", 12.5, 30), ("B", 40, 21)]
    profit = make_plan(project, TODAY).expected_profit
    expect(figure(page, "Expected profit")).to_have_text(wording.money(profit, "$"))
    expect(main(page)).to_contain_text("these figures rest on an assumption")


@pytest.fixture(params=["made up", "real"])
def files(request, tmp_path):
    if request.param == "real":
        folder = request.getfixturevalue("shared") / "real-data"
        return folder / "bom_digikey_lead_times.csv", folder / "history_scms.csv"
    parts, history = tmp_path / "parts.csv", tmp_path / "history.csv"
    parts.write_text("Part;Qty;Unit price;Lead time\nU1;1;41,50;6 weeks\nC7;12;0,08;2 weeks\n")
    rows = (f"Acme,{20 + row % 3 * 10},{20 + row % 3 * 10 + row**2 % 13}" for row in range(80))
    history.write_text("\n".join(["Supplier,Quoted days,Actual days", *rows]))
    return parts, history


def test_a_bill_is_corrected_in_its_own_sheet(server, page, tmp_path):
    path = tmp_path / "bill.csv"
    path.write_text("Part,Qty,Unit price,Quote\n<b>A</b>,2,1,3\nB,1,10,20\nC,0,5,5")
    start_an_order(page, server)
    unfold(page, "Upload a bill of materials")
    upload(page, "Bill of materials", path)
    expect(page.get_by_role("cell", name="<b>A</b>")).to_be_visible()
    for label, option in (("Read Quote as", "Unit cost"), ("Row 3", "Left out"), ("Row 4", "Read")):
        with redrawn(page):
            page.get_by_label(label, exact=True).select_option(label=option)
    expect(main(page)).to_contain_text("1 part, costing 6.00 a unit")
    # A row that needs no pieces cannot be read, and says so again.
    expect(page.get_by_label("Row 4", exact=True)).to_have_value("Left out")
    click(page, "Use these parts")
    assert [(p.part, p.unit_cost) for p in saved_project(server).components] == [("<b>A</b>", 3)]


def test_uploads_give_a_plan_that_a_slider_moves(server, page, files):
    start_an_order(page, server)
    unfold(page, "Upload a bill of materials")
    upload(page, "Bill of materials", files[0])
    click(page, "Use these parts")
    expect(main(page)).to_contain_text("Buy parts for 200 kits")
    go_to(page, "Supplier history")
    upload(page, "Purchase orders", files[1])
    click(page, "Use these orders")
    expect(main(page)).to_contain_text(f"Last file: {files[1].name}")
    go_to(page, "Plan")
    page.get_by_role("button", name="more note").click()
    expect(page.locator("body")).to_contain_text(
        "the forecast uses the record of all your suppliers"
    )
    page.keyboard.press("Escape")

    go_to(page, "What if")
    surface, safety = chart_data(page)
    with redrawn(page):
        page.get_by_text("More sliders").click()
    with redrawn(page):
        page.get_by_role("slider", name="Holding rate").press("End")
    expect(main(page)).to_contain_text("The job earns")
    moved_surface, moved_safety = chart_data(page)
    assert moved_surface != surface
    assert moved_safety != safety
    with redrawn(page):
        page.get_by_text("3-D").click()
    expect(page.locator(".gl-container canvas").first).to_be_visible()
    click(page, "Adopt")
    expect(page.get_by_role("button", name="Undo the what-if values")).to_be_visible()
    assert saved_project(server).order.holding_rate == 0.6
