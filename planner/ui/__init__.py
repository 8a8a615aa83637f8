"""Figures and widgets that pages share. Only this package imports Streamlit and Plotly."""
