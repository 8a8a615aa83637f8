from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from planner.storage.browser_tab import BrowserTab
from planner.storage.store import Store, database_path

APP = Path(__file__).parents[2] / "app.py"


@pytest.fixture
def open_page():
    """Runs a page on a project, or on the example. `app.project()` is the project as it is now."""

    def run(page, project=None):
        app = AppTest.from_file(APP, default_timeout=60)
        if project is not None:
            browser_tab = BrowserTab(Store(database_path(), "local"), project)
            browser_tab.start(project)
            app.session_state["browser tab"] = browser_tab
        app.project = lambda: app.session_state["browser tab"].project
        app.switch_page(f"pages/{page}.py").run()
        assert not app.exception
        return app

    return run
