import csv
import io
import zipfile
from datetime import date

import icalendar
import pytest
from python_calamine import CalamineWorkbook

import planner
from planner.planning import downloads, make_plan
from planner.project.edit import changed
from planner.project.parts_table import uploaded_components
from tests.projects import TODAY, part, project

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
    header, *rows = book.get_sheet_by_name("Schedule").to_python()
    dates = {row[header.index("Part")]: row[header.index("Order by")] for row in rows}
    assert dates == {line.component.part: line.order_date for line in plan.lines}
    summary = dict(book.get_sheet_by_name("Summary").to_python())
    assert summary["Project"] == "=1+1"
    assert summary["Expected profit"] == pytest.approx(plan.expected_profit)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    assert not any(b"<f>" in sheet or b"<hyperlink" in sheet for sheet in sheets)


def test_the_workbook_uploads_again_unchanged(plan, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(downloads.as_workbook(plan))
    read = planner.read_components(tmp_path / "plan.xlsx")
    assert tuple(uploaded_components(read.components, ())) == plan.project.components


def test_the_csv_runs_no_formula_and_keeps_zeros(plan):
    rows = list(csv.DictReader(io.StringIO(downloads.as_csv(plan).decode("utf-8-sig"))))
    assert {row["Part"] for row in rows} == {
        f"'{name}" if name[0] in "=-" else name for name in NAMES
    }
    assert all(row["Supplier"].startswith("'@") for row in rows)
    assert all(date.fromisoformat(row["Order by"]) >= TODAY for row in rows)


def test_the_calendar_has_an_event_for_each_order(plan):
    events = icalendar.Calendar.from_ical(downloads.as_calendar(plan)).events
    assert {(str(event["summary"]), event.start) for event in events} == {
        (f"Order {name} from @{name}", line.order_date)
        for name, line in zip(NAMES, plan.lines, strict=True)
    }
    assert len({event["uid"] for event in events}) == len(NAMES)
