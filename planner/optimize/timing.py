"""When to order each component, for one quantity: the problem and its cost."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO, LeadTimes, any_of
from planner.optimize.shortenings import Shortenings
from planner.optimize.window import Window

# The most shortenings times days that are weighed against each other.
_MOST_CELLS = 1_500_000


@dataclass(frozen=True, eq=False)
class Timing:
    """Planned lead times, in days, with their expected lateness and their cost.

    Attributes:
        tardiness: The days that the customer expects to wait for a unit. In the paper this is T(x).
        kit_delays, days_late: For each batch, the days by which it is expected to begin late, and
            to ship late. The two differ where shipping skips days.
        delay_costs: For each batch, the expected cost of that: the charges, and holding meanwhile.
        gap: The most by which other planned lead times could cost less; infinite if unknown.
    """

    planned: Ints
    tardiness: float
    kit_delays: Floats
    days_late: Floats
    delay_costs: Floats
    on_time_chance: float
    holding_cost: float
    late_cost: float
    gap: float

    @property
    def cost(self) -> float:
        return self.holding_cost + self.late_cost

    @property
    def lower_bound(self) -> float:
        """No planned lead times cost less than this."""
        return max(self.cost - self.gap, 0.0)


@dataclass(frozen=True, eq=False)
class Outlook:
    """How late one batch of units may begin. There is a column for each day late, from `first`.

    Attributes:
        day_costs: What the next day of delay then costs.
        tails: For each of `orders`, the chance that it makes the batch later than that.
    """

    first: int
    day_costs: Floats
    orders: Ints
    tails: Floats

    @property
    def late_chances(self) -> Floats:
        """P(the batch is more than t days late), from t = 0."""
        return np.concatenate([np.ones(self.first), any_of(self.tails.copy())])


class Problem(Protocol):
    """What the searches ask of a problem of timing. `TimingProblem` explains each member."""

    @property
    def window(self) -> Window: ...
    @property
    def holding(self) -> Floats: ...
    @property
    def penalty(self) -> float: ...
    @property
    def day_cost(self) -> float: ...
    @property
    def exact(self) -> bool: ...
    def with_penalty(self, penalty: float, window: Window) -> "Problem": ...
    def price(self, planned: Ints, gap: float = np.inf) -> Timing: ...
    def early_holding(self, planned: Ints) -> float: ...
    def on_time_chance(self, planned: Ints) -> float: ...
    def risks(self, components: Ints, choices: Ints) -> Floats: ...
    def safest(self, risk: float = 0.0) -> Ints: ...
    def on_the_means(self) -> Ints: ...
    def useful_window(self) -> Window: ...
    def date_costs(self, window: Window, planned: Ints) -> Iterator[tuple[Ints, Floats]]: ...
    def can_shorten(self, count: int, window: Window) -> bool: ...
    def shortenings(
        self, planned: Ints, components: Ints, longer: Ints, shorter: Ints
    ) -> Shortenings: ...
    def outlooks(
        self, planned: Ints, soonest: Ints | None, reach: int = 0
    ) -> Iterator[Outlook]: ...


@dataclass(frozen=True, eq=False)
class TimingProblem:
    """The choice of order dates for one batch with a daily penalty: the paper's equation (3).

    It minimises sum_i holding[i] (x_i - E[L_i] + T(x)) + penalty T(x).

    Attributes:
        holding: The cost of holding each component's whole lot for a day, y h_i.
        penalty: The cost of shipping the whole order a day late, p E[D].
        slips: By how many days the shipment slips when the kit is t + 1 days late and not t. The
            penalty weighs each day by this. It is 1 beyond the end, and in the paper throughout.
        first_in: Where a component's pieces do not all come with its last, the lead time of its
            average dollar. Holding starts then.
    """

    lead_times: LeadTimes
    holding: Floats
    penalty: float
    window: Window
    slips: Floats | None = None
    first_in: LeadTimes | None = None

    @property
    def day_cost(self) -> float:
        """What an average day's delay costs: the penalty, and holding everything for it."""
        return float(self.holding.sum()) + self.penalty

    @property
    def held(self) -> LeadTimes:
        """The lead times after which each component's holding begins."""
        return self.lead_times if self.first_in is None else self.first_in

    @property
    def exact(self) -> bool:
        """Whether the search sees the cost itself and no approximation. Here it always does."""
        return True

    def with_penalty(self, penalty: float, window: Window) -> "TimingProblem":
        """The same problem with another cost of a day's delay, and another window."""
        # A discount on a day that slips far would outweigh its holding cost.
        return replace(
            self, penalty=penalty, window=window, slips=self.slips if penalty > 0 else None
        )

    def early_holding(self, planned: Ints) -> float:
        """The cost of holding each component until the kit date. The whole cost is never less."""
        return float(self.holding @ self.held.days_early(planned))

    def on_time_chance(self, planned: Ints) -> float:
        """The chance that every component is in by the kit date."""
        return self.lead_times.on_time_chance(planned)

    def on_the_means(self) -> Ints:
        """The schedule with each x at its mean lead time."""
        return self.window.round_up(np.rint(self.lead_times.means).astype(np.int64))

    def can_shorten(self, count: int, window: Window) -> bool:
        """Whether so many shortenings within the window can be weighed against each other."""
        lead_times = self.lead_times
        days = lead_times.greatest_delay(window.lowest) - lead_times.least_delay(window.highest)
        return count * days <= _MOST_CELLS

    def outlooks(self, planned: Ints, soonest: Ints | None, reach: int = 0) -> Iterator[Outlook]:
        """How late each batch may begin under `planned`. Here there is one batch.

        It starts just before the least delay that the schedule `soonest` allows, or else at none.
        It runs until the batch is sure to have begun, and for at least `reach` days.
        """
        lead_times = self.lead_times
        first = 0 if soonest is None else max(lead_times.least_delay(soonest) - 1, 0)
        count = max(lead_times.greatest_delay(planned), reach) - first + 1
        tails = lead_times.tails(planned, count, first)
        yield Outlook(first, self.day_costs(first, count), np.arange(len(planned)), tails)

    def day_costs(self, first: int, count: int) -> Floats:
        """What each further day's delay costs, once the kit is first + t days late."""
        return float(self.holding.sum()) + self.penalty * self.slips_from(first, count)

    def price(self, planned: Ints, gap: float = np.inf) -> Timing:
        """The exact lateness and cost of these planned lead times. `gap` is only passed on."""
        late = self.lead_times.late_chances(planned)
        tardiness, delay = float(late @ self.slips_from(0, len(late))), float(late.sum())
        # The days in stock, x_i - E[L_i] + T(x), are never negative but for rounding.
        holding_cost = float(self.holding @ np.maximum(self.held.days_early(planned) + delay, 0))
        late_cost, on_time = self.penalty * tardiness, 1 - float(late[0])
        by_batch = np.array([[delay], [tardiness], [late_cost + self.holding.sum() * delay]])
        return Timing(
            planned,
            tardiness,
            by_batch[0],
            by_batch[1],
            by_batch[2],
            on_time,
            holding_cost,
            late_cost,
            gap,
        )

    def date_costs(self, window: Window, planned: Ints) -> Iterator[tuple[Ints, Floats]]:
        """What each x in the window would cost a component, if the others keep to `planned`.

        Gives some components at a time, with a column for each x from their lowest up. Costs are
        known only up to a constant for each row, and are infinite where x is not allowed.
        """
        lead_times, widths = self.lead_times, window.highest - window.lowest + 1
        undecided = np.flatnonzero(widths > 1)
        first = lead_times.least_delay(window.highest)
        counts = np.maximum(lead_times.arrivals(window.lowest, lead_times.longest) - first, 1)
        tails = lead_times.tails(planned, counts[undecided].max(initial=1), first)
        here = np.maximum(1 - tails, ALMOST_ZERO)
        stakes = self.day_costs(first, here.shape[1]) * here.prod(axis=0)

        for some, choices in window.blocks():
            count = counts[some].max()
            own_stakes = stakes[:count] / here[some, :count]
            own = lead_times.select(some)
            costs = own.exposures(window.lowest[some], choices.shape[1], own_stakes, first)
            early = self.held.select(some).days_early(choices.T).T
            costs += self.holding[some, None] * (early - early[:, :1])
            costs[~window.allows(some, choices)] = np.inf
            yield some, costs

    def risks(self, components: Ints, choices: Ints) -> Floats:
        """Each of these components' chance of being late, for each x in its row of `choices`."""
        own = self.lead_times.select(components.repeat(choices.shape[1]))
        return own.own_risks(choices.ravel()).reshape(choices.shape)

    def safest(self, risk: float = 0.0) -> Ints:
        """Each component's least x with at most this chance of being late, or else its highest."""
        lead_times = self.lead_times
        return self.window.round_up(lead_times.room_for(lead_times.days_with_risk(risk)))

    def useful_window(self) -> Window:
        """The window, less the days that no optimum needs.

        If every other component were sure to be there, and every day cost as much as the dearest,
        component i would be a newsvendor problem, solved by its quantile at 1 - holding[i] / that
        cost. The truth only makes its risk matter less, so that is an upper bound. A component that
        costs nothing to hold sits at it. Closures can make an earlier day cheaper than holding[i].
        """
        free, lead_times = self.holding == 0, self.lead_times
        dearest = self.day_costs(0, 1 if self.slips is None else len(self.slips) + 1).max()
        bounded = ~free & (lead_times.clock_of == 0)
        risks = np.divide(self.holding, dearest, out=np.zeros(len(free)), where=bounded)
        highest = self.window.round_up(lead_times.room_for(lead_times.days_with_risk(risks)))
        lowest = np.where(free, highest, self.window.lowest)
        return replace(self.window, lowest=lowest, highest=highest)

    def shortenings(
        self, planned: Ints, components: Ints, longer: Ints, shorter: Ints
    ) -> Shortenings:
        """What it would save and risk to order these components later than in `planned`.

        Shortening e takes `components[e]` from `longer[e]` to `shorter[e]` days.
        """
        moved, held = self.lead_times.select(components), self.held.select(components)
        first = self.lead_times.least_delay(planned)
        count = max(moved.greatest_delay(shorter) - first, 1)
        complete = (1 - self.lead_times.tails(planned, count, first)).prod(axis=0)
        # Days by which the kit cannot be complete anyway have nothing at stake.
        hopeless = min(int(np.searchsorted(complete, ALMOST_ZERO)), count - 1)
        first, count = first + hopeless, count - hopeless
        before, after = moved.tails(longer, count, first), moved.tails(shorter, count, first)
        here = np.maximum(1 - before, ALMOST_ZERO)
        days_saved = np.maximum(held.days_early(longer) - held.days_early(shorter), 0)
        return Shortenings(
            stakes=self.day_costs(first, count) * complete[hopeless:],
            keeps=np.maximum(1 - after, ALMOST_ZERO) / here,
            losses=np.minimum((after - before) / here, 1),
            savings=self.holding[components] * days_saved,
        )

    def slips_from(self, first: int, count: int) -> Floats:
        """`count` entries of `slips`, from `first` days late."""
        slips = np.ones(count)
        if self.slips is not None:
            known = self.slips[first : first + count]
            slips[: len(known)] = known
        return slips
