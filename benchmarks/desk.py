"""The morning view of 50 made-up jobs of 200 lines, against their plans alone.

Run it with `python -m benchmarks.desk`. Times are CPU time, with the history already fitted.
"""

import gc
import sys
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np

import planner.ui.memory  # noqa: F401  # It collects garbage as the dashboard does.
from planner.desk import plans
from planner.desk.looks import LOOKS_KEY, looks_json, parse_looks, with_looks
from planner.desk.model import Job, Link
from planner.desk.morning import morning_of
from planner.desk.stock_list import with_list
from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import changed, with_order, with_supplier
from planner.project.ordering import Place, with_lines
from planner.report.morning import jobs_table, tasks_of
from planner.storage.browser_tab import BrowserTab
from planner.storage.daily import read_orders_again
from planner.storage.store import Store
from tests.made_up.projects import made_up_project, under_way

TODAY = date(2027, 3, 1)
PARTS = 200


def main(jobs: int = 50) -> None:
    with TemporaryDirectory() as folder:
        store = Store(Path(folder, "projects.sqlite"), "local")
        first = _fill(store, jobs)
        tab = BrowserTab(store, Project(), lambda: TODAY)
        tab.refresh()
        make_plan(tab.desk.settled(first), TODAY)
        tab, resident = BrowserTab(store, Project(), lambda: TODAY), _resident_megabytes()

        planned, planning = 0, 0.0

        def counted(project: Project, today: date) -> object:
            nonlocal planned, planning
            start, plan = time.process_time(), make_plan(project, today)
            planned, planning = planned + 1, planning + time.process_time() - start
            return plan

        def report(name: str, edit: Callable[[Project], Project] | None = None) -> float:
            nonlocal planned, planning
            planned, planning, start = 0, 0.0, time.process_time()
            if edit:
                tab.save(edit(tab.project), name)
            _morning_view(tab)
            seconds = time.process_time() - start
            print(f"{name}: {seconds:.2f} s, {planned} of {jobs} jobs planned in {planning:.2f} s")
            return seconds

        with patch.object(plans, "make_plan", counted):
            seconds = report("First view")
            print(f"Against the plans alone: {seconds / planning:.2f} times")
            grown = _resident_megabytes() - resident
            print(f"Memory grew by {grown:.0f} MB; the budget is {plans.BUDGET_BYTES >> 20} MB")
            report("Second view")
            tab.open(first)
            receipt = {Place(0, 0): {"receipts": [{"on": TODAY, "quantity": 5}]}}
            report("A price", partial(with_order, price=2 * (tab.project.order.price or 0)))
            report("A receipt", partial(with_lines, changes=receipt))
            report("A supplier of 1 job in 10", partial(with_supplier, name="Rare 0", order_cost=9))


def _fill(store: Store, jobs: int) -> str:
    """Half of each job's orders are placed. All want the same 20 parts, of which stock is short."""
    base = made_up_project(PARTS, TODAY)
    base, random = under_way(base, TODAY), np.random.default_rng(0)
    assert base.order.due_date is not None
    tab, ids = BrowserTab(store, base, lambda: TODAY), []
    for number in range(jobs):
        factors = random.uniform(0.8, 1.2, PARTS)
        parts = [
            changed(part, unit_cost=round((part.unit_cost or 0) * factor, 2))
            for part, factor in zip(base.components, factors, strict=True)
        ]
        parts[-1] = changed(parts[-1], supplier=f"Rare {number % 10}")
        orders = [changed(x, number=f"{number}-{n}") for n, x in enumerate(base.purchase_orders)]
        job = changed(base, name=f"Job {number + 1}", components=parts, purchase_orders=orders)
        job = with_order(job, due_date=base.order.due_date + timedelta(days=number // 2))
        tab.start_job(Job(job, Link()), join=True)
        ids.append(tab.saved.id if tab.saved else "")
    counts = [(part.part, 100.0 * jobs) for part in base.components[::10]]
    tab.change(partial(with_list, counts=counts, has_receipts=False), "the stock")
    read_orders_again(store)
    return ids[0]


def _morning_view(tab: BrowserTab) -> None:
    """All that the page does but draw: reading the database, sharing out stock, the list."""
    tab.refresh()
    morning = morning_of(tab.desk, tab.snapshot.unreadable)
    seen = {job: standing.look for job, standing in morning.standings.items()}
    looks = with_looks(parse_looks(tab.store.recall(LOOKS_KEY)), seen)
    tab.store.remember(LOOKS_KEY, looks_json(looks))
    jobs_table(morning, tasks_of(morning), looks)


def _resident_megabytes() -> float:
    """As Linux reports it."""
    gc.collect()
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(x.split()[1]) / 1024 for x in lines if x.startswith("VmRSS")), float("nan"))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
