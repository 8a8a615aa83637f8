import csv
import io
import zipfile
from datetime import UTC, date, datetime, timedelta

import icalendar
import pytest
from python_calamine import CalamineWorkbook

import planner
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project import Project
from planner.project.edit import changed
from planner.project.revision import revised, revision_of
from planner.report import documents, downloads
from planner.report.calendar import as_calendar
from tests.projects import TODAY, came, later, part, placed, plan_of, project

NAMES = [
    "00123",
    "=SUM(A1:A9)",
    "-5V reg",
    "1E5",
    "<b>x</b> & $5, $6",
    "電阻; مقاومة",
    "http://a.b",
]


@pytest.fixture
def plan():
    parts = [part(name, supplier=f"@{name}", lead_time=None) for name in NAMES]
    parts[0] |= {
        "description": "Cable",
        "per_unit": 0.125,
        "unit_cost": 1.234,
        "min_order": 10,
        "pack_size": 2.5,
        "on_hand": 1,
        "scrap": 0.035,
        "shipment": "007",
        "price_breaks": [{"quantity": 1000, "unit_cost": 0.987}],
    }
    return make_plan(changed(project(*parts, price=900), name="=1+1"), TODAY)


def test_the_workbook_holds_text_as_text_and_dates_as_dates(plan):
    content = downloads.as_workbook(plan)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.sheet_names == ["Schedule", "Summary", "Parts", "Inputs"]
    header, *rows = book.get_sheet_by_name("Schedule", load_merged_cells=False).to_python()
    dates = {row[header.index("Part")]: row[header.index("Order by")] for row in rows}
    assert dates == {line.component.part: line.order_date for line in plan.lines}
    summary = dict(book.get_sheet_by_name("Summary", load_merged_cells=False).to_python())
    assert summary["Job"] == "=1+1"
    assert summary["Expected profit"] == pytest.approx(plan.expected_profit)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    assert not any(b"<f>" in sheet or b"<hyperlink" in sheet for sheet in sheets)


