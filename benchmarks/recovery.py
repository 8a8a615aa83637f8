"""Whole jobs in which promises slip and lots are rejected, and a buyer who follows the advice.

Lead times are drawn from the plan's own forecasts. The slips and rejections come on top, and no
forecast allows for them. Nothing is ever cancelled, and the customer grants nothing.
"""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np

from planner.advice.rescheduling import hurrying
from planner.planning import Plan, make_plan
from planner.planning.placing import as_purchase_order, with_plan_noted
from planner.project import Project, PurchaseOrder
from planner.project.edit import changed, with_components, with_order
from planner.project.ordering import Place, with_lines

WEEK = timedelta(weeks=1)
# The share of lines that slip by 2 to 8 weeks, which the supplier says halfway to its promise.
SLIPS, SLIP_DAYS = 0.04, (14, 57)
# The share of lots that are rejected on arrival. The supplier replaces them in a new lead time.
REJECTED = 0.02
# A supplier answers one chase for a line, and agrees to this share of them, at no charge. The line
# then comes on the day asked for, but takes at least this share of the time that it had left.
AGREES, STILL_TAKES = 0.5, 0.5
# A second source asks so many times the price, and quotes this share of the days or a week.
DEARER, QUICKER = 1.5, 1 / 3
# An overdue line is a reason to plan again once it is needed within this time.
_SOON = 3 * WEEK


def with_second_sources(project: Project) -> Project:
    sources = {
        row: {
            "other_sources": [
                {
                    "supplier": f"Rival of {part.supplier}",
                    "unit_cost": DEARER * (part.unit_cost or 0),
                    "quoted_days": max(round(QUICKER * (part.quoted_days or 0)), 7),
                    "pack_size": part.pack_size,
                }
            ]
        }
        for row, part in enumerate(project.components)
    }
    return with_components(project, sources)


@dataclass(frozen=True)
class Fate:
    """What becomes of one order line.

    Attributes:
        arrival: The day on which good pieces come.
        promises: Each new promise, after the day on which it is made.
        agrees: Its supplier would agree to a chase. None once it has been asked.
    """

    pieces: float
    arrival: date
    rejected_on: date | None
    promises: tuple[tuple[date, date], ...]
    agrees: bool | None

    def known_on(self, day: date) -> dict[str, object]:
        """The line's fields on that morning."""

        def lots(*days: date | None) -> list[dict[str, object]]:
            return [{"on": on, "quantity": self.pieces} for on in days if on and on < day]

        promises = [promise for told, promise in sorted(self.promises) if told <= day]
        return {
            "receipts": lots(self.rejected_on, self.arrival),
            "rejections": lots(self.rejected_on),
            "latest_promise": promises[-1] if promises else None,
        }

    def bad_news(self, since: date, day: date) -> bool:
        rejected = self.rejected_on is not None and since <= self.rejected_on < day
        return rejected or any(since < told <= day for told, _ in self.promises)

    def chased(self, today: date, wanted: date) -> "Fate":
        """It hurries the lot that is awaited, which may be one that will be rejected."""
        faulty = self.rejected_on is not None and self.rejected_on >= today
        due = self.rejected_on if self.rejected_on and faulty else self.arrival
        sooner = min(max(wanted, today + STILL_TAKES * (due - today)), due)
        if not self.agrees:
            return replace(self, agrees=None)
        promises = (*(each for each in self.promises if each[0] < today), (today, sooner))
        rejected_on = sooner if faulty else self.rejected_on
        return Fate(self.pieces, self.arrival - (due - sooner), rejected_on, promises, None)


