"""How the forecast would have done on the buyer's own later orders.

The history is cut at four dates. At each, everything is learned afresh from what an export on that
day would have held, and the orders placed up to the next cut are forecast.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.forecast.baselines import QUOTE, baseline_quantiles
from planner.forecast.deliveries import Deliveries
from planner.forecast.model import FITS_KEPT, Fit
from planner.forecast.pooling import Pool
from planner.forecast.tuning import MOST_LINES, pinball, tuned

FORECAST = "Kit Planner"
SPLITS = (0.4, 0.55, 0.7, 0.85)
LEVELS = np.array([0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99])
SCORED = LEVELS >= 0.9

# With fewer later orders, even one miss in twenty cannot be told from none.
FEWEST_ORDERS = 30
# A level is reported once this many of its promised days have passed.
FEWEST_JUDGED = 20

# A kit's parts are each given the chance that makes the whole kit on time at these levels.
KIT_LEVELS = np.array([0.5, 0.7, 0.8, 0.9])
KIT_PARTS = 10
KIT_DRAWS = 4_000
# A kit's orders are placed within a month, or are the nearest in time where orders are sparse.
KIT_PERIOD_DAYS = 30

_ALL_LEVELS = np.concatenate([LEVELS, KIT_LEVELS ** (1 / KIT_PARTS)])
_ORDER_COLUMNS, _KIT_COLUMNS = slice(len(LEVELS)), slice(len(LEVELS), None)


@dataclass(frozen=True, eq=False)
class Calibration:
    """Stated chances against what happened, for each level. NaN where too few could be judged.

    Attributes:
        promised: The mean stated chance. Days are whole, so it can be above the level asked for.
        held: The share that came true.
        judged: How many orders or kits these rest on.
    """

    promised: Floats
    held: Floats
    judged: Ints


@dataclass(frozen=True, eq=False)
class Performance:
    """One forecasting method's results in the backtest.

    Attributes:
        score: Mean pinball loss in days at the 90, 95 and 99% points; lower is better.
        orders, kits: At `LEVELS` and at `KIT_LEVELS`.
    """

    score: float
    orders: Calibration
    kits: Calibration


@dataclass(frozen=True, eq=False)
class Backtest:
    """Every method's performance on the same later orders, ours first.

    Attributes:
        by_date: False when the history has no dates, and was split at random.
        sampled: The history is so long that a sample of its suppliers was used.
    """

    methods: dict[str, Performance]
    orders: int
    by_date: bool
    sampled: bool


@dataclass(frozen=True, eq=False)
class Period:
    """What was known at a cut, the forecast learned from it, and the orders up to the next."""

    known: Deliveries
    pool: Pool
    later: Deliveries


@lru_cache(maxsize=FITS_KEPT)
def periods(fit: Fit) -> list[Period]:
    """The history split at each of `SPLITS`, with a forecast learned at each."""
    found = []
    for known, later in checkable(fit.deliveries).thinned(MOST_LINES).splits(SPLITS):
        if not known.is_open.all():
            lines = known.ignoring_quotes() if np.isnan(known.quote).any() else known
            found.append(Period(known, Pool(lines, tuned(lines)), later))
    return found


@lru_cache(maxsize=FITS_KEPT)
def backtest(fit: Fit) -> Backtest | None:
    """Judge our forecast and the baselines on later orders. None if the history is too short."""
    if sum((~period.later.is_open).sum() for period in periods(fit)) < FEWEST_ORDERS:
        return None
    lines = checkable(fit.deliveries)
    orders = Deliveries.joined([period.later for period in periods(fit)])
    kits = _draw_kits(orders)
    by_split = [_promises(period) for period in periods(fit)]
    methods = {}
    for name in by_split[0]:
        days, chances = np.concatenate([promises[name] for promises in by_split], axis=1)
        methods[name] = _performance(orders, kits, days, chances)
    return Backtest(methods, len(orders), lines.dated, len(lines) > MOST_LINES)


def checkable(lines: Deliveries) -> Deliveries:
    """The lines that the backtest can use: those with a quoted lead time.

    Where most have none, it is all the lines, without their quoted lead times. One of no days is
    mostly an order entered after it arrived, which flatters any forecast.
    """
    quoted = lines[lines.quote > 0]
    return quoted if 2 * len(quoted) > len(lines) else lines.ignoring_quotes(np.nan)


def _promises(period: Period) -> dict[str, Floats]:
    """The days and the chance that each method states, for each order at each level."""
    pool, later = period.pool, period.later
    baselines = baseline_quantiles(period.known, later, _ALL_LEVELS)
    if np.isnan(later.quote).any():
        later = later.ignoring_quotes(pool.bins.typical_quote)
    promises = {FORECAST: pool.promises(later.supplier, later.part, later.quote, _ALL_LEVELS)}
    for name, days in baselines.items():
        stated = 1.0 if name == QUOTE else _ALL_LEVELS
        promises[name] = np.stack([days, np.broadcast_to(stated, days.shape)])
    return promises


def _draw_kits(orders: Deliveries) -> Ints:
    """Random kits, a row each: the positions of different orders placed at about one time."""
    random = np.random.default_rng(0)
    start = random.integers(len(orders) - KIT_PARTS + 1, size=KIT_DRAWS)
    end = np.searchsorted(orders.ordered, orders.ordered[start] + KIT_PERIOD_DAYS)
    # One order from each tenth of the period, so that none is drawn twice.
    spans = np.maximum(end - start, KIT_PARTS)
    bounds = start[:, None] + spans[:, None] * np.arange(KIT_PARTS + 1) // KIT_PARTS
    kits: Ints = random.integers(bounds[:, :-1], bounds[:, 1:])
    return kits


def _performance(orders: Deliveries, kits: Ints, days: Floats, chances: Floats) -> Performance:
    # A promise is judged once its day has passed, even if the order came early. Judging those
    # sooner would count the hits among recent orders, but not yet the misses.
    due = days <= orders.followed[:, None]
    held = ~orders.is_open[:, None] & (orders.days[:, None] <= days)
    singly, in_kits = np.s_[:, _ORDER_COLUMNS], np.s_[kits, _KIT_COLUMNS]
    all_held, all_due = (np.logical_and.reduce(part[in_kits], axis=1) for part in (held, due))
    return Performance(
        score=float(pinball(days[singly], orders, LEVELS)[:, SCORED].mean()),
        orders=_calibration(chances[singly], held[singly], due[singly]),
        kits=_calibration(chances[in_kits].prod(axis=1), all_held, all_due),
    )


def _calibration(chances: Floats, held: Bools, due: Bools) -> Calibration:
    judged = due.sum(axis=0)
    count = np.where(judged >= FEWEST_JUDGED, judged, np.nan)
    return Calibration(
        (chances * due).sum(axis=0) / count, (held & due).sum(axis=0) / count, judged
    )
