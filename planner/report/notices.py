"""What the buyer should know before trusting a plan: its assumptions, and wishes it cannot keep."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from planner import wording
from planner.advice.hurrying import Hurrying
from planner.advice.shelf import counting_on_the_shelf
from planner.advice.variations import trifle
from planner.desk.plans import hurrying_of
from planner.forecast.long_delays import never_closed
from planner.history import overwritten_promises
from planner.planning.grouping import best_schedule
from planner.planning.lines import Status
from planner.planning.plan import Plan
from planner.project.edit import without_pins
from planner.project.model import DEFAULT_PENALTY_SHARE
from planner.report.explain import out_of_reach
from planner.report.notice import Notice, Remedy, Weight
from planner.report.quantity import quantity_notices

_OLD = timedelta(days=365)


def notices(plan: Plan) -> list[Notice]:
    """The one that matters most first."""
    topics = (_due_date, quantity_notices, _pins, _cost_of_pins, _target, _shelf)
    found = [notice for topic in (*topics, _forecasts, _settings) for notice in topic(plan)]
    return sorted(found, key=lambda notice: -notice.weight)


def assumed_parts(plan: Plan) -> list[str]:
    """The parts whose lead time is the stated assumption, because there is no history."""
    return _resting_on(plan, "assumed")


def _resting_on(plan: Plan, basis: str) -> list[str]:
    return [
        line.component.part
        for line in plan.lines
        if line.forecast.basis == basis and (line.to_place or line.status is Status.ORDERED)
    ]


def _due_date(plan: Plan) -> Iterator[Notice]:
    hurried = hurrying_of(plan)
    if text := out_of_reach(plan):
        if worth := hurried.together:
            amount = wording.money(worth, plan.project.currency)
            text += f" Chasing what is on order, or buying it elsewhere, is worth up to {amount}."
        yield Notice(text, Weight.ALARM)
    yield from _put_off(plan, hurried)


def _put_off(plan: Plan, hurried: Hurrying) -> Iterator[Notice]:
    if hurried.sooner:
        late = [plan.part_name(line) for hurry in hurried.orders for line, _ in hurry.lines]
        order = hurried.sooner[0]
        day = order.order_date
        parts = wording.listed([plan.part_name(line) for line in order.lines])
        rest = len(hurried.sooner) - 1
        others = f" Track lists {wording.count(rest, 'more such order')}." if rest else ""
        yield Notice(
            f"The order for {parts} is put off, as {wording.listed(list(dict.fromkeys(late)))} may "
            f"hold up the kit anyway. If you chase that, place it by {wording.day(day)}.{others}",
            Weight.TROUBLE,
        )


def _shelf(plan: Plan) -> Iterator[Notice]:
    if factory := counting_on_the_shelf(plan):
        parts = wording.listed([plan.lines[part].component.part for part in factory])
        yield Notice(
            f"The plan counts on the distributor's stock of {parts}. That can be gone by the order "
            f"date, and the factory then takes up to {wording.days(max(factory.values()))}. Check "
            "the stock again, or order now.",
            Weight.NEWS,
        )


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
            Weight.TROUBLE,
        )


def _cost_of_pins(plan: Plan) -> Iterator[Notice]:
    if pins := sum(line.status is Status.PINNED for line in plan.lines):
        unpinned = tuple(replace(supply, pinned=None) for supply in plan.inputs.supplies)
        cost = (
            best_schedule(replace(plan.inputs, supplies=unpinned)).schedule.profit
            - plan.best.profit
        )
        if cost >= wording.HALF_A_CENT:
            amount = wording.money(cost, plan.project.currency)
            yield Notice(
                f"Pinning {wording.count(pins, 'order date')} costs {amount}. A pinned date "
                "follows neither the due date nor new deliveries.",
                Weight.NEWS if cost >= trifle(plan) else Weight.ASIDE,
                Remedy("Unpin", "unpinning", without_pins),
            )


def _target(plan: Plan) -> Iterator[Notice]:
    target, currency = plan.target, plan.project.currency
    if target is None or not plan.quantity:
        return
    wanted, cost = f"{100 * target.wanted:.4g}%", wording.money(target.cost, currency)
    if not target.met:
        nearly = "" if plan.schedule is plan.best else f" Coming close to that costs {cost}."
        most = wording.percent(target.reachable)
        if most.removesuffix("%").removesuffix(".0") == wanted.removesuffix("%"):
            most = f"just under {wanted}"
        yield Notice(
            f"The on-time target of {wanted} is out of reach: the most that any order dates give "
            f"is {most}.{nearly}",
            Weight.TROUBLE,
        )
    elif plan.schedule is plan.best:
        yield Notice(f"The most profitable plan already meets the on-time target of {wanted}.")
    else:
        chance = plan.best.on_time_chance
        yield Notice(
            f"The on-time target of {wanted} costs {cost}. Without it, the on-time chance would be "
            f"{wording.percent(chance)}."
        )


def _forecasts(plan: Plan) -> Iterator[Notice]:
    if assumed := assumed_parts(plan):
        assumption = plan.project.assumption
        cause = "There is no supplier history"
        if plan.project.history:
            cause = f"The history says nothing about {wording.listed(assumed, 2)}"
        yield Notice(
            f"{cause}, so these figures rest on an assumption: "
            f"{assumption.on_time_share:.0%} of deliveries come on time, and the rest are late by "
            f"{assumption.typical_delay:.0%} of their quote on average. Upload your history, or "
            "change the assumption, on the Supplier history page.",
            Weight.CAUTION,
        )
    if plan.project.history:
        as_of = plan.project.history.history.as_of
        if as_of and plan.dates.today - as_of > _OLD:
            yield Notice(
                f"The history ends on {wording.day(as_of)}. Upload a fresher one if you can."
            )
        cautions = (
            overwritten_promises(plan.project.history.history.orders),
            never_closed(plan.project),
        )
        yield from (Notice(text, Weight.CAUTION) for text in cautions if text)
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
