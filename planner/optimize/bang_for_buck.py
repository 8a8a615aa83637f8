"""The paper's greedy trade of holding cost against lateness. It is quick to state but not exact."""

from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import ALMOST_ZERO
from planner.optimize.timing import TimingProblem


@dataclass(frozen=True, eq=False)
class Path:
    """The schedules that the greedy method passes, with each one's days late and holding cost.

    Point k is `start` with a day added for each of the first k components in `raised`.
    """

    start: Ints
    raised: Ints
    tardiness: Floats
    holding_costs: Floats

    def planned(self, point: int) -> Ints:
        return self.start + np.bincount(self.raised[:point], minlength=len(self.start))


def bang_for_buck(problem: TimingProblem) -> Path:
    """From the lower bounds, keep adding the day that cuts most lateness for its holding cost."""
    lead_times, window = problem.lead_times, problem.useful_window()
    room = window.highest - window.lowest
    # Days by which the kit cannot be complete anywhere on the path need no column.
    certain = lead_times.least_delay(window.highest)
    days = lead_times.greatest_delay(window.lowest) - certain + 1
    tails = lead_times.tails(window.lowest, days + int(room.max()) + 1, certain)
    log_arrived = np.log(np.maximum(1 - tails, ALMOST_ZERO))
    lifts = np.expm1(np.diff(log_arrived, axis=1))

    added = np.zeros_like(room)
    log_complete = log_arrived[:, :days].sum(axis=0)
    bucks = np.where(room > 0, problem.holding, np.inf)
    lift_per_buck = lifts[:, :days] / bucks[:, None]
    lateness = np.where(room > 0, lead_times.means - window.lowest, -np.inf)
    raised, complete_days = [], []
    for _ in range(room.sum()):
        complete = np.exp(log_complete)
        complete_days.append(complete.sum())
        bangs = lift_per_buck @ complete
        # Where two components block each other, no single day helps: take the latest one's.
        best = int(bangs.argmax() if bangs.max() > 0 else lateness.argmax())
        log_complete -= log_arrived[best, added[best] :][:days]
        added[best] += 1
        log_complete += log_arrived[best, added[best] :][:days]
        if added[best] < room[best]:
            lift_per_buck[best] = lifts[best, added[best] :][:days] / bucks[best]
            lateness[best] -= 1
        else:
            lift_per_buck[best], lateness[best] = 0, -np.inf
        raised.append(best)
    complete_days.append(np.exp(log_complete).sum())

    tardiness = certain + days - np.array(complete_days)
    early = problem.holding @ problem.held.days_early(window.lowest)
    holding = early + np.cumsum([0, *problem.holding[raised]]) + problem.holding.sum() * tardiness
    return Path(window.lowest, np.array(raised, dtype=np.int64), tardiness, holding)
