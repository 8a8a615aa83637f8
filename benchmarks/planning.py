"""How long a plan takes with every buying rule in use, and what Track and Improve add to it."""

from collections.abc import Callable
from datetime import date
from functools import partial

import numpy as np

from benchmarks.projects import made_up_project, under_way, with_every_rule
from benchmarks.timing import timed
from planner.advice import agenda, promise, quantity, suppliers
from planner.advice.advice import outcome
from planner.advice.surface import surface
from planner.planning import Plan, make_plan
from planner.project import Project
from planner.report import tables

TODAY = date(2027, 3, 1)

QUESTIONS: dict[str, Callable[[Plan], object]] = {
    "schedule": tables.schedule_table,
    "surface": surface,
    "chase": agenda.agenda,
    "suppliers": suppliers.guarantees,
    "source": lambda plan: suppliers.break_even(
        plan, suppliers.NewSource(_open_part(plan), "Supplier 2", 30, 5.0)
    ),
    "dates": lambda plan: [
        outcome(plan, x) for x in (*promise.promises(plan), *promise.other_due_dates(plan))
    ],
    "firm": quantity.value_of_firm_quantity,
}


def _open_part(plan: Plan) -> int:
    to_place = [index for index, line in enumerate(plan.lines) if line.to_place]
    return max(to_place, key=lambda index: plan.lines[index].spend)


def report(name: str, project: Project) -> None:
    _, first = timed(partial(make_plan, project, TODAY))
    plan, again = timed(partial(make_plan, project, TODAY), runs=3)
    times = "".join(f"{timed(partial(ask, plan))[1]:10.2f}" for ask in QUESTIONS.values())
    print(f"{name:22}{first:7.2f}{again:7.2f}{times}{plan.gap:8.2f}{plan.expected_profit:12,.0f}")


def report_growth() -> None:
    print(f"\nWith every rule{'plan':>14}{'growth':>8}{'suppliers':>11}{'growth':>8}{'gap':>8}")
    before = np.full(2, np.nan)
    for parts in (100, 1_000, 10_000):
        project = with_every_rule(made_up_project(parts, TODAY), TODAY)
        make_plan(project, TODAY)  # Fitting the history is no part of this.
        plan, planning = timed(partial(make_plan, project, TODAY))
        times = np.array([planning, timed(partial(suppliers.guarantees, plan))[1]])
        growth, before = times / before, times
        figures = f"{times[0]:9.2f}{growth[0]:8.1f}{times[1]:11.2f}{growth[1]:8.1f}{plan.gap:8.2f}"
        print(f"{parts:14,} parts{figures}")


def main() -> None:
    print("Seconds. A first plan includes fitting the history. The gap and profit are money.")
    names = "".join(f"{name:>10}" for name in QUESTIONS)
    print(f"{'':22}{'first':>7}{'again':>7}{names}{'gap':>8}{'profit':>12}")
    project = made_up_project(200, TODAY)
    report("200 parts", project)
    report("  every rule", with_every_rule(project, TODAY))
    report("  half ordered", under_way(project, TODAY))
    report_growth()


if __name__ == "__main__":
    main()
