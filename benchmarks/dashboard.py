"""The dashboard in a real browser: how soon it answers."""

import re
from datetime import date
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from benchmarks.driver import Server, chromium, go_to, new_visitor, open_tab, visit
from benchmarks.projects import made_up_project, under_way
from benchmarks.timing import timed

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


def report(server: Server) -> None:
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


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder)) as server:
        report(server)


if __name__ == "__main__":
    main()
