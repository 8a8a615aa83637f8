"""Which lines should have a second source in reserve, and on which day to decide."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from planner.arrays import Floats, Ints
from planner.optimize.waiting import log_arrived
from planner.planning.dates import clock_from
from planner.planning.fallback import Fallback
from planner.planning.schedule import Schedule, grouped, timed
from planner.planning.supply import Supply

# A fallback is something to remember and to act on, so it must gain this share of the sales.
_WORTH_IT = 2e-4
# If all that seem to pay do not pay together, so many are tried one by one.
_TRIED_ALONE = 3
# The days on which a new line that has a fallback is tried, from its present one to its last.
_STARTS = 4
# Nothing is decided later than this after a line is needed.
_LATEST = 45


def with_fallbacks(schedule: Schedule) -> Schedule:
    """The schedule with the fallbacks that pay, and its other orders timed again.

    Late lines hide each other. So they are also chosen as if all else were on time.
    """
    least = _WORTH_IT * (schedule.inputs.order.price or 0) * schedule.inputs.demand.mean + 1e-6
    best, tried = schedule, set[tuple[Fallback, ...]]([()])
    for alone in (False, True) if schedule.on_time_chance < 0.8 else (False,):
        found = sorted(_candidates(schedule, least, alone=alone), key=lambda pair: -pair[0])
        fallbacks = tuple(fallback for _, fallback in found)
        for chosen in (fallbacks, *((each,) for each in fallbacks[:_TRIED_ALONE])):
            if chosen not in tried:
                tried.add(chosen)
                other = _holding_in_reserve(schedule, chosen)
                if other.profit > max(best.profit, schedule.profit + least / 2):
                    best = other
                    break
    return best


def _holding_in_reserve(schedule: Schedule, fallbacks: tuple[Fallback, ...]) -> Schedule:
    """The schedule with exactly these fallbacks, timed again and priced."""
    inputs = schedule.inputs.with_buying(schedule.inputs.new_lines.buying, fallbacks)
    planned = schedule.planned
    for each in fallbacks:
        planned[inputs.box_of[each.covered]] = inputs.dates.days_before_kit(each.start)
    return timed(grouped(inputs, schedule.quantity, planned), schedule.quantity, planned)


def _candidates(
    schedule: Schedule, least: float, *, alone: bool
) -> Iterator[tuple[float, Fallback]]:
    """For each line, its best fallback and about what that gains, if it is at least `least`."""
    inputs, model, quantity = schedule.inputs, schedule.model, schedule.quantity
    offers, batches, planned = inputs.offers, model.batches(quantity), schedule.planned
    holding, lonely = inputs.holding(quantity), np.bincount(inputs.box_of) == 1
    pieces = inputs.pieces(np.array([quantity]))[0]
    lacking = np.minimum(
        inputs.lots.needed(np.array([quantity]))[0, inputs.part_of] - inputs.before, pieces
    )
    others: dict[int, list[int]] = {}
    for offer in np.flatnonzero(offers.allowed).tolist():
        others.setdefault(offers.part[offer], []).append(offer)

    outlooks = list(schedule.problem.outlooks(schedule.timing.planned, None))
    logs = [log_arrived(outlook.tails) for outlook in outlooks]
    complete = [each.sum(axis=0) for each in logs]
    first_release = batches.release[batches.batch] == inputs.release_of[batches.supply]
    own_batches: dict[int, list[int]] = {}
    for number, batch in zip(
        batches.supply[first_release].tolist(), batches.batch[first_release].tolist(), strict=True
    ):
        own_batches.setdefault(number, []).append(batch)
    backed = set(inputs.backups(quantity)[0].tolist())
    for number, own in own_batches.items():
        supply, box = inputs.supplies[number], inputs.box_of[number]
        seconds = [
            offer
            for offer in others[supply.part]
            if offers.supplies[offer].sender != supply.sender
            and offers.shelf[offer] >= lacking[number]
        ]
        if not (
            seconds and lonely[box] and number not in backed and _can_be_covered(schedule, number)
        ):
            continue
        stakes = np.zeros(max(outlooks[x].first + len(complete[x]) for x in own))
        for batch in own:
            outlook, row = outlooks[batch], outlooks[batch].orders.searchsorted(model.order_of[box])
            others_in = 1 if alone else np.exp(complete[batch] - logs[batch][row])
            stakes[outlook.first :][: len(outlook.day_costs)] += outlook.day_costs * others_in
        line = _Line(schedule, number, stakes, float(holding[box]), float(lacking[number]))
        now = line.cost(int(planned[box]))
        if now - line.floor(int(planned[box])) >= least:
            options = (x for offer in seconds for x in line.with_fallback(offer))
            cost, fallback = min(options, key=lambda pair: pair[0], default=(np.inf, None))
            if fallback and now - cost >= least:
                yield now - cost, fallback


def _can_be_covered(schedule: Schedule, number: int) -> bool:
    """Whether a supply can have a fallback: it is open, or new with a day that can be set now."""
    supply = schedule.inputs.supplies[number]
    if supply.placed:
        return supply.awaited
    return not (supply.closures or supply.order_from or schedule.inputs.scheduled[number])


@dataclass(frozen=True, eq=False)
class _Line:
    """Estimates for one supply, with and without a fallback.

    `stakes` has what each day late costs, `holding` what a day in stock costs, and `lacking` the
    pieces that the kit needs from it.
    """

    schedule: Schedule
    number: int
    stakes: Floats
    holding: float
    lacking: float

    @property
    def supply(self) -> Supply:
        return self.schedule.inputs.supplies[self.number]

    def cost(self, planned: int) -> float:
        """Its holding and lateness alone, if ordered `planned` days before the kit date."""
        tails, weights = self._tails_and_weights(planned)
        return float(tails @ weights) + self.holding * planned

    def floor(self, planned: int) -> float:
        """Its cost if it came just when it is needed."""
        return -self.holding * float(self.schedule.inputs.need_day[self.number])

    def with_fallback(self, offer: int) -> Iterator[tuple[float, Fallback]]:
        """For each order day that is tried, the cost and the best fallback on `offer`."""
        inputs, quantity, supply = self.schedule.inputs, self.schedule.quantity, self.supply
        dates, second, box = inputs.dates, inputs.offers.supplies[offer], inputs.box_of[self.number]
        spend = inputs.offers.rules.select(np.array([offer])).for_pieces(
            np.array([[self.lacking]])
        )[1]
        price = float(spend[0, 0] + inputs.offers.order_costs[offer])
        refund = (
            supply.placed.spend
            if supply.placed
            else inputs.purchase(quantity).spend[0, self.number]
            if supply.cancel_days not in (None, "never")
            else 0.0
        )
        second_tails = np.append(1, 1 - second.pmf.cumsum()).clip(0)
        open_days = -dates.days_open_to(clock_from(dates.kit, second.closures))[::-1]
        last = inputs.need_day[self.number] + _LATEST
        if second.order_by:
            last = min(last, -dates.days_before_kit(second.order_by))
        now = int(self.schedule.planned[box])
        shared = (
            np.count_nonzero(
                self.schedule.model.order_of[inputs.box_of[inputs.new]]
                == self.schedule.model.order_of[box]
            )
            > 1
        )

        for planned in self._starts(now):
            start, (tails, weights) = dates.date_at(planned), self._tails_and_weights(planned)
            days = (
                open_days[(open_days >= -planned) & (open_days <= max(last, open_days[0]))]
                + planned
            )
            if not len(days := days[days < len(tails)]):
                continue
            since = np.arange(len(tails)) - days[:, None]
            cancels = days <= self._last_day_to_cancel(start)
            first = np.where(cancels[:, None] & (since >= 0), tails[days, None], tails)
            both = first * second_tails.take(since + 1, mode="clip")
            costs = (
                both @ weights + self.holding * planned + tails[days] * (price - cancels * refund)
            )
            if planned != now and shared:
                costs += inputs.order_cost_of[self.number]
            # Of days that cost the same, the last leaves the longest to hear from the supplier.
            # If there is nothing to hear, the first is safest.
            tied = np.flatnonzero(costs <= costs.min() + 1e-9 * abs(costs.min()) + 1e-9)
            at = int(tied[0] if tails[days[tied[-1]]] > 1 - 1e-9 else tied[-1])
            decide_on = dates.date_at(planned - days[at])
            yield (
                float(costs[at]),
                Fallback(self.number, offer, start, decide_on, bool(cancels[at])),
            )

    def _starts(self, now: int) -> list[int]:
        """The order days to try, in days before the kit date. `now` is the present one."""
        inputs = self.schedule.inputs
        window, box = inputs.boxes(self.schedule.quantity).window, inputs.box_of[self.number]
        if window.lowest[box] == window.highest[box]:
            return [now]
        days: Ints = window.days_between(box, window.lowest[box], window.highest[box])
        tried = days[
            np.linspace(0, days.searchsorted(now), _STARTS)
            .round()
            .astype(int)
            .clip(0, len(days) - 1)
        ]
        # Ordered a little sooner, it may have come by the day to decide.
        sooner = days[days > now][:10:5]
        return list(dict.fromkeys([now, *tried.tolist(), *sooner.tolist()]))

    def _last_day_to_cancel(self, start: date) -> float:
        """The days from `start` within which it can be cancelled. Minus infinity if it cannot."""
        supply, notice = self.supply, self.supply.cancel_days
        if not isinstance(notice, int):
            return -np.inf
        return ((supply.placed.promise - start).days if supply.placed else supply.quote) - notice

    def _tails_and_weights(self, planned: int) -> tuple[Floats, Floats]:
        """From its start: the chance that it has not come by each day, and what that day costs."""
        pmf = self.supply.pmf
        late = np.arange(len(pmf)) - planned - self.schedule.inputs.need_day[self.number]
        stakes = np.where(late < 0, 0, self.stakes.take(late, mode="clip"))
        return np.append(pmf[:0:-1].cumsum()[::-1], 0), stakes - self.holding
