"""The best plan where there is more to choose than the quantity and the dates.

That is: each part's source, which releases share an order, what waits for the final quantity, and
the fallbacks. Estimates propose, and each proposal is then solved and priced exactly.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from planner.optimize.heuristics import best_quantity
from planner.planning.buying import Buying
from planner.planning.grouping import Optimum, best_schedule, one_order_each, regrouped
from planner.planning.proposing import Proposal
from planner.planning.prospects import Prospects
from planner.planning.reserves import with_fallbacks
from planner.planning.schedule import Schedule, schedule_by_supply
from planner.planning.solver_input import SolverInput
from planner.planning.sourcing import Sourcing

# With up to so many new lines, proposals near the best are solved too. With more lines each takes
# longer and matters less, so the number tried is this budget over the square of the lines.
_FEW_LINES, _BUDGET, _MOST_TRIED = 16, 576, 16
# A second proposal is made if the best quantity is this far off what the first one assumed, or if
# a batch is expected so many days late, so that a quicker source for one part may be in vain.
_OTHER_QUANTITY, _OFTEN_LATE = 0.03, 3.0


def has_choices(inputs: SolverInput) -> bool:
    """Whether the job has releases, second sources or a firm day to choose lines for."""
    return bool(inputs.order.releases) or _has_sources(inputs) or _may_wait(inputs)


def best_choice(inputs: SolverInput) -> Optimum:
    """The most profitable of the proposals, whatever the on-time target."""
    if not has_choices(inputs):
        return best_schedule(inputs)
    solved: dict[bytes, Optimum] = {}
    proposals: dict[Optimum, Proposal] = {}

    def best_after(*more: Proposal) -> Optimum:
        for proposal in more:
            if (key := proposal.buying.key) not in solved:
                solved[key] = _solved(inputs.with_buying(proposal.buying))
            proposals[solved[key]] = proposal
        return max(solved.values(), key=lambda optimum: round(optimum.schedule.profit, 6))

    quantity = _first_guess(inputs)
    first = Proposal.of(Prospects(inputs, quantity))
    best = best_after(first)
    if _has_sources(inputs):
        best = best_after(*_by_price(first, inputs, quantity))
    schedule = best.schedule
    few = np.count_nonzero(schedule.inputs.boxes(schedule.quantity).to_order) <= _FEW_LINES
    moved = abs(schedule.quantity - quantity) > _OTHER_QUANTITY * quantity
    hidden = _has_sources(inputs) and schedule.timing.kit_delays.max() > _OFTEN_LATE
    if few or moved or hidden:
        best = best_after(Proposal.of(Prospects(inputs, schedule.quantity, schedule)))
    if few:
        best = best_after(_best_nearby(inputs, proposals[best], best.schedule))
        if best.schedule.inputs.buying.waits.any():
            unwaiting = proposals[best].buying.without_waiting()
            solved[unwaiting.key] = _solved(inputs.with_buying(unwaiting))
    return best_after()


def more_urgent(inputs: SolverInput, urgency: float) -> Schedule:
    """The plan for the lines that would be bought if lateness cost `urgency` times as much."""
    proposal = Proposal.of(Prospects(inputs, _first_guess(inputs), urgency=urgency))
    return _solved(inputs.with_buying(proposal.buying)).schedule


def sourced_for(inputs: SolverInput, quantity: int, chance: float) -> Iterator[Schedule]:
    """Plans from the cheapest sources that keep the next due date with `chance`, as in a quote.

    The first is free to place every order today. The second may wait for the firm day and hold
    fallbacks, which earns more, but ties some orders to their days.
    """
    if not _has_sources(inputs):
        return
    sourcing = Sourcing.of(inputs, max(quantity, 1))
    if (choice := sourcing.cheapest_on_time(inputs.dates.kit, chance)) is None:
        return
    buying = sourcing.buying(choice)
    if inputs.order.releases:  # `Sourcing` counts no holding, so it cannot size the lots.
        buying = Proposal.of(Prospects(inputs, quantity)).choosing(choice).buying.without_waiting()
    free = _as_one_line(best_schedule(inputs.with_buying(buying)))
    yield free.schedule
    if (tied := _refined(free).schedule) is not free.schedule:
        yield tied


def cheapest_sources(inputs: SolverInput, quantity: int) -> Optimum:
    """The plan that takes each part from its cheapest source, with no fallback."""
    proposal = Proposal.of(Prospects(inputs, quantity)).by_price(quantity)
    return _waiting_where_it_can(best_schedule(inputs.with_buying(proposal.buying)))


def _has_sources(inputs: SolverInput) -> bool:
    """Whether any part can be bought from more than one offer."""
    return int(inputs.offers.allowed.sum()) > len(inputs.offers.usual)


def _may_wait(inputs: SolverInput) -> bool:
    """Whether there is a firm day, and an uncertain quantity to wait for."""
    return bool(inputs.dates.firm_days) and int(np.count_nonzero(inputs.demand.pmf)) > 1


def _first_guess(inputs: SolverInput) -> int:
    """The best number of kits if timing cost nothing, and every part that can wait did."""
    buying = Buying.at_once(inputs.offers.usual)
    if _may_wait(inputs):
        dates, supplies = inputs.dates, [inputs.offers.supplies[x] for x in buying.offer]
        room = dates.need_days[-1] + dates.days_before_kit(max(dates.firm_days[-1], dates.today))
        buying = replace(buying, waits=np.array([x.quote <= room[x.stage] for x in supplies]))
    if len(inputs.quantities) == 1:
        return max(inputs.quantities[0], 1)
    model = one_order_each(inputs.with_buying(buying), inputs.quantities[-1])
    return max(best_quantity(model, 0.0), 1)


def _by_price(proposal: Proposal, inputs: SolverInput, quantity: int) -> tuple[Proposal, Proposal]:
    """What a buyer would try: the cheapest sources, and the cheapest whose quote fits the date."""
    dates = inputs.dates
    room = dates.need_days[0] + dates.days_before_kit(dates.first_order)
    in_time = np.array([each.quote <= room[each.stage] for each in inputs.offers.supplies])
    return proposal.by_price(quantity), proposal.by_price(quantity, in_time)


def _solved(inputs: SolverInput) -> Optimum:
    """The best quantity, dates and grouping for the lines of `inputs`, with their fallbacks."""
    return _refined(_as_one_line(best_schedule(inputs)))


def _refined(optimum: Optimum) -> Optimum:
    """The same lines, waiting for the firm day where they can, with the fallbacks that pay."""
    optimum = _waiting_where_it_can(optimum)
    schedule = optimum.schedule
    return _as(optimum, with_fallbacks(schedule) if _has_sources(schedule.inputs) else schedule)


def _as_one_line(optimum: Optimum) -> Optimum:
    """The plan with a part's lots joined into one line where they are ordered on one day."""
    schedule, inputs = optimum.schedule, optimum.schedule.inputs
    buying, days = inputs.new_lines.buying, schedule.planned[inputs.box_of]
    keys = np.array([buying.offer, buying.waits, days[inputs.new]])
    needed = inputs.needed(schedule.quantity)[inputs.new]
    kept = np.append(np.diff(keys).any(axis=0) | ~needed[1:], True)
    if kept.all():
        return optimum
    joined, firsts = inputs.with_buying(buying.select(kept)), np.append(True, kept[:-1])
    if len(joined.new) != kept.sum():  # The joined lines' spares cover a later one.
        return _or_solved_anew(optimum, joined)
    days = np.append(days[inputs.new][firsts], days[len(inputs.new) :])
    found = schedule_by_supply(joined, schedule.quantity, days)
    return _as(optimum, found) if found.profit >= schedule.profit - 1e-6 else optimum


