from playwright.sync_api import expect

from tests.browser.actions import download, main, unfold, upload
from tests.browser.driver import click, enter, go_to, redrawn, visit
from tests.report.test_quote_documents import cells

BILL = """Part,Supplier,Quantity,Unit cost,Lead time,Pack size
Gearbox,North,1,40,8 weeks,1
Clip,South,2,0.5,3 weeks,500
"""


def test_from_a_bill_to_a_quotation_and_on_to_a_live_job(server, page, tmp_path):
    (bill := tmp_path / "bill.csv").write_text(BILL)
    visit(page, server.url)
    click(page, "Start my own job")
    with redrawn(page):
        page.get_by_text("Only a quote so far").click()
    unfold(page, "Upload a bill of materials")
    upload(page, "Bill of materials", bill)
    click(page, "Use these parts")
    go_to(page, "Plan")
    enter(page, "Quantities", "100, 250, 1,000")
    click(page, "Names on the quote")
    enter(page, "Your company's name", "Acme")
    page.keyboard.press("Escape")
    found = cells(download(page, "Customer's quote").read_bytes())
    assert {"Acme", 100, 250, 1000} <= set(found)

    click(page, "Mark as won: 100 units")
    expect(main(page)).to_contain_text("Material costs $4,250, as quoted.")
    assert "Acme" in cells(download(page, "Purchase order").read_bytes())
