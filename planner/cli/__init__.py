"""The `kit-planner` command."""

import argparse
from collections.abc import Sequence

from planner.cli import backup, dashboard, importing, plan, quote, read, today
from planner.cli.output import remark
from planner.errors import InputError

# What a shell reports for any other command that this happens to.
_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="kit-planner",
        description="How many kits to buy, and when to order each part. "
        "With no command, opens the dashboard.",
    )
    dashboard.add_arguments(parser)
    commands = parser.add_subparsers(title="commands")
    plan.add_parser(commands)
    quote.add_parser(commands)
    today.add_parser(commands)
    importing.add_parser(commands)
    read.add_parser(commands)
    backup.add_parsers(commands)
    options = parser.parse_args(arguments)
    try:
        return options.run(options) or 0
    except InputError as error:
        remark(f"kit-planner: {error}")
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has left. That needs no message, but the output is cut short.
        return _BROKEN_PIPE
