"""What plans made from each forecast would have cost, at the days on which the parts came.

    python -m benchmarks.replay [HISTORY_FILE ...]

From the 30% point of the order dates, a history is cut into 20 equal steps. At each, every method
learns from what was known, and plans 30 kits of 25 shipments ordered up to the next step. A kit's
parts cost 100, holding is 20% a year, and a day late costs 1.5 or 0.3. Errors are standard errors
over steps. A made-up history has 6 steps and 5 seeds, and its errors are over seeds.

An order that came in several shipments is more often late than others. So where a history has
such orders, it is also replayed with one line drawn from each order.
"""

import numpy as np
import pandas as pd

from benchmarks.histories import real_histories
from tests.forecast.replaying import (
    FLAT,
    METHODS,
    OURS,
    PARTS,
    RIVAL,
    STEPS,
    quoted_lines,
    replayed,
    replayed_made_up,
)
from tests.made_up.histories import CHARACTERS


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
