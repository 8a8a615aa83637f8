"""Plans with lots, shipments and calendars, against trying every quantity and every date."""

import math
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest

from planner.optimize import model as search_model
from planner.planning import make_plan
from tests.projects import TODAY, part, project, table


def random_project(seed):
    random = np.random.default_rng(seed)

    def sometimes(value, default):
        return value if random.random() < 0.4 else default

    parts = []
    for name in "ABC"[: random.integers(1, 4)]:
        days = random.choice(12, random.integers(1, 4), replace=False).tolist()
        cost = float(random.choice([0, 1, 8, 30], p=[0.1, 0.3, 0.3, 0.3]))
        breaks = [{"quantity": int(random.integers(2, 25)), "unit_cost": 0.6 * cost}]
        parts.append(
            part(
                name,
                unit_cost=cost,
                quoted_days=int(random.integers(0, 9)),
                lead_time=table(dict(zip(days, random.dirichlet(np.ones(len(days))), strict=True))),
                per_unit=sometimes(float(random.choice([0.5, 2, 3])), 1),
                min_order=sometimes(int(random.integers(1, 12)), 0),
                pack_size=sometimes(int(random.integers(2, 7)), 1),
                on_hand=sometimes(int(random.integers(1, 10)), 0),
                scrap=sometimes(0.1, 0),
                price_breaks=sometimes(breaks, []),
                shipment=sometimes("box", ""),
            )
        )
    return project(
        *parts,
        calendar={"holidays": [TODAY + timedelta(int(random.integers(0, 12)))]},
        due_date=TODAY + timedelta(int(random.integers(3, 16))),
        demand={"kind": "table", "quantities": range(11), "chances": random.dirichlet([1] * 11)},
        price=random.uniform(40, 200),
        salvage=random.uniform(-5, 20),
        tardiness_cost=10 ** random.uniform(-2, 1),
        holding_rate=random.uniform(0.2, 10),
        min_quantity=sometimes(int(random.integers(1, 13)), 0),
        shortage_cost=sometimes(15, 0),
        respect_quotes=bool(random.random() < 0.6),
    )


def cheapest_order(component, quantity):
    """Spend, the value of the stock used, and the pieces bought."""
    need = quantity * Fraction(str(component.per_unit)) * (1 + Fraction(str(component.scrap)))
    stock = min(need, Fraction(component.on_hand))
    if need == stock:
        return 0, stock * component.unit_cost, 0
    options = []
    for pieces in range(0, 80, int(component.pack_size)):
        if pieces >= max(need - stock, component.min_order):
            prices = [each.unit_cost for each in component.price_breaks if pieces >= each.quantity]
            options.append((pieces * min([component.unit_cost, *prices]), pieces))
    return min(options)[0], stock * component.unit_cost, min(options)[1]


def quantile_function(component, luck):
    rows = sorted(zip(component.lead_time.days, component.lead_time.chances, strict=True))
    return rows[np.searchsorted(np.cumsum([chance for _, chance in rows]), luck)][0]


def outcomes(members):
    """One draw of luck decides all the members of a shipment, and the slowest counts."""
    edges = {0.0, 1.0}
    for member in members:
        order = np.argsort(member.lead_time.days)
        edges |= set(np.cumsum(np.array(member.lead_time.chances)[order])[:-1])
    edges = sorted(edges)
    return [
        (max(quantile_function(member, (low + high) / 2) for member in members), high - low)
        for low, high in pairwise(edges)
    ]


def profits(made, quantity):
    """The expected profit of each choice of order dates, keyed by the dates of the parts bought."""
    order, due = made.order, made.order.due_date
    demand = np.array(order.demand.chances)
    sold = demand @ np.minimum(np.arange(11), quantity)
    mean = demand @ np.arange(11)
    profit = order.price * sold + order.salvage * (quantity - sold) - order.assembly_cost * quantity
    profit -= order.shortage_cost * (mean - sold)
    groups = {}
    for component in made.components:
        spend, stock, _ = cheapest_order(component, quantity)
        profit -= spend + stock
        if cheapest_order(component, max(quantity, 1))[2]:
            groups.setdefault(component.shipment or component.part, []).append((component, spend))
    days = [TODAY + timedelta(offset) for offset in range(30)]
    days = [day for day in days if day.weekday() < 5 and day not in made.calendar.holidays]
    choices = []
    for group in groups.values():
        quote = max(member.quoted_days for member, _ in group) * order.respect_quotes
        choices.append([day for day in days if (due - day).days >= quote] or days[:1])
    schedules = list(product(*choices))
    planned = np.array([[(due - day).days for day in schedule] for schedule in schedules])
    holding = [order.holding_rate / 365 * sum(s for _, s in group) for group in groups.values()]
    values = np.full(len(schedules), float(profit))
    for outcome in product(*(outcomes([member for member, _ in g]) for g in groups.values())):
        arrivals = np.array([taken for taken, _ in outcome]) - planned
        start = arrivals.max(axis=1, initial=0)
        cost = (start[:, None] - arrivals) @ np.array(holding) + order.tardiness_cost * mean * start
        values -= math.prod(chance for _, chance in outcome) * cost
    names = [[member.part for member, _ in group] for group in groups.values()]
    return {
        frozenset((name, day) for group, day in zip(names, days, strict=True) for name in group): v
        for days, v in zip(schedules, values, strict=True)
    }


@pytest.mark.parametrize("cells", [400_000, 8], ids=["every quantity", "sampled quantities"])
def test_the_plan_is_the_best_or_within_its_gap(cells, monkeypatch):
    monkeypatch.setattr(search_model, "_CELLS", cells)
    proven = 0
    for seed in range(200):
        made = random_project(seed)
        plan = make_plan(made, TODAY)
        quantities = range(made.order.min_quantity, max(10, made.order.min_quantity) + 1)
        every = {quantity: profits(made, quantity) for quantity in quantities}
        best = max(max(by_dates.values()) for by_dates in every.values())
        assert best - 1e-6 <= -plan.optimum.lower_bound, seed
        assert sum(plan.breakdown.values()) == pytest.approx(plan.expected_profit)
        if plan.quantity:
            shown = {
                (line.component.part, line.order_date) for line in plan.lines if line.order_date
            }
            assert plan.expected_profit == pytest.approx(every[plan.quantity][frozenset(shown)]), (
                seed
            )
            for line in plan.lines:
                spend, _, pieces = cheapest_order(line.component, plan.quantity)
                assert (line.spend, line.buy_quantity) == pytest.approx((spend, pieces)), seed
        proven += plan.expected_profit >= best - 1e-6 and not plan.gap
    assert proven >= 195
