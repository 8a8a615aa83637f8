"""What the buyer should know before trusting a plan: its assumptions, and wishes it cannot keep."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner import wording
from planner.forecast.long_delays import never_closed
from planner.history import overwritten_promises
from planner.planning.lines import Status
from planner.planning.plan import Plan
from planner.project.model import DEFAULT_PENALTY_SHARE


@dataclass(frozen=True)
class Notice:
    """`urgent` ones say that something the buyer asked for does not hold."""

    text: str
    urgent: bool = False


def notices(plan: Plan) -> list[Notice]:
    return [*_quantity(plan), *_pins(plan), *_target(plan), *_forecasts(plan), *_settings(plan)]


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
    order, model = plan.project.order, plan.model
    wanted = order.min_quantity if order.build_quantity is None else order.build_quantity
    kits = wording.count(plan.quantity, "kit")
    if plan.quantity < wanted:
        short = [
            line.component.part
            for line, covered in zip(plan.lines, model.covered, strict=True)
            if covered < wanted
        ]
        text = f"The orders placed for {wording.listed(short)} cover only {kits}, not {wanted:,}."
        yield Notice(f"{text} Raise their quantities on the Track page.", urgent=True)
    elif plan.quantity < order.min_quantity:
        text = f"The quantity is fixed at {kits}, below the contract's {order.min_quantity:,}."
        yield Notice(text, urgent=True)
    elif order.build_quantity is not None:
        yield Notice(f"The quantity is fixed at {kits}; only the dates are optimised.")
    if plan.quantity and plan.expected_profit < 0:
        yield Notice("Even the best plan is expected to lose money.", urgent=True)


def _pins(plan: Plan) -> Iterator[Notice]:
    moved = [
        line.component.part
        for line in plan.lines
        if line.to_place and line.component.pinned_date not in (None, line.order_date)
    ]
    if moved:
        yield Notice(
            f"The date pinned for {wording.listed(moved)} is past, on a day off, or later than "
            "another pin in its shipment. The nearest possible date is used.",
            urgent=True,
        )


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
