"""The forecast's scores beside the baselines, and the time to fit beside the time to load.

    python -m benchmarks.forecast [HISTORY_FILE ...]

Without arguments it scores the real histories under KIT_PLANNER_SHARED, if that is set. It always
scores made-up histories of differing character, and times a made-up file of 200,000 rows.

A history is cut at the 40, 55, 70 and 85% points of its order dates. Each method is fitted on what
was known at a cut, and scored on the completed orders placed up to the next. Lines that shipped
together count once, and quotes of no days are left out. The score is the mean pinball loss in days
at the 90, 95 and 99% points; lower is better.
"""

import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.histories import CHARACTERS, Character, made_up, real_histories, write_export
from benchmarks.timing import timed
from planner.arrays import Floats
from planner.files import read_history
from planner.forecast import fit_lead_times
from planner.forecast.backtest import CUTS, FORECAST
from planner.forecast.baselines import baseline_quantiles
from planner.forecast.deliveries import deliveries_of
from planner.forecast.pmf import quantile
from planner.history import History

LEVELS = np.array([0.9, 0.95, 0.99])


@dataclass(frozen=True)
class Score:
    loss: float
    inside_99: float


def scores(history: History) -> dict[str, Score]:
    """Each method's score. Ours is read from the distributions that the public interface gives."""
    lines, names = deliveries_of(history)
    by_row = history.orders.set_index("row")
    misses: dict[str, list[Floats]] = defaultdict(list)
    for known, later in lines[lines.quote > 0].splits(CUTS):
        later = later[~later.is_open]
        if known.is_open.all() or not len(later):
            continue
        export = by_row.loc[known.row].assign(days=known.days, is_open=known.is_open)
        model = fit_lead_times(History(export.reset_index()))
        pmfs = (
            model.pmf(names.spellings[supplier], quote)
            for supplier, quote in zip(later.supplier, later.quote, strict=True)
        )
        ours = np.array([[quantile(pmf, level) for level in LEVELS] for pmf in pmfs])
        for method, days in {FORECAST: ours, **baseline_quantiles(known, later, LEVELS)}.items():
            misses[method].append(later.days[:, None] - days)
    return {method: _score(np.concatenate(miss)) for method, miss in misses.items()}


def _score(miss: Floats) -> Score:
    loss = np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean()
    return Score(float(loss), float((miss[:, -1] <= 0).mean()))


def print_scores(title: str, history: History) -> None:
    print(f"\n{title}\n  {'Method':<32}{'Score':>8}{'Inside its 99%':>17}")
    by_method = scores(history)
    for method, score in by_method.items():
        print(f"  {method:<32}{score.loss:>8.3f}{score.inside_99:>17.2%}")
    if not by_method:
        print("  Nothing to score: it needs completed orders with quotes.")


def print_speed(folder: Path) -> None:
    path = write_export(made_up(Character(200_000, 2_000)), folder / "large.csv")
    history, loading = timed(lambda: read_history(path), runs=5)
    _, fitting = timed(lambda: fit_lead_times(history), runs=5)
    print(
        f"\n200,000 made-up rows from 2,000 suppliers, median of 5 runs\n"
        f"  load {loading:.2f} s, fit {fitting:.2f} s, fit / load {fitting / loading:.2f}"
    )


def main() -> None:
    for title, history in real_histories("Score and time the lead-time forecast."):
        print_scores(title, history)
    for title, character in CHARACTERS.items():
        print_scores(f"Made up: {title}", made_up(character))
    with tempfile.TemporaryDirectory() as folder:
        print_speed(Path(folder))


if __name__ == "__main__":
    main()