@dataclass
class Run:
    """One job's life. A part's nth line from one source has the same draws for every buyer."""

    first: Plan
    seed: int
    project: Project
    fates: dict[Place, Fate] = field(default_factory=dict)
    turns: dict[int, int] = field(default_factory=dict)

    def place(self, order: PurchaseOrder) -> None:
        offers, rows, common = self.first.inputs.offers, self.project.rows(), None
        for number, line in enumerate(order.lines):
            assert line.promised_on
            offer, supply = next(
                (at, each)
                for at, each in enumerate(offers.supplies)
                if (each.part, each.supplier) == (rows[line.part_id], order.supplier)
            )
            self.turns[offer] = turn = self.turns.get(offer, -1) + 1
            random = np.random.default_rng([self.seed, offer, turn])
            shared, together, own, again, slips, rejected, agrees = random.random(7).tolist()
            common = common or (shared < self.first.inputs.delay_correlation, together)
            days = supply.pmf.cumsum().searchsorted([common[1] if common[0] else own, again])
            slip = timedelta(int(random.integers(*SLIP_DAYS)) * (slips < SLIPS))
            comes = order.ordered_on + timedelta(int(days[0])) + slip
            halfway = order.ordered_on + (line.promised_on - order.ordered_on) / 2
            self.fates[Place(len(self.project.purchase_orders), number)] = Fate(
                line.quantity,
                comes + timedelta(int(days[1]) * (rejected < REJECTED)),
                comes if rejected < REJECTED else None,
                ((halfway, line.promised_on + slip),) if slip else (),
                agrees < AGREES,
            )
        self.project = changed(self.project, purchase_orders=[*self.project.purchase_orders, order])

    def known_on(self, day: date) -> Project:
        return with_lines(self.project, {at: fate.known_on(day) for at, fate in self.fates.items()})

    def chase(self, plan: Plan) -> Plan:
        """Asks for all that Track says to hurry, and plans again with the answers."""
        if all(self.fates[x.place].agrees is None for x in plan.deliveries if x.supply.awaited):
            return plan
        advice, today, agreed = hurrying(plan), plan.dates.today, False
        for hurry in [advice.together] if advice.together else advice.paying:
            for place, wanted in hurry.promises:
                agreed |= bool(self.fates[place].agrees)
                self.fates[place] = self.fates[place].chased(today, wanted)
        return make_plan(self.known_on(today), today) if agreed else plan


def lived(first: Plan, seed: int, *, reacts: bool, chases: bool = False) -> tuple[float, bool]:
    """The job's profit, and whether it shipped on time.

    A buyer who `reacts` looks once a week and on each fallback's day, and plans again if there is
    bad news, a fallback to decide on, or an overdue line that is soon needed.
    """
    run, plan = Run(first, seed, with_plan_noted(first.project, first)), first
    today, to_place = first.dates.today, first.orders
    while to_place or (reacts and any(x.arrival >= today for x in run.fates.values())):
        decisions = [each.order.order_date for each in plan.reserves if reacts]
        then = min([today + WEEK, *(day for day in decisions if day > today)])
        for order in (each for each in to_place if each.order_date < then):
            run.place(as_purchase_order(plan, order, order.order_date))
        to_place = [each for each in to_place if each.order_date >= then]
        since, today = today, then
        news = any(fate.bad_news(since, today) for fate in run.fates.values())
        if reacts and (news or today in decisions or _overdue(run, today)):
            plan = make_plan(run.known_on(today), today)
            plan = run.chase(plan) if chases else plan
            to_place = plan.orders
            if plan.complete:
                break
    # With every piece received and the quantity fixed, a plan is only bookkeeping.
    end = today + timedelta(days=3_000)
    done = make_plan(with_order(run.known_on(end), build_quantity=first.quantity), end)
    assert not done.orders
    return done.expected_profit, done.expected_days_late == 0


def _overdue(run: Run, today: date) -> bool:
    lines = (
        (run.project.purchase_orders[at.order].lines[at.line], x) for at, x in run.fates.items()
    )
    return today + _SOON >= run.first.dates.kit and any(
        max([line.promised_on or today, *(day for _, day in fate.promises)]) < today <= fate.arrival
        for line, fate in lines
    )
