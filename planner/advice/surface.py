"""The cost surface C(y, t), over the number of kits y and the expected days late t.

It is a grid of real plans, each a quantity and a set of order dates.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.forecast.pmf import quantile
from planner.optimize.frontier import filled, frontier
from planner.optimize.schedule import best_timing
from planner.planning.model import OrderModel
from planner.planning.plan import Plan
from planner.planning.schedule import Schedule, schedule_on
from planner.planning.solver_input import FIRM, numbered
from planner.wording import HALF_A_CENT

_RUNGS = 28
_QUANTITIES = 81
_SAMPLES_AROUND = 9
# Quantities that need other lines each take a solve. This bounds those solves times the lines.
_MOST_LINES_SOLVED = 30_000
_FEWEST_QUANTITIES = 9
# The least that the quantities reach on each side of the best: a share of it, and a number of kits.
_MARGIN, _MARGIN_KITS = 0.03, 3
# Where all dates cost within this share of the best, as in a hopelessly late job, it has one rung.
_NO_CHOICE = 0.002
# A ladder serves another plan if a rung comes within this share of that plan's timing cost, the
# plan lies at least this share of the ladder from either end, and no rung's t drifts by this share.
_NEAR_ENOUGH, _EDGE, _DRIFT = 0.01, 0.12, 0.1
# The rungs that are priced to tell: those nearest to that plan, and some from end to end.
_TESTED_NEARBY, _TESTED_ALONG = 4, 6


@dataclass(frozen=True, eq=False)
class Ladder:
    """The surface's t axis: sets of order dates, or rungs, from the surest to the latest.

    Attributes:
        order_of: The order that each box is on.
        rungs: A row of planned lead times, one for each order.
        tardiness: Each rung's t.
        offset: Stretches the scale of t where little lateness is left.
        centre: The t of the optimum that it was traced around.
        at_limit: The orders that the surest rung places on the first day that they can have.
        spread: The factor on the spread of lead times that it was traced with.
        lines: Equal for plans that buy the same lines from the same sources.
    """

    order_of: Ints
    rungs: Ints
    tardiness: Floats
    offset: float
    centre: float
    at_limit: Bools
    spread: float
    lines: object

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """Traces the frontier around the plan's optimum, and spaces the rungs along it."""
        best = plan.best
        timings = filled(best.problem, frontier(best.problem, best.timing))
        if max(each.cost for each in timings) < (1 + _NO_CHOICE) * best.timing.cost:
            timings = [best.timing]
        tardiness = np.array([each.tardiness for each in timings])
        above, cheapest = tardiness - tardiness[0], np.argmin([each.cost for each in timings])
        centre = best.timing.tardiness
        offset = float(np.clip(centre / 5, above[-1] / 3000, above[-1] / 10)) or 1.0
        places = np.log1p(above / offset)
        wanted = np.linspace(0, places[-1], _RUNGS)
        kept = np.union1d(np.abs(places - wanted[:, None]).argmin(axis=1), [cheapest])
        rungs = np.array([timings[rung].planned for rung in kept])
        at_limit = rungs[0] == best.problem.window.highest
        spread = plan.inputs.order.lead_time_spread
        scale = tardiness[kept], offset, centre
        return cls(best.model.order_of, rungs, *scale, at_limit, spread, _lines_of(plan))

    def serves(self, plan: Plan) -> bool:
        """Whether this ladder can be reused for `plan`, which is the same job with other values.

        Money and demand only move the optimum along the frontier, unless they regroup orders.

        Nor does the due date change the frontier, while nothing ties the orders to the calendar.
        """
        if plan.inputs.order.lead_time_spread != self.spread or _lines_of(plan) != self.lines:
            return False
        best = plan.best
        place, centre = self.places(np.array([best.timing.tardiness, self.centre]))
        if not min(_EDGE, centre) <= place <= max(1 - _EDGE, centre):
            return False
        model = self.model_of(plan)
        window = model.orders(best.quantity).window
        # With more time, the surest rung would take it.
        surest = np.where(self.at_limit, window.highest, self.rungs[0])
        nearest = np.abs(self.tardiness - best.timing.tardiness).argsort()[:_TESTED_NEARBY]
        tested = np.union1d(nearest, np.linspace(0, len(self.rungs) - 1, _TESTED_ALONG, dtype=int))
        rungs = window.round_up(np.vstack([surest, self.rungs[tested]]))
        tardiness, _, costs = _priced(model, rungs, np.array([best.quantity]))
        was = np.append(self.tardiness[0], self.tardiness[tested])
        steady = np.abs(tardiness[:, 0] - was) <= _DRIFT * (was - was[0] + self.offset)
        near = costs[1:].min() + best.profit <= _NEAR_ENOUGH * best.timing.cost + HALF_A_CENT
        return bool(near and steady.all())

    def model_of(self, plan: Plan) -> OrderModel:
        """The plan's job with the ladder's orders."""
        own = plan.best.model
        same = np.array_equal(own.order_of, self.order_of)
        return own if same else OrderModel(own.inputs, self.order_of)

    def places(self, tardiness: Floats) -> Floats:
        """Where these values of t lie: 1 at the surest rung, 0 at the latest, and no further."""
        above = (tardiness - self.tardiness[0]).clip(0)
        whole = np.log1p(np.ptp(self.tardiness) / self.offset) or 1.0
        return np.asarray(1 - np.log1p(above / self.offset) / whole).clip(0)

    def days(self, places: Floats) -> Floats:
        """The expected days late at these places: the inverse of `places`."""
        whole = np.log1p(np.ptp(self.tardiness) / self.offset)
        return np.asarray(self.tardiness[0] + self.offset * np.expm1((1 - places) * whole))


