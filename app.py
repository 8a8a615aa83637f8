"""The dashboard's entry point: `streamlit run app.py`."""

import planner.ui.preload  # noqa: F401
from planner.ui.shell import run_dashboard

run_dashboard()
