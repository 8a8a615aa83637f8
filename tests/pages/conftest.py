from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from planner.storage.store import Store, database_path
from planner.storage.workspace import Workspace

APP = Path(__file__).parents[2] / "app.py"


@pytest.fixture
def open_page():
    """Runs a page on a project, or on the example. `app.project()` is the project as it is now."""

    def run(page, project=None):
        app = AppTest.from_file(APP, default_timeout=60)
        if project is not None:
            workspace = Workspace(Store(database_path(), "local"), project)
            workspace.start(project)
            app.session_state["workspace"] = workspace
        app.project = lambda: app.session_state["workspace"].project
        app.switch_page(f"pages/{page}.py").run()
        assert not app.exception
        return app

    return run
