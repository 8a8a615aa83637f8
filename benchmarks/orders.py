"""Whole orders, simulated from the first purchase to shipment, under four ways of ordering.

Lead times and demand are drawn from the plan's own forecasts, so this measures the ways of ordering
and not the forecasts. All four meet the same draws, and buy the plan's quantity.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from planner.arrays import Floats, Ints
from planner.examples import example_project
from planner.planning import Plan, make_plan
from planner.planning.agenda import can_wait
from planner.planning.policies import best_buffer, on_the_quotes
from planner.planning.tracking import record
from planner.project.edit import with_components, with_order

TODAY = date(2027, 3, 1)
ORDERS = 1_000
WEEK = timedelta(weeks=1)


@dataclass(frozen=True)
class Draws:
    """A row for each simulated order. Each part is a shipment of its own."""

    lead_times: Ints
    demand: Ints


def draw(plan: Plan, orders: int, seed: int) -> Draws:
    random = np.random.default_rng(seed)
    pmfs = [*(arrival.pmf for arrival in plan.model.arrivals), plan.model.demand.pmf]
    *lead_times, demand = (random.choice(len(pmf), orders, p=pmf / pmf.sum()) for pmf in pmfs)
    return Draws(np.column_stack(lead_times), demand)


def realised(plan: Plan, planned: Ints, draws: Draws) -> tuple[Floats, Ints]:
    """Each order's cost of holding and of lateness, and its days late."""
    arrivals = draws.lead_times - planned
    days_late = arrivals.max(axis=1).clip(0)
    holding = (days_late[:, None] - arrivals) @ plan.model.holding(plan.quantity)
    return holding + plan.project.order.late_penalty * draws.demand * days_late, days_late


def replanned_weekly(first: Plan, lead_times: Ints) -> Ints:
    """Each week, record what has come, plan again, and place that week's orders as Track says."""
    plan, today = first, first.model.dates.today
    while True:
        put_off = dict(can_wait(plan).until)
        days = [
            put_off.get(line, line.order_date) if line.to_place else None for line in plan.lines
        ]
        due = {
            index: {"ordered_on": day}
            for index, day in enumerate(days)
            if day and day < today + WEEK
        }
        project = record(plan, due)
        today += WEEK
        ordered = [part.ordered_on for part in project.components]
        if all(ordered):
            return np.array([first.model.dates.days_before_kit(day) for day in ordered if day])
        arrivals = {
            index: day + timedelta(days=int(lead_times[index]))
            for index, day in enumerate(ordered)
            if day
        }
        received = {index: {"received_on": day} for index, day in arrivals.items() if day < today}
        if arrivals:
            plan = make_plan(with_components(project, received), today)


def compare(title: str, plan: Plan) -> None:
    draws, buffer = draw(plan, ORDERS, seed=0), best_buffer(plan)
    fixed = {
        "on the quotes": on_the_quotes(plan).timing,
        f"quotes plus {buffer} days": on_the_quotes(plan, buffer).timing,
        "the fixed optimal plan": plan.solution.timing,
    }
    ways = {name: timing.planned for name, timing in fixed.items()}
    ways["planned again weekly"] = np.array(
        [replanned_weekly(plan, row) for row in draws.lead_times]
    )
    baseline, _ = realised(plan, plan.solution.timing.planned, draws)
    print(f"\n{title:26}{'cost':>19}{'over the plan':>19}{'on time, %':>19}{'expected cost':>15}")
    for name, planned in ways.items():
        costs, days_late = realised(plan, planned, draws)
        figures = _mean(costs, 0), _mean(costs - baseline, 1), _mean(100.0 * (days_late == 0), 1)
        expected = f"{fixed[name].cost:15,.0f}" if name in fixed else ""
        print(f"  {name:24}{''.join(f'{figure:>19}' for figure in figures)}{expected}")
    moved = (ways["planned again weekly"] != plan.solution.timing.planned).any(axis=1)
    print(f"  Planning again moved a date in {moved.sum()} of the orders.")


def _mean(values: Floats, decimals: int) -> str:
    error = values.std(ddof=1) / np.sqrt(len(values))
    return f"{values.mean():,.{decimals}f} ± {error:,.{decimals}f}"


def main() -> None:
    print(f"Means of {ORDERS:,} orders, with standard errors. Cost is holding plus late penalties.")
    example = example_project(TODAY)
    compare("The example", make_plan(example, TODAY))
    # In the example, nearly all is ordered before anything falls due. Here, news can come in time.
    at_hand = {"quoted_days": 2, "lead_time": {"kind": "fixed"}}
    dear = [index for index, part in enumerate(example.components) if (part.unit_cost or 0) > 15]
    quick = with_components(example, dict.fromkeys(dear, at_hand))
    compare("Dear parts in 2 days", make_plan(with_order(quick, tardiness_cost=0.24), TODAY))


if __name__ == "__main__":
    main()
