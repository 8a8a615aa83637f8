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
from planner.report.action import CUSTOMER, TO_GAIN, Action, Verb, When, gaining
from planner.report.contract import later_moves


def quicker_action(plan: Plan, advice: ShorterQuotes) -> Action:
    suppliers = wording.listed(list(dict.fromkeys(supplier for _, supplier, _ in advice.quotes)))
    what, why = quicker_in_words(plan, advice), ("From this supplier or another",)
    return gaining(
        plan, Action(verb=Verb.ASK, supplier=suppliers, what=what, why=why, subject=advice)
    )


def quicker_in_words(plan: Plan, advice: ShorterQuotes) -> str:
    return wording.listed(
        [
            f"{plan.lines[row].component.part} in {wording.days(days)} (quoted at {quote})"
            for row, _, days in advice.quotes
            for quote in [plan.lines[row].quote]
        ]
    )


def way_out_action(plan: Plan, way: WayOut) -> Action:
    return gaining(plan, _way_out(plan, way))


def _way_out(plan: Plan, way: WayOut) -> Action:
    match way:
        case DueDate():
            later = later_moves(plan, way).removesuffix(".")
            when, what = When("ask for", way.due), "A later due date"
            action = Action(verb=Verb.ASK, supplier=CUSTOMER, what=what, when=when, subject=way)
            return action.explained("You can keep that date 19 times in 20", later)
        case ShipInParts():
            what = "Take units as they are ready"
            return Action(verb=Verb.ASK, supplier=CUSTOMER, what=what, subject=way)
        case Both():
            orders = wording.count(len(way.first.orders), "late order")
            what = f"{orders}, and get {quicker_in_words(plan, way.second)}"
            return Action(verb=Verb.CHASE, what=what, why=("Neither does much alone",), subject=way)
    parts = [plan.lines[each.part] for each in way.sources]
    day = plan.dates.first_order + timedelta(min(each.quoted_days for each in way.sources))
    what = f"Find {wording.listed([x.component.part for x in parts])} elsewhere"
    action = Action(verb=Verb.REPLACE, what=what, when=When("to be here by", day), subject=way)
    if len(parts) > 1:
        return action
    pieces = sum(x.pieces for x in parts[0].deliveries if x.supply.awaited and x.risk >= 0.5)
    most = wording.price(
        way.sources[0].unit_cost + worth(plan, way) / pieces, plan.project.currency
    )
    return action.explained(f"It is worth paying up to {most} a piece")


def swap_action(desk: Desk, swap: Swap, gain: float) -> Action:
    lenders = wording.listed(list(dict.fromkeys(desk.name(x.lender) for x in swap.exchanges)))
    pieces = [f"{wording.plain(x.pieces, grouped=True)} {x.part}" for x in swap.exchanges]
    release = desk.plan(swap.job_id).latest_release.release
    after = swap.edit(desk).plan(swap.job_id)
    ships = next((x for x in after.releases if x.release == release), after.latest_release)
    return Action(
        verb=Verb.BORROW,
        what=f"The {wording.listed(pieces)} that have come for {lenders}",
        why=(
            f"{lenders} gets your late ones instead",
            f"This job would then ship about {wording.day(ships.ship_date(0.5))}",
        ),
        money=gain,
        meaning=f"{TO_GAIN} over all jobs",
        subject=swap,
    )
