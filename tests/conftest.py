import gc
import os
import sys
from pathlib import Path

import pytest
import time_machine
from hypothesis import settings

from tests.projects import NOW

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_runtest_setup():
    """A page collects garbage after each run. It need not go over what earlier tests have left."""
    gc.freeze()


@pytest.fixture(autouse=True)
def fixed_date():
    """Every test runs on the same day, whatever the real one is."""
    with time_machine.travel(NOW):
        yield


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the user's own projects."""
    folder = tmp_path / "kit-planner-home"
    monkeypatch.setenv("KIT_PLANNER_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def shared():
    """The folder of outside cases and real files, which is not part of the repository."""
    folder = os.environ.get("KIT_PLANNER_SHARED")
    if not folder:
        pytest.skip("KIT_PLANNER_SHARED is not set")
    return Path(folder)


@pytest.fixture(autouse=True)
def no_search_for_components(monkeypatch):
    """Each AppTest would read every installed package's metadata, to find none."""
    if scanner := sys.modules.get("streamlit.components.v2.manifest_scanner"):
        monkeypatch.setattr(scanner, "scan_component_manifests", list)
