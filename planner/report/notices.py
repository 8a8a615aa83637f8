"""What the buyer should know before trusting a plan: its assumptions, and wishes it cannot keep."""

import math
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta

from planner import wording
from planner.advice.adopting import pinned_parts, unpinning
from planner.advice.advice import pays, worth
from planner.advice.rescheduling import agree_by, hurrying
from planner.advice.shelf import counting_on_the_shelf
from planner.advice.suppliers import shorter_quotes
from planner.forecast.long_delays import never_closed
from planner.history import overwritten_promises
from planner.planning.lines import Status
from planner.planning.plan import Plan
from planner.project.customer_order import DEFAULT_PENALTY_SHARE
from planner.project.ordering import line_at
from planner.report.contract import contract_notices
from planner.report.explain import out_of_reach
from planner.report.notice import Notice, Remedy, Weight
from planner.report.quantity import quantity_notices
from planner.report.recovery import quicker_in_words
from planner.report.sources import source_notices

_OLD = timedelta(days=365)


def notices(plan: Plan) -> list[Notice]:
    """All that the buyer should know about a plan, with what matters most first."""
    topics: tuple[Callable[[Plan], Iterable[Notice]], ...] = (
        _due_date,
        quantity_notices,
        _pins,
        cost_of_pins,
        _target,
        _shelf,
    )
    topics += (contract_notices, source_notices)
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
    hurry, currency = hurrying(plan).best, plan.project.currency
    if text := out_of_reach(plan):
        if hurry:
            text += (
                f" Chasing what is on order gains {wording.money(worth(plan, hurry), currency)}."
            )
        for quicker in shorter_quotes(plan):
            amount = wording.money(worth(plan, quicker), currency)
            text += f" Getting {quicker_in_words(plan, quicker)} gains {amount}."
        yield Notice(text, Weight.ALARM)
    if hurry and (sooner := agree_by(plan, hurry)):
        late = dict.fromkeys(line_at(plan.project, place).part for place, _ in hurry.promises)
        yield Notice(
            f"The order for {wording.listed(sooner[1])} waits, as {wording.listed(list(late))} may "
            "hold up the kit anyway. If that is promised sooner, this order moves up too.",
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


def cost_of_pins(plan: Plan) -> list[Notice]:
    """A notice of what pinned order dates cost, if they cost anything."""
    return [
        Notice(
            f"Pinning the order date of {wording.listed(pinned_parts(plan))} costs "
            f"{wording.money(worth(plan, unpin), plan.project.currency)}. A pinned date follows "
            "neither the due date nor new deliveries.",
            Weight.NEWS if pays(plan, unpin) else Weight.ASIDE,
            Remedy("Unpin", "unpinning", unpin.edit),
        )
        for unpin in unpinning(plan)
    ]


def _target(plan: Plan) -> Iterator[Notice]:
    target, currency = plan.target, plan.project.currency
    if target is None or not plan.quantity:
        return
    wanted, cost = f"{100 * target.wanted:.4g}%", wording.money(target.cost, currency)
    if not target.met and target.all_but_met:
        yield Notice(
            f"The plan all but meets the on-time target of {wanted}, at {target.reached:.2%}. "
            f"That costs {cost}."
        )
    elif not target.met:
        nearly = "" if plan.schedule is plan.best else f" Coming close to that costs {cost}."
        most = wording.percent(target.reachable)
        if most.removesuffix("%").removesuffix(".0") in (wanted.removesuffix("%"), "over 99.9"):
            most = f"{math.floor(1e5 * target.reachable) / 1e3:g}%"
        yield Notice(
            f"The on-time target of {wanted} is out of reach: the best that any order dates give "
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
            f"{assumption.typical_delay:.0%} of their lead time on average. Upload your history, "
            "or change the assumption, on the Supplier history page.",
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
            "not in the history, so the forecast uses the record of all your suppliers."
        )


def _settings(plan: Plan) -> Iterator[Notice]:
    order = plan.project.order
    if order.tardiness_cost is None and not order.damages:
        yield Notice(
            f"The late penalty is the default of {DEFAULT_PENALTY_SHARE:.0%} of the price, "
            f"{wording.price(order.late_penalty, plan.project.currency)} a unit a day. "
            "Enter your own on the Order and parts page, under Contract."
        )
    for name, factor in (
        ("the quantity", order.demand_spread),
        ("lead times", order.lead_time_spread),
    ):
        if factor != 1:
            yield Notice(f"The spread of {name} is set to {factor:.0%} of its forecast.")
