"""About what timing would cost each offer, with the rest of the job held as it is.

These figures only propose what to buy from whom. A plan is then solved and priced exactly.
"""

from dataclasses import dataclass

import numpy as np
from scipy.signal import fftconvolve

from planner.arrays import Floats, Ints
from planner.optimize.lead_times import LeadTimes
from planner.optimize.waiting import log_arrived
from planner.planning.dates import clock_from
from planner.planning.schedule import Schedule
from planner.planning.solver_input import SolverInput

# A fallback is reckoned to be ordered early enough to leave this chance of being late too.
_FALLBACK_RISK = 0.05
# A kit date that is longer past than this is taken as only that long past.
_LONGEST_PAST = 366


@dataclass(frozen=True, eq=False)
class Prospect:
    """A line from each offer that is ordered for one release on its best day.

    Attributes:
        early: The days for which it is held until it is needed.
        late: What its lateness costs. It is infinite if there is no such day.
    """

    early: Floats
    late: Floats


@dataclass(frozen=True, eq=False)
class Prospects:
    """Estimates of holding and lateness for every offer, at one quantity.

    `schedule` says how late the other parts may be. With none, they are taken to be on time.

    `urgency` multiplies the cost of lateness.
    """

    inputs: SolverInput
    quantity: int
    schedule: Schedule | None = None
    urgency: float = 1.0

    def by_release(self, ends: Ints) -> list[tuple[Prospect, Prospect]]:
        """Two prospects for each release: ordered on any day, and once its quantity is final.

        `ends` has the number of kits at which each release ends.
        """
        inputs, offers = self.inputs, self.inputs.offers
        lead_times = LeadTimes.from_pmfs([supply.pmf for supply in offers.supplies])
        pieces = np.diff(offers.rules.needed(np.append(0, ends)), axis=0)
        holding = inputs.daily_rate * offers.rules.for_pieces(pieces)[1]
        others = self._others_in(lead_times.days)
        return [
            self._of_release(release, lead_times, holding[release], others.get(release))
            for release in range(len(ends))
        ]

    def _of_release(
        self, release: int, lead_times: LeadTimes, holding: Floats, others: Floats | None
    ) -> tuple[Prospect, Prospect]:
        """The two prospects of one release.

        `holding` is each offer's cost for a day, and `others` the chance that the other parts are
        in by each day.
        """
        inputs, supplies = self.inputs, self.inputs.offers.supplies
        most = np.maximum(self._room(release), -_LONGEST_PAST)
        # The days from the order to the need, of which each offer may have some.
        room = np.arange(min(most.min(), 0), max(min(most.max(), lead_times.days), 0) + 1)
        tails = np.ones((len(supplies), lead_times.days - room[0]))
        tails[:, -room[0] :] = lead_times.table[lead_times.rows, : lead_times.days]
        stakes = self._day_costs(release, tails.shape[1])[None]
        if others is not None:
            stakes = stakes * _padded(others, tails.shape[1])[inputs.offers.part]
        late = fftconvolve(tails, stakes[:, ::-1], axes=1)[:, tails.shape[1] - 1 :]
        late = np.pad(late, [(0, 0), (0, 1)])[:, : len(room)].clip(0)
        if len(inputs.dates.dues) == 1 and len(supplies) > len(inputs.offers.usual):
            late = np.minimum(late, self._with_fallbacks(lead_times, room, tails, late))
        early = room - lead_times.means[:, None]

        quotes = np.array([supply.quote for supply in supplies]) * inputs.order.respect_quotes
        shelf = np.array([supply.order_by is not None for supply in supplies])
        least = np.minimum(np.where(shelf, most, quotes), np.minimum(most, room[-1]))
        costs = np.where(room < least[:, None], np.inf, holding[:, None] * early + late)

        def best(most: Ints) -> Prospect:
            allowed = np.where(room <= most[:, None], costs, np.inf)
            rows, columns = np.arange(len(supplies)), allowed.argmin(axis=1)
            possible = np.isfinite(allowed[rows, columns])
            return Prospect(early[rows, columns], np.where(possible, late[rows, columns], np.inf))

        return best(most), best(self._room_once_firm(release, most))

    def _room(self, release: int) -> Ints:
        """The days that each offer's supplier has, from today until the part is needed."""
        dates, supplies = self.inputs.dates, self.inputs.offers.supplies
        today = dates.days_before_kit(dates.first_order)
        needs = dates.need_days[release, [supply.stage for supply in supplies]]
        room = needs + today
        for at in (at for at, supply in enumerate(supplies) if supply.closures and room[at] > 0):
            clock = clock_from(dates.kit, supplies[at].closures)
            room[at] = clock.elapsed(np.array(today), needs[at])
        return room

    def _room_once_firm(self, release: int, most: Ints) -> Ints:
        """The days that each supplier has from the firm day; far below zero if it cannot wait."""
        dates, offers = self.inputs.dates, self.inputs.offers
        none = np.full_like(most, np.iinfo(np.int32).min)
        if not dates.firm_days:
            return none
        wait = max((dates.working_day_from(dates.firm_days[release]) - dates.first_order).days, 0)
        tied = [bool(x.pinned or x.order_by or x.terms.customer_supplied) for x in offers.supplies]
        return np.where(offers.scheduled | tied, none, most - wait)

    def _with_fallbacks(
        self, lead_times: LeadTimes, room: Ints, tails: Floats, late: Floats
    ) -> Floats:
        """The cost of each offer's lateness if another of its part is held in reserve."""
        offers, best = self.inputs.offers, np.full_like(late, np.inf)
        spend = offers.rules.buy(np.array([self.quantity])).spend[0] + offers.order_costs
        notice = lead_times.days_with_risk(_FALLBACK_RISK)
        by_part = np.argsort(offers.part, kind="stable")
        for step in range(1, np.bincount(offers.part).max()):
            pairs = np.array([by_part[:-step], by_part[step:]])
            pairs = pairs[:, offers.part[pairs[0]] == offers.part[pairs[1]]]
            for first, second in (pairs, pairs[::-1]):
                decided = room - notice[second, None]
                chances = tails[first[:, None], (decided - room[0]).clip(0, tails.shape[1] - 1)]
                costs = chances * spend[second, None] + _FALLBACK_RISK * late[first]
                usable = (decided >= 0) & offers.allowed[second, None]
                best[first] = np.minimum(best[first], np.where(usable, costs, np.inf))
        return best

    def _day_costs(self, release: int, count: int) -> Floats:
        """What each further day of this release's delay costs."""
        inputs = self.inputs
        starts = np.append(inputs.lots.starts, inputs.demand.most)[release : release + 2]
        sold = np.diff(starts - inputs.demand.unsold(starts))[0]
        charges = np.diff(inputs.charges[release].take(np.arange(count + 1), mode="clip"))
        holding = inputs.daily_rate * (inputs.unit_cost - inputs.order.assembly_cost)
        return np.asarray(sold * self.urgency * (charges + holding))

    def _others_in(self, count: int) -> dict[int, Floats]:
        """By release, each part's chance that the orders which it is not on are in by each day."""
        if (schedule := self.schedule) is None:
            return {}
        inputs, model, found = schedule.inputs, schedule.model, {}
        batches = model.batches(schedule.quantity, whole=True)
        outlooks = model.by_release(schedule.quantity).outlooks(schedule.timing.planned, None)
        for batch, outlook in enumerate(outlooks):
            logs = log_arrived(outlook.tails[:, : count + _LONGEST_PAST])
            others = np.tile(logs.sum(axis=0), (len(inputs.offers.usual), 1))
            new = batches.supply[(batches.batch == batch) & (batches.supply < len(inputs.new))]
            rows = outlook.orders.searchsorted(model.order_of[inputs.box_of[new]])
            others[inputs.part_of[new]] -= logs[rows]
            found[int(batches.release[batch])] = np.pad(
                np.exp(others), [(0, 0), (outlook.first, 0)]
            )
        return found


def _padded(chances: Floats, count: int) -> Floats:
    """`chances`, cut or filled with ones to `count` days: after their end, all else is in."""
    more = max(count - chances.shape[1], 0)
    return np.pad(chances[:, :count], [(0, 0), (0, more)], constant_values=1)