def _waiting_where_it_can(optimum: Optimum) -> Optimum:
    """The plan in which lines that are ordered after their firm day anyway wait for it.

    Such a line then buys only what the customer takes.
    """
    schedule, inputs = optimum.schedule, optimum.schedule.inputs
    if not _may_wait(inputs):
        return optimum
    buying, dates = inputs.new_lines.buying, inputs.dates
    firm = np.array([dates.days_before_kit(day) for day in dates.firm_days])[inputs.last_release]
    late_enough = schedule.planned[inputs.box_of[inputs.new]] <= firm
    alone = (np.bincount(inputs.box_of) == 1)[inputs.box_of[inputs.new]]
    uncertain = inputs.demand.unsold(np.minimum(buying.upto, schedule.quantity)) > 0
    more = (
        late_enough
        & alone
        & uncertain
        & ~inputs.scheduled
        & inputs.needed(schedule.quantity)[inputs.new]
    )
    if not (more & ~buying.waits).any():
        return optimum
    waiting = inputs.with_buying(replace(buying, waits=buying.waits | more))
    found = schedule_by_supply(waiting, schedule.quantity, schedule.planned[inputs.box_of])
    kept = _as(optimum, found) if found.profit >= schedule.profit - 1e-6 else optimum
    return kept if len(inputs.quantities) == 1 else _or_solved_anew(kept, waiting)


def _or_solved_anew(optimum: Optimum, inputs: SolverInput) -> Optimum:
    """The better of `optimum` and the best plan for the lines of `inputs`."""
    return max(optimum, best_schedule(inputs), key=lambda each: each.schedule.profit)


def _as(optimum: Optimum, schedule: Schedule) -> Optimum:
    """`schedule` as an optimum, with what is left of the proof for `optimum`.

    Other sources and lots are not ruled out, and a varied schedule has no proof of its own.
    """
    if schedule is optimum.schedule:
        return replace(optimum, exhaustive=False)
    return Optimum.unproven(schedule)


def _best_nearby(inputs: SolverInput, proposal: Proposal, schedule: Schedule) -> Proposal:
    """The best proposal that a local search from this one finds, at the schedule's quantity.

    Each step changes one supplier's rhythm or one part's way.
    """
    quantity, seen = schedule.quantity, {proposal.buying.key}
    lines = max(int(schedule.inputs.boxes(quantity).to_order.sum()), 1)
    margin = 2 * inputs.offers.order_costs.max() + 0.3 * schedule.timing.cost
    trials = min(_BUDGET // lines**2, _MOST_TRIED)
    profit = (
        regrouped(inputs.with_buying(proposal.buying), quantity).profit
        if schedule.inputs.fallbacks
        else schedule.profit
    )
    while trials > 0:
        unseen = (x for x in proposal.nearby(margin) if x.buying.key not in seen)
        for other in islice(unseen, trials):
            seen.add(other.buying.key)
            trials -= 1
            if (
                found := regrouped(inputs.with_buying(other.buying), quantity).profit
            ) > profit + 1e-6:
                proposal, profit = other, found
                break
        else:
            break
    return proposal
