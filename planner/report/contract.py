"""Releases, damages and the firm day, in a buyer's words."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np
import pandas as pd

from planner import wording
from planner.advice.promise import DueDate
from planner.forecast.scorecard import BAD_CASE
from planner.planning.plan import Plan
from planner.planning.releases import ReleasePlan
from planner.project import CustomerOrder
from planner.report.notice import Notice, Weight

# A release whose quantity is not in doubt is on the list for so long after its firm day.
_STILL_NEWS = timedelta(days=3)
UNCONFIRMED = "Committed before then"


def damages_in_words(order: CustomerOrder) -> str:
    if not (terms := order.damages):
        return "none"
    period = {1: "day", 7: "week"}.get(terms.every_days, f"period of {terms.every_days} days")
    grace = f" after {wording.days(terms.grace_days)} of grace" if terms.grace_days else ""
    cap = "" if terms.cap is None else f", up to {100 * terms.cap:.4g}%"
    return f"{100 * terms.rate:.4g}% of the price for each started {period}{grace}{cap}"


def releases_table(plan: Plan) -> pd.DataFrame:
    """A row for each release, with its dates and its on-time chance."""
    table = pd.DataFrame(
        {
            "Due": each.due,
            "Kits": each.quantity,
            "Kit date": each.kit,
            "On-time chance": wording.percent(each.on_time_probability),
            "Likely ship date": each.ship_date(0.5),
            "Bad-case ship date": each.ship_date(BAD_CASE),
            "Quantity final on": each.firm_on,
            UNCONFIRMED: round(each.unconfirmed, 2),
        }
        for each in plan.releases
    )
    return table if plan.dates.firm_days else table.drop(columns=["Quantity final on", UNCONFIRMED])


def shipments_in_words(release: ReleasePlan) -> str:
    """How many units are likely to ship when. Empty if they all go together."""
    days: dict[str, int] = {}
    for part in sorted(release.parts, key=lambda each: each.ship_date(0.5)):
        day = wording.day(part.ship_date(0.5))
        days[day] = days.get(day, 0) + part.quantity
    if len(days) < 2:
        return ""
    return f"Ship {wording.listed([f'{units:,} on {day}' for day, units in days.items()], 4)}."


def to_confirm(plan: Plan) -> list[ReleasePlan]:
    """The releases whose quantity the customer should make final by now."""
    in_doubt, dates = np.count_nonzero(plan.inputs.demand.pmf) > 1, plan.dates
    return [
        each
        for each in plan.releases
        if each.firm_on and dates.working_day_until(each.firm_on) <= dates.first_order
        if (
            in_doubt
            if each.release == len(dates.dues) - 1
            else each.firm_on + _STILL_NEWS >= dates.today
        )
    ]


def later_moves(plan: Plan, offer: DueDate) -> str:
    """A sentence on the later releases that move with a new due date. Empty if none does."""
    moves = [
        f"that of {wording.day(plan.dates.dues[release])} to {wording.day(due)}"
        for release, due in offer.later
    ]
    return f"Later releases move too: {wording.listed(moves, len(moves))}." if moves else ""


def note_to_customer(plan: Plan, offer: DueDate) -> str:
    """A short letter about a delay, which offers a date that can be kept."""
    first, sure_by = plan.releases[0], wording.day(offer.due)
    later = f" {later_moves(plan, offer)}".rstrip()
    on_time = sum(x.quantity for x in first.parts if x.ship_date(BAD_CASE) == first.due)
    early = f" We can ship {wording.count(on_time, 'unit')} on time." * (
        0 < on_time < first.quantity
    )
    return (
        f"Subject: Your delivery of {wording.day(first.due)}\n\nHello,\n\n"
        f"Parts for your order are delayed, and we are unlikely to ship all of it by "
        f"{wording.day(first.due)}.{early} We can commit to shipping by {sure_by}, and will "
        f"ship sooner if we can.{later}\n\nPlease let us know whether that works for you.\n"
    )


def contract_notices(plan: Plan) -> Iterator[Notice]:
    """What to point out about capped damages, the firm day and partial shipments."""
    order, currency = plan.project.order, plan.project.currency
    if order.damages and (days := order.damages.days_to_cap):
        capped = [x for x in plan.releases if (x.ship_date(0.5) - x.due).days >= days]
        if capped:
            goodwill = (
                "Your own late penalty still grows"
                if order.late_penalty
                else "The customer still waits"
            )
            yield Notice(
                f"The damages for {wording.listed([wording.day(x.due) for x in capped])} reach "
                f"their cap, and grow no further. {goodwill}, so the plan puts off no order.",
                Weight.NEWS,
            )
    if unconfirmed := sum(each.unconfirmed for each in plan.releases):
        waiting = sum(each.spend for each in plan.deliveries if each.waits)
        wait = f" Up to {wording.money(waiting, currency)} more is ordered only after that."
        yield Notice(
            f"You commit {wording.money(unconfirmed, currency)} to parts before the customer makes "
            f"the quantity final.{wait * bool(waiting)}",
            Weight.CAUTION,
        )
    if apart := next(filter(None, map(shipments_in_words, plan.releases)), ""):
        yield Notice(f"Not all units need wait. {apart}", Weight.NEWS)
