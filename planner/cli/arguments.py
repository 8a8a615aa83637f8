"""Every command of `kit-planner`, with its arguments and its help.

It imports only the standard library, so that help comes at once. Each command names the function
that runs it as `run`, in the form "module:function".
"""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path

# Given a command's name, its line in the list of commands and the function that runs it.
_AddCommand = Callable[..., ArgumentParser]


def command_line() -> ArgumentParser:
    parser = ArgumentParser(
        prog="kit-planner",
        description="How many kits to buy, and when to order each part. "
        "With no command, opens the dashboard.",
    )
    parser.add_argument(
        "--port",
        type=int,
        metavar="N",
        help="the dashboard's port (default: the first free one from 8501)",
    )
    parser.add_argument(
        "--no-browser", action="store_true", help="print the dashboard's address, and open nothing"
    )
    parser.set_defaults(run="dashboard:run")
    add = partial(_command, parser.add_subparsers(title="commands").add_parser)
    for declare in (_plan, _quote, _today, _import, _read, _backup_and_restore):
        declare(add)
    return parser


def _command(
    add_parser: Callable[..., ArgumentParser], name: str, summary: str, run: str, more: str = ""
) -> ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}. {more}"
    parser = add_parser(name, help=summary, description=description)
    parser.set_defaults(run=run)
    return parser


def _day_and_json(parser: ArgumentParser, result: str) -> None:
    parser.add_argument(
        "--today", metavar="DATE", help="take this date for today, such as 2027-01-04"
    )
    parser.add_argument("--json", action="store_true", help=f"give {result} as JSON")


def _day_json_and_output(parser: ArgumentParser, result: str, endings: str) -> None:
    _day_and_json(parser, result)
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help=f"write to this file, whose ending chooses the form: {endings}",
    )


def _plan(add: _AddCommand) -> None:
    parser = add("plan", "print what to order for one job, and when", "plan:run")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("project", nargs="?", type=Path, metavar="JOB.json", help="a job file")
    source.add_argument("--example", action="store_true", help="plan the made-up example")
    _day_json_and_output(parser, "the plan", ".xlsx, .csv, .ics, .json or .txt")


def _quote(add: _AddCommand) -> None:
    parser = add(
        "quote",
        "print a job's prices and ship dates at several quantities",
        "quote:run",
        "The dates hold if the customer's order comes today. The output shows your costs, so it "
        "is not for the customer. What you leave out is taken from the job file.",
    )
    parser.add_argument("project", type=Path, metavar="JOB.json", help="a job file")
    parser.add_argument(
        "--quantities", metavar="N,N", help="up to ten quantities to price, such as 100,250"
    )
    parser.add_argument(
        "--margin", type=float, help="your margin as a share of the price: 0.25 is 25%%"
    )
    parser.add_argument(
        "--chance", type=float, help="the on-time chance of each ship date: 0.95 is 95%%"
    )
    _day_json_and_output(parser, "the quote", ".xlsx, .csv, .json or .txt")


def _today(add: _AddCommand) -> None:
    parser = add("today", "print what to order and chase across all jobs", "today:run")
    parser.add_argument(
        "projects",
        nargs="*",
        type=Path,
        metavar="JOB.json",
        help="job files (default: the jobs saved in the dashboard)",
    )
    parser.add_argument("--stock", metavar="FILE", help="a stock list to share among the jobs")
    _day_json_and_output(parser, "the list and each job's plan", ".xlsx, .json or .txt")


def _import(add: _AddCommand) -> None:
    parser = add(
        "import",
        "add a job file, a delivery history, a stock list or open orders to your saved work",
        "importing:run",
        "Whatever needs your decision is listed and left alone. The exit status is then 1.",
    )
    parser.add_argument(
        "kind",
        choices=("project", "history", "stock", "orders"),
        help="what FILE is: a job file, a delivery history, a stock list or the ERP's open orders",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="the file to import")
    parser.add_argument(
        "--dry-run", action="store_true", help="say what would change, and save nothing"
    )
    _day_and_json(parser, "the counts and warnings")
    parser.add_argument(
        "--trust",
        action="store_true",
        help="for orders: the file is complete and up to date, so take what it says without asking",
    )
    parser.add_argument(
        "--receipts",
        choices=("included", "excluded"),
        help="for stock: whether the list counts the pieces that your jobs have received",
    )


def _read(add: _AddCommand) -> None:
    parser = add("read", "show how Kit Planner reads one of your files", "")
    add = partial(_command, parser.add_subparsers(title="kinds of file", required=True).add_parser)
    more = "Prints what was read as CSV, and warnings on standard error."

    history = add("history", "read a delivery history", "read:print_history", more)
    _reading_options(history, 'received="GR date"')
    history.add_argument(
        "--as-of",
        metavar="DATE",
        help="the day of the export, such as 2025-06-01 (default: the last date in the file)",
    )
    history.add_argument(
        "--date-order",
        choices=("day-first", "month-first", "year-first"),
        help="how to read a date such as 03/04/2025",
    )
    history.add_argument(
        "--receipts",
        metavar="FILE",
        help="a file of receipts, if the first has only the orders; in --column, its fields are "
        "receipts.FIELD",
    )
    history.add_argument("--receipts-sheet", metavar="NAME", help="the sheet with the receipts")

    components = add("components", "read a bill of materials", "read:print_components", more)
    _reading_options(components, 'unit_cost="Net price"')
    components.add_argument(
        "--units",
        type=float,
        default=1,
        metavar="N",
        help="how many finished units the quantities are for (default: 1)",
    )
    components.add_argument(
        "--exchange-rate",
        action="append",
        default=[],
        metavar="CURRENCY=RATE",
        help="what one of a currency is worth in yours, such as EUR=1.08; may be repeated",
    )
    for flag, meaning in (("--use-row", "read"), ("--skip-row", "leave out")):
        components.add_argument(
            flag,
            type=int,
            action="append",
            default=[],
            metavar="N",
            help=f"{meaning} this row, whatever it looks like; may be repeated",
        )
    components.add_argument(
        "--assemblies-as-stages",
        action="store_true",
        help="use the name of a part's top sub-assembly as its stage, if it has none",
    )
    components.set_defaults(date_order=None, receipts=None)


def _reading_options(parser: ArgumentParser, column_example: str) -> None:
    parser.add_argument("file", metavar="FILE", help="a CSV, TSV, xlsx, xls or ods file")
    parser.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADING",
        help=f"read a field from the column with this heading or letter, as in {column_example}, "
        "or from no column if HEADING is empty; may be repeated. An unknown FIELD is answered "
        "with the list of fields",
    )
    parser.add_argument(
        "--decimal",
        choices=(".", ","),
        metavar="MARK",
        help="the decimal mark, . or , in a number such as 1,234",
    )
    parser.add_argument(
        "--lead-time-unit",
        choices=("days", "working-days", "weeks", "months"),
        help="the unit of lead times that are only a number",
    )
    parser.add_argument("--encoding", metavar="NAME", help="a text file's encoding, such as cp1250")
    parser.add_argument(
        "--report", type=Path, metavar="FILE", help="write every row left out or merged, as CSV"
    )


def _backup_and_restore(add: _AddCommand) -> None:
    parser = add(
        "backup",
        "copy all saved work to a file",
        "backup:run_backup",
        "This is safe while the dashboard runs.",
    )
    parser.add_argument("file", type=Path, help="the file to write, which must not exist")
    parser = add(
        "restore",
        "go back to a backup",
        "backup:run_restore",
        "The work that it replaces is kept in a file of its own.",
    )
    parser.add_argument("file", type=Path, help="a file that `kit-planner backup` wrote")
