"""What all figures share: the palette, the frame, and how they are shown."""

import plotly.graph_objects as go
import streamlit as st

# Okabe and Ito's colours, which stay apart under colour blindness and on either theme.
BLUE = "#0072B2"
SKY = "#56B4E9"
ORANGE = "#E69F00"
RED = "#D55E00"
GREEN = "#009E73"
PINK = "#CC79A7"
GREY = "#8C8C8C"


def new_figure(x_title: str = "", y_title: str = "", height: int = 340) -> go.Figure:
    return go.Figure(
        layout={
            "height": height,
            "margin": {"l": 10, "r": 20, "t": 30, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "xaxis": {"title": {"text": x_title}, "automargin": True},
            "yaxis": {"title": {"text": y_title}, "automargin": True},
        }
    )


def show(figure: go.Figure, key: str, caption: str = "") -> None:
    """Draw a figure, with a line below it on how to read it."""
    buttons = [["toImage", "resetScale2d"]]
    st.plotly_chart(figure, key=key, config={"displaylogo": False, "modeBarButtons": buttons})
    if caption:
        st.caption(caption)
