"""The plan for a blanket order against a mixed-integer program over sampled scenarios.

Both decide which releases share an order of each part, and on which day each is ordered. The jobs
are those that a linear program can state: a fixed quantity, a penalty by the day, no days off,
independent lines, and price breaks that leave no spares.
"""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
from scipy import optimize, sparse

from benchmarks.timing import cpu_timed
from planner.arrays import Floats, Ints
from planner.planning.buying import Buying
from planner.planning.lots import ALL
from planner.planning.plan import plan_for
from planner.planning.schedule import Schedule, schedule_on
from planner.planning.solver_input import SolverInput, numbered
from planner.project import Project
from planner.project.calendar import WEEKDAYS
from planner.project.edit import changed, with_components, with_order
from tests.made_up.projects import made_up_project, with_contract

TODAY = date(2027, 3, 1)
RELEASES, KITS = 4, 125
# Parts, suppliers and scenarios.
SIZES = ((10, 3, 2_000), (40, 8, 2_000), (80, 12, 1_000))
SEEDS = range(3)
# HiGHS stops within this share of the avoidable cost.
GAP = 0.01


def blanket_order(parts: int, suppliers: int, seed: int) -> Project:
    project = made_up_project(parts, TODAY, suppliers, seed)
    breaks = {
        row: {"price_breaks": [{"quantity": 2 * KITS, "unit_cost": 0.985 * (part.unit_cost or 0)}]}
        for row, part in enumerate(project.components)
        if row % 3 == 0
    }
    project = with_order(
        with_components(changed(project, calendar={"workdays": WEEKDAYS}), breaks),
        due_date=TODAY + timedelta(weeks=17),
        demand={"kind": "fixed", "quantity": RELEASES * KITS},
    )
    return with_order(with_contract(project, RELEASES), damages=None)


def inputs_of(project: Project) -> SolverInput:
    return replace(SolverInput.of(project, TODAY), delay_correlation=0.0)


def planned(project: Project) -> Schedule:
    return plan_for(project, inputs_of(project)).schedule


@dataclass(frozen=True)
class Candidates:
    """Every order line that could be placed: a part, its first and last release, and a day.

    Attributes:
        cost: Its holding, and its price above the part's lowest.
    """

    part: Ints
    first: Ints
    last: Ints
    day: Ints
    cost: Floats

    @classmethod
    def of(cls, inputs: SolverInput) -> "Candidates":
        today, found = -inputs.dates.days_before_kit(TODAY), []
        spends = inputs.lots.buy(KITS * np.arange(1, RELEASES + 1)).spend
        for part, supply in enumerate(inputs.offers.supplies):
            needs = inputs.dates.need_days[:, supply.stage]
            mean = supply.pmf @ np.arange(len(supply.pmf))
            for first, last in combinations_with_replacement(range(RELEASES), 2):
                latest = needs[first] - supply.quote * inputs.order.respect_quotes
                days, spend = np.arange(today, max(latest, today) + 1), spends[last - first, part]
                held = needs[first : last + 1].mean() - days - mean
                dearer = spend - spends[-1, part] * (last - first + 1) / RELEASES
                costs = dearer + spend * inputs.daily_rate * held
                found.append(np.broadcast_arrays(part, first, last, days, costs))
        return cls(*map(np.concatenate, zip(*found, strict=True)))


