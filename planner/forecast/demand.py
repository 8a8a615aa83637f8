"""The distribution of the quantity that the customer finally takes."""

from functools import lru_cache

import numpy as np
from scipy import special, stats

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.forecast.pmf import from_table, three_point
from planner.limits import MAX_DEMAND
from planner.project.demand import (
    Demand,
    FixedDemand,
    NormalDemand,
    PoissonDemand,
    RecordDemand,
    TableDemand,
    ThreePointDemand,
)

# Less than one part in a thousand million of a normal distribution lies further above its mean.
SIGMAS = 6

# The limit is on the quantities that are typed. Their spread may reach past it, but not this far.
MOST_UNITS = 2 * MAX_DEMAND


@lru_cache(maxsize=4)
def demand_pmf(demand: Demand) -> Floats:
    """The demand as a distribution: pmf[k] is the chance that the customer takes k units."""
    match demand:
        case FixedDemand(quantity=quantity):
            return from_table([quantity], [1.0])
        case PoissonDemand(mean=mean):
            # A small mean is skewed, so its tail needs a few units more.
            units = _around(mean, SIGMAS * (np.sqrt(mean) + 2))
            return from_table(units, stats.poisson.pmf(units, mean))
        case NormalDemand(mean=mean, sd=0):
            return from_table([round(mean)], [1.0])
        case NormalDemand(mean=mean, sd=sd):
            units = _around(mean, SIGMAS * sd)
            cdf = stats.norm.cdf(units + 0.5, mean, max(sd, 1e-9))
            return from_table(units, np.diff(cdf, prepend=0))
        case ThreePointDemand(lowest=lowest, likely=likely, highest=highest):
            return from_table(*three_point(lowest, likely, highest))
        case TableDemand(quantities=quantities, chances=chances):
            return from_table(quantities, chances)
        case RecordDemand():
            return _from_record(demand)


def _around(mean: float, reach: float) -> Ints:
    if mean + reach > MOST_UNITS:
        raise InputError(
            f"Demand could run far past the limit of {MAX_DEMAND:,} units. "
            "Narrow its spread, or count in larger units."
        )
    return np.arange(max(0, int(mean - reach)), int(mean + reach) + 2)


def _from_record(record: RecordDemand) -> Floats:
    """Each past order's ratio of final to first quantity, applied to this order.

    Unchanged and cancelled orders stay exact. Other ratios are blurred on a log scale, because the
    next change will not repeat a past one to the unit. Beyond the contract's limits, the customer
    takes the limit.
    """
    with np.errstate(over="ignore"):
        ratios = np.array(record.final_quantities) / np.array(record.first_quantities)
        outcomes = record.quantity * np.minimum(ratios, MOST_UNITS)
    lowest = record.lowest or 0
    highest = MOST_UNITS if record.highest is None else record.highest
    if record.highest is None and outcomes.max() > MAX_DEMAND:
        raise InputError(
            f"The customer's record would take this order past the limit of {MAX_DEMAND:,} units. "
            "Check the record, or give the contract's highest quantity."
        )
    exact = (ratios == 1) | (outcomes == 0)
    units, chances = outcomes[exact].round(), np.ones(exact.sum())
    if not exact.all():
        changed = outcomes[~exact]
        # Silverman's rule on the quartiles, which one freak order cannot inflate.
        width = max(0.9 * stats.iqr(np.log(changed), scale="normal") * len(changed) ** -0.2, 0.01)
        width = min(width, 0.25)
        centres = np.log(changed) - width**2 / 2  # So that blurring keeps the mean.
        knots = np.linspace(centres.min() - 4 * width, centres.max() + 4 * width, 512)
        below = np.array([special.ndtr((knot - centres) / width).sum() for knot in knots])
        blurred = np.arange(min(int(np.exp(knots[-1])) + 1, highest) + 1)
        cdf = np.interp(np.log(blurred[:-1] + 0.5), knots, below, left=0)
        units = np.concatenate([units, blurred])
        chances = np.concatenate([chances, np.diff(cdf, prepend=0, append=len(changed))])
    return from_table(np.clip(units, lowest, highest), chances)
