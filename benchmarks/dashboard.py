"""The dashboard in a real browser: how soon it answers."""

import json
import re
from argparse import ArgumentParser
from datetime import date
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page
from scipy.stats import bootstrap

from benchmarks.timing import timed
from planner.examples.blanket import blanket_project
from planner.planning import make_plan
from planner.project import Project
from planner.project.edit import changed
from tests.browser.driver import (
    Server,
    chromium,
    click,
    go_to,
    new_visitor,
    open_project,
    open_tab,
    visit,
)
from tests.made_up.projects import made_up_project, under_way

# From the key press to the first frame, once the run is over, with both figures as they then stay.
# The surface alone would not do: Streamlit may show it while the other figure is old or missing.
# A surface that a move leaves as it was must stay for longer, in case a new one is on its way.
_TIME_REDRAW = """async () => {
  const STAYS_MS = 400, UNCHANGED_MS = 3000;
  const figures = () => [...document.querySelectorAll('.js-plotly-plot')]
    .filter(chart => chart.querySelector('.trace')?.checkVisibility({visibilityProperty: true}))
    .map(({data}) => data[0].z?.bdata ?? String(data.map(({x, text}) => [x, text])));
  const [before] = figures(), runs = window.finishedRuns, firstSeen = new Map();
  window.redrawTime = null;
  const pressed = await new Promise(heard => addEventListener('keydown', heard, {capture: true}));
  while (!window.redrawTime) {
    await new Promise(requestAnimationFrame);
    const shown = figures(), key = String(shown);
    if (window.finishedRuns === runs || shown.length !== 2) continue;
    if (!firstSeen.has(key)) firstSeen.set(key, performance.now());
    const seen = firstSeen.get(key);
    const stays = shown[0] === before ? UNCHANGED_MS : STAYS_MS;
    if (performance.now() > seen + stays) window.redrawTime = seen - pressed.timeStamp;
  }
}"""
# With their widths, since Streamlit hides a figure that has none until it has drawn it again.
_FIGURES = """() => JSON.stringify(
  [...document.querySelectorAll('.js-plotly-plot')].map(chart => (
    {data: chart.data, layout: {...chart.layout, width: chart.getBoundingClientRect().width}}
  )),
  (key, value) => key.startsWith('_') || key === 'template' ? undefined : value
)"""
_SLIDERS = (
    "Late penalty",
    "Customer's quantity",
    "Cost of placing",
    "Due date",
    "Spread of lead times",
)
_MOVES = 7


class _BareServer(Server):
    def arguments(self) -> list[str]:
        page = Path(__file__).with_name("bare_page.py")
        options = {
            "server.port": self.port,
            "server.address": "127.0.0.1",
            "server.headless": "true",
            "server.fileWatcherType": "none",
            "browser.gatherUsageStats": "false",
        }
        return ["-m", "streamlit", "run", str(page), *(f"--{k}={v}" for k, v in options.items())]


def slider_move(page: Page, name: str) -> float:
    slider = page.get_by_role("slider", name=re.compile(f"^{name}"))
    slider.focus()
    page.wait_for_timeout(500)
    page.evaluate(f"void ({_TIME_REDRAW})()")
    page.keyboard.press("ArrowRight")
    return float(page.wait_for_function("window.redrawTime", polling=200).json_value()) / 1000


def surface_figures(page: Page) -> object:
    return json.loads(page.evaluate(_FIGURES))


def report_sliders(
    server: Server, page: Page, bare_page: Page, project: Project, rounds: int
) -> None:
    """Time each slider. A move is followed by one on the bare page, so both meet the same load."""
    open_project(server, page, project)
    go_to(page, "What if")
    figures, folder = [surface_figures(page)], server.log.parent
    slider_move(page, "Cost of placing")
    figures.append(surface_figures(page))
    (folder / "figures.json").write_text(json.dumps(figures), "utf-8")
    moves: dict[str, list[tuple[float, float]]] = {name: [] for name in _SLIDERS}
    with _BareServer(folder) as bare:
        for number in range(rounds):
            visit(bare_page, bare.url)
            # Under another name, so that no plan is remembered from the round before.
            open_project(server, page, changed(project, name=f"Round {number + 1}"))
            go_to(page, "What if")
            for name, times in moves.items():
                for _ in range(_MOVES):
                    times.append((slider_move(page, name), slider_move(bare_page, "Step")))
                click(page, "Reset")
    print(f"  {'Slider':34}{'redraw':>7}{'bare':>7}{'ratio':>7}  90% interval")
    for name, times in moves.items():
        own, peer = np.median(times, axis=0)
        low, high = bootstrap(
            np.transpose(times),
            lambda ours, theirs: np.median(ours) / np.median(theirs),
            paired=True,
            confidence_level=0.9,
            method="percentile",
            rng=0,
        ).confidence_interval
        print(f"  {name:34}{own:7.2f}{peer:7.2f}{own / peer:7.2f}  {low:.2f} to {high:.2f}")
    planning = timed(partial(make_plan, project, date.today()), runs=_MOVES)[1]
    print(f"  {'Of each redraw, the new plan':34}{planning:7.2f}")


def report(server: Server, rounds: int) -> None:
    project = made_up_project(200, date.today())
    with chromium() as browser:
        page = new_visitor(browser)
        for label, shown in [("", project), (", half ordered", under_way(project, date.today()))]:
            print(f"200 parts and 25 suppliers{label}; seconds")
            open_project(server, page, shown)
            for title in ("Track", "Improve"):
                print(f"  {title:34}{timed(partial(go_to, page, title))[1]:7.2f}")
            for tab in ("What date can I promise?", "A firm quantity"):
                print(f"  {tab:34}{timed(partial(open_tab, page, tab))[1]:7.2f}")
            if shown is project:
                report_sliders(server, page, new_visitor(browser), project, rounds)
        print("The blanket example; seconds")
        blanket = blanket_project(date.today())
        report_sliders(server, page, new_visitor(browser), blanket, -(-rounds // 2))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=6, help=f"of {_MOVES} moves of each slider")
    rounds = parser.parse_args().rounds
    with TemporaryDirectory() as folder, Server(Path(folder)) as server:
        report(server, rounds)


if __name__ == "__main__":
    main()
