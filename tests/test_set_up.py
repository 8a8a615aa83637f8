"""`make test` and the server's start, with stand-ins for whatever would reach another machine."""

import subprocess
import sys
from pathlib import Path

import pytest

from planner.cli.dashboard import app_script
from tests.browser import driver

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("browser", "tests", "flags", "passes"),
    [
        (0, 0, ["NEED_BROWSER=1"], True),
        (0, 1, [], False),
        (1, 0, ["NEED_BROWSER="], True),
        (1, 1, ["NEED_BROWSER="], False),
        (1, 0, ["NEED_BROWSER=1"], False),
    ],
)
def test_make_test_runs_what_it_can_and_says_what_not(tmp_path, browser, tests, flags, passes):
    for name, status in (("python", browser), ("pytest", tests)):
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@"\nexit {status}\n')
        (tmp_path / name).chmod(0o700)
    command = ["make", "--old-file=.venv/tests", "test", f"BIN={tmp_path}", *flags]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert "pytest -n" in result.stdout
    assert ("--ignore tests/browser" in result.stdout) == bool(browser)
    assert ("SKIPPED: every test in tests/browser" in result.stdout) == bool(browser)
    assert (result.returncode == 0) == passes


def test_installers_are_tried_until_one_gives_a_browser(monkeypatch, tmp_path):
    browser, too_far = tmp_path / "browser", tmp_path / "too far"
    failing = [[["no-such-program"]], [["false"]]]
    monkeypatch.setattr(driver, "has_browser", browser.exists)
    monkeypatch.setattr(driver, "_installers", lambda: failing)
    assert not driver.install_browser()
    working = [[["touch", str(path)]] for path in (browser, too_far)]
    monkeypatch.setattr(driver, "_installers", lambda: failing + working)
    assert driver.install_browser()
    assert not too_far.exists()


def test_a_server_open_to_the_network_does_not_look_up_its_address():
    greeting = """
from streamlit import config, net_util
from streamlit.web import bootstrap
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("looked up")
config.get_config_options(True, {"server.address": "0.0.0.0", "server.headless": True})
bootstrap._print_url(False)
"""
    said = subprocess.check_output([sys.executable, "-c", greeting], cwd=app_script().parent)
    assert b"URL" in said
    assert b"looked up" not in said
