"""Which orders should come sooner, and which can come later.

A line is wanted on the day that the kit needs it, less an allowance for its supplier's delays. If
the kit will be late whatever is chased, all its lines are wanted that much later.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from planner.advice.advice import Advice, most_priced, outcome, pays, trifle, worth
from planner.forecast.pmf import quantile
from planner.planning.lines import Delivery
from planner.planning.plan import Plan
from planner.planning.target import reaches
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.edit import with_components
from planner.project.ordering import Place, line_at, with_lines

# A line that is less likely than this to be late, and not overdue, is left in peace.
_WORRYING = 0.2
# A hurried line is asked for so that it comes in time with this chance.
_SURE_ENOUGH = 0.9
# A smaller move is not worth a supplier's goodwill.
_FEWEST_DAYS = 5

Promises = tuple[tuple[Place, date], ...]


@dataclass(frozen=True)
class NewPromises(Advice):
    """The supplier promises each of these open lines for another day."""

    promises: Promises

    @property
    def orders(self) -> list[int]:
        """The positions of the lines' purchase orders."""
        return list(dict.fromkeys(place.order for place, _ in self.promises))

    def edit(self, project: Project) -> Project:
        return with_lines(project, {at: {"latest_promise": day} for at, day in self.promises})


@dataclass(frozen=True)
class Hurry(NewPromises):
    """Lines that may hold up the kit come sooner."""


@dataclass(frozen=True)
class PutOff(NewPromises):
    """Lines that would sit in stock come later."""


@dataclass(frozen=True)
class OrderLater(Advice):
    """A new order is pinned to a later `day`, as the kit will be late anyway.

    `parts` has the rows of its parts.
    """

    parts: tuple[int, ...]
    day: date

    def edit(self, project: Project) -> Project:
        return with_components(project, {part: {"pinned_date": self.day} for part in self.parts})


@dataclass(frozen=True)
class Hurrying:
    """The late orders of a job.

    Attributes:
        paying: Those that it pays to hurry alone, the best first.
        others: Those that help only with the rest, or were not priced; the riskiest first.
        together: All of them at once, if that gains clearly more. Late orders hide each other.
    """

    paying: list[Hurry]
    others: list[Hurry]
    together: Hurry | None

    @property
    def best(self) -> Hurry | None:
        return self.together or next(iter(self.paying), None)


def overdue(plan: Plan) -> list[Delivery]:
    """What is still due past its latest promise, the most money at risk first."""
    today = plan.dates.today
    late = [each for each in plan.deliveries if each.supply.awaited and each.deliver_by < today]
    return sorted(late, key=lambda each: -each.money_at_risk)


def hurrying(plan: Plan, progress: Progress = unwatched) -> Hurrying:
    """The orders that it pays to chase, alone or together."""
    hurries, at_risk = _hurries(plan, _unavoidable_delays(plan))
    # Half the blame can fall on the orders that the plan puts off for these.
    if 2 * at_risk + (plan.target.cost if plan.target else 0) < trifle(plan):
        return Hurrying([], [], None)
    paying = []
    for done, hurry in enumerate(riskiest := hurries[: most_priced(plan)]):
        progress(done / len(riskiest))
        paying += [hurry] * pays(plan, hurry)
    paying.sort(key=lambda hurry: -worth(plan, hurry))
    together, alone = _as_one(hurries), sum(worth(plan, hurry) for hurry in paying)
    if len(hurries) > 1 and worth(plan, together) >= 1.1 * alone + trifle(plan):
        return Hurrying(paying, [x for x in hurries if x not in paying], together)
    return Hurrying(paying, [], None)


def hurrying_for_the_due_date(plan: Plan) -> Hurry | None:
    """The advice to chase every late line at once, as if nothing else held up the kit."""
    hurries, _ = _hurries(plan, defaultdict(int))
    return _as_one(hurries) if hurries else None


def _as_one(hurries: list[Hurry]) -> Hurry:
    return Hurry(tuple(promise for hurry in hurries for promise in hurry.promises))


def _hurries(plan: Plan, delays: dict[int, int]) -> tuple[list[Hurry], float]:
    """A `Hurry` for each late order, the riskiest first, and the money at risk on them all.

    `delays` has the days by which each release will be late anyway.
    """
    late = set(overdue(plan))
    soonest = plan.dates.working_day_from(plan.dates.today + timedelta(days=1))
    promises: dict[int, list[tuple[Place, date]]] = defaultdict(list)
    at_risk: dict[int, float] = defaultdict(float)
    for line in plan.deliveries:
        if line.supply.awaited and (line.risk >= _WORRYING or (line in late and line.risk > 0)):
            day = max(_wanted_on(plan, line, delays, _SURE_ENOUGH), soonest)
            if line in late or day < line.deliver_by:
                promises[line.place.order].append((line.place, day))
                at_risk[line.place.order] += line.money_at_risk
    riskiest = sorted(promises, key=lambda order: -at_risk[order])
    return [Hurry(tuple(promises[order])) for order in riskiest], sum(at_risk.values())


