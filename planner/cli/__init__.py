"""The `kit-planner` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from planner.cli import backup, dashboard, plan, read, today
from planner.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="kit-planner",
        description="How many kits to buy, and when to order each part. "
        "With no command, opens the dashboard.",
    )
    dashboard.add_arguments(parser)
    commands = parser.add_subparsers(title="commands")
    plan.add_parser(commands)
    today.add_parser(commands)
    read.add_parser(commands)
    backup.add_parsers(commands)
    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except InputError as error:
        print(f"kit-planner: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
