"""Made-up blanket orders, planned as signed and as a planner without releases would take them."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from planner.planning import make_plan
from planner.planning.buying import Buying
from planner.planning.grouping import best_schedule
from planner.planning.lots import ALL
from planner.planning.schedule import schedule_on
from planner.planning.solver_input import SolverInput
from planner.project import Project
from planner.project.edit import with_components, with_order
from tests.made_up.projects import made_up_project, with_contract

TODAY = date(2027, 3, 1)
JOBS = 20
KITS = 480
# The last release of every other order is a forecast: so many times its size, each as likely.
FORECAST = (0.5, 1.0, 1.25)


def blanket_order(seed: int, releases: int) -> Project:
    """20 to 60 parts from 8 suppliers, of which cheap ones come on reels and some have a break."""
    random = np.random.default_rng(seed)
    project = made_up_project(int(random.integers(20, 61)), TODAY, suppliers=8, seed=seed)
    rules: dict[int, dict[str, Any]] = {}
    for row, part in enumerate(project.components):
        cost, rules[row] = part.unit_cost or 0, {}
        if cost < 2 and random.random() < 0.5:
            rules[row] = {"min_order": int(random.choice([250, 500, 1_000])), "pack_size": 50}
        elif random.random() < 0.4:
            start, share = random.choice([100, 250, 400]), random.uniform(0.88, 0.98)
            rules[row] = {"price_breaks": [{"quantity": start, "unit_cost": share * cost}]}
    each = KITS // releases
    totals = [KITS + round(each * (share - 1)) for share in FORECAST] if seed % 2 else [KITS]
    project = with_order(
        with_components(project, rules),
        due_date=TODAY + timedelta(weeks=int(random.integers(14, 24))),
        demand=_equally_likely(totals),
        tardiness_cost=0.002 * (project.order.price or 0),
        order_cost=int(random.choice([25, 50, 150])),
        firm_days=60 if seed % 2 else None,
    )
    return with_contract(project, releases, kits=KITS)


def as_one_job(project: Project) -> float:
    """The true profit of the plan for a job that has everything due with the first release."""
    order = project.order
    entered = with_order(project, due_date=order.due_dates[0], releases=(), firm_days=None)
    plan = make_plan(entered, TODAY)
    return schedule_on(SolverInput.of(project, TODAY), plan.quantity, plan.schedule.planned).profit


def as_separate_jobs(project: Project) -> float:
    """Each release is a job of its own, which buys its own minimums and writes off its spares."""
    order = project.order
    earlier = [each.quantity for each in order.releases]
    last = np.flatnonzero(SolverInput.of(project, TODAY).demand.pmf) - sum(earlier)
    wanted = [*([each] for each in earlier), last.tolist()]
    jobs = (
        with_order(project, due_date=due, releases=(), demand=_equally_likely(quantities))
        for due, quantities in zip(order.due_dates, wanted, strict=True)
    )
    return sum(make_plan(job, TODAY).expected_profit for job in jobs)


def with_spares_carried(project: Project) -> float:
    """An order for each release, less what earlier ones left over, on the best days."""
    inputs = SolverInput.of(project, TODAY)
    upto = np.append(inputs.lots.starts[1:], ALL)
    offer = inputs.offers.usual.repeat(len(upto))
    buying = Buying(offer, np.resize(upto, len(offer)), np.full(len(offer), ALL), offer < 0)
    return best_schedule(inputs.with_buying(buying)).schedule.profit


def _equally_likely(quantities: list[int]) -> dict[str, object]:
    if len(quantities) == 1:
        return {"kind": "fixed", "quantity": quantities[0]}
    chances = [1 / len(quantities)] * len(quantities)
    return {"kind": "table", "quantities": quantities, "chances": chances}


WORKAROUNDS = {
    "one job": as_one_job,
    "a job for each release": as_separate_jobs,
    "  with spares carried": with_spares_carried,
}


def main() -> None:
    for releases in (4, 12):
        projects = [blanket_order(seed, releases) for seed in range(JOBS)]
        plans = [make_plan(project, TODAY) for project in projects]
        sales = np.array([plan.breakdown["Sales"] for plan in plans])
        print(
            f"\n{JOBS} orders of {releases} releases, with sales of {sales.min():,.0f} to "
            f"{sales.max():,.0f}, on average {sales.mean():,.0f}."
        )
        print(f"{'The gain over':26}{'mean':>9}{'of sales':>10}{'least':>9}{'most':>9}")
        for name, profit in WORKAROUNDS.items():
            gains = np.array([plan.expected_profit - profit(plan.project) for plan in plans])
            figures = f"{gains.mean():9,.0f}{gains.sum() / sales.sum():10.1%}"
            print(f"  {name:24}{figures}{gains.min():9,.0f}{gains.max():9,.0f}")


if __name__ == "__main__":
    main()
