"""Reading a schedule's arrays into the records of `lines`: deliveries, parts and orders."""

from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from planner.arrays import Floats
from planner.forecast.scorecard import BAD_CASE
from planner.optimize.blame import blame
from planner.planning.lines import Delivery, Line, NewOrder, Reserve, Status, recency
from planner.planning.money import fallback_orders
from planner.planning.schedule import Schedule
from planner.project import Project


def deliveries_of(schedule: Schedule) -> list[Delivery]:
    """A `Delivery` for each supply that has been placed, and each new one that the kit needs."""
    inputs, quantity, dates = schedule.inputs, schedule.quantity, schedule.inputs.dates
    boxes, purchase, planned = inputs.boxes(quantity), inputs.purchase(quantity), schedule.planned
    needed, delivery_day = inputs.needed(quantity) & (quantity > 0), cache(dates.delivery_day)
    # Each of these has an entry for each supply. Arrivals are in days after the first kit date.
    lead_times, days = boxes.lead_times.select(inputs.box_of), planned[inputs.box_of]
    need_days, releases = inputs.need_day.tolist(), inputs.release_of.tolist()
    quoted = lead_times.arrivals(days, inputs.quotes)
    early = (lead_times.days_early(days) + inputs.need_day).tolist()
    likely, bad_case = (
        lead_times.arrivals(days, lead_times.days_with_risk(1 - level + 1e-12)).tolist()
        for level in (0.5, BAD_CASE)
    )
    risks = lead_times.late_by(days, inputs.need_day) * needed
    blames, money = (each.tolist() for each in _shares_of_delay(schedule))
    rules, covered = inputs.new_lines.rules, np.minimum(inputs.new_lines.buying.upto, quantity)
    spares = (rules.committed + purchase.pieces - rules.needed(covered[None]))[0].clip(0).round(6)
    date_at, placed_on = cache(dates.date_at), schedule.ordered

    deliveries = []
    for index, supply in enumerate(inputs.supplies):
        need, own = need_days[index], dict[str, Any]()
        if placed := supply.placed:
            terms = placed.pieces, placed.spend, placed.ordered_on, placed.promise
            buffer = need + dates.days_before_kit(
                placed.start if placed.received else placed.promise
            )
            if supply.awaited and placed.promise < dates.today:
                buffer = min(need - likely[index], 0)
        elif needed[index]:
            box = inputs.box_of[index]
            pieces, spend = (float(x[0, index]) for x in (purchase.pieces, purchase.spend))
            ordered, buffer = date_at(int(days[index])), need - int(quoted[index])
            own = {
                "spares": float(spares[index]),
                "starts": ordered,
                "quote": int(boxes.quotes[box]),
                "closures": boxes.closures[box],
            }
            asked = delivery_day(
                ordered, own["quote"], own["closures"], bool(placed_on[index] > days[index])
            )
            terms = round(pieces, 9), spend, date_at(int(placed_on[index])), asked
        else:
            continue
        if not needed[index]:
            deliveries.append(
                Delivery(index, supply, False, *terms, date_at(-need), releases[index])
            )
            continue
        deliveries.append(
            Delivery(
                index,
                supply,
                True,
                *terms,
                date_at(-need),
                releases[index],
                **own,
                likely_arrival=date_at(-likely[index]),
                bad_case_arrival=date_at(-bad_case[index]),
                safety_days=early[index],
                buffer_days=buffer,
                risk=float(risks[index]),
                blame=blames[index],
                money_at_risk=money[index],
            )
        )
    return deliveries


def _shares_of_delay(schedule: Schedule) -> tuple[Floats, Floats]:
    """Each supply's blame and money at risk: its order's, shared by the lines' own risks."""
    inputs, model, quantity = schedule.inputs, schedule.model, schedule.quantity
    batches, planned = model.batches(quantity, whole=True), schedule.timing.planned
    boxes = inputs.box_of[batches.supply]
    lead_times = inputs.boxes(quantity).lead_times.select(boxes)
    risks = lead_times.late_by(schedule.planned[boxes], batches.need_days)
    at_risk = np.bincount(model.batches(quantity).release, schedule.timing.delay_costs)
    blames, money = np.zeros((2, len(inputs.supplies)))
    for batch, outlook in enumerate(model.by_release(quantity).outlooks(planned, planned)):
        own = np.flatnonzero(batches.batch == batch)
        rows = outlook.orders.searchsorted(model.order_of[boxes[own]])
        shares = risks[own] / np.maximum(np.bincount(rows, risks[own])[rows], 1e-300)
        chances, days_late = blame(outlook)
        blames[batches.supply[own]] += chances[rows] * shares
        of_delay = days_late[rows] / (days_late.sum() or 1.0)
        money[batches.supply[own]] += at_risk[batches.release[batch]] * of_delay * shares
    if len(batches.starts) > 1:
        # One late line can be to blame for several releases, but the job is late only once.
        blames *= (1 - schedule.on_time_chance) / max(blames.sum(), 1e-300)
    return blames, money


