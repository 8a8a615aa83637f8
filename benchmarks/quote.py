"""How long a quote for seven quantities takes, against one plan of the same job."""

import time
from collections.abc import Callable
from datetime import date
from functools import partial
from statistics import median

from planner.advice.quote import Costing
from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import changed, with_order
from planner.report.quote import Quote, pointers
from tests.made_up.projects import made_up_project, with_every_rule, with_sources

TODAY = date(2027, 3, 1)
QUANTITIES = (10, 25, 50, 100, 250, 500, 1_000)


def processor_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def report(name: str, project: Project) -> None:
    make_plan(project, TODAY)  # Fitting the history is no part of this.
    plan = median(processor_seconds(partial(make_plan, project, TODAY)) for _ in range(5))
    project = changed(project, status="quote", quote={"quantities": QUANTITIES})
    costing = Costing.of(project, TODAY)
    steps: list[Callable[[], object]] = [
        partial(Quote.of, project, costing),
        lambda: pointers(Quote.of(project, costing)),
        partial(costing.week_by_week, QUANTITIES[0]),
    ]
    ratios = [processor_seconds(step) / plan for step in steps]
    print(f"{name:26}{plan:10.2f}" + "".join(f"{x:10.1f}" for x in [*ratios, sum(ratios)]))


def main() -> None:
    print("A plan's processor time in seconds, and then the quote's as multiples of it.")
    print(f"{'':26}" + "".join(f"{x:>10}" for x in ("plan", "table", "pointers", "chart", "all")))
    project = made_up_project(200, TODAY)
    report("200 parts, 3 sources each", with_sources(project))
    ruled = with_order(with_every_rule(project, TODAY), on_time_target=None)
    report("  every buying rule", with_sources(ruled))
    fixed = with_order(project, demand={"kind": "fixed", "quantity": 500})
    report("  a firm quantity", with_sources(fixed))


if __name__ == "__main__":
    main()
