"""`kit-planner backup` and `kit-planner restore`: copy all saved work, and go back to a copy."""

import argparse

from planner.cli.output import say
from planner.storage.backup import back_up, restore
from planner.storage.store import database_path


def run_backup(options: argparse.Namespace) -> None:
    back_up(database_path(), options.file)
    say(f"Backed up to {options.file}.")


def run_restore(options: argparse.Namespace) -> None:
    kept = restore(options.file, database_path())
    say(f"Restored {options.file}." + (f" What it replaced is kept in {kept}" if kept else ""))
