import json
import socket
import sys
from datetime import date
from io import BytesIO, TextIOWrapper

import pandas as pd
import pytest

import planner
from planner.cli import main
from planner.storage.file import project_json
from tests.projects import part, project


@pytest.fixture
def file(tmp_path):
    (tmp_path / "order.json").write_text(project_json(project()))
    return str(tmp_path / "order.json")


def test_the_plan_as_text_and_as_json(file, capsys):
    assert main(["plan", file, "--today", "2027-03-01"]) == 0
    assert "Buy parts for 50 kits, starting on Wed 14 Apr" in capsys.readouterr().out
    assert main(["plan", file, "--today", "2027-03-01", "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["quantity"], plan["expected_profit"], plan["optimality_gap"]) == (50, 12_000, 0)
    assert plan["lines"][0]["order_date"] == "2027-04-14"


def test_names_are_printed_whole_under_any_code_page(tmp_path, monkeypatch):
    (tmp_path / "order.json").write_text(project_json(project(part("Łódź 电机"))), "utf-8")
    monkeypatch.setattr(sys, "stdout", TextIOWrapper(printed := BytesIO(), "cp1252"))
    assert main(["plan", str(tmp_path / "order.json"), "--today", "2027-03-01"]) == 0
    assert "Łódź 电机" in printed.getvalue().decode()


@pytest.mark.parametrize(
    ("ending", "start"),
    [("xlsx", b"PK"), ("csv", "\ufeffSupplier".encode()), ("ics", b"BEGIN"), ("json", b"{")],
)
def test_the_ending_chooses_what_is_written(ending, start, tmp_path):
    assert main(["plan", "--example", "--output", str(tmp_path / f"plan.{ending}")]) == 0
    assert (tmp_path / f"plan.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plan", "absent.json"], "Cannot read absent.json"),
        (["plan", "FILE", "--today", "tomorrow"], "--today"),
        (["plan", "FILE", "--today", "0001-01-01"], "--today"),
        (["plan", "FILE", "--output", "plan.pdf"], "--output must end in"),
        (["plan", "FILE", "--output", "FILE"], "--output would overwrite"),
        (["plan", "FILE", "--output", "absent/plan.csv"], "Cannot write"),
        (["--port", "70000"], "--port"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, message, file, capsys):
    assert main([file if each == "FILE" else each for each in arguments]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_a_busy_port_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert main(["--port", str(port), "--no-browser"]) == 2
    assert f"Port {port} cannot be used" in capsys.readouterr().err


@pytest.mark.parametrize("folder", ["cases", "more-cases"])
def test_the_outside_cases(shared, capsys, folder):
    expected = json.loads((shared / folder / "expected.json").read_text())
    cases = {name: case for name, case in expected.items() if "plan" in case}
    assert len(cases) >= 16
    for name, case in cases.items():
        main(["plan", str(shared / folder / name), "--today", case["today"], "--json"])
        plan = json.loads(capsys.readouterr().out)
        lines = {line["part"]: line for line in plan["lines"]}
        pairs = [
            (plan, case["plan"]),
            *((lines[part], want) for part, want in case["lines"].items()),
        ]
        for found, wanted in pairs:
            for key, value in wanted.items():
                if isinstance(value, dict):
                    assert value["between"][0] <= found[key] <= value["between"][1], name
                else:
                    assert found[key] == pytest.approx(value, abs=1e-3), (name, key)
        assert len(plan["orders"]) == case.get("order_count", len(plan["orders"])), name


def test_python_gets_what_the_json_has(file, capsys):
    main(["plan", file, "--today", "2027-03-01", "--json"])
    document = json.loads(capsys.readouterr().out)
    plan = planner.plan(planner.read_project(file), date(2027, 3, 1))
    assert list(vars(plan)) == list(document)
    for key, value in vars(plan).items():
        if isinstance(value, pd.DataFrame):
            value = json.loads(json.dumps(value.to_dict("records"), default=str))
        assert value == document[key]
    line = {"part": "A", "quantity": 50, "unit_cost": 40, "deliver_by": "2027-04-28"}
    assert document["orders"] == [
        {"supplier": "Maker of A", "order_date": "2027-04-14", "spend": 2000, "lines": [line]}
    ]
    with pytest.raises(planner.InputError, match="what read_project returns"):
        planner.plan(file)
    with pytest.raises(planner.InputError, match="give a date"):
        planner.plan(planner.read_project(file), "soon")
