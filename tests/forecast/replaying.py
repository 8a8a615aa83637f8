"""Plans from our forecast and from its rivals, charged at the days on which the parts came."""

from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from planner.arrays import Floats
from planner.forecast.deliveries import Deliveries, deliveries_of
from planner.forecast.pooling import Pool
from planner.forecast.replay import Kits, Stakes, best_buffer
from planner.forecast.tuning import tuned
from planner.history import History
from tests.made_up.histories import Character, all_delivered

FIRST_CUT, STEPS, KITS, PARTS = 0.3, 20, 30, 25
STAKES = [Stakes(100 * 0.2 / 365, penalty) for penalty in (1.5, 0.3)]
RIVAL_HALF_LIFE = 90
MADE_UP_STEPS, SEEDS = 6, 5
METHODS = QUOTES, FLAT, RIVAL, OURS = "Quotes", "Flat buffer", "Plain rival", "Kit Planner"


def plain_rival(known: Deliveries, quotes: Floats) -> list[Floats]:
    """One Kaplan-Meier curve of days past the quote, for all suppliers, with old orders faded."""
    weights = known.share * 0.5 ** ((known.ordered.max() - known.ordered) / RIVAL_HALF_LIFE)
    slips = np.maximum(known.days - known.quote, 0).astype(np.int64)
    told = ~known.is_open | (known.days >= known.quote)
    arrived = np.bincount(slips, weights * ~known.is_open)
    awaited = np.cumsum(np.bincount(slips, weights * told)[::-1])[::-1]
    waiting = np.cumprod(1 - arrived / np.maximum(awaited, 1e-300))
    chances = np.maximum(-np.diff(waiting, prepend=1, append=0), 0)
    shifted = cache(lambda quote: np.concatenate([np.zeros(quote), chances]))
    return [shifted(int(quote)) for quote in quotes]


def replayed(lines: Deliveries, orders: Deliveries, steps: int) -> pd.DataFrame:
    """A kit's mean cost, with a row for each penalty and step and a column for each method."""
    orders = orders[~orders.is_open]
    rows = []
    first = np.quantile(orders.ordered, FIRST_CUT) if len(orders) else 0
    splits = np.linspace(first, orders.ordered.max(initial=0), steps + 1).astype(int)
    for step, (split, end) in enumerate(pairwise(splits)):
        known = lines.known_on(split)
        later = orders[(orders.ordered > split) & (orders.ordered <= end)]
        if len(later) < PARTS or known.is_open.all():
            continue
        kits = Kits.drawn(later, KITS, PARTS, seed=step)
        ours, rival = Pool(known, tuned(known)).pmfs(later), plain_rival(known, later.quote)
        for stakes in STAKES:
            plans = (
                kits.quotes,
                kits.quotes + best_buffer(known, PARTS, stakes),
                kits.planned(rival, stakes),
                kits.planned(ours, stakes),
            )
            rows.append([stakes.penalty, *(kits.charged(plan, stakes).total for plan in plans)])
    return pd.DataFrame(rows, columns=["penalty", *METHODS])


def replayed_made_up(character: Character, seeds: int = SEEDS) -> pd.DataFrame:
    """As `replayed`, with a row for each penalty and seed."""
    steps = min(MADE_UP_STEPS, character.orders // (2 * PARTS))
    histories = (quoted_lines(all_delivered(character, seed)) for seed in range(seeds))
    runs = (replayed(lines, lines.shipments, steps) for lines in histories)
    return pd.concat(run.groupby("penalty", sort=False).mean() for run in runs).reset_index()


def quoted_lines(history: History) -> Deliveries:
    lines, _ = deliveries_of(history)
    return lines[lines.quote > 0]
