"""The model of Song, Yano and Lerssrisuriya (2000), as validated data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.limits import MAX_DEMAND, MAX_PARTS

# Wide enough for a distribution whose far tail was cut off, too narrow for a missing row.
_SUM_TOLERANCE = 1e-4
# Components times days. The solver keeps several tables of this size.
_MOST_CELLS = 40_000_000
# Far above any sum of money, and far below where a product of three of them overflows.
_LARGEST = 1e18


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """One customer order, its components, and what it costs to be early, late, long or short.

    Buying y kits and ordering component i x_i days before the kit is needed is expected to cost

        C(x, y) = y [h.(x - l) + h0 T(x) - (pi - c)] + (pi - s) E[(y - D)+] + p E[D] T(x),

    where l holds the mean lead times, h0 is the sum of h, and T(x) is the expected days late.

    Attributes:
        lead_time_pmfs: For each component, pmf[d] = P(its lead time is d days).
        holding_costs: h_i, for each component, per finished unit per day. Zero is allowed.
        demand_pmf: pmf[k] = P(demand D is k units).
        unit_cost: c, the whole cost of a finished unit.
        price: pi, per unit sold.
        salvage: s, per unit left over; negative for a disposal fee.
        tardiness_cost: p, per unit demanded per day late.
        max_lead_times: An upper bound on each x_i, or None. An entry may be None or infinite.
    """

    lead_time_pmfs: tuple[Floats, ...]
    holding_costs: Floats
    demand_pmf: Floats
    unit_cost: float
    price: float
    salvage: float
    tardiness_cost: float
    max_lead_times: Floats | None

    def __init__(
        self,
        lead_time_pmfs: Sequence[ArrayLike] | Floats,
        holding_costs: ArrayLike,
        demand_pmf: ArrayLike,
        unit_cost: float,
        price: float,
        salvage: float,
        tardiness_cost: float,
        max_lead_times: ArrayLike | Sequence[float | None] | None = None,
    ) -> None:
        pmfs = _lead_time_pmfs(lead_time_pmfs)
        # The class is frozen, so its fields cannot be assigned one by one.
        vars(self).update(
            lead_time_pmfs=pmfs,
            holding_costs=_numbers("holding_costs", holding_costs, len(pmfs)),
            demand_pmf=_demand_pmf(demand_pmf),
            unit_cost=_amount("unit_cost", unit_cost),
            price=_amount("price", price),
            salvage=_amount("salvage", salvage, least=-_LARGEST),
            tardiness_cost=_amount("tardiness_cost", tardiness_cost),
            max_lead_times=None if max_lead_times is None else _bounds(max_lead_times, len(pmfs)),
        )
        if self.salvage > self.unit_cost:
            raise InputError(
                "salvage is more than unit_cost, so every unit left over would earn money and no "
                "quantity is best. Lower salvage to unit_cost or less."
            )


def whole_days(name: str, given: object, count: int) -> Ints:
    """`given` as `count` whole numbers of days. If it is not, the error names the argument."""
    days = _numbers(name, given, count)
    if (days != days.round()).any() or days.max() > 1e9:
        raise InputError(f"{name} must be whole numbers of days, up to 1,000,000,000.")
    return days.astype(np.int64)


def whole_units(name: str, given: object) -> int:
    """`given` as a whole number of units. If it is not, the error names the argument."""
    units = _amount(name, given)
    if not units.is_integer():
        raise InputError(f"{name} must be a whole number of units, not {units}.")
    return int(units)


def _lead_time_pmfs(given: Any) -> tuple[Floats, ...]:
    try:
        count = len(given)
    except TypeError:
        count = 0
    if not count:
        raise InputError("lead_time_pmfs must be a list with an array for each component.")
    if count > MAX_PARTS:
        raise InputError(f"lead_time_pmfs is past the limit of {MAX_PARTS:,} parts.")
    arrays = list(given)
    checked: dict[int, Floats] = {}  # Components that share an array go on sharing it.
    for index, pmf in enumerate(arrays):
        if id(pmf) not in checked:
            checked[id(pmf)] = _pmf(f"lead_time_pmfs[{index}]", pmf)
            if count * len(checked[id(pmf)]) > _MOST_CELLS:
                raise InputError(
                    f"lead_time_pmfs[{index}] is past the limit of {_MOST_CELLS // count:,} days "
                    f"for {count:,} components. Cut off its far tail, or count in weeks."
                )
    return tuple(checked[id(pmf)] for pmf in arrays)


def _demand_pmf(given: object) -> Floats:
    pmf = _pmf("demand_pmf", given)
    # The limit is on the typical quantity. The tail may reach past it, but not without end.
    if len(pmf) > 2 * MAX_DEMAND + 1 or pmf[MAX_DEMAND + 1 :].sum() > 0.5:
        raise InputError(f"demand_pmf is past the limit of {MAX_DEMAND:,} units.")
    return pmf


def _pmf(name: str, given: object) -> Floats:
    """A read-only distribution that adds up to exactly 1, without its trailing zeros."""
    chances = _numbers(name, given)
    labels = getattr(given, "index", None)
    if not (labels is None or callable(labels) or np.array_equal(labels, range(len(chances)))):
        raise InputError(f"{name} is read by position; reindex it from 0, with zeros in the gaps.")
    total = chances.sum()
    if abs(total - 1) > _SUM_TOLERANCE:
        raise InputError(f"{name} adds up to {total:.6g}; its chances must add up to 1.")
    pmf: Floats = chances[: np.flatnonzero(chances)[-1] + 1] / total
    pmf.flags.writeable = False
    return pmf


def _bounds(given: Any, count: int) -> Floats:
    """`max_lead_times` as numbers of days, with a huge one for each that has no bound."""
    try:
        days = np.nan_to_num([np.inf if day is None else day for day in given], nan=-1)
        days = np.minimum(days, 1e9)
    except (TypeError, ValueError):
        days = given
    return _numbers("max_lead_times", whole_days("max_lead_times", days, count))


def _numbers(name: str, given: Any, count: int | None = None) -> Floats:
    """A read-only copy of a list of finite numbers, none of them negative."""
    try:
        numbers = np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty(0)
    if numbers.ndim != 1 or not len(numbers):
        raise InputError(f"{name} must be a flat list of numbers.")
    if count is not None and len(numbers) != count:
        raise InputError(
            f"{name} has {len(numbers)} entries; give one for each of the {count} components."
        )
    if not 0 <= numbers.min() <= numbers.max() <= _LARGEST:
        index = int(np.argmin((numbers >= 0) & (numbers <= _LARGEST)))
        raise InputError(f"{name}[{index}] is {numbers[index]}; it must be from 0 to {_LARGEST}.")
    numbers.flags.writeable = False
    return numbers


def _amount(name: str, given: Any, least: float = 0) -> float:
    try:
        amount = np.nan if isinstance(given, str | bytes | bool) else float(given)
    except (TypeError, ValueError, OverflowError):
        amount = np.nan
    if not least <= amount <= _LARGEST:
        raise InputError(f"{name} is {given!r}; it must be a number from {least} to {_LARGEST}.")
    return amount
