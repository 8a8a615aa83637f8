"""Jobs with every buying rule, against brute force, a simulation, and what must always hold."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from planner.optimize import model as search_model
from planner.planning import make_plan
from planner.planning.placing import as_purchase_order, with_placed
from planner.project.edit import with_components
from tests.planning import random_jobs as plain
from tests.planning.random_jobs import DELAY_CORRELATION, HORIZON, random_job
from tests.projects import TODAY


def days_of(plan):
    return {plan.part_name(x): (o.order_date - TODAY).days for o in plan.orders for x in o.lines}


def every_profit(made, quantity):
    """The expected profit of each choice of order days, keyed by the day of each part."""
    supply, order, kit = plain.supply(made, quantity), made.order, plain.kit_day(made)
    demand, chances = np.array(order.demand.quantities), np.array(order.demand.chances)
    rate, boxes = order.holding_rate / 365, plain.boxes_of(supply.new)
    choices = [plain.allowed_days(made, box) for box in boxes]
    by_day = [
        {day: np.min([plain.arrivals(made, each, day) for each in box], axis=0) for day in days}
        for box, days in zip(boxes, choices, strict=True)
    ]
    spends = [sum(supply.new[each][1] for each in box) for box in boxes]
    certain = chances @ plain.takings(made, quantity, demand) - supply.cost
    waits, profits = plain.customer_waits(made), {}
    for days in product(*choices):
        coming = [
            *supply.awaited,
            *(
                ((box[0].supplier, day), table[day], spend)
                for box, day, table, spend in zip(boxes, days, by_day, spends, strict=True)
            ),
        ]
        orders = {}
        for key, arrived, _ in coming:
            orders.setdefault(key, []).append(arrived)
        complete = np.prod([np.ones(HORIZON), *map(plain.together, orders.values())], axis=0)
        last = np.diff(complete, prepend=0)
        start = last @ np.maximum(np.arange(HORIZON), kit)
        held = sum(spend * (start - (1 - arrived).sum()) for _, arrived, spend in coming)
        held += sum(spend * (start - day) for day, spend in supply.received)
        ordering = sum(plain.order_cost(made, key[0]) for key in orders if isinstance(key, tuple))
        late = order.tardiness_cost * (chances @ demand) * (last @ waits)
        named = {each.part: day for box, day in zip(boxes, days, strict=True) for each in box}
        profits[frozenset(named.items())] = certain - ordering - rate * held - late
    return profits


@pytest.mark.parametrize(
    ("cells", "seeds"), [(400_000, range(200)), (8, range(200, 260))], ids=["all", "sampled"]
)
@pytest.mark.slow
def test_small_jobs_agree_with_brute_force(cells, seeds, monkeypatch):
    monkeypatch.setattr(search_model, "_CELLS", cells)
    proven = 0
    for seed in seeds:
        made = random_job(seed)
        plan, order = make_plan(made, TODAY), made.order
        least = max(order.min_quantity, order.demand.quantities[0])
        quantities = range(least, max(least, order.demand.quantities[-1]) + 1)
        every = {quantity: every_profit(made, quantity) for quantity in quantities}
        best = max(max(by_days.values()) for by_days in every.values())
        shown = every[plan.quantity][frozenset(days_of(plan).items())]
        assert plan.expected_profit == pytest.approx(shown, abs=1e-6), seed
        assert sum(plan.breakdown.values()) == pytest.approx(shown, abs=1e-6), seed
        assert plan.optimum.exhaustive
        assert best <= plan.expected_profit + plan.optimum.gap + 1e-6, seed
        new = plain.supply(made, plan.quantity).new
        assert [x.to_order for x in plan.lines] == [new.get(c, [0])[0] for c in made.components]
        proven += not plan.gap
    assert proven >= 0.99 * len(seeds)


def simulated(made, plan, random, draws):
    """Each future's profit, and whether it ships on time."""
    supply, order, kit = plain.supply(made, plan.quantity), made.order, plain.kit_day(made)
    days, coming = days_of(plan), [(key, [by_day], spend) for key, by_day, spend in supply.awaited]
    for box in plain.boxes_of(supply.new):
        day, spend = days[box[0].part], sum(supply.new[each][1] for each in box)
        members = [plain.arrivals(made, each, day) for each in box]
        coming.append(((box[0].supplier, day), members, spend))
    shared = {
        key: (random.random(draws) < DELAY_CORRELATION, random.random(draws))
        for key, _, _ in coming
    }
    deliveries = list(supply.received)
    for key, members, spend in coming:
        draw = np.where(*shared[key], random.random(draws))
        deliveries.append((np.max([np.searchsorted(m, draw) for m in members], axis=0), spend))
    last = np.max([np.zeros(draws, int), *(np.full(draws, day) for day, _ in deliveries)], axis=0)
    demand = random.choice(order.demand.quantities, draws, p=order.demand.chances)
    waits = plain.customer_waits(made)[last]
    profits = plain.takings(made, plan.quantity, demand) - order.tardiness_cost * demand * waits
    held = sum(spend * (np.maximum(last, kit) - day) for day, spend in deliveries)
    ordering = sum(plain.order_cost(made, key[0]) for key in shared if isinstance(key, tuple))
    return profits - supply.cost - ordering - order.holding_rate / 365 * held, waits == 0


