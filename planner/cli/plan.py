"""`kit-planner plan`: print or write a job's plan."""

import argparse
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from planner import wording
from planner.cli.output import write_output
from planner.errors import InputError
from planner.examples import example_project
from planner.planning import Plan, make_plan
from planner.report import tables
from planner.report.calendar import as_calendar
from planner.report.downloads import as_csv, as_json, as_workbook
from planner.report.explain import headline
from planner.report.result import planning_day
from planner.storage.file import read_project


def run(options: argparse.Namespace) -> None:
    today = planning_day(options.today, "--today")
    output: Path | None = options.output
    # Without an id of its own, a job is known to calendars by where its file is.
    place = str(options.project.resolve()) if options.project else "example"
    writers: dict[str, Callable[[Plan], bytes]] = {
        ".xlsx": as_workbook,
        ".csv": as_csv,
        ".ics": lambda plan: as_calendar(plan, plan.project.id or place, datetime.now(UTC)),
        ".json": as_json,
        ".txt": _as_text,
    }
    write = as_json if options.json else writers.get(output.suffix.lower() if output else ".txt")
    if write is None:
        raise InputError(f"--output must end in one of {', '.join(writers)}.")
    if output and writers.get(output.suffix.lower()) not in (None, write, _as_text):
        raise InputError(f"--json cannot be written as {output.suffix}; leave one of them out.")
    project = example_project(today) if options.example else read_project(options.project)
    content = write(make_plan(project, today))
    write_output(content, output, "--output", [options.project])


def _as_text(plan: Plan) -> bytes:
    profit = wording.money(plan.expected_profit, plan.project.currency)
    lines = [headline(plan), "", f"{tables.PROFIT}: {profit}", ""]
    for order in plan.to_send:
        table = tables.order_table(plan, order)
        table = table.map(lambda cell: wording.one_line(cell) if isinstance(cell, str) else cell)
        rows = table.to_string(index=False, float_format=wording.plain).splitlines()
        lines += [tables.order_title(plan, order), *rows, ""]
    lines += tables.remarks(plan) or [""]
    return "".join(f"{wording.one_line(line)}\n" for line in lines).encode()
