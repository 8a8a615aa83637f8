import csv
import io

import pytest

from planner.cli import main

HISTORY = """Vendor,Part,Order date,Due date,In,Status
Nordlöt,007,03/04/2025,05/06/2025,07/08/2025,Closed
Nordlöt,008,03/04/2025,05/06/2025,,Open
Nordlöt,009,03/04/2025,05/06/2025,,Cancelled
"""
OVERRIDES = ["--column", "received=In", "--date-order", "day-first"]


@pytest.fixture
def read(tmp_path, capsys):
    def run(kind, text, *options):
        (tmp_path / "in.csv").write_text(text, encoding="utf-8")
        status = main(["read", kind, str(tmp_path / "in.csv"), *options])
        output, notes = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(output))), notes

    return run


def test_a_history_is_printed_as_csv_and_its_notes_go_to_standard_error(read, tmp_path):
    report = tmp_path / "rows.csv"
    status, rows, notes = read(
        "history", HISTORY, *OVERRIDES, "--as-of", "2025-09-01", "--report", str(report)
    )
    assert status == 0
    names = ("supplier", "part", "ordered", "days", "is_open")
    assert [[row[name] for name in names] for row in rows] == [
        ["Nordlöt", "007", "2025-04-03", "126", "False"],
        ["Nordlöt", "008", "2025-04-03", "151", "True"],
    ]
    assert "received from “In”" in notes
    assert "Left out row 4: Cancelled" in notes
    assert report.read_text("utf-8-sig").splitlines()[1:] == ["4,Left out,Cancelled"]


def test_components_take_the_same_overrides_as_python(read):
    options = ["--units", "10", "--decimal", ",", "--lead-time-unit", "weeks"]
    table = "Part;Supplier;Qty;Price;Lead time\n=A1;N;20;1.250;3"
    _, [row], _ = read("components", table, *options, "--column", "supplier=")
    assert (row["part"], row["supplier"]) == ("'=A1", "")
    assert [float(row[name]) for name in ("per_unit", "unit_cost", "quoted_days")] == [2, 1250, 21]


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ([], "receipt date"),
        (OVERRIDES[:2], "--date-order"),
        (["--column", "received"], "FIELD=HEADING"),
        ([*OVERRIDES, "--as-of", "June"], "2025-06-01"),
        (["--encoding", "klingon"], "cp1252"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(read, options, remedy):
    status, rows, notes = read("history", HISTORY, *options)
    assert (status, rows, len(notes.splitlines())) == (2, [], 1)
    assert remedy in notes


def test_the_report_never_overwrites_the_file(read, tmp_path):
    status, _, _ = read("history", HISTORY, *OVERRIDES, "--report", str(tmp_path / "in.csv"))
    assert status == 2
    assert (tmp_path / "in.csv").read_text(encoding="utf-8") == HISTORY


def test_receipts_from_a_second_file(read, tmp_path):
    receipts = tmp_path / "receipts.csv"
    receipts.write_text("PO,Receipt date\n7,2025-01-20")
    orders = "PO,Order date\n7,2025-01-06"
    _, [row], _ = read("history", orders, "--receipts", str(receipts))
    assert row["days"] == "14"
    assert read("history", orders, "--receipts", str(receipts), "--report", str(receipts))[0] == 2


def test_an_exchange_rate(read):
    table = "Part,Qty,Price\nA,1,2 USD\nB,3,10 EUR"
    _, rows, notes = read("components", table, "--exchange-rate", "eur=1.5")
    assert [float(row["unit_cost"]) for row in rows] == [2, 15]
    assert "costing USD 47.00 a unit. Dearest: “B”" in notes
    assert read("components", table, "--exchange-rate", "EUR=much")[0] == 2
