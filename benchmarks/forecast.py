"""The forecast's scores beside the baselines, and the time to fit beside the time to load.

    python -m benchmarks.forecast [HISTORY_FILE ...]

Without arguments it scores the real histories under KIT_PLANNER_SHARED, if that is set. It always
scores made-up histories of differing character, and times made-up files of up to a million rows.

A history is cut at the 40, 55, 70 and 85% points of its order dates. Each method is fitted on what
was known at a cut, and scored on the completed orders placed up to the next. Lines that shipped
together count once, and quotes of no days are left out. The score is the mean pinball loss in days
at the 90, 95 and 99% points; lower is better.
"""

import tempfile
from pathlib import Path

from benchmarks.histories import real_histories, write_export
from benchmarks.timing import timed
from planner.files import read_history
from planner.forecast import fit_lead_times
from planner.forecast.backtest import FORECAST
from planner.forecast.baselines import QUOTE
from planner.history import History
from tests.forecast.scoring import LEVELS, scores
from tests.made_up.histories import CHARACTERS, Character, all_delivered, made_up

# A made-up history is drawn with fresh seeds until it has had this many orders.
MADE_UP_ORDERS = 12_000


def print_scores(title: str, *histories: History) -> None:
    by_method = scores(*histories)
    if not by_method:
        print(f"{title:<44}Nothing to score: it needs completed orders with quotes.")
        return
    ours, quote = by_method.pop(FORECAST), by_method.pop(QUOTE)
    textbook = min(score.loss for score in by_method.values())
    passed = "".join(f"{share:>10.2%}" for share in ours.passed)
    print(f"{title:<44}{ours.loss:>10.3f}{quote.loss:>10.3f}{textbook:>10.3f}{passed}", flush=True)


def print_speed(folder: Path, rows: int) -> None:
    path = write_export(made_up(Character(rows, rows // 100)), folder / "large.csv")
    history, loading = timed(lambda: read_history(path), runs=3)
    _, fitting = timed(lambda: fit_lead_times(history), runs=3)
    print(
        f"{rows:,} made-up rows, median of 3 runs: "
        f"load {loading:.2f} s, fit {fitting:.2f} s, fit / load {fitting / loading:.2f}"
    )


def main() -> None:
    histories = dict(real_histories("Score and time the lead-time forecast."))
    headings = ["Score", "Quote", "Textbook", *(f"> {level:.1%}" for level in LEVELS)]
    print(" " * 44 + "".join(f"{heading:>10}" for heading in headings))
    for title, history in histories.items():
        print_scores(title, history)
    for title, character in CHARACTERS.items():
        seeds = range(MADE_UP_ORDERS // character.orders)
        print_scores(f"Made up: {title}", *(all_delivered(character, seed) for seed in seeds))
    with tempfile.TemporaryDirectory() as folder:
        for rows in (200_000, 1_000_000):
            print_speed(Path(folder), rows)


if __name__ == "__main__":
    main()
