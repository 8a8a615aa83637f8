"""Rows for the ways out of a delay, beyond chasing."""

from datetime import timedelta

from planner import wording
from planner.advice.advice import worth
from planner.advice.promise import DueDate
from planner.advice.recovery import Both, ShipInParts, WayOut
from planner.advice.suppliers import ShorterQuotes
from planner.desk.borrowing import Swap
from planner.desk.desk import Desk
from planner.planning.plan import Plan
from planner.report.action import CUSTOMER, TO_GAIN, Action, Verb, gaining


def quicker_action(plan: Plan, advice: ShorterQuotes) -> Action:
    suppliers = wording.listed(list(dict.fromkeys(supplier for _, supplier, _ in advice.quotes)))
    text = f"{quicker_in_words(plan, advice)}, from this supplier or another"
    return gaining(plan, Verb.ASK, suppliers, text, advice)


def quicker_in_words(plan: Plan, advice: ShorterQuotes) -> str:
    return wording.listed(
        [
            f"{plan.lines[row].component.part} in {wording.days(days)} (quoted at {quote})"
            for row, _, days in advice.quotes
            for quote in [plan.lines[row].quote]
        ]
    )


def way_out_action(plan: Plan, way: WayOut) -> Action:
    match way:
        case DueDate():
            later = ", and the later releases by as many days" * bool(plan.releases[1:])
            text = f"Move the due date to {wording.day(way.due)}{later}"
            text += ". You can keep that 19 times in 20"
            return gaining(plan, Verb.ASK, CUSTOMER, text, way)
        case ShipInParts():
            return gaining(plan, Verb.ASK, CUSTOMER, "Take units as they are ready", way)
        case Both():
            orders = wording.count(len(way.first.orders), "late order")
            text = f"Chase {orders} and get {quicker_in_words(plan, way.second)}"
            text += ", as neither does much alone"
            return gaining(plan, Verb.CHASE, "", text, way)
    parts = [plan.lines[each.part] for each in way.sources]
    day = plan.dates.first_order + timedelta(min(each.quoted_days for each in way.sources))
    text = (
        f"Find {wording.listed([x.component.part for x in parts])} elsewhere by {wording.day(day)}"
    )
    if len(parts) == 1:
        pieces = sum(x.pieces for x in parts[0].deliveries if x.supply.awaited and x.risk >= 0.5)
        most = way.sources[0].unit_cost + worth(plan, way) / pieces
        text += f". That is worth up to {wording.price(most, plan.project.currency)} a piece"
    return gaining(plan, Verb.REPLACE, "", text, way)


def swap_action(desk: Desk, swap: Swap, gain: float) -> Action:
    lenders = wording.listed(list(dict.fromkeys(desk.name(x.lender) for x in swap.exchanges)))
    pieces = [f"{wording.plain(x.pieces, grouped=True)} {x.part}" for x in swap.exchanges]
    release = desk.plan(swap.job_id).latest_release.release
    after = swap.edit(desk).plan(swap.job_id)
    ships = next((x for x in after.releases if x.release == release), after.latest_release)
    text = (
        f"Take the {wording.listed(pieces)} that have come for {lenders}, which gets your "
        f"late ones instead. It would then ship about {wording.day(ships.ship_date(0.5))}"
    )
    return Action(Verb.BORROW, "", text, gain, f"{TO_GAIN} over all jobs", swap)
