"""What the buyer should know before trusting a plan: its assumptions, and wishes it cannot keep."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import compress

from planner import wording
from planner.arrays import Bools
from planner.forecast.long_delays import never_closed
from planner.forecast.pmf import quantile
from planner.history import overwritten_promises
from planner.planning.lines import Status
from planner.planning.outlook import more_might_pay
from planner.planning.plan import Plan
from planner.planning.variations import gain
from planner.project.model import DEFAULT_PENALTY_SHARE

_OLD = timedelta(days=365)


@dataclass(frozen=True)
class Notice:
    """`urgent` ones say that something the buyer asked for does not hold."""

    text: str
    urgent: bool = False


def notices(plan: Plan) -> list[Notice]:
    topics = (_quantity, _pins, _cost_of_pins, _target, _forecasts, _settings)
    return [notice for topic in topics for notice in topic(plan)]


def assumed_parts(plan: Plan) -> list[str]:
    """The parts whose lead time is the stated assumption, because there is no history."""
    return _resting_on(plan, "assumed")


def _resting_on(plan: Plan, basis: str) -> list[str]:
    return [
        line.component.part
        for line in plan.lines
        if line.forecast.basis == basis and (line.to_place or line.status is Status.ORDERED)
    ]


def _quantity(plan: Plan) -> Iterator[Notice]:
    model, order = plan.model, plan.model.order
    wanted = order.min_quantity if order.build_quantity is None else order.build_quantity
    kits = wording.count(plan.quantity, "kit")
    if plan.quantity < wanted:
        short = _parts(plan, model.covered == plan.quantity)
        text = f"The orders placed for {short} cover only {kits}, not {wanted:,}."
        remedy = "Raise their quantities on the Track page, or fix a lower one on the Plan page."
        yield Notice(f"{text} {remedy}", urgent=True)
        return
    if plan.quantity < order.min_quantity:
        text = f"The quantity is fixed at {kits}, below the contract's {order.min_quantity:,}."
        yield Notice(text, urgent=True)
    elif order.build_quantity is not None:
        pinned = plan.project.order.build_quantity is not None
        subject = "You have" if pinned else "The first order has"
        yield Notice(f"{subject} fixed the quantity at {kits}, so only the dates are optimised.")
    if 0 < plan.quantity < (least := quantile(model.demand.pmf, 0.05)):
        text = f"The plan is for only {kits}, and the customer will likely want {least:,} or more."
        if order.build_quantity is None:
            if stocked := _parts(plan, model.stocked == plan.quantity):
                text += f" That is all that the stock of {stocked} covers; more would cost you."
            text += " To rule this out, set a contract minimum or a penalty per unit short."
        yield Notice(text, urgent=True)
    if more_might_pay(plan):
        yield Notice(
            "The plan builds no more than the customer can take. Building spares into further "
            "units for their salvage value might earn more: fix a higher quantity to see."
        )
    if plan.quantity and plan.expected_profit < 0:
        subject = "Even the best plan" if plan.optimum.cost > 0 else "With the target, the plan"
        yield Notice(f"{subject} is expected to lose money.", urgent=True)


def _parts(plan: Plan, chosen: Bools) -> str:
    return wording.listed([part.part for part in compress(plan.project.components, chosen)])


def _pins(plan: Plan) -> Iterator[Notice]:
    moved = [
        line.component.part
        for line in plan.lines
        if line.to_place and line.component.pinned_date not in (None, line.order_date)
    ]
    if moved:
        yield Notice(
            f"The date pinned for {wording.listed(moved)} is past, on a day off, or later than "
            "another pin in its shipment. It moves earlier, or to the first day still possible.",
            urgent=True,
        )


def _cost_of_pins(plan: Plan) -> Iterator[Notice]:
    if pins := sum(line.status is Status.PINNED for line in plan.lines):
        unpinned = tuple(replace(arrival, pinned=None) for arrival in plan.model.arrivals)
        cost = gain(plan, replace(plan.model, arrivals=unpinned))
        if cost >= wording.HALF_A_CENT:
            amount = wording.money(cost, plan.project.currency)
            yield Notice(f"Pinning {wording.count(pins, 'order date')} costs {amount}.")


def _target(plan: Plan) -> Iterator[Notice]:
    target, currency = plan.target, plan.project.currency
    if target is None or not plan.quantity:
        return
    wanted, cost = f"{100 * target.wanted:.4g}%", wording.money(target.cost, currency)
    if not target.met:
        nearly = "" if plan.solution is plan.optimum else f" Coming close to that costs {cost}."
        yield Notice(
            f"The on-time target of {wanted} is out of reach: the most that any order dates give "
            f"is {wording.percent(target.reachable)}.{nearly}",
            urgent=True,
        )
    elif plan.solution is plan.optimum:
        yield Notice(f"The most profitable plan already meets the on-time target of {wanted}.")
    else:
        chance = plan.model.on_time_chance(plan.quantity, plan.optimum.timing.planned)
        yield Notice(
            f"The on-time target of {wanted} costs {cost}. Without it, the on-time chance would be "
            f"{wording.percent(chance)}. The target acts like a late penalty of "
            f"{wording.price(target.implied_penalty, currency)} a unit a day."
        )


def _forecasts(plan: Plan) -> Iterator[Notice]:
    if assumed_parts(plan):
        assumption = plan.project.assumption
        yield Notice(
            "There is no supplier history, so these figures rest on an assumption: "
            f"{assumption.on_time_share:.0%} of deliveries come on time, and the rest are late by "
            f"{assumption.typical_delay:.0%} of their quote on average. Upload your history, or "
            "change the assumption, on the Supplier history page."
        )
    if plan.project.history:
        as_of = plan.project.history.history.as_of
        if as_of and plan.model.dates.today - as_of > _OLD:
            yield Notice(
                f"The history ends on {wording.day(as_of)}. Upload a fresher one if you can."
            )
        cautions = (
            overwritten_promises(plan.project.history.history.orders),
            never_closed(plan.project),
        )
        yield from (Notice(text) for text in cautions if text)
    if pooled := _resting_on(plan, "pooled"):
        yield Notice(
            f"For {wording.count(len(pooled), 'part')} ({wording.listed(pooled)}), the supplier is "
            "not in the history, so the forecast uses all suppliers pooled."
        )


def _settings(plan: Plan) -> Iterator[Notice]:
    order = plan.project.order
    if order.tardiness_cost is None:
        yield Notice(
            f"The late penalty is the default of {DEFAULT_PENALTY_SHARE:.0%} of the price, "
            f"{wording.price(order.late_penalty, plan.project.currency)} a unit a day. "
            "Enter your own on the Order and parts page."
        )
    for name, factor in (("demand", order.demand_spread), ("lead times", order.lead_time_spread)):
        if factor != 1:
            yield Notice(f"The spread of {name} is set to {factor:.0%} of its forecast.")