@dataclass(frozen=True, eq=False)
class Surface:
    """Plans priced on a grid: a row for each of the ladder's rungs, a column for each quantity.

    Each cell is priced with the ladder's orders. Where two of one supplier's fall on one day,
    `schedule_at` joins them, and that plan earns a little more.

    Attributes:
        planned: For each column, its rungs. They differ where the kit waits for other lines.
        given_up: The expected profit lost against `best`.
    """

    best: Schedule
    ladder: Ladder
    quantities: Ints
    planned: list[Ints]
    tardiness: Floats
    chances: Floats
    given_up: Floats

    @property
    def best_column(self) -> int:
        return int(np.searchsorted(self.quantities, self.best.quantity))

    @cached_property
    def ripple(self) -> Floats:
        """How far lots put each quantity's cost above the average of those around it."""
        step = 2 * int(np.diff(self.quantities).max(initial=1)) - 1
        around = np.unique(
            np.linspace(1 - step, step - 1, _SAMPLES_AROUND).round().astype(np.int64)
        )
        weights = step - np.abs(around)
        costs = [self.best.model.steps((self.quantities + each).clip(0))[0] for each in around]
        average = np.average(costs, axis=0, weights=weights)
        return np.asarray(self.best.model.steps(self.quantities)[0] - average)

    def schedule_at(self, row: int, column: int) -> Schedule:
        """The plan of one cell, priced exactly."""
        planned = self.planned[column][row, self.ladder.order_of]
        return schedule_on(self.best.inputs, int(self.quantities[column]), planned)


def surface(plan: Plan, known: Ladder | None = None) -> Surface:
    """The surface around the cost optimum, over the quantities that the customer might take.

    `known` is a ladder of the same job with other values. It is used if it still serves.
    """
    ladder = known if known and known.serves(plan) else Ladder.of(plan)
    best, quantities = plan.best, _quantities(plan)
    model = ladder.model_of(plan)
    stretches = _stretches(plan, quantities)
    own = stretches[np.searchsorted(quantities, best.quantity)]
    tardiness, chances, costs = np.empty((3, len(ladder.rungs), len(quantities)))
    planned = [ladder.rungs] * len(quantities)
    anchor = ladder.rungs[np.abs(ladder.tardiness - best.timing.tardiness).argmin()]
    for stretch in np.unique(stretches):
        columns, rungs = np.flatnonzero(stretches == stretch), ladder.rungs
        quantity = int(quantities[columns[0]])
        if stretch != own:
            # The rungs move with the best dates for the lines that the kit now waits for.
            moved = best_timing(model.timing_problem(quantity), anchor, prove=False)
            rungs = rungs + moved.planned - anchor
        rungs = model.orders(quantity).window.round_up(rungs)
        priced = _priced(model, rungs, quantities[columns])
        tardiness[:, columns], chances[:, columns], costs[:, columns] = priced
        for column in columns:
            planned[column] = rungs
    return Surface(best, ladder, quantities, planned, tardiness, chances, costs + best.profit)


def _priced(model: OrderModel, rungs: Ints, quantities: Ints) -> tuple[Floats, Floats, Floats]:
    """Each rung's t and on-time chance, and its cost at quantities that all need the same lines."""
    timings, costs = model.price_grid(rungs, quantities)
    tardiness, chances = np.array([[[x.tardiness], [x.on_time_chance]] for x in timings]).swapaxes(
        0, 1
    )
    return tardiness, chances, costs


def _quantities(plan: Plan) -> Ints:
    """The surface's y axis: evenly spaced numbers of kits, with the best among them."""
    inputs, best = plan.inputs, plan.best.quantity
    margin = max(round(_MARGIN * best), _MARGIN_KITS)
    least = max(min(inputs.firm_quantity, best - margin), inputs.order.min_quantity, 1)
    most = max(quantile(inputs.demand.pmf, 1 - FIRM), best + margin)

    def spaced(count: int) -> Ints:
        step = -(-(most - least) // (count - 1)) or 1
        return np.union1d(np.arange(least + (best - least) % step, most + step, step), [best])

    quantities = spaced(_QUANTITIES)
    solves = max(_MOST_LINES_SOLVED // len(inputs.supplies), _FEWEST_QUANTITIES)
    return spaced(solves) if len(set(_stretches(plan, quantities))) > solves else quantities


def _stretches(plan: Plan, quantities: Ints) -> Ints:
    """A number for each quantity, equal for those at which the kit waits for the same lines."""
    return numbered(map(plan.best.inputs.layout, quantities.tolist()))


def _lines_of(plan: Plan) -> object:
    """A fingerprint of the lines, sources and fallbacks of the plan's optimum."""
    inputs = plan.best.inputs
    return inputs.new_lines.buying.key, inputs.box_of.tobytes(), inputs.fallbacks