def reserves_of(schedule: Schedule, deliveries: list[Delivery]) -> list[Reserve]:
    """The schedule's fallbacks as orders, the first to decide on first."""
    inputs, dates, found = schedule.inputs, schedule.inputs.dates, []
    if not inputs.fallbacks:
        return []
    by_number = {each.number: each for each in deliveries if each.needed}
    pieces, spends, _ = (
        x[0].tolist() for x in fallback_orders(inputs, np.array([schedule.quantity]))
    )
    for fallback, count, spend in zip(inputs.fallbacks, pieces, spends, strict=True):
        if covered := by_number.get(fallback.covered):
            supply, day = inputs.offers.supplies[fallback.offer], fallback.decide_on
            asked = dates.delivery_day(day, supply.quote, supply.closures)
            terms = round(count, 9), spend, day, asked, covered.needed_by, covered.release
            own: dict[str, Any] = {
                "quote": supply.quote,
                "closures": supply.closures,
                "covers": covered,
            }
            line = Delivery(covered.number, supply, False, *terms, **own)
            line = replace(line, buffer_days=(covered.needed_by - asked).days)
            order = NewOrder(
                supply.supplier, day, (line,), float(inputs.offers.order_costs[fallback.offer])
            )
            chance = fallback.chance(inputs.uncovered[fallback.covered], dates)
            found.append(Reserve(order, chance, fallback.cancels))
    return sorted(found, key=lambda each: each.order.order_date)


def lines_of(project: Project, schedule: Schedule, deliveries: list[Delivery]) -> list[Line]:
    """A `Line` for each part, in the job's order."""
    inputs, quantity = schedule.inputs, schedule.quantity
    by_part: list[list[Delivery]] = [[] for _ in project.components]
    for delivery in sorted(deliveries, key=lambda x: date.min if x.supply.placed else x.order_date):
        by_part[delivery.supply.part].append(delivery)
    pinned = inputs.boxes(quantity).pinned[inputs.box_of]
    used = np.bincount(inputs.new_lines.part, inputs.purchase(quantity).stock_used[0])
    needed = inputs.lots.needed(np.array([quantity]))[0].tolist()
    lines = []
    for index, own in enumerate(by_part):
        new = next((each for each in own if not each.supply.placed), None)
        supply = inputs.offers.supplies[inputs.offers.usual[index]]
        if new:
            supply, status = new.supply, Status.PINNED if pinned[new.number] else Status.TO_ORDER
            status = Status.TO_ASK if supply.terms.customer_supplied else status
        elif own:
            status = Status.ORDERED if any(each.supply.awaited for each in own) else Status.RECEIVED
            if project.components[index].other_sources:
                supply = max(own, key=recency).supply
        else:
            status = Status.IN_STOCK if quantity else Status.NOT_BOUGHT
        spares = max(round(sum(each.pieces for each in own) - needed[index], 6), 0.0)
        stock = round(float(used[index]), 6)
        lines.append(
            Line(supply.terms, supply.forecast, supply.quote, status, tuple(own), stock, spares)
        )
    return lines


def orders_of(schedule: Schedule, deliveries: list[Delivery]) -> list[NewOrder]:
    """The new deliveries, gathered into the orders that the schedule groups them in."""
    inputs, orders = schedule.inputs, dict[int, list[Delivery]]()
    for each in deliveries:
        if not each.supply.placed:
            orders.setdefault(schedule.model.purchase_order_of[each.number], []).append(each)
    return [
        NewOrder(
            lines[0].supply.supplier,
            lines[0].order_date,
            tuple(lines),
            float(inputs.order_cost_of[lines[0].number]),
        )
        for lines in orders.values()
    ]
