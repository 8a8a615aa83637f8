"""Which due date can be promised."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import ClassVar

import numpy as np

from planner.advice.adopting import unpinned
from planner.advice.advice import Advice, most_priced, outcome
from planner.arrays import Floats
from planner.planning.plan import Plan
from planner.planning.releases import releases_of
from planner.planning.sourcing import Sourcing, complete_by, first_day, ordered_today, ship_date
from planner.planning.target import reaches
from planner.progress import Progress, unwatched
from planner.project import Project
from planner.project.edit import changed, with_order, without_pins

# The on-time chances for which a date to promise is offered.
LEVELS = (0.8, 0.95, 0.99)
# Unless the buyer chooses a level, a new date is one that can be kept with this chance.
SURE = 0.95
# A target is for all releases at once. If need be, a later one gets only this share of its risk.
_SHARE_OF_THE_RISK = 0.01


@dataclass(frozen=True)
class DueDate(Advice):
    """The customer agrees to another due date. With a `target`, the plan keeps it that surely.

    Pinned dates are dropped.

    Attributes:
        due: The new date of the next release.
        later: The later releases that move too: each one's place among the releases, and its date.
    """

    recommended: ClassVar[bool] = False

    due: date
    target: float | None = None
    later: tuple[tuple[int, date], ...] = ()

    def edit(self, project: Project) -> Project:
        order = project.order
        moved = {0: self.due, **dict(self.later)}
        *dues, last = (moved.get(release, due) for release, due in enumerate(order.due_dates))
        return with_order(
            without_pins(project),
            due_date=last,
            releases=[
                changed(x, due_date=due) for x, due in zip(order.releases, dues, strict=True)
            ],
            on_time_target=self.target or order.on_time_target,
        )


def moved_to(plan: Plan, due: date, chance: float = SURE) -> DueDate:
    """The next release is due on `due`, and a later one moves only if it has to.

    It has to if it cannot be kept with `chance`, or would no longer come after the one before. It
    then gets the first date that is free of both faults.
    """
    dates, later, before = plan.dates, [], due
    soonest = _soonest_dates(plan, chance) if len(dates.dues) > 1 else {}
    for release, old in enumerate(dates.dues[1:], start=1):
        new = soonest.get(release, old)
        before = new if new > before else dates.working_day_from(before + timedelta(days=1))
        if before != old:
            later.append((release, before))
    return DueDate(due, later=tuple(later))


def _soonest_dates(plan: Plan, chance: float) -> dict[int, date]:
    """By release, the first date from its own that is kept with `chance`.

    That is by the plan as it stands, fallbacks and all, or by placing every order today.
    """
    hurried = releases_of(ordered_today(plan.inputs, plan.quantity))
    return {
        one.release: min(one.ship_date(chance), other.ship_date(chance))
        for one, other in zip(plan.releases, hurried, strict=True)
    }


def earliest_due_date(plan: Plan, level: float) -> date:
    """The first date, from today, on which the order can ship with this chance."""
    return ship_date(plan.inputs, first_day(_complete_by(plan, level), level))


def best_chances(plan: Plan, last: date) -> dict[date, float]:
    """The chance of keeping each due date up to `last`, if every order were placed at once."""
    complete = _complete_by(unpinned(plan), LEVELS[1])
    days = range(max((last - plan.dates.first_order).days + 1, 1))
    chances = {ship_date(plan.inputs, day): min(day, len(complete) - 1) for day in days}
    return {due: float(complete[day]) for due, day in chances.items() if due <= last}


def promises(plan: Plan) -> list[DueDate]:
    """The earliest date to promise for each of the `LEVELS`.

    An offer counts on quicker sources, or leaves a later release less room, only if the plan for it
    then reaches the level.
    """
    free, found = unpinned(plan), []
    with_its_sources = complete_by(free.inputs, free.quantity)
    for level in LEVELS:
        usual = ship_date(free.inputs, first_day(with_its_sources, level))
        *bold, safe = dict.fromkeys(
            replace(moved_to(free, due, chance), target=level)
            for due in (earliest_due_date(free, level), usual)
            for chance in (level, 1 - _SHARE_OF_THE_RISK * (1 - level))
        )
        kept = (each for each in bold if reaches(outcome(plan, each).on_time_chance, level))
        found.append(next(kept, safe))
    return found


def other_due_dates(plan: Plan, progress: Progress = unwatched) -> list[DueDate]:
    """Due dates from hardly possible to safe, each with its outcome already worked out."""
    free = unpinned(plan)
    first, last = earliest_due_date(free, 0.05), earliest_due_date(free, 0.99)
    offsets = np.linspace(0, (last - first).days + 7, most_priced(plan) + 1).round()
    days = {plan.dates.working_day_from(first + timedelta(days=offset)) for offset in offsets}
    found = [moved_to(free, due) for due in sorted(days - {plan.dates.due})]
    for done, each in enumerate(found):
        progress(done / len(found))
        outcome(plan, each)
    return found


def _complete_by(plan: Plan, level: float) -> Floats:
    """The chance that the kit is complete by each day, if every order were placed today.

    That is with the plan's sources or with the quickest at this level, whichever is better.
    """
    own = complete_by(plan.inputs, plan.quantity)
    if plan.inputs.offers.allowed.sum() == len(plan.lines):
        return own
    sourcing = Sourcing.of(plan.inputs, plan.quantity)
    other = sourcing.complete_by(sourcing.quickest(level))
    days = np.arange(max(len(own), len(other)))
    return np.maximum(own.take(days, mode="clip"), other.take(days, mode="clip"))
