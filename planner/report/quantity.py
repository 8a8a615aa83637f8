"""What the buyer should know about the quantity: how it has moved, and what else would pay."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.advice.advice import trifle, worth
from planner.advice.outlook import more_might_pay
from planner.advice.quantity import Build, gain_from_declining, shipping_short
from planner.forecast.pmf import quantile
from planner.planning.plan import Plan
from planner.project.edit import without_fixed_quantity
from planner.report.notice import Notice, Remedy, Weight

_FREEING = Remedy("Let the plan choose", "freeing the quantity", without_fixed_quantity)


def quantity_notices(plan: Plan) -> Iterator[Notice]:
    order, kits = plan.inputs.order, wording.count(plan.quantity, "kit")
    if moved := _movement(plan):
        yield Notice(moved, Weight.NEWS)
    if mismatch := at_odds_with_the_order(plan):
        yield mismatch
    elif order.build_quantity is not None:
        yield Notice(f"You have fixed the quantity at {kits}.", remedy=_FREEING)
    if names := _short_of_scrap(plan):
        yield Notice(
            f"There is enough of {wording.listed(names)} for {kits}, but not for the scrap "
            "allowance. To build without waiting for a top-up, lower that under Buying rules.",
            Weight.NEWS,
        )
    if more_might_pay(plan):
        yield Notice(
            "You will have spare parts for more units than the customer can take. Building those "
            "for their salvage value might pay: fix a higher quantity under Options to see."
        )
    losing = bool(plan.quantity) and plan.expected_profit < 0
    subject = "The job" if plan.best.profit < 0 else "With the target, the plan"
    loss = wording.money(-plan.expected_profit, plan.project.currency)
    words = [f"{subject} is expected to lose {loss}."] if losing else []
    remedy, currency = None, plan.project.currency
    for short in shipping_short(plan):
        words.append(
            f"Shipping only {short.quantity:,} of the {plan.quantity:,} would earn "
            f"{wording.money(worth(plan, short), currency)} more, if the customer agrees."
        )
        remedy = Remedy(f"Build {short.quantity:,}", "the smaller quantity", short.edit)
    if (gain := gain_from_declining(plan)) >= trifle(plan):
        paid = ", even after paying for what is ordered" if plan.project.under_way else ""
        words.append(f"Declining it would earn {wording.money(gain, currency)} more{paid}.")
    if words:
        yield Notice(" ".join(words), Weight.TROUBLE if losing else Weight.NEWS, remedy)


def at_odds_with_the_order(plan: Plan) -> Notice | None:
    """A warning if the buyer's fixed quantity does not fit what the customer wants."""
    order, demand, kits = plan.inputs.order, plan.inputs.demand, plan.quantity
    if order.build_quantity is None:
        return None
    least, most = quantile(demand.pmf, 0.05), max(demand.most, order.min_quantity)
    if kits < order.min_quantity:
        why = f"below the contract's {order.min_quantity:,}"
    elif not kits or least <= kits <= most:
        return None
    elif np.count_nonzero(demand.pmf) == 1:
        why = f"but the customer has ordered {demand.most:,}"
    elif kits < least:
        why = f"but the customer will likely want {least:,} or more"
    else:
        why = f"but the customer takes {demand.most:,} at most"
    text = f"You have fixed the quantity at {wording.count(kits, 'kit')}, {why}."
    return Notice(text, Weight.TROUBLE, _FREEING)


def _short_of_scrap(plan: Plan) -> list[str]:
    have = plan.inputs.lots.committed + plan.inputs.lots.on_hand
    return [
        line.component.part
        for line, pieces in zip(plan.lines, have, strict=True)
        if line.to_place and pieces >= plan.quantity * line.component.per_unit > 0
    ]


def _movement(plan: Plan) -> str | None:
    """How and why the quantity has moved from the one for which orders were placed."""
    inputs, order, now = plan.inputs, plan.inputs.order, plan.quantity
    before = order.ordered_kits
    if before is None and (ordered := inputs.lots.committed > 0).any():
        # Nobody noted what they were for, but even the best-covered part may fall short.
        covered = int(inputs.lots.covered[ordered].max())
        text = f"The orders placed cover at most {covered:,} of the {wording.count(now, 'kit')}."
        return f"{text} The plan orders the rest." if covered < now else None
    if before is None or before == now or not plan.project.under_way:
        return None
    wanted = "wants" if np.count_nonzero(inputs.demand.pmf) == 1 else "is expected to take about"
    if order.build_quantity is not None:
        why = "you fixed it there"
    elif before < now == order.min_quantity:
        why = "that is the contract's minimum"
    elif order.ordered_demand is not None and abs(order.ordered_demand - inputs.demand.mean) < 0.5:
        why = "costs, supply or timing have changed"
    else:
        why = f"the customer now {wanted} {inputs.demand.mean:,.0f}"
    text = f"The quantity has moved from {before:,} to {wording.count(now, 'kit')}, as {why}."
    if order.build_quantity is None and (gain := -worth(plan, Build(before))) >= trifle(plan):
        amount = wording.money(gain, plan.project.currency)
        text += f" That earns {amount} more than staying at {before:,}."
    if now < before:
        return f"{text} Track lists any order that is worth cutting."
    if short := sum(line.to_place and len(line.deliveries) > 1 for line in plan.lines):
        text += f" The plan orders more of {wording.count(short, 'part')}."
    return text
