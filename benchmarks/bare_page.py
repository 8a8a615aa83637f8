"""A Streamlit page with nothing but a slider, which redraws figures that are ready-made."""

import json
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def ready_made() -> list[list[go.Figure]]:
    """Two sets of the What if page's own figures, which `dashboard.py` leaves in this folder."""
    sets = json.loads(Path("figures.json").read_text("utf-8"))
    return [[go.Figure(figure) for figure in figures] for figures in sets]


st.set_page_config(layout="wide")
st.html("<style>[data-testid=stMainBlockContainer] {padding: 0 3rem 0 17.5rem}</style>")
st.header("Bare")
step = st.slider("Step", 0, 1000)
for column, figure in zip(st.columns([7, 3]), ready_made()[step % 2], strict=True):
    column.plotly_chart(figure)
