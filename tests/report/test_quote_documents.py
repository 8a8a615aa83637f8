import io
from datetime import date

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from planner.desk.model import Company
from planner.errors import InputError
from planner.files import read_components
from planner.files.export import workbook_bytes
from planner.planning.placing import as_purchase_order
from planner.project.edit import changed
from planner.project.price_list import matched, with_prices
from planner.project.revision import bill_lines
from planner.report import documents
from planner.report import quote_documents as papers
from planner.report.quote import gaps
from tests.advice.test_quote import enquiry, quote_of, two_ways
from tests.projects import TODAY, part, plan_of

US = Company(name="=Acme", address="1 Mill Lane\nLeeds")


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python()
        for name in book.sheet_names
    }


def cells(content):
    return [x for rows in sheets(content).values() for row in rows for x in row if x != ""]


def test_the_customer_sees_prices_and_no_cost_margin_or_supplier():
    found = cells(papers.customer_workbook(quote_of(two_ways(customer="Big Co")), US))
    assert {"=Acme", "Leeds", "Big Co", date(2027, 3, 31)} <= set(found)
    # Quantity, price, total, weeks, and the gearboxes that cannot be cancelled, with the margin.
    numbers = [x for x in found if isinstance(x, int | float)]
    assert numbers == [100, 66.67, 6667, 8, 5333.33, 100, 86.67, 8667, 3, 0]
    text = " ".join(map(str, found)).lower()
    assert "gearbox" in text
    assert [x for x in ("maker", "broker", "cost", "margin", "cheapest") if x in text] == []


def test_the_costed_bill_adds_up_and_leaves_a_missing_price_empty():
    quote = quote_of(
        enquiry(part(on_hand=30), part("Lid", unit_cost=None), part("C", pack_size=75))
    )
    heading, *rows = sheets(papers.internal_workbook(quote))["Bill for 100"]
    assert [row[heading.index("Spend")] for row in rows] == [1200, 2800, "", 6000]
    assert quote.ways[0].unit_cost == 100
    with pytest.raises(InputError, match="Lid has no price"):
        papers.customer_workbook(quote, US)


def test_a_request_that_is_filled_in_uploads_as_sources():
    unknown = {"unit_cost": None, "quoted_days": None, "lead_time": None}
    parts = part(), part("007", per_unit=2, **unknown), part("Lid", **unknown, supplier="")
    made = enquiry(*parts, quantities=[100, 2500])
    asked = papers.requests(made)
    assert list(asked) == ["Maker of 007", ""]
    for own in asked.values():
        [(heading, row)] = sheets(papers.request_workbook(made, own)).values()
        answer = dict(zip(heading, row, strict=True))
        assert answer["Note"].endswith("00 pieces, in $")
        answer |= {"Unit cost": 3, "Lead time (days)": 21, "Price breaks": "5000: 2.50"}
        answer["Supplier"] = answer["Supplier"] or "Lids Ltd"
        bill = read_components(workbook_bytes({"Request": pd.DataFrame([answer])}, {}))
        assert "may matter" not in " ".join(bill.warnings)
        made = with_prices(made, matched(made, bill_lines(bill)))
    assert gaps(made) == []
    assert [way.unit_cost for way in quote_of(made).ways] == [49, 48]


def test_the_company_is_on_a_purchase_order():
    plan = plan_of()
    order = changed(as_purchase_order(plan, plan.orders[0], TODAY), number="7")
    items = documents.own_items(plan.project.parts(), order)
    found = cells(documents.order_workbook(order, items, "$", US))
    assert found[found.index("From") :][:5] == [
        "From",
        "=Acme",
        "Deliver to",
        "1 Mill Lane",
        "Leeds",
    ]
