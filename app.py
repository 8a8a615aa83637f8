"""The dashboard's entry point: `streamlit run app.py`."""

from planner.ui.shell import run_dashboard

run_dashboard()
