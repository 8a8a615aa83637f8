"""The lines of a job's profit that no order date changes: its takings, and its fallback orders."""

from dataclasses import replace

import numpy as np

from planner.arrays import Floats, Ints
from planner.planning.solver_input import SolverInput


def takings(inputs: SolverInput, quantities: Ints, wanted: Ints | None = None) -> dict[str, Floats]:
    """Sales, salvage, assembly and shortage penalties for each quantity. Costs are negative.

    They are averages, unless `wanted` gives what the customer takes in each case.
    """
    order, demand = inputs.order, inputs.demand.mean if wanted is None else wanted
    unsold = (
        inputs.demand.unsold(quantities) if wanted is None else (quantities - 1.0 * wanted).clip(0)
    )
    sold = quantities - unsold
    # If the quantity is final before assembly, units that nobody takes are not built.
    unbuilt = unsold * bool(
        inputs.dates.firm_days and inputs.dates.firm_days[-1] <= inputs.dates.kits[-1]
    )
    return {
        "Sales": (order.price or 0) * sold,
        "Salvage": order.salvage * unsold - inputs.recovered * order.assembly_cost * unbuilt,
        "Assembly": -order.assembly_cost * (quantities - unbuilt),
        "Shortage penalties": order.shortage_cost * (sold - demand),
    }


def fallback_orders(inputs: SolverInput, quantities: Ints) -> tuple[Floats, Floats, Floats]:
    """Each fallback's pieces and spend if it is ordered, and its expected cost, by quantity.

    That cost has the order's own, less what cancelling the line that it covers gives back.
    """
    covered = np.array([each.covered for each in inputs.fallbacks], dtype=np.int64)
    offers = np.array([each.offer for each in inputs.fallbacks], dtype=np.int64)
    rules = inputs.offers.rules.select(offers)
    rules = replace(rules, committed=inputs.before[covered], on_hand=np.zeros(len(offers)))
    own = inputs.pieces(quantities)[:, covered]
    lacking = np.minimum(rules.needed(quantities) - rules.committed, own).clip(0)
    pieces, spend = rules.for_pieces(lacking)
    refunds = inputs.paid(quantities)[:, covered] * [each.cancels for each in inputs.fallbacks]
    chances = [
        each.chance(inputs.uncovered[each.covered], inputs.dates) for each in inputs.fallbacks
    ]
    return (
        pieces,
        spend,
        (lacking > 0) * chances * (spend + inputs.offers.order_costs[offers] - refunds),
    )
