"""Whole jobs, simulated from the first purchase order to shipment, under four ways of ordering.

Lead times are drawn from the plan's own forecasts, so this measures the ways of ordering and not
the forecasts. All four meet the same draws. With news, a supplier that will be a week late or
more may say so, and may deliver in part. With changes, the customer may also change the quantity.
The last table is of `recovery`: bad days, and a buyer who follows the advice.
"""

from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import numpy as np

from benchmarks.recovery import lived, with_second_sources
from planner.advice.policies import best_buffer, on_the_quotes
from planner.arrays import Bools, Floats
from planner.examples import example_project
from planner.planning import Plan, make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project import Project, PurchaseOrder
from planner.project.edit import changed, with_order
from planner.project.ordering import order_lines, with_lines

TODAY = date(2027, 3, 1)
JOBS, RECOVERY_JOBS = 200, 100
KITS = 500
WEEK = timedelta(weeks=1)
# What a quantity that changes is multiplied by, each as likely, in one of these weeks.
CHANGES = (0.7, 1.0, 1.2)
WEEKS_OF_CHANGE = (2, 12)
# Of lines that are a week late or more: how many are announced halfway, and how many come in part.
ANNOUNCED = IN_PART = 0.5
_MOST_ORDERS_OF_A_PART = 4


@dataclass(frozen=True)
class World:
    """What will happen. Arrays have a row for a part's first order, its second, and so on.

    Attributes:
        common, shared: The draw of the order that a part leads, and whether its lines all have it.
    """

    own: Floats
    common: Floats
    shared: Bools
    announced: Bools
    in_part: Bools
    final_quantity: int
    changes_on: date

    @classmethod
    def draw(cls, plan: Plan, seed: int, news: bool, changes: bool) -> "World":
        random = np.random.default_rng(seed)
        own, common, shared, told, split = random.random(
            (5, _MOST_ORDERS_OF_A_PART, len(plan.inputs.new))
        )
        quantity = round(KITS * random.choice(CHANGES)) if changes else KITS
        day = TODAY + WEEK * int(random.integers(*WEEKS_OF_CHANGE))
        events = (told < ANNOUNCED * news), (split < IN_PART * news)
        return cls(own, common, shared < plan.inputs.delay_correlation, *events, quantity, day)


def known_on(day: date, project: Project, first: Plan, world: World) -> Project:
    """The project with the receipts, promises and quantity that the buyer knows of on this day."""
    changes, turns = {}, np.zeros(len(first.inputs.new), dtype=int)
    for place, order, line, part in order_lines(project):
        assert part is not None
        assert line.promised_on is not None
        turn, turns[part] = turns[part], turns[part] + 1
        if not place.line:
            leader = turn, part
        draw = world.common[leader] if world.shared[leader] else world.own[turn, part]
        days = np.searchsorted(first.inputs.supplies[part].pmf.cumsum(), draw)
        arrival = order.ordered_on + timedelta(days=int(days))
        very_late = arrival >= line.promised_on + WEEK
        early = round(0.6 * line.quantity) if very_late and world.in_part[turn, part] else 0
        receipts = [(line.promised_on, early), (arrival, line.quantity - early)]
        fields: dict[str, object] = {
            "receipts": [{"on": on, "quantity": n} for on, n in receipts if n and on < day]
        }
        halfway = order.ordered_on + (line.promised_on - order.ordered_on) / 2
        if very_late and world.announced[turn, part] and halfway < day:
            fields["latest_promise"] = arrival
        changes[place] = fields
    quantity = world.final_quantity if world.changes_on <= day else KITS
    return with_order(with_lines(project, changes), demand={"kind": "fixed", "quantity": quantity})


def as_placed(plan: Plan, before: date = date.max) -> Iterator[PurchaseOrder]:
    due = (order for order in plan.orders if order.order_date < before)
    return (as_purchase_order(plan, order, order.order_date) for order in due)


