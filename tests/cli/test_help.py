"""Help comes without loading the libraries, and each command loads only what it needs."""

import argparse
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name
from typing import get_args

import pytest

from planner.cli import main
from planner.cli.arguments import command_line
from planner.files.components.layout import COMPONENTS
from planner.files.options import DateOrder, DecimalMark, TimeUnit

ROOT = Path(__file__).parents[2]


def parsers(parser, words=()):
    yield words, parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from parsers(inner, (*words, name))


COMMANDS = dict(parsers(command_line()))


def libraries_loaded_by(*arguments):
    script = f"""
import contextlib, sys
before = set(sys.modules)
from planner.cli import main
with contextlib.suppress(SystemExit):
    main({list(arguments)!r})
print(*{{name.partition(".")[0] for name in set(sys.modules) - before}}, file=sys.stderr)
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout
    return set(run.stderr.split()) - sys.stdlib_module_names


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_help_loads_no_library(words):
    assert libraries_loaded_by(*words, "--help") == {"planner"}


@pytest.mark.slow
def test_a_plan_does_not_load_the_dashboards_libraries():
    loaded = libraries_loaded_by("plan", "--example")
    assert "numpy" in loaded
    assert loaded.isdisjoint({"streamlit", "plotly"})


def test_every_command_names_a_function_and_explains_every_argument():
    for words, parser in COMMANDS.items():
        if words != ("read",):
            assert callable(resolve_name(f"planner.cli.{parser.get_default('run')}"))
        arguments = [x for x in parser._actions if not isinstance(x, argparse._SubParsersAction)]
        assert [each.dest for each in arguments if not each.help] == []


def test_the_choices_offered_are_those_that_the_readers_take():
    offered = {each.dest: each.choices for each in COMMANDS["read", "history"]._actions}
    assert offered["date_order"] == get_args(DateOrder)
    assert offered["decimal"] == get_args(DecimalMark)
    assert offered["lead_time_unit"] == get_args(TimeUnit)


def test_an_unknown_field_is_answered_with_the_list_of_fields(tmp_path, capsys):
    (bill := tmp_path / "bill.csv").write_text("Part,Qty\nMotor,1\n")
    assert main(["read", "components", str(bill), "--column", "cost=B"]) == 2
    said = capsys.readouterr().err
    assert [field.name for field in COMPONENTS.fields if field.name not in said] == []
