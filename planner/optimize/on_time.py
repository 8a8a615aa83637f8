"""The cheapest planned lead times that reach an on-time chance.

The chance is a product over the components, so its logarithm is a budget that they share. With each
component's costs taken at the others' present dates, choosing one x for each is a multiple-choice
knapsack problem.

A higher late penalty would reach the chance too, but it overshoots. Placing one order of such a
plan then leaves slack, and the dates of the others jump.
"""

from dataclasses import replace

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO
from planner.optimize.timing import Problem

_MOST_ROUNDS = 4
# The price of risk is searched between these powers of e, by this many halvings.
_LOG_PRICES, _HALVINGS = (-30.0, 70.0), 30
# Partial choices kept at each step of the knapsack's search. Within this, it is exact.
_MOST_STATES = 200


def cheapest_on_time(problem: Problem, optimum: Ints, chance: float) -> Ints:
    """The cheapest planned lead times found that are on time with `chance`.

    `optimum` is the best x without that constraint, and no component is ordered later than there.

    If the chance is out of reach, each component is as safe as it can be.
    """
    window = replace(problem.window, lowest=optimum, highest=np.maximum(problem.safest(), optimum))
    everyone, width = np.arange(len(optimum)), int((window.highest - optimum).max()) + 1
    risks = problem.risks(everyone, optimum[:, None] + np.arange(width))
    weights = -np.log1p(-np.minimum(risks, 1 - 1e-16))
    budget = -np.log(max(chance, ALMOST_ZERO)) + 1e-13

    best = problem.price(window.highest)
    planned = best.planned
    for _ in range(_MOST_ROUNDS):
        costs = np.full(weights.shape, np.inf)
        costs[:, 0] = 0
        for some, own in problem.date_costs(window, planned):
            costs[some, : own.shape[1]] = own
        chosen = _knapsack(costs, weights, budget)
        if chosen is None or np.array_equal(optimum + chosen, planned):
            break
        planned = optimum + chosen
        best = min(best, problem.price(planned), key=lambda timing: timing.cost)
    return best.planned


def _knapsack(costs: Floats, weights: Floats, budget: float) -> Ints | None:
    """A column for each row, at the least total cost within the budget. None if there is none."""
    rows, (low, high) = np.arange(len(costs)), _LOG_PRICES

    def at_price(log_price: float) -> Ints:
        return np.asarray((costs + np.exp(log_price) * weights).argmin(axis=1))

    if weights[rows, at_price(high)].sum() > budget:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        fits = weights[rows, at_price(middle)].sum() <= budget
        low, high = (low, middle) if fits else (middle, high)
    base, price = at_price(high), float(np.exp(high))
    slack = budget - weights[rows, base].sum()
    dearer, heavier = costs - costs[rows, base, None], weights - weights[rows, base, None]
    # Any better choice has regrets that add up to less than the worth of the unused budget.
    rough = _filled(dearer, heavier, base, slack)
    found = _searched(dearer, heavier, base, slack, price, dearer[rows, rough].sum())
    return _filled(dearer, heavier, rough if found is None else found, slack)


def _filled(costs: Floats, weights: Floats, chosen: Ints, budget: float) -> Ints:
    """`chosen`, with the rest of the budget spent, each time on the one change that saves most."""
    rows, chosen = np.arange(len(costs)), chosen.copy()
    for _ in range(_MOST_STATES):
        fits = weights - weights[rows, chosen, None] <= budget - weights[rows, chosen].sum()
        savings = np.where(fits, costs[rows, chosen, None] - costs, 0)
        row, column = np.unravel_index(savings.argmax(), savings.shape)
        if savings[row, column] <= 0:
            break
        chosen[row] = column
    return chosen


def _searched(
    costs: Floats, weights: Floats, base: Ints, budget: float, price: float, to_beat: float
) -> Ints | None:
    """A choice that costs less than `to_beat` within the budget. None if none is found.

    It is dynamic programming over the partial choices that no other beats on both cost and weight.

    Costs and weights count from those of `base`, which is the best choice at this price of weight.
    """
    most_regret = to_beat + price * budget
    hopeful = costs + price * weights <= most_regret
    undecided = np.flatnonzero(hopeful.sum(axis=1) > 1)
    # The dearest decisions come first, so that cheap components fill what those leave.
    spans = np.where(hopeful, np.abs(costs), 0).max(axis=1)
    undecided = undecided[np.argsort(-spans[undecided], kind="stable")]
    cost, weight, steps = np.zeros(1), np.zeros(1), []
    for row in undecided:
        options = np.flatnonzero(hopeful[row])
        cost = (cost[:, None] + costs[row, options]).ravel()
        weight = (weight[:, None] + weights[row, options]).ravel()
        kept = np.flatnonzero(cost + price * weight <= most_regret)
        kept = kept[np.lexsort((cost[kept], weight[kept]))]
        kept = kept[cost[kept] < np.minimum.accumulate(np.append(np.inf, cost[kept][:-1]))]
        if len(kept) > _MOST_STATES:
            regrets = cost[kept] + price * weight[kept]
            kept = kept[np.argpartition(regrets, _MOST_STATES)[:_MOST_STATES]]
        cost, weight = cost[kept], weight[kept]
        steps.append((row, options[kept % len(options)], kept // len(options)))
    totals = np.where(weight <= budget, cost, np.inf)
    if totals.min(initial=np.inf) >= to_beat:
        return None
    state, chosen = int(totals.argmin()), base.copy()
    for row, columns, parents in reversed(steps):
        chosen[row], state = columns[state], int(parents[state])
    return chosen