@pytest.mark.slow
def test_profit_and_on_time_chance_agree_with_a_simulation():
    draws = 40_000
    for seed in range(100):
        made = random_job(1000 + seed, most_parts=8)
        plan = make_plan(made, TODAY)
        profits, on_time = simulated(made, plan, np.random.default_rng(seed), draws)
        error = 4 * stats.sem(profits) + 1e-6
        assert plan.expected_profit == pytest.approx(profits.mean(), abs=error), seed
        assert plan.on_time_probability == pytest.approx(on_time.mean(), abs=2 / draws**0.5), seed


@pytest.mark.parametrize("most_parts", [3, 8])
@pytest.mark.slow
def test_more_stock_never_lowers_profit(most_parts):
    for seed in range(120):
        made, random = random_job(2000 + seed, most_parts), np.random.default_rng(seed)
        index = int(random.integers(len(made.components)))
        stock = made.components[index].on_hand + int(random.choice([1, 2, 5, 9, 40]))
        richer = make_plan(with_components(made, {index: {"on_hand": stock}}), TODAY)
        assert richer.expected_profit >= make_plan(made, TODAY).expected_profit - 1e-6, seed


@pytest.mark.parametrize("most_parts", [3, 8])
@pytest.mark.slow
def test_recording_todays_orders_changes_neither_quantity_nor_profit(most_parts):
    """But for one case, in which it gains: a top-up that overtakes or backs up an older line."""
    recorded = overtaken = 0
    for seed in range(150):
        plan = make_plan(random_job(3000 + seed, most_parts), TODAY)
        due = [as_purchase_order(plan, o, TODAY) for o in plan.orders if o.order_date == TODAY]
        after = make_plan(with_placed(plan.project, plan, due), TODAY)
        recorded += bool(due)
        kits = after.quantity
        waited_for = [
            len(x.inputs.needed(kits)[len(x.inputs.new) :].nonzero()[0]) for x in (plan, after)
        ]
        new = sum(len(order.lines) for order in due)
        backed = any(
            len(after.inputs.backups(n)[0]) > len(plan.inputs.backups(n)[0])
            for n in (kits, plan.quantity)
        )
        if (waited_for[1] == waited_for[0] + new and not backed) or not due:
            assert after.quantity == plan.quantity, seed
            assert after.expected_profit == pytest.approx(plan.expected_profit, abs=1e-6), seed
        else:
            assert after.expected_profit >= plan.expected_profit - 1e-6, seed
            overtaken += 1
    assert recorded >= 70
    assert overtaken <= 8
