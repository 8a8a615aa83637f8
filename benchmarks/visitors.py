"""Ten visitors at once on one server: whether each keeps its project, response times and memory."""

import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page

from tests.browser.driver import (
    Server,
    chromium,
    finished_runs,
    new_visitor,
    response_seconds,
    visit,
    wait_for_run,
)

VISITORS = 10
ROUNDS = 7
PRICE = "Selling price per unit"


def all_at_once(pages: list[Page], act: Callable[[Page], object]) -> list[float]:
    """Set every page off before waiting for any. Gives each one's seconds."""
    runs = [finished_runs(page) for page in pages]
    for page in pages:
        act(page)
    for page, before in zip(pages, runs, strict=True):
        wait_for_run(page, before)
    return [response_seconds(page) for page in pages]


def one_round(pages: list[Page], prices: list[str]) -> list[float]:
    """Each changes the example's price, which makes it a project of its own, and looks around."""
    for page, price in zip(pages, prices, strict=True):
        page.get_by_label(PRICE, exact=True).fill(price)
    seconds = all_at_once(pages, lambda page: page.keyboard.press("Enter"))
    for title in ("Plan", "What if", "Order and parts"):
        seconds += all_at_once(pages, partial(_open, title))
    return seconds


def _open(title: str, page: Page) -> None:
    page.get_by_test_id("stSidebarNavLink").filter(has_text=title).dispatch_event("click")


def _megabytes(server: Server) -> int:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(server.process.pid)])) >> 10


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder)) as server, chromium() as browser:
        pages = [new_visitor(browser) for _ in range(VISITORS)]
        for page in pages:
            visit(page, f"{server.url}/order")
        for turn in range(ROUNDS):
            prices = [str(500 + 100 * visitor + turn) for visitor in range(VISITORS)]
            seconds = one_round(pages, prices)
            print(
                f"round {turn + 1}: median {np.median(seconds):.1f} s, "
                f"slowest {max(seconds):.1f} s, server {_megabytes(server)} MB"
            )
        kept = 0
        for page, price in zip(pages, prices, strict=True):
            visit(page, f"{server.url}/order")
            kept += page.get_by_label(PRICE, exact=True).input_value() == price
        print(f"{kept} of {VISITORS} visitors come back to their own project.")


if __name__ == "__main__":
    main()
