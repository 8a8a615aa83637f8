"""Sources and fallbacks, in a buyer's words."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.advice.advice import trifle
from planner.names import name_key
from planner.planning.choosing import cheapest_sources
from planner.planning.lines import Delivery, NewOrder, Reserve
from planner.planning.offers import SHELF_LIFE
from planner.planning.plan import Plan
from planner.planning.readiness import can_be_bought
from planner.planning.target import meet_target
from planner.report.notice import Notice, Weight


def reserve_in_words(plan: Plan, reserve: Reserve) -> str:
    """When to order from a second source, without a full stop or the amount."""
    line, covered = reserve.line, reserve.line.covers
    assert covered
    first, second = (wording.supplier(each.supply.supplier) for each in (covered, line))
    pieces = f"{wording.plain(line.pieces, grouped=True)} {plan.part_name(line)} from {first}"
    cancel = f", and cancel those from {first}" * reserve.cancels
    if reserve.chance == 1:
        return f"The {pieces} will not come in time. Order them from {second}{cancel}"
    return (
        f"If the {pieces} have not come by {wording.day(line.order_date)}, order them from "
        f"{second}{cancel}. The chance of that is {wording.percent(reserve.chance)}"
    )


def reserve_with_its_cost(plan: Plan, reserve: Reserve) -> str:
    spend = wording.money(reserve.order.spend, plan.project.currency)
    return f"{reserve_in_words(plan, reserve)}. That order costs {spend}."


def about_order(plan: Plan, order: NewOrder) -> str:
    """What sets an order apart from a plain one, without a full stop. Empty if nothing does."""
    for reserve in plan.reserves:
        if reserve.order is order:
            return reserve_in_words(plan, reserve)
    if any(line.waits for line in order.lines):
        return (
            "Order for the quantity that the customer has confirmed by then. The pieces shown are "
            "the most that you may need"
        )
    if len({line.starts for line in order.lines}) > 1:
        return f"It is one order with {len({x.deliver_by for x in order.lines})} delivery dates"
    return ""


def use_of_source(plan: Plan, part: int, supplier: str) -> str:
    """What the plan does with this source of the part in this row. Empty if nothing."""
    for reserve in plan.reserves:
        supply = reserve.line.supply
        if supply.part == part and name_key(supply.supplier) == name_key(supplier):
            return reserve_with_its_cost(plan, reserve)
    own = [x for x in plan.lines[part].new if name_key(x.supply.supplier) == name_key(supplier)]
    if not own:
        return ""
    pieces = wording.count(sum(each.pieces for each in own), "piece")
    return f"The plan buys {pieces} from it. Its lead time: {own[0].supply.forecast.record}."


def dearer_lines(plan: Plan) -> dict[int, str]:
    """For each part that is not bought from its cheapest source, by its row: why not."""
    offers, found = plan.inputs.offers, {}
    if len(offers.part) == len(plan.lines):
        return {}
    spend = np.where(offers.allowed, offers.rules.buy(np.array([plan.quantity])).spend[0], np.inf)
    spend[np.isfinite(offers.shelf)] = np.inf
    ranked = np.lexsort((spend, offers.part))
    cheapest = ranked[np.unique(offers.part[ranked], return_index=True)[1]]
    for row, (line, offer) in enumerate(zip(plan.lines, cheapest.tolist(), strict=True)):
        other = offers.supplies[offer]
        dearer = [x for x in line.new if not x.covers and x.supply.sender != other.sender]
        if dearer and sum(x.spend for x in line.new) > spend[offer] + wording.HALF_A_CENT:
            found[row] = f"{wording.supplier(other.supplier)} is cheaper, but " + _why_not(
                plan, dearer[0], offer
            )
    return found


def _why_not(plan: Plan, line: Delivery, offer: int) -> str:
    other, chosen = plan.inputs.offers.supplies[offer], line.supply
    room = (line.needed_by - plan.dates.first_order).days
    if other.quote > room:
        return f"it takes {wording.days(other.quote)}, and only {max(room, 0):,} are left."
    if (risk := float(other.pmf[room + 1 :].sum())) > max(2 * line.risk, 0.005):
        return f"even if ordered today it is {wording.percent(risk)} likely to be late."
    if line.waits:
        return "could not wait until the quantity is final."
    shares = any(len(x.lines) > 1 and line in x.lines for x in plan.orders)
    if shares and not any(name_key(x.supplier) == other.sender[0] for x in plan.orders):
        return "would take an order of its own."
    steadier = len(other.pmf) - other.quote > len(chosen.pmf) - chosen.quote
    return (
        "is less steady, so it would be held for longer."
        if steadier
        else "its order would cost more to place and to hold."
    )


def source_notices(plan: Plan) -> Iterator[Notice]:
    currency, parts = plan.project.currency, plan.project.components
    for reserve in plan.reserves:
        yield Notice(
            reserve_with_its_cost(plan, reserve),
            Weight.NEWS if reserve.chance == 1 else Weight.ASIDE,
        )
    unusable = [
        f"{each.supplier} for {part.part}"
        for part in parts
        for each in (part.as_bought() if part.other_sources else ())
        if not can_be_bought(each)
    ]
    if unusable:
        yield Notice(
            f"A source with no price or no lead time is not used: {wording.listed(unusable)}.",
            Weight.CAUTION,
        )
    if shelved := [
        x for x in plan.deliveries if x.supply.order_by and not x.supply.order_from and x.starts
    ]:
        names = wording.listed(list(dict.fromkeys(map(plan.part_name, shelved))))
        yield Notice(
            f"The plan counts on a distributor's stock of {names}, and orders it within "
            f"{wording.days(SHELF_LIFE.days)}. Check that it is still there."
        )
    if dearer := dearer_lines(plan):
        cheapest = cheapest_sources(plan.inputs, plan.quantity).schedule
        if plan.target:
            cheapest, _ = meet_target(cheapest, plan.target.wanted)
        gain, bought = plan.expected_profit - cheapest.profit, [parts[row].part for row in dearer]
        worth = f"That gains {wording.money(gain, currency)} over taking the cheapest."
        first, why = next(iter(dearer.items()))
        yield Notice(
            f"The plan buys {wording.listed(bought)} from a dearer source. "
            f"{worth if gain > 0 else 'That comes nearer to your on-time target.'} "
            f"{f'For {parts[first].part}, ' * (len(bought) > 1)}{why}",
            Weight.NEWS if gain >= trifle(plan) else Weight.ASIDE,
        )
