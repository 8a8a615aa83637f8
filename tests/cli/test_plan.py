import json
import socket

import pytest

from planner.cli import main
from planner.project.file import project_json
from tests.projects import project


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
        (["plan", "FILE", "--output", "FILE"], "the project file itself"),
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


def test_the_outside_cases(shared, capsys):
    expected = json.loads((shared / "cases/expected.json").read_text())
    cases = {name: case for name, case in expected.items() if name.startswith("plan_")}
    assert cases
    for name, case in cases.items():
        main(["plan", str(shared / "cases" / name), "--today", case["today"], "--json"])
        plan = json.loads(capsys.readouterr().out)
        lines = {line["part"]: line for line in plan["lines"]}
        pairs = [
            (plan, case["plan"]),
            *((lines[part], want) for part, want in case["lines"].items()),
        ]
        for found, wanted in pairs:
            assert {key: found[key] for key in wanted} == pytest.approx(wanted, abs=1e-3), name
