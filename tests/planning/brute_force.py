"""The best of all ways to buy a small job. Run as a module, it reports on many seeds."""

from itertools import product

import numpy as np

from planner.planning import make_plan
from planner.planning.buying import Buying
from planner.planning.grouping import partitions
from planner.planning.lots import ALL
from planner.planning.schedule import grouped, timed
from planner.planning.solver_input import SolverInput
from planner.project.edit import with_order
from tests.planning.random_contracts import random_contract
from tests.projects import TODAY

LOTS = {"most_parts": 2}
SOURCES = {"most_parts": 3, "most_releases": 1, "sources": True}
SEEDS = range(2000, 2200)


def every_buying(inputs, quantity):
    """Each source of each part, and each way to cut its releases into runs that wait or do not."""
    starts = [int(x) for x in inputs.lots.starts[1:] if x < quantity]
    runs = [
        [*(x for x, cut in zip(starts, cuts, strict=True) if cut), ALL]
        for cuts in product([0, 1], repeat=len(starts))
    ]
    may_wait = inputs.dates.firm_days and np.count_nonzero(inputs.demand.pmf) > 1
    own = [
        [
            [(offer, upto, waits and upto == ALL) for upto in run]
            for offer in np.flatnonzero(inputs.offers.allowed & (inputs.offers.part == row))
            for run in runs
            for waits in (
                [False, True] if may_wait and not inputs.offers.scheduled[offer] else [False]
            )
        ]
        for row in range(len(inputs.offers.usual))
    ]
    for choice in product(*own):
        offer, upto, waits = map(
            np.array, zip(*(line for lines in choice for line in lines), strict=True)
        )
        yield Buying(offer, upto, np.full(len(offer), ALL), waits)


def brute_force(made, quantity):
    """The best profit over every way of buying and every grouping into orders, with no fallback."""
    base, best = SolverInput.of(made, TODAY), -np.inf
    for buying in every_buying(base, quantity):
        inputs = base.with_buying(buying)
        boxes, suppliers = inputs.boxes(quantity), {}
        waits = inputs.box_of[inputs.new][inputs.new_lines.buying.waits]
        if (boxes.window.highest < boxes.room_for(boxes.quotes))[waits].any():
            continue  # It could only wait by breaking its quote.
        for box in np.flatnonzero(boxes.to_order).tolist():
            suppliers.setdefault(inputs.order_group[box], []).append(box)
        for grouping in product(*map(partitions, suppliers.values())):
            labels, orders = (
                np.zeros(len(boxes.to_order), dtype=int),
                [x for own in grouping for x in own],
            )
            if all(boxes.window.lowest[x].max() <= boxes.window.highest[x].min() for x in orders):
                for label, order in enumerate(orders):
                    labels[order] = label
                best = max(best, timed(grouped(inputs, quantity, labels), quantity, None).profit)
    return best


def shares_over_the_best(seeds, **kind):
    """What each plan gives up against brute force, over its holding, lateness and ordering."""
    shares = []
    for seed in seeds:
        made = random_contract(seed, **kind)
        plan = make_plan(
            made := with_order(made, build_quantity=make_plan(made, TODAY).quantity), TODAY
        )
        avoidable = -sum(plan.breakdown[x] for x in ("Holding", "Late penalties", "Placing orders"))
        shares.append(
            max(brute_force(made, plan.quantity) - plan.expected_profit, 0) / (avoidable + 1e-6)
        )
    return np.array(shares)


def main():
    for name, kind in {"Lots": LOTS, "Sources": SOURCES}.items():
        shares = shares_over_the_best(SEEDS, **kind)
        worst = {SEEDS[x]: f"{shares[x]:.1%}" for x in np.argsort(-shares)[:5]}
        print(
            f"{name}: {shares.mean():.2%} over the best on average, and no dearer on "
            f"{(shares < 1e-6).sum()} of {len(SEEDS)}. The worst seeds: {worst}"
        )


if __name__ == "__main__":
    main()