def replanned_weekly(first: Plan, world: World) -> Project:
    plan, today = first, TODAY
    while plan.orders or today <= world.changes_on:
        project = with_placed(plan.project, plan, list(as_placed(plan, today + WEEK)))
        today += WEEK
        project = known_on(today, project, first, world)
        # Until something is ordered or the quantity changes, there is no news.
        if project.under_way or project.order.demand != plan.project.order.demand:
            plan = make_plan(project, today)
    return plan.project


def realised(project: Project, first: Plan, world: World) -> tuple[float, bool]:
    """The profit, and whether it shipped on time. What was bought for and is wanted is built."""
    end = TODAY + timedelta(days=3_000)
    project = known_on(end, project, first, world)
    bought = np.zeros(len(first.inputs.new))
    for _, _, line, part in order_lines(project):
        bought[part] += line.quantity
    kits = min(int((bought / first.inputs.lots.need + 1e-9).min()), world.final_quantity)
    # With every piece received and the quantity fixed, a plan is only bookkeeping.
    done = make_plan(with_order(project, build_quantity=kits), end)
    return done.expected_profit, done.expected_days_late == 0


def compare(title: str, plan: Plan, *, news: bool, changes: bool) -> None:
    buffer = best_buffer(plan)
    schedules = {
        "on the quotes": on_the_quotes(plan),
        f"quotes plus {buffer} days": on_the_quotes(plan, buffer),
        "the first plan, kept to": plan.schedule,
    }
    fixed = {
        name: changed(
            plan.project, purchase_orders=list(as_placed(Plan(plan.project, each, plan.optimum)))
        )
        for name, each in schedules.items()
    }
    results: dict[str, list[tuple[float, bool]]] = {}
    for seed in range(JOBS):
        world = World.draw(plan, seed, news, changes)
        for name, project in {
            **fixed,
            "planned again weekly": replanned_weekly(plan, world),
        }.items():
            results.setdefault(name, []).append(realised(project, plan, world))
    _report(f"{title}, {JOBS} jobs", results)
    print(f"  The first plan expected {plan.expected_profit:,.0f}.")


def compare_recovery(plan: Plan, jobs: int) -> None:
    both = make_plan(with_second_sources(plan.project), TODAY)
    buyers = {
        "the first plan, kept to": partial(lived, plan, reacts=False),
        "planned again": partial(lived, plan, reacts=True),
        "  and chasing": partial(lived, plan, reacts=True, chases=True),
        "with second sources": partial(lived, both, reacts=True),
        "  and chasing too": partial(lived, both, reacts=True, chases=True),
    }
    results = {name: [buyer(seed) for seed in range(jobs)] for name, buyer in buyers.items()}
    _report(f"Slips, rejections, {jobs} jobs", results)


def _report(title: str, results: dict[str, list[tuple[float, bool]]]) -> None:
    baseline = np.array(results["the first plan, kept to"])[:, 0]
    print(f"\n{title:38}{'profit':>19}{'over the first plan':>21}{'on time, %':>19}")
    for name, outcomes in results.items():
        profits, on_time = np.transpose(outcomes)
        figures = _mean(profits), _mean(profits - baseline), _mean(100 * on_time)
        print("  {:36}{:>19}{:>21}{:>19}".format(name, *figures))


def _mean(values: Floats) -> str:
    return f"{values.mean():,.0f} ± {values.std(ddof=1) / np.sqrt(len(values)):,.0f}"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--recovery", action="store_true", help="only slips and rejections")
    options = parser.parse_args()
    print(f"Means, with standard errors. The example, as a firm order of {KITS}.")
    firm = with_order(example_project(TODAY), demand={"kind": "fixed", "quantity": KITS})
    plan = make_plan(firm, TODAY)
    if not options.recovery:
        compare("Only deliveries vary", plan, news=False, changes=False)
        compare("New promises, part receipts", plan, news=True, changes=False)
        compare("Quantity changes too", plan, news=True, changes=True)
    compare_recovery(plan, RECOVERY_JOBS)


if __name__ == "__main__":
    main()
