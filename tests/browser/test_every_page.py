from datetime import timedelta
from io import BytesIO

import pandas as pd
from playwright.sync_api import expect

from planner import wording
from planner.advice.suppliers import guarantees
from planner.examples import example_project
from planner.history import History
from planner.planning import make_plan
from planner.project import StoredHistory
from planner.project.edit import changed, with_components, with_order
from planner.report.tables import order_title
from planner.ui.navigation import PAGES
from tests.browser.actions import ROW_PIXELS, choose, figure, main
from tests.browser.driver import click, enter, go_to, open_project, open_tab, redrawn, visit
from tests.made_up.projects import under_way
from tests.projects import TODAY

PART = "=1+$a$ <b>*電*</b>"
SUPPLIER = "[x](y) $5~9$ -> &lt; a@b.c"
NAME = ":red[a] -- b <= :streamlit: :material_home: www.a.test http://b.test c@d.test"


def test_every_address_opens_its_page_even_as_a_servers_first_request(own_server, page):
    server = own_server
    titles = [title for title, _ in PAGES.values()]
    for address in ["what_if", "plan", "order", "history", "track", "improve", "projects"]:
        visit(page, f"{server.url}/{address}")
        expect(page.get_by_role("heading", level=2)).to_have_text(PAGES[address][0])
        expect(page.get_by_test_id("stSidebarNavLink")).to_contain_text(titles)
        expect(page.get_by_role("dialog")).to_have_count(0)
        expect(page.get_by_test_id("stException")).to_have_count(0)


def test_names_appear_as_typed(server, page):
    example = example_project(TODAY)
    orders = example.history.history.orders.replace({"Brightwater Semi": SUPPLIER})
    renamed = {index: {"supplier": SUPPLIER} for index in range(6, 10)}
    renamed[6]["part"] = PART
    odd = changed(
        with_order(with_components(example, renamed), due_date=TODAY + timedelta(60)),
        name=NAME,
        history=StoredHistory(History(orders, as_of=TODAY), PART),
    )
    open_project(server, page, odd)
    expect(page.get_by_test_id("stSidebar")).to_contain_text(NAME)
    expect(page.get_by_test_id("stSidebarUserContent").get_by_role("link")).to_have_count(0)
    expect(page.get_by_role("alert").first).to_contain_text(f"too soon for {PART} (")
    expect(page.locator(".ytick").get_by_text(PART, exact=True)).to_have_count(2)
    expect(main(page)).to_contain_text(f" · {SUPPLIER} · ")
    page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel").click()
    sheet = pd.read_excel(BytesIO(download.value.path().read_bytes()), engine="calamine")
    assert [SUPPLIER, PART] in sheet[["Supplier", "Part"]].to_numpy().tolist()

    page.keyboard.press("Escape")
    for title, name in [("Supplier history", PART), ("What if", PART), ("Track", PART)]:
        go_to(page, title)
        expect(main(page)).to_contain_text(name)
    go_to(page, "Improve")
    expect(page.get_by_role("heading", level=4)).to_contain_text(f"from {SUPPLIER} are expected")
    expect(page.locator(".ytick").first).to_have_text(SUPPLIER)


def test_a_click_anywhere_in_a_row_opens_that_order(server, page):
    plan = make_plan(example_project(TODAY), TODAY)
    visit(page, server.url)
    for row in (3, 1, 3):
        place = {"x": 200, "y": ROW_PIXELS * (row + 1.5)}
        with redrawn(page):
            page.get_by_test_id("stDataFrame").first.click(position=place, delay=60)
        expect(main(page)).to_contain_text(order_title(plan, plan.orders[row]))
    click(page, "Mark as placed")
    (placed,) = server.store.load(server.store.listings()[0].id).project.purchase_orders
    assert placed.supplier == plan.orders[3].supplier
    expect(main(page)).to_contain_text(order_title(plan, plan.orders[0]))


def test_track_and_improve_follow_what_is_recorded(server, page):
    today = TODAY
    saved = server.store.create(under_way(example_project(today), today))
    visit(page, f"{server.url}/track?project={saved.id}")
    choose(page, "Show", "Brightwater Semi")
    page.get_by_role("button", name="Change or new date").click()
    enter(page, "Order number", "4501")
    page.keyboard.press("Escape")
    expect(page.get_by_role("combobox", name="Show")).to_have_value("4501 · Brightwater Semi")
    click(page, "All has come")
    expect(page.get_by_role("button", name="Undo receiving order 4501")).to_be_visible()
    before = make_plan(saved.project, today)
    plan = make_plan(server.store.load(saved.id).project, today)
    assert plan.on_time_probability > before.on_time_probability
    expect(figure(page, "On-time chance")).to_have_text(wording.percent(plan.on_time_probability))

    go_to(page, "Improve")
    answer = page.get_by_role("heading", level=4)
    expect(answer).to_contain_text(guarantees(plan)[0].supplier)
    open_tab(page, "Another source")
    with redrawn(page):
        page.get_by_role("combobox", name="Other supplier").click()
        page.get_by_role("option", name="Alder Distribution").click()
    expect(answer).to_contain_text("would not use this source for PWR-600V")
    open_tab(page, "What date can I promise?")
    expect(answer).to_contain_text("with a 95% chance")
