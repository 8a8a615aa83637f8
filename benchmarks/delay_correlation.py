"""The stated chance that a whole order is complete by its promises, against what happened.

    python -m benchmarks.delay_correlation [HISTORY_FILE ...]

A history is cut at the backtest's four dates. The forecast and the delay correlation are learned
from what was known at a cut, and judged on the orders of five or more lines placed up to the next.
An order is one supplier's lines of one day.
"""

from benchmarks.histories import real_histories
from tests.forecast.whole_orders import whole_orders
from tests.made_up.histories import Character, made_up

INDEPENDENT = Character(1_500, 20, lines=6)


def main() -> None:
    histories = dict(real_histories("Check the chance that a whole order is on time."))
    histories["Made up: independent lines"] = made_up(INDEPENDENT)
    headings = ("Orders", "Share", "Stated", "Happened", "As one box", "Apart")
    print(" " * 30 + "".join(f"{heading:>12}" for heading in headings))
    for title, history in histories.items():
        orders = whole_orders(history)
        figures = orders.mean().reindex(["share", "stated", "complete", "as_one", "apart"])
        print(f"{title:<30}{len(orders):>12}" + "".join(f"{value:>12.1%}" for value in figures))


if __name__ == "__main__":
    main()
