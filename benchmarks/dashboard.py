"""The dashboard in a real browser: how soon it answers, alone and with ten visitors at once."""

import re
import subprocess
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Barrier

import numpy as np
from playwright.sync_api import Page

from benchmarks.driver import Server, chromium, enter, go_to, new_visitor, open_tab, visit
from benchmarks.projects import made_up_project, under_way
from benchmarks.timing import timed

VISITORS = 10
ROUNDS = 8
PRICE = "Selling price per unit"

# From the key press to the first frame in which the new surface is drawn and the run is over.
_TIME_REDRAW = """() => {
  const surface = () => JSON.stringify(document.querySelector('.js-plotly-plot')?.data?.[0].z);
  const before = surface(), runs = window.finishedRuns;
  window.redraw = new Promise(done => addEventListener('keydown', ({timeStamp}) => {
    const check = () => window.finishedRuns > runs && surface() !== before
      ? requestAnimationFrame(() => done(performance.now() - timeStamp))
      : requestAnimationFrame(check);
    check();
  }, {once: true, capture: true}));
}"""


def slider_move(page: Page, name: str) -> float:
    slider = page.get_by_role("slider", name=re.compile(f"^{name}"))
    slider.focus()
    page.wait_for_timeout(500)
    page.evaluate(_TIME_REDRAW)
    page.keyboard.press("ArrowRight")
    return float(page.evaluate("window.redraw")) / 1000


def one_visitor(server: Server) -> None:
    project = made_up_project(200, date.today())
    with chromium() as browser:
        page = new_visitor(browser)
        for label, shown in [("", project), (", half ordered", under_way(project, date.today()))]:
            print(f"200 parts and 25 suppliers{label}; seconds")
            visit(page, f"{server.url}/?project={server.store.create(shown).id}")
            for title in ("Track", "Improve"):
                print(f"  {title:34}{timed(partial(go_to, page, title))[1]:5.2f}")
            for tab in ("What date can I promise?", "A firm quantity"):
                print(f"  {tab:34}{timed(partial(open_tab, page, tab))[1]:5.2f}")
            if shown is project:
                go_to(page, "What if")
                for name in ("Late penalty per unit per day", "Demand", "Spread of lead times"):
                    moves = [slider_move(page, name) for _ in range(7)]
                    print(f"  {name:34}{median(moves):5.2f}, slowest of 7 {max(moves):.2f}")


def many_visitors(server: Server) -> None:
    """Each visitor edits the example, so has a project of its own, then looks at three pages."""
    memory: list[int] = []
    in_step = Barrier(VISITORS, action=lambda: memory.append(_megabytes(server)))
    with ThreadPoolExecutor(VISITORS) as pool:
        visits = pool.map(partial(_visitor, server, in_step), range(VISITORS))
        seconds = np.concatenate(list(visits))
    typical, slow = np.quantile(seconds, [0.5, 0.95])
    print(f"{VISITORS} visitors at once, each still with its own price after {ROUNDS} rounds")
    print(f"  {len(seconds)} responses: median {typical:.1f} s, 95th percentile {slow:.1f} s")
    print(f"  the server's memory after each round, MB: {memory[1:]}")


def _visitor(server: Server, in_step: Barrier, number: int) -> list[float]:
    seconds = []
    try:
        with chromium() as browser:
            page = new_visitor(browser)
            visit(page, f"{server.url}/order")
            in_step.wait()
            for turn in range(ROUNDS):
                price = str(500 + 100 * number + turn)
                steps: list[Callable[[], None]] = [partial(enter, page, PRICE, price)]
                steps += [
                    partial(go_to, page, title) for title in ("Plan", "What if", "Order and parts")
                ]
                seconds += [timed(step)[1] for step in steps]
                in_step.wait()
            visit(page, server.url + "/order")
            assert page.get_by_label(PRICE, exact=True).input_value() == price
    except BaseException:
        in_step.abort()
        raise
    return seconds


def _megabytes(server: Server) -> int:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(server.process.pid)])) >> 10


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder)) as server:
        one_visitor(server)
        many_visitors(server)


if __name__ == "__main__":
    main()