def sampled_program(inputs: SolverInput, scenarios: int) -> tuple[Schedule, float]:
    """Its answer priced exactly, and the seconds in HiGHS alone.

    The variables are: whether each candidate is placed; whether a part's pieces for a release are
    ordered on a day; whether a supplier gets an order on a day; and each release's days late in
    each scenario. A variable for each day makes the relaxation much tighter than one for the date.
    """
    lines, supplies = Candidates.of(inputs), inputs.offers.supplies
    releases, count, delays = np.arange(RELEASES), len(lines.day), RELEASES * scenarios
    serves = (lines.first[:, None] <= releases) & (releases <= lines.last[:, None])
    line, served = np.nonzero(serves)
    (part, release, day), choice = np.unique(
        [lines.part[line], served, lines.day[line]], axis=1, return_inverse=True
    )
    choices, need = np.arange(len(day)), part * RELEASES + release
    order = numbered(zip((supplies[x].sender for x in part), day.tolist(), strict=True))

    random = np.random.default_rng(0)
    taken = np.array([random.choice(len(x.pmf), (RELEASES, scenarios), p=x.pmf) for x in supplies])
    stages = np.array([supply.stage for supply in supplies])
    late = (day - inputs.dates.need_days[release, stages[part]])[:, None] + taken[part, release]
    risky, scenario = np.nonzero(late > 0)
    cases, row = np.unique(need[risky] * scenarios + scenario, return_inverse=True)
    lateness = sparse.csr_array((late[risky, scenario], (row, risky)), (len(cases), len(day)))

    each = _ones(choices, choices, len(day))
    blocks: list[list[sparse.csr_array | None]] = [
        [None, _ones(need, choices, len(day)), None, None],  # Each need is ordered once,
        [_ones(choice.ravel(), line, count), -each, None, None],  # on a line that serves it,
        [None, each, -_ones(choices, order, order.max() + 1), None],  # which is on an order.
        [None, lateness, None, -_ones(np.arange(len(cases)), cases % delays, delays)],
    ]
    rows = [need.max() + 1, len(day), len(day), len(cases)]
    columns = [count, len(day), order.max() + 1, delays]
    day_cost = KITS * (inputs.order.late_penalty + inputs.daily_rate * inputs.unit_cost)
    costs = np.repeat([0, inputs.order.order_cost, day_cost / scenarios], columns[1:])
    result, seconds = cpu_timed(
        partial(
            optimize.milp,
            np.append(lines.cost, costs),
            integrality=np.repeat([1, 0, 1, 0], columns),
            bounds=optimize.Bounds(0, np.repeat([1, 1, 1, np.inf], columns)),
            constraints=optimize.LinearConstraint(
                sparse.block_array(blocks),
                np.repeat([1, 0, -np.inf, -np.inf], rows),
                np.repeat([1, 0, 0, 0], rows),
            ),
            options={"mip_rel_gap": GAP},
        )
    )
    assert result.x is not None, result.message
    return _priced(inputs, lines, np.flatnonzero(result.x[:count] > 0.5)), seconds


def _ones(rows: Ints, columns: Ints, width: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(rows.max() + 1, width))


def _priced(inputs: SolverInput, lines: Candidates, chosen: Ints) -> Schedule:
    last = lines.last[chosen]
    upto = np.where(last == RELEASES - 1, ALL, KITS * (last + 1))
    buying = Buying(lines.part[chosen], upto, np.full(len(upto), ALL), upto < 0)
    inputs = inputs.with_buying(buying)
    days = np.zeros(len(chosen), dtype=np.int64)
    days[inputs.box_of] = -lines.day[chosen]
    return schedule_on(inputs, RELEASES * KITS, days)


def avoidable_cost(schedule: Schedule) -> float:
    """Holding, lateness and ordering."""
    ordering = schedule.model.ordering_costs(np.array([schedule.quantity]))
    return schedule.timing.cost + float(ordering[0])


def main() -> None:
    print("parts scenarios seed |  plan, s  HiGHS, s  ratio | plan's cost  HiGHS's is dearer by")
    for parts, suppliers, scenarios in SIZES:
        for seed in SEEDS:
            project = blanket_order(parts, suppliers, seed)
            ours = planned(project)  # Fitting the history is no part of this.
            seconds = cpu_timed(partial(planned, project), runs=3)[1]
            theirs, their_seconds = sampled_program(inputs_of(project), scenarios)
            cost = avoidable_cost(ours)
            print(
                f"{parts:5}{scenarios:10}{seed:5} |{seconds:9.3f}{their_seconds:10.1f}"
                f"{their_seconds / seconds:7.0f} |{cost:12,.0f}"
                f"{(ours.profit - theirs.profit) / cost:+22.1%}"
            )


if __name__ == "__main__":
    main()