def agree_by(plan: Plan, hurry: Hurry) -> tuple[date, list[str]] | None:
    """The first day on which the hurrying would bring an order forward, and that order's parts."""
    after = outcome(plan, hurry).order_dates
    sooner: dict[date, list[str]] = defaultdict(list)
    for line in plan.lines:
        day = after.get(line.component.id)
        if day and line.to_place and line.order_date and day < line.order_date:
            sooner[day].append(line.component.part)
    return min(sooner.items(), default=None)


def to_put_off(plan: Plan) -> list[PutOff | OrderLater]:
    """The orders that it pays to have later, the most money first.

    None gives up an on-time target. Only a few are priced, and the next come once these are done.
    """
    found = sorted(_later(plan), key=lambda pair: -pair[1])[: most_priced(plan) - 1]
    sure_enough = min(plan.target.wanted, plan.on_time_probability) if plan.target else 0.0
    kept = [
        later
        for later, holding in found
        if holding >= trifle(plan)
        and pays(plan, later)
        and reaches(outcome(plan, later).on_time_chance, sure_enough)
    ]
    return sorted(kept, key=lambda later: -worth(plan, later))


def _later(plan: Plan) -> list[tuple[PutOff | OrderLater, float]]:
    """Each order that could be later, with the holding saved: about all that it can gain."""
    delays, rate, today = _unavoidable_delays(plan), plan.inputs.daily_rate, plan.dates.today
    found: list[tuple[PutOff | OrderLater, float]] = []
    open_lines: dict[int, list[Delivery]] = defaultdict(list)
    for line in plan.deliveries:
        movable = line.needed and line.supply.awaited and line.deliver_by > today
        # Other jobs may need a shared line on its day.
        if movable and not line_at(plan.project, line.place).share_of:
            open_lines[line.place.order].append(line)
    for lines in open_lines.values():
        # The newsvendor's chance: a day's holding against a day's delay.
        holding = rate * sum(line.spend for line in lines)
        sure = max(1 - holding / max(plan.schedule.problem.day_cost, 1e-300), _SURE_ENOUGH)
        days = {line: _wanted_on(plan, line, delays, sure) for line in lines}
        moves = {
            x: n for x, day in days.items() if (n := (day - x.deliver_by).days) >= _FEWEST_DAYS
        }
        saving = rate * sum(line.spend * move for line, move in moves.items())
        found.append((PutOff(tuple((line.place, days[line]) for line in moves)), saving))
    for order in plan.orders:
        delay = min(delays[line.release] for line in order.lines)
        # A pin is for a part's next order, and a line with a fallback has its day already.
        free = all(
            line.buffer_days >= 0
            and line is plan.lines[line.supply.part].last
            and not (line.supply.pinned or line.supply.order_by or line.covers)
            for line in order.lines
        )
        if free and delay >= _FEWEST_DAYS:
            day = plan.dates.working_day_until(order.order_date + timedelta(days=delay))
            parts = tuple(line.supply.part for line in order.lines)
            found.append((OrderLater(parts, day), rate * order.spend * delay))
    return found


def _wanted_on(plan: Plan, line: Delivery, delays: dict[int, int], chance: float) -> date:
    """The promise to ask for, so that the line comes in time with this chance."""
    allowance = max(quantile(line.supply.forecast.pmf, chance) - line.supply.quote, 0)
    return plan.dates.working_day_until(
        line.needed_by + timedelta(days=delays[line.release] - allowance)
    )


def _unavoidable_delays(plan: Plan) -> dict[int, int]:
    """For each release, the days by which it is likely to be late even if all chasing works.

    A top-up for kits that the customer may not take does not count: the plan can do without it.
    """
    inputs, delays = plan.inputs, defaultdict[int, int](int)
    surely_needed = inputs.needed(inputs.quantities[0])
    for line in plan.deliveries:
        settled = surely_needed[line.number] and not line.supply.awaited
        if settled and line.likely_arrival and line.buffer_days < 0:
            late = (line.likely_arrival - line.needed_by).days
            delays[line.release] = max(delays[line.release], late)
    return delays
