"""How soon a job can ship if all is ordered today, and which sources get it there for the least.

Quotes, the date to promise and a plan with a tight on-time target all use this. Days count from the
first day on which an order can be placed. Estimates choose the sources, and the plan's own model
then gives the chances.
"""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import LeadTimes
from planner.planning.buying import Buying
from planner.planning.dates import clock_from
from planner.planning.lot_sizing import Ways, ways_to_buy
from planner.planning.options import Options, least_of_each
from planner.planning.prospects import Prospects
from planner.planning.releases import releases_of
from planner.planning.schedule import Schedule, schedule_on
from planner.planning.solver_input import SolverInput, numbered
from planner.planning.target import reaches
from planner.planning.waits import stretched

# For choosing a source, its pieces are taken to be ordered with this chance of being late.
_USUAL_RISK = 0.01
# Of two sources that cost the same, this share for each day makes the quicker one win.
_TIE_A_DAY = 1e-7
# The risk that a choice may have is corrected by its exact chance up to so many times.
_ROUNDS = 3


def complete_by(inputs: SolverInput, quantity: int) -> Floats:
    """The chance that the next release can begin by each day, with the lines of `inputs`.

    No order waits for a firm day, and no fallback is counted on.
    """
    inputs = due_on(inputs, inputs.dates.earliest_due(inputs.dates.today))
    return np.append(1 - releases_of(ordered_today(inputs, quantity))[0].late_chances, 1.0)


def ordered_today(inputs: SolverInput, quantity: int) -> Schedule:
    """The lines of `inputs`, each ordered on its first day, with no waiting and no fallback."""
    inputs = inputs.with_buying(inputs.buying.without_waiting())
    return schedule_on(inputs, quantity, inputs.boxes(quantity).window.highest)


def first_day(complete: Floats, chance: float) -> int:
    """The first day on which the chances from `complete_by` reach `chance`."""
    return int(np.argmax(complete >= chance - 1e-12))


def ship_date(inputs: SolverInput, day: int) -> date:
    """When the units ship if their kit is complete on this day."""
    return inputs.dates.earliest_due(inputs.dates.first_order + timedelta(day))


def due_on(inputs: SolverInput, due: date) -> SolverInput:
    """The job with its next release due on `due`, and the others moved by as many days."""
    dates = inputs.dates
    if due == dates.due:
        return inputs
    return replace(
        inputs, dates=replace(dates, dues=tuple(x + (due - dates.due) for x in dates.dues))
    )


