"""`kit-planner plan`: print or write a project's plan."""

import argparse
import sys
from datetime import date
from pathlib import Path

from planner import wording
from planner.errors import InputError
from planner.examples import example_project
from planner.planning import Plan, make_plan, tables
from planner.planning.downloads import BY_ENDING, as_json
from planner.planning.explain import headline
from planner.project.fields import FIRST_DAY, LAST_DAY
from planner.project.file import read_project


def add_parser(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser("plan", help="print or write a project's plan")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("project", nargs="?", type=Path, metavar="PROJECT.json")
    source.add_argument("--example", action="store_true", help="plan the made-up example")
    parser.add_argument("--today", metavar="DATE", help="plan as of this day, such as 2027-01-04")
    parser.add_argument("--json", action="store_true", help="give the plan as JSON")
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help=f"write to this file; its ending chooses the form: {', '.join(BY_ENDING)} or .txt",
    )
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    today = _today(options.today)
    output: Path | None = options.output
    writers = {**BY_ENDING, ".txt": _as_text}
    write = as_json if options.json else writers.get(output.suffix.lower() if output else ".txt")
    if write is None:
        raise InputError(f"--output must end in one of {', '.join(writers)}.")
    if output and writers.get(output.suffix.lower()) not in (None, write, _as_text):
        raise InputError(f"--json cannot be written as {output.suffix}; leave one of them out.")
    project = example_project(today) if options.example else read_project(options.project)
    content = write(make_plan(project, today))
    if output is None:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(content.decode().encode(encoding, "replace").decode(encoding))
        return
    try:
        if options.project and output.exists() and output.samefile(options.project):
            raise InputError("--output is the project file itself; choose another name.")
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def _today(given: str | None) -> date:
    try:
        today = date.today() if given is None else date.fromisoformat(given)
    except ValueError:
        raise InputError(f"--today is {given!r}; give a date such as 2027-01-04.") from None
    if not FIRST_DAY <= today <= LAST_DAY:
        raise InputError(f"--today must lie between {FIRST_DAY} and {LAST_DAY}.")
    return today


def _as_text(plan: Plan) -> bytes:
    schedule = tables.schedule_table(plan)[[*tables.ORDER_COLUMNS, tables.OVER_QUOTE]]
    schedule["Spend"] = schedule["Spend"].map("{:,.2f}".format)
    blocks = [
        headline(plan),
        f"{tables.PROFIT}: {wording.money(plan.expected_profit, plan.project.currency)}",
        schedule.fillna("-").to_string(index=False, float_format="{:,.12g}".format),
        "\n".join(tables.remarks(plan)),
    ]
    return ("\n\n".join(blocks) + "\n").encode()
