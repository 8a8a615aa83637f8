"""How long a plan takes with buying rules, contract terms and sources, and what advice adds."""

import sys
from argparse import ArgumentParser
from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np

from benchmarks.timing import cpu_timed, peak_megabytes
from planner.advice import agenda, promise, quantity, suppliers
from planner.advice.advice import outcome
from planner.advice.surface import surface
from planner.planning import Plan, make_plan
from planner.project import Project
from planner.report import tables
from tests.made_up.projects import (
    made_up_project,
    under_way,
    with_contract,
    with_every_rule,
    with_sources,
)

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
    _, first = cpu_timed(partial(make_plan, project, TODAY))
    plan, again = cpu_timed(partial(make_plan, project, TODAY), runs=3)
    times = "".join(f"{cpu_timed(partial(ask, plan))[1]:10.2f}" for ask in QUESTIONS.values())
    print(f"{name:22}{first:7.2f}{again:7.2f}{times}{plan.gap:8.2f}{plan.expected_profit:12,.0f}")


def report_growth() -> None:
    print(f"\nWith every rule{'plan':>14}{'growth':>8}{'suppliers':>11}{'growth':>8}{'gap':>8}")
    before = np.full(2, np.nan)
    for parts in (100, 1_000, 10_000):
        project = with_every_rule(made_up_project(parts, TODAY), TODAY)
        make_plan(project, TODAY)  # Fitting the history is no part of this.
        plan, planning = cpu_timed(partial(make_plan, project, TODAY))
        times = np.array([planning, cpu_timed(partial(suppliers.guarantees, plan))[1]])
        growth, before = times / before, times
        figures = f"{times[0]:9.2f}{growth[0]:8.1f}{times[1]:11.2f}{growth[1]:8.1f}{plan.gap:8.2f}"
        print(f"{parts:14,} parts{figures}")


def jobs_with_terms() -> dict[str, tuple[Project, str]]:
    """Each job, with the one that it is compared with."""
    plain, large = made_up_project(200, TODAY), made_up_project(2_000, TODAY)
    return {
        "plain": (plain, "plain"),
        "4 releases": (with_contract(plain), "plain"),
        "4 releases, 2,000 parts": (with_contract(large), "4 releases"),
        "40 weekly releases": (with_contract(plain, 40, 1), "4 releases"),
        "40 releases, 4 weeks apart": (with_contract(plain, 40), "4 releases"),
        "3 sources": (with_sources(plain), "plain"),
        "3 sources, 2,000 parts": (with_sources(large), "3 sources"),
        "3 sources, 4 releases": (with_sources(with_contract(plain)), "plain"),
    }


def report_terms(rounds: int = 3) -> None:
    """The jobs take turns, so that a slow spell of the machine falls on all of them."""
    jobs = jobs_with_terms()
    work = {name: partial(make_plan, project, TODAY) for name, (project, _) in jobs.items()}
    plans = {name: plan() for name, plan in work.items()}  # This also fits the histories.
    times = np.median([[cpu_timed(x)[1] for x in work.values()] for _ in range(rounds)], axis=0)
    figures = {
        name: (each, peak_megabytes(work[name])) for name, each in zip(jobs, times, strict=True)
    }
    heads = "".join(f"{head:>7}" for head in ("s", "ratio", "MB", "ratio"))
    print(f"\n{'Processor time':28}{'orders':>7}{'profit':>12}{heads}  to")
    for name, (_, base) in jobs.items():
        pairs = zip(figures[name], figures[base], strict=True)
        cells = "".join(f"{own:7.2f}{own / other:7.1f}" for own, other in pairs)
        plan = plans[name]
        print(f"{name:28}{len(plan.orders):7}{plan.expected_profit:12,.0f}{cells}  {base}")


# Run in a checkout, this plans the job that each line of its input names.
_PLANNER = """
import datetime, sys, time
try:
    from tests.made_up.projects import made_up_project, under_way, with_every_rule
except ImportError:  # An earlier checkout has them here.
    from benchmarks.projects import made_up_project, under_way, with_every_rule
from planner.planning import make_plan
today = datetime.date(2027, 3, 1)
plain = made_up_project(200, today)
jobs = [plain, with_every_rule(plain, today), under_way(plain, today)]
for line in sys.stdin:
    start = time.process_time()
    plan = make_plan(jobs[int(line)], today)
    print(time.process_time() - start, plan.expected_profit, flush=True)
"""


def report_against(checkout: Path, rounds: int = 21) -> None:
    """Jobs without contract terms or sources, planned in turn here and in another version."""

    def started(folder: Path) -> "Popen[str]":
        command = [sys.executable, "-B", "-c", _PLANNER]
        return Popen(command, cwd=folder, stdin=PIPE, stdout=PIPE, text=True)

    def planned(process: "Popen[str]", job: int) -> list[float]:
        assert process.stdin
        assert process.stdout
        print(job, file=process.stdin, flush=True)
        return [float(each) for each in process.stdout.readline().split()]

    print(f"{'Processor time':16}{'here':>7}{'there':>7}{'ratio':>7}{'more profit':>13}")
    with started(Path(__file__).parents[1]) as here, started(checkout) as there:
        for job, name in enumerate(["200 parts", "  every rule", "  half ordered"]):
            runs = np.array([[planned(x, job) for x in (here, there)] for _ in range(rounds + 1)])
            times, profits = runs[1:, :, 0], runs[0, :, 1]
            ours, theirs = np.median(times, axis=0)
            ratio = np.median(times[:, 0] / times[:, 1])
            print(f"{name:16}{ours:7.3f}{theirs:7.3f}{ratio:7.2f}{profits[0] - profits[1]:13.2f}")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--terms", action="store_true", help="only releases and sources")
    parser.add_argument(
        "--against", type=Path, help="only compare with the checkout in this folder"
    )
    options = parser.parse_args()
    if options.against:
        report_against(options.against)
        return
    if not options.terms:
        print("Processor seconds. A first plan fits the history. The gap and profit are money.")
        names = "".join(f"{name:>10}" for name in QUESTIONS)
        print(f"{'':22}{'first':>7}{'again':>7}{names}{'gap':>8}{'profit':>12}")
        project = made_up_project(200, TODAY)
        report("200 parts", project)
        report("  every rule", with_every_rule(project, TODAY))
        report("  half ordered", under_way(project, TODAY))
        report_growth()
    report_terms()


if __name__ == "__main__":
    main()