def test_the_workbook_uploads_again_unchanged(plan, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(downloads.as_workbook(plan))
    read = planner.read_components(tmp_path / "plan.xlsx")
    revision = revision_of(plan.project, read)
    assert (revision.new, revision.gone, revision.changes) == ([], [], [])
    fresh = revised(Project(), revision_of(Project(), read), ())
    assert (
        tuple(changed(each, as_read=None) for each in fresh.components) == plan.project.components
    )


def test_the_csv_runs_no_formula_and_keeps_zeros(plan):
    rows = list(csv.DictReader(io.StringIO(downloads.as_csv(plan).decode("utf-8-sig"))))
    assert {row["Part"] for row in rows} == {
        f"'{name}" if name[0] in "=-" else name for name in NAMES
    }
    assert all(row["Supplier"].startswith("'@") for row in rows)
    assert all(date.fromisoformat(row["Order by"]) >= TODAY for row in rows)


NOW = datetime(2027, 3, 1, 9, tzinfo=UTC)


def events(plan, job="a job", now=NOW):
    return icalendar.Calendar.from_ical(as_calendar(plan, job, now)).events


def test_the_calendar_has_an_event_for_each_order(plan):
    assert {(str(event["summary"]), event.start) for event in events(plan)} == {
        (f"Order {name} from @{name}", line.order_date)
        for name, line in zip(NAMES, plan.lines, strict=True)
    }
    assert len({event["uid"] for event in events(plan)}) == len(NAMES)
    assert not {e["uid"] for e in events(plan)} & {e["uid"] for e in events(plan, "another job")}


def test_importing_the_calendar_again_updates_its_events(plan):
    before = {str(event["summary"]).split(" from ")[1]: event for event in events(plan)}
    made = with_placed(plan.project, plan, [as_purchase_order(plan, plan.orders[0], TODAY, "4501")])
    gone = plan.orders[1].lines[0].supply.part
    kept = [each for index, each in enumerate(made.components) if index != gone]
    made = changed(made, name="Renamed", components=kept)
    after = events(make_plan(made, TODAY), now=NOW + timedelta(seconds=5))
    assert len(after) == len(before) - 1
    for event in after:
        earlier = before[str(event["summary"]).split(" from ")[1].removesuffix(" (4501)")]
        assert event["uid"] == earlier["uid"]
        assert event["sequence"] > earlier["sequence"]


def test_an_event_that_is_no_longer_needed_is_cancelled():
    def statuses(plan):
        content = as_calendar(plan, "a job", NOW, sent)
        return {e["uid"]: e["status"] for e in icalendar.Calendar.from_ical(content).events}

    sent = {}
    first, second = statuses(plan_of(part(), part("B")))
    after = statuses(plan_of(part(), part("B", on_hand=50)))
    assert after == {first: "CONFIRMED", second: "CANCELLED"}


def test_a_backslash_in_a_name_is_no_line_end_in_the_calendar():
    (event,) = events(plan_of(part(r"M8\Nut", supplier="")))
    assert event["summary"].replace("\N{WORD JOINER}", "") == r"Order M8\Nut"


def test_a_calendar_is_well_formed_even_with_nothing_to_order():
    """RFC 5545: 3.1 on lines, 3.3.11 on text, and 3.6 on what a calendar and an event must have."""
    for plan in (plan_of(part(on_hand=50)), plan_of(part("電\x07" * 40))):
        content = as_calendar(plan, "a job", NOW)
        assert content.endswith(b"END:VCALENDAR\r\n")
        assert max(map(len, content.split(b"\r\n"))) <= 75
        assert b"\x07" not in content
        (event,) = events(plan)
        assert {"UID", "DTSTAMP", "DTSTART", "SEQUENCE"} <= set(event)
        assert b"DTSTAMP:20270301T090000Z" in content


@pytest.fixture
def sent():
    parts = [part(name, supplier="=North", unit_cost=1.2345, lead_time=None) for name in NAMES]
    parts[0]["supplier_part"] = "296-0017-ND"
    plan = make_plan(changed(project(*parts, price=987), name="Secret customer"), TODAY)
    order = as_purchase_order(plan, *plan.orders, TODAY, "+4501")
    return order, documents.own_items(plan.project.parts(), order), "$"


def test_an_orders_documents_have_its_terms_and_none_of_the_buyers(sent):
    content, day = documents.order_workbook(*sent), sent[0].lines[0].promised_on
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    rows = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
    assert ["1", "296-0017-ND", "00123", 50, 1.2345, 61.73, day] in rows
    assert [row[2] for row in rows[-8:-1]] == NAMES
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheet = archive.read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b'fitToPage="1"' in sheet
    table = documents.order_csv(*sent).decode("utf-8-sig")
    first, second, *_ = csv.reader(table.splitlines()[1:])
    assert first[:6] == ["296-0017-ND", "50", "00123", "1.2345", "$", str(day)]
    assert (second[0], first[6], first[7]) == ("'=SUM(A1:A9)", "'=North", "'+4501")
    text = documents.order_text(*sent)
    assert "1. 00123 (your 296-0017-ND): 50 at $1.2345, for delivery by" in text
    for document in (str(rows), table, text):
        assert not [w for w in ("secret", "987", "safety", "penalty") if w in document.lower()]


def test_a_chaser_says_what_is_still_due_and_since_when():
    made = project(orders=[placed(number="4501", promised_on=later(14), receipts=came(30, 14))])
    (order,) = made.purchase_orders
    text = documents.chaser_text(order, documents.own_items(made.parts(), order), later(17))
    assert text.startswith("Subject: Overdue: our order 4501 of Mon 1 Mar 2027")
    assert "- A: 20 of 50 still due, promised for Mon 15 Mar 2027, now 3 days overdue" in text


def documents_of(*lines):
    made = project(part(), part("B"), orders=[{**placed(), "lines": lines}])
    (order,) = made.purchase_orders
    return order, documents.own_items(made.parts(), order), "$"


def test_an_amount_is_rounded_half_up_and_the_total_is_the_sum_of_what_is_shown():
    line = {"part": "A", "quantity": 250, "unit_cost": 0.0125}
    sent = documents_of(line, {"part": "B", "quantity": 1, "unit_cost": 1.005})
    assert documents.order_table(sent[1])["Amount"].tolist() == [3.13, 1.01]
    assert "Total: $4.14" in documents.order_text(*sent)


def test_a_cancelled_line_is_on_no_document_and_the_others_keep_their_numbers():
    sent = documents_of({"part": "A", "quantity": 5, "closed": True}, {"part": "B", "quantity": 7})
    _, row = csv.reader(documents.order_csv(*sent).decode("utf-8-sig").splitlines())
    assert row[:2] == ["B", "7"]
    assert documents.order_table(sent[1])["Line"].tolist() == ["2"]
    assert "\n\n2. B: 7 at $40.00" in documents.order_text(*sent)
