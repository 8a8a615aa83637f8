"""Grouping lines into orders: how near the best it comes, and what it costs in time and memory."""

from functools import partial
from itertools import product

import numpy as np

from benchmarks.timing import peak_megabytes, timed
from planner.optimize.search import optimise
from planner.planning import make_plan
from planner.planning.schedule import grouped
from planner.planning.solver_input import SolverInput
from planner.project import Project
from tests.made_up.projects import made_up_project
from tests.planning.groupings import TODAY, costs_of_ways, small_job

JOBS = 300


def without_grouping(project: Project) -> object:
    """The same exact solver with every line an order of its own."""
    inputs = SolverInput.of(project, TODAY)
    return optimise(grouped(inputs, inputs.quantities[-1], np.arange(inputs.box_of.max() + 1)))


def main() -> None:
    ways = [costs_of_ways(small_job(seed)) for seed in range(JOBS)]
    print(f"On {JOBS} small jobs, the cost over the best of all groupings:")
    for name in ways[0]:
        excess = np.array([way[name] / way["best of all"] - 1 for way in ways])
        under = sum(way[name] < way["plan"] * (1 - 1e-9) for way in ways)
        print(
            f"  {name:30} mean {excess.mean():8.3%}  worst {excess.max():8.2%}  "
            f"under the plan in {under}"
        )
    print(f"\n{'lines':>6}{'suppliers':>10}{'orders':>8}{'seconds':>9}{'ungrouped':>11}{'MB':>7}")
    for suppliers, lines in product((10, 1), (200, 2_000)):
        project = made_up_project(lines, TODAY, suppliers)
        make_plan(project, TODAY)  # Fitting the history is no part of this.
        plan, seconds = timed(partial(make_plan, project, TODAY), runs=5)
        _, plain = timed(partial(without_grouping, project), runs=3)
        megabytes = peak_megabytes(partial(make_plan, project, TODAY))
        figures = f"{len(plan.orders):8}{seconds:9.3f}{plain:11.3f}{megabytes:7.1f}"
        print(f"{lines:6}{suppliers:10}{figures}")


if __name__ == "__main__":
    main()
