"""One made-up job with 5,000 and with 50,000 order lines: importing it, and the morning's list.

Run it with `python -m benchmarks.book [LINES_AN_ORDER]`, on Linux. Each command is a process.
"""

import json
import os
import subprocess
import sys
import time
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

TODAY = date(2027, 3, 1)
PARTS, SUPPLIERS = 200, 25


def made_up_job(lines: int, lines_an_order: int) -> dict[str, object]:
    """The kit needs every line. A third have come, and the rest are due over two months."""
    random, pieces = np.random.default_rng(0), 10
    quotes = random.integers(7, 85, PARTS).tolist()
    parts = [
        {"part": f"P-{n}", "supplier": f"S-{n % SUPPLIERS}", "unit_cost": 2, "quoted_days": quote}
        for n, quote in enumerate(quotes)
    ]
    orders, turns = [], [0] * SUPPLIERS
    for number in range(lines // lines_an_order):
        supplier, ordered = number % SUPPLIERS, TODAY - timedelta(int(random.integers(1, 30)))
        own = []
        for line in range(lines_an_order):
            part = (supplier + SUPPLIERS * turns[supplier]) % PARTS
            turns[supplier] += 1
            promise = ordered + timedelta(quotes[part] + int(random.integers(0, 10)))
            receipts = [{"on": TODAY, "quantity": pieces}] * bool(random.random() < 1 / 3)
            terms = {"promised_on": promise, "receipts": receipts, "line": str(line + 1)}
            own.append({"part": f"P-{part}", "quantity": pieces, **terms})
        heading = {"number": str(number + 1), "supplier": f"S-{supplier}", "ordered_on": ordered}
        orders.append({**heading, "lines": own})
    demand = {"kind": "fixed", "quantity": lines * pieces // PARTS}
    order = {"due_date": TODAY + timedelta(120), "price": 900, "demand": demand}
    return {"format": 2, "order": order, "components": parts, "purchase_orders": orders}


def measured(folder: str, *arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of one command."""
    command = [sys.executable, "-m", "planner.cli", *arguments, "--today", str(TODAY)]
    start, environment = time.perf_counter(), {**os.environ, "KIT_PLANNER_HOME": folder}
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main(lines_an_order: int = 10) -> None:
    seconds: dict[str, list[float]] = {}
    for lines in (5_000, 50_000):
        with TemporaryDirectory() as folder:
            file = str(Path(folder, "job.json"))
            Path(file).write_text(json.dumps(made_up_job(lines, lines_an_order), default=str))
            for arguments in (("plan", file), ("import", "project", file), ("today",)):
                took, megabytes = measured(folder, *arguments)
                seconds.setdefault(arguments[0], []).append(took)
                print(f"{lines:,} lines, {arguments[0]}: {took:.1f} s, {megabytes:,.0f} MB")
    for name, (few, many) in seconds.items():
        print(f"{name}: ten times the lines take {many / few:.1f} times as long")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
