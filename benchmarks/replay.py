"""What plans made from each forecast would have cost, at the days on which the parts came.

    python -m benchmarks.replay [HISTORY_FILE ...]

From the 30% point of the order dates, a history is cut into 20 equal steps. At each, every method
learns from what was known, and plans 30 kits of 25 shipments ordered up to the next step. A kit's
parts cost 100, holding is 20% a year, and a day late costs 1.5 or 0.3. Errors are standard errors
over steps. A made-up history has 6 steps and 5 seeds, and its errors are over seeds.

An order that came in several shipments is more often late than others. So where a history has
such orders, it is also replayed with one line drawn from each order.
"""

from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from benchmarks.histories import CHARACTERS, Character, all_delivered, real_histories
from planner.arrays import Floats
from planner.forecast.deliveries import Deliveries, deliveries_of
from planner.forecast.pooling import Pool
from planner.forecast.replay import Kits, Stakes, best_buffer
from planner.forecast.tuning import tuned
from planner.history import History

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


def print_costs(title: str, samples: pd.DataFrame) -> list[float]:
    """Prints a line for each penalty, and returns our costs as shares of the flat buffer's."""
    shares = []
    for penalty, costs in samples.groupby("penalty", sort=False):
        line = f"{title:<44}{penalty!s:>8}" + "".join(f"{costs[m].mean():>13.2f}" for m in METHODS)
        for other in (FLAT, RIVAL):
            extra = costs[OURS] - costs[other]
            line += f"{extra.mean():>+11.2f} ±{extra.std() / np.sqrt(len(extra)):.2f}"
        print(line, flush=True)
        shares.append(costs[OURS].mean() / costs[FLAT].mean())
    if not shares:
        print(f"{title:<44}Nothing to replay: no step has {PARTS} completed orders with quotes.")
    return shares


def main() -> None:
    histories = dict(real_histories("Replay plans on past deliveries."))
    headings = "".join(f"{method:>13}" for method in METHODS)
    print(f"{'Penalty':>52}{headings}{'Less the flat':>17}{'Less the rival':>17}")
    shares: dict[str, list[float]] = {"real": [], "made-up": []}
    for title, history in histories.items():
        lines = quoted_lines(history)
        shares["real"] += print_costs(title, replayed(lines, lines.shipments, STEPS))
        if len(by_order := lines.one_per_batch()) < 0.99 * len(lines.shipments):
            print_costs("  one line of each order", replayed(lines, by_order, STEPS))
    for title, character in CHARACTERS.items():
        shares["made-up"] += print_costs(f"Made up: {title}", replayed_made_up(character))
    for kind, values in shares.items():
        if values:
            print(f"Under the flat buffer on the {kind} histories: {1 - np.mean(values):.0%}")


if __name__ == "__main__":
    main()