@dataclass(frozen=True, eq=False)
class Sourcing:
    """The choice of sources for one quantity. A choice names one of the `ways` for each part."""

    inputs: SolverInput
    quantity: int
    ways: Ways
    _complete: dict[bytes, Floats] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, inputs: SolverInput, quantity: int) -> Self:
        inputs = due_on(inputs, inputs.dates.earliest_due(inputs.dates.today))
        # With nothing else to pay for, a way's cost is that of its pieces.
        order = inputs.order.model_copy(update={"holding_rate": 0.0})
        offers = replace(inputs.offers, order_costs=0 * inputs.offers.order_costs)
        bare = replace(inputs, order=order, offers=offers)
        return cls(inputs, quantity, ways_to_buy(Prospects(bare, quantity, urgency=0.0)))

    def buying(self, choice: Ints) -> Buying:
        """The order lines of a choice."""
        return self.ways.buying(choice, np.zeros_like(choice)).without_waiting()

    def complete_by(self, choice: Ints) -> Floats:
        """The exact chance that the kit is complete by each day, with this choice."""
        if (key := choice.tobytes()) not in self._complete:
            inputs = self.inputs.with_buying(self.buying(choice))
            self._complete[key] = complete_by(inputs, self.quantity)
        return self._complete[key]

    def day(self, choice: Ints, chance: float) -> int:
        """The first day on which the kit is complete with this chance."""
        return first_day(self.complete_by(choice), chance)

    def limiting(self, choice: Ints, chance: float) -> int | None:
        """The part that is likeliest to be missing a day sooner. None if none is waited for."""
        risks = self._risks(max(self.day(choice, chance) - 1, 0))[choice]
        row = int(np.lexsort((-self._days[choice], -risks.round(9)))[0])
        return row if risks[row] > 0 else None

    def slowest(self, choice: Ints, chance: float) -> Ints:
        """The rows of the parts that are waited for, the one that holds the kit longest first."""
        times, lines = self._lead_times, self._lines[:, choice]
        days = times.days_with_risk(1 - chance)[lines].max(axis=0)
        ranked = np.argsort(self.inputs.dates.stage_starts[self._stages[choice], 0] - days)
        return np.asarray(ranked[days[ranked] > 0])

    def quickest(self, chance: float) -> Ints:
        """The choice that completes the kit soonest with this chance, whatever it costs.

        No quicker one was found, which is no proof.
        """
        best = self._least(self._days)
        while (day := self.day(best, chance)) > 0:
            other = self._least(self._risks(day - 1))
            if self.day(other, chance) >= day:
                break
            best = other
        return best

    def cheapest(self) -> Ints:
        """The cheapest choice whatever its date, counting an order from each supplier used."""
        first = self._options(self._costs(0)).cheapest()
        if not (self.ways.shelf[first] >= 0).any():
            return first
        # Pieces from a shelf are bought at once, and held until the slowest part is in.
        return self._options(self._costs(int(self._days[first].max()))).cheapest()

    def cheapest_by(self, day: int, chance: float, known: Ints) -> Ints:
        """The cheapest choice that completes the kit by `day` with `chance`, as `known` does."""
        costs, risks, allowed = self._costs(day), self._risks(day), -np.log(chance)
        # One line can be too late by itself, however the others turn out.
        too_late = self._line_risks(day).max(axis=0) > allowed + 1e-9
        too_late[known] = False
        options = self._options(np.where(too_late, np.inf, costs))
        best = last = known
        for done in range(_ROUNDS):
            reached = max(float(self.complete_by(last).take(day, mode="clip")), 1e-300)
            # The lines of one order tend to be late together, so their risks overlap.
            overlap = risks[last].sum() / -np.log(reached) if reached < 1 - 1e-9 else 1.0
            limit = allowed * overlap * (1 if reaches(reached, chance) else 1 - 0.02 * done)
            found = options.cheapest_within(risks, max(limit, risks[known].sum()) + 1e-10)
            if found is None or np.array_equal(found, last):
                break
            if self.day(last := found, chance) <= day:
                best = min(best, found, key=options.total)
        return best

    def cheapest_on_time(self, kit: date, chance: float) -> Ints | None:
        """The cheapest choice that keeps a kit date with `chance`. None if none was found."""
        day, quickest = (kit - self.inputs.dates.first_order).days, self.quickest(chance)
        return (
            self.cheapest_by(day, chance, quickest) if self.day(quickest, chance) <= day else None
        )

    @cached_property
    def _lines(self) -> Ints:
        """For each way, the two offers that the next release waits for. -1 stands for none."""
        ways = self.ways
        return np.array([np.where(ways.upto[0, :, 0] > 0, ways.main, -1), ways.shelf])

    @cached_property
    def _lead_times(self) -> LeadTimes:
        """The lead time of each offer if it is ordered today, and last that of no order at all."""
        today = self.inputs.dates.first_order
        pmfs = [
            stretched(x.pmf, clock_from(today, x.closures)) if x.closures else x.pmf
            for x in self.inputs.offers.supplies
        ]
        return LeadTimes.from_pmfs([*pmfs, np.ones(1)])

    @cached_property
    def _stages(self) -> Ints:
        return np.array([each.stage for each in self.inputs.offers.supplies])[self.ways.main]

    @cached_property
    def _days(self) -> Ints:
        """The day by which each way is all but sure to be in."""
        return np.asarray(self._lead_times.days_with_risk(_USUAL_RISK)[self._lines].max(axis=0))

    @cached_property
    def _suppliers(self) -> tuple[Ints, Floats]:
        """The supplier of each of `_lines`, and what an order from each costs. The last is none."""
        offers = self.inputs.offers
        numbers = numbered(each.sender for each in offers.supplies)
        costs = np.zeros(numbers.max() + 2)
        costs[numbers] = offers.order_costs
        return np.append(numbers, len(costs) - 1)[self._lines], costs

    def _line_risks(self, day: int) -> Floats:
        """Minus the logarithm of the chance that each line is in time for a kit on this day."""
        times = self._lead_times
        # The table of days ends after the longest lead time, and a later kit is no safer.
        starts = self.inputs.dates.stage_starts
        needed = starts[self._stages, min(day, starts.shape[1] - 1)]
        tails = times.table[times.rows[self._lines], np.minimum(needed, times.days - 1)]
        return np.asarray(-np.log1p(-tails.clip(0, 1 - 1e-15)))

    def _risks(self, day: int) -> Floats:
        """Each way's `_line_risks`, summed. They add up over parts that are late independently."""
        return np.asarray(self._line_risks(day).sum(axis=0))

    def _costs(self, day: int) -> Floats:
        """Each way's pieces, and about what holding them for a kit on this day costs."""
        times, shelf = self._lead_times, self.ways.shelf
        held = self._days - times.means[self._lines].max(axis=0)
        held = np.where(self._lines[0] < 0, np.maximum(held, day - self._days) * (shelf >= 0), held)
        share = self.inputs.daily_rate * held.clip(0) + _TIE_A_DAY * self._days
        return np.asarray(self.ways.cost[0] * (1 + share) + _TIE_A_DAY * self._days)

    def _options(self, costs: Floats) -> Options:
        return Options(self.ways.part, costs, *self._suppliers)

    def _least(self, figure: Floats | Ints) -> Ints:
        """The choice with the least `figure` for each part. Of equal ways, it has the cheapest."""
        costs = self.ways.cost[0]
        return least_of_each(self.ways.part, costs, figure.astype(np.float64), np.isinf(costs))
