"""`kit-planner backup` and `kit-planner restore`."""

import argparse
from pathlib import Path
from typing import Any

from planner.cli.output import say
from planner.storage.backup import back_up, restore
from planner.storage.store import database_path


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("backup", help="copy all saved work to a file, at any time")
    parser.add_argument("file", type=Path, help="the file to write, which must not exist")
    parser.set_defaults(run=_back_up)
    parser = commands.add_parser("restore", help="go back to a backup, keeping what it replaces")
    parser.add_argument("file", type=Path, help="a file that `backup` wrote")
    parser.set_defaults(run=_restore)


def _back_up(options: argparse.Namespace) -> None:
    back_up(database_path(), options.file)
    say(f"Backed up to {options.file}.")


def _restore(options: argparse.Namespace) -> None:
    kept = restore(options.file, database_path())
    say(f"Restored {options.file}." + (f" What it replaced is kept in {kept}" if kept else ""))
