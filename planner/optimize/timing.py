"""When to order each component, for one quantity: the problem and its cost."""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.cuts import Cuts, cuts_from
from planner.optimize.lead_times import LeadTimes
from planner.optimize.window import Window


@dataclass(frozen=True, eq=False)
class Timing:
    """Planned lead times, priced.

    Attributes:
        tardiness: T(x), the expected days late.
        waits: The days that each component expects to sit in stock, x_i - E[L_i] + T(x).
        gap: The most by which other planned lead times could cost less; infinite if unknown.
    """

    planned: Ints
    tardiness: float
    waits: Floats
    holding_cost: float
    late_cost: float
    gap: float

    @property
    def cost(self) -> float:
        return self.holding_cost + self.late_cost

    @property
    def lower_bound(self) -> float:
        return max(self.cost - self.gap, 0.0)


@dataclass(frozen=True, eq=False)
class TimingProblem:
    """Minimise sum_i holding[i] (x_i - E[L_i] + T(x)) + penalty T(x): the paper's equation (3).

    Attributes:
        holding: The cost of holding each component's whole lot for a day, y h_i.
        penalty: The cost of shipping the whole order a day late, p E[D].
    """

    lead_times: LeadTimes
    holding: Floats
    penalty: float
    window: Window

    @property
    def day_cost(self) -> float:
        """What a day's delay costs: the penalty, and one more day of holding everything."""
        return float(self.holding.sum()) + self.penalty

    def price(self, planned: Ints, gap: float = np.inf) -> Timing:
        tardiness = self.lead_times.tardiness(planned)
        # No wait is negative, but rounding can make one so.
        waits = np.maximum(planned - self.lead_times.means + tardiness, 0)
        holding_cost = float(self.holding @ waits)
        return Timing(planned, tardiness, waits, holding_cost, self.penalty * tardiness, gap)

    def useful_window(self) -> Window:
        """The window, less the days that no optimum needs.

        If every other component were sure to be there, component i would be a newsvendor problem,
        solved by its quantile at 1 - holding[i] / day_cost. The others' risks only make its own
        matter less, so that is an upper bound. A component that costs nothing to hold sits at it.
        """
        free = self.holding == 0
        risks = np.divide(self.holding, self.day_cost, out=np.zeros(len(free)), where=~free)
        highest = self.window.round_up(self.lead_times.days_with_risk(risks))
        return Window(np.where(free, highest, self.window.lowest), highest, self.window.open_days)

    def cuts(self, planned: Ints, components: Ints, longer: Ints, shorter: Ints) -> Cuts:
        return cuts_from(
            self.lead_times, planned, self.day_cost, components, longer, shorter, self.holding
        )
