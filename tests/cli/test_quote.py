import json

import numpy as np
import pytest

import planner
from planner.cli import main
from planner.files.cells.typed import typed_counts
from planner.storage.file import project_json
from tests.advice.test_quote import enquiry, two_ways
from tests.projects import part


@pytest.fixture
def run(tmp_path, capsys):
    def quote(project, *options):
        (path := tmp_path / "quote.json").write_text(project_json(project))
        status = main(["quote", str(path), *options])
        return status, *capsys.readouterr()

    return quote


def test_the_command_and_python_give_the_same_table(run):
    _, out, _ = run(two_ways(), "--quantities", "500,100", "--margin", "0.1", "--json")
    table = planner.quote(two_ways(), np.array([100, 500]), margin=0.1)
    assert json.loads(out)["quotes"] == table.astype({"ship_date": str}).to_dict("records")
    assert table["price"][0] == pytest.approx(50 / 0.9)


def test_the_shared_cases(shared, capsys):
    folder = shared / "more-cases"
    cases = json.loads((folder / "expected.json").read_text())
    for path in folder.glob("quote_*.json"):
        case = cases[path.name]
        quantities = ",".join({str(row["quantity"]) for row in case["quotes"]})
        options = ["--margin", str(case["margin"]), "--today", case["today"], "--json"]
        assert main(["quote", str(path), "--quantities", quantities, *options]) == 0
        rows = json.loads(capsys.readouterr().out)["quotes"]
        assert rows == [pytest.approx(row, abs=1e-3) for row in case["quotes"]]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--quantities=100,0", "a quantity of 0"),
        ("--quantities=5,7,5", "5 is repeated"),
        ("--quantities=2.5", "whole number"),
        ("--quantities=5,lots", "“lots”"),
        ("--quantities=1,2,3,4,5,6,7,8,9,10,11", "at most 10"),
        ("--quantities=", "at least one quantity"),
        ("--margin=1", "a margin of 100%"),
        ("--margin=nan", "margin"),
        ("--chance=95", "a chance of 9,500%"),
        ("--output=quote.pdf", "must end in"),
    ],
)
def test_bad_input_is_named(run, options, cause):
    status, out, error = run(two_ways(), options)
    assert (status, out) == (2, "")
    assert cause in error


def test_a_missing_price_is_named_in_every_form(run, tmp_path):
    made = enquiry(part(), part("Lid", unit_cost=None))
    assert "Lid has no price" in run(made)[1]
    assert "Lid has no price" in json.loads(run(made, "--json")[1])["notes"][0]
    for ending in ("xlsx", "csv"):
        assert "Lid has no price" in run(made, "--output", str(tmp_path / f"out.{ending}"))[2]


def test_a_quote_is_not_among_the_days_jobs(tmp_path, capsys):
    (path := tmp_path / "quote.json").write_text(project_json(two_ways()))
    for added in (1, 0):
        assert main(["import", "project", str(path), "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["added"] == added
    for files in ([], [str(path)]):
        assert main(["today", *files, "--json"]) == 0
        assert json.loads(capsys.readouterr().out) == {"jobs": [], "actions": []}


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("100,250,1000", [100, 250, 1000]),
        ("100, 250, 1,000", [100, 250, 1000]),
        ("500 2,500; 10000", [500, 2500, 10000]),
        ("50,100", [50, 100]),
        ("100,250, 500", [100, 250, 500]),
        ("500,1,000", [500, 1000]),
        ("10/25/", [10, 25]),
    ],
)
def test_quantities_are_read_as_they_are_typed(text, counts):
    assert typed_counts(text) == counts
