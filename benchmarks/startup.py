"""How long the command line takes to give its help, against planning the example."""

import subprocess
import sys
from functools import partial
from statistics import median

from benchmarks.timing import timed

RUNS = 9
PLAN = "plan --example"
COMMANDS = (PLAN, "--help", "plan --help", "import --help", "read components --help")


def _run(arguments: str) -> None:
    command = [sys.executable, "-m", "planner.cli", *arguments.split()]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def main() -> None:
    _run(PLAN)  # The first run compiles the modules and fills the disk's cache.
    # The commands take turns, so that a busy spell of the machine slows them all alike.
    rounds = [[timed(partial(_run, each))[1] for each in COMMANDS] for _ in range(RUNS)]
    seconds = dict(zip(COMMANDS, map(median, zip(*rounds, strict=True)), strict=True))
    print("| `kit-planner` | Seconds | Share of the plan's time |\n|---|---|---|")
    for arguments, taken in seconds.items():
        print(f"| `{arguments}` | {taken:.2f} | {taken / seconds[PLAN]:.0%} |")


if __name__ == "__main__":
    main()
